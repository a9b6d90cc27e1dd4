import { asciiUpperCase, quoteName } from '../sql/sql-words.js';
import type { Table } from '../types/schema.js';
import type { Entry } from './entries.js';

/** Tables and views in syntax that the source has and our SQLite lacks, such as libSQL's RANDOM ROWID. */
export class ForeignTables {
  readonly #byName = new Map<string, { owner: Entry; problem: string }>();

  get size(): number {
    return this.#byName.size;
  }

  has(name: string): boolean {
    return this.#byName.has(asciiUpperCase(name));
  }

  /** `failed` is the table, or an index or trigger of it, without which answers about the table could be wrong. */
  add(owner: Entry, failed: Entry, message: string): void {
    const part = failed === owner ? 'its definition' : `its ${failed.kind.toLowerCase()} ${failed.name}`;
    this.#byName.set(asciiUpperCase(owner.name), { owner, problem: `${part} cannot be mirrored: ${message}` });
  }

  /** A view for each, on a missing table whose name tells the cause to any statement that uses it. */
  standIns(): string[] {
    return Array.from(
      this.#byName.values(),
      ({ owner: { name }, problem }) =>
        `CREATE VIEW ${quoteName(name)} AS SELECT * FROM ${quoteName(`${name}, since ${problem}`)}`,
    );
  }

  /** What the source has, in place of a stand-in. */
  restore(table: Table): Table {
    const found = this.#byName.get(asciiUpperCase(table.name));
    if (!found) return table;
    const { owner, problem } = found;
    return Object.freeze({ ...table, kind: owner.kind === 'VIEW' ? 'view' : 'table', sql: owner.sql, problem });
  }
}
