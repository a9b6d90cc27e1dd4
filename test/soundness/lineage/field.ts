import Libsql from 'libsql';
import { fromSchema } from 'sqlite-origin';
import { rowidOf } from '../access/judge';
import type { Table } from '../access/schemas';

/** A value that a statement has put in a column, as an SQL literal. */
export interface Arrival {
  target: string;
  literal: string;
  isNewRowid: boolean;
}

/** Each gives the first cell of the first row. */
export const ENGINES = {
  ours() {
    const db = fromSchema('');
    return { db, ask: (sql: string, values: bigint[] = []) => db.query(sql, values).rows[0]?.[0] };
  },
  /** SQLite 3.45. */
  libSQL() {
    const db = new Libsql(':memory:');
    const ask = (sql: string, values: bigint[] = []) => {
      const statement = db.prepare(sql);
      return /^SELECT|RETURNING/.test(sql) ? statement.raw().all(values)[0]?.[0] : void statement.run(values);
    };
    return { db, ask };
  },
};

/** Stops a recursion early, since `SET c = new.c || new.c` doubles a value at each turn. */
const BRAKE = 'UPDATE brake SET n = n + 1; SELECT RAISE(IGNORE) FROM brake WHERE n > 12;';

/** A database that values are planted in. Each statement is rolled back. */
export class Field {
  readonly #engine;
  readonly #layout: { name: string; tag: string; cells: string[]; columns: string[] }[];
  readonly #dump: string;
  #before: Map<string, string[]>[];

  /** Throws if the engine refuses the schema. */
  constructor(
    readonly name: keyof typeof ENGINES,
    tables: Table[],
    ddl: string,
    readonly triggers: [string, string][],
    isRecursive: boolean,
  ) {
    this.#engine = ENGINES[name]();
    this.#engine.db.exec(`${ddl} CREATE TABLE brake AS SELECT 0 AS n; PRAGMA recursive_triggers = ${isRecursive}`);
    this.#layout = tables.map((table) => {
      const columns = [...table.columns, ...table.generated];
      const rowid = table.hasRowid && rowidOf(table) !== 'a' ? [rowidOf(table)] : [];
      return { name: table.name, tag: 'tag', cells: [...columns, ...rowid], columns };
    });
    if (ddl.includes('AUTOINCREMENT'))
      this.#layout.push({ name: 'sqlite_sequence', tag: 'name', cells: ['seq'], columns: ['seq'] });
    const dumps = this.#layout.map(({ name, tag, cells }) => {
      const row = `json_array(${[tag, ...cells].map((cell) => `quote(${cell})`)})`;
      return `json((SELECT json_group_array(${row}) FROM ${name}))`;
    });
    this.#dump = `SELECT json_array(${dumps})`;
  }

  /** Runs a script with no triggers and no foreign keys. */
  plant(script: string): void {
    const drop = this.triggers.map(([head]) => `DROP TRIGGER IF EXISTS ${head.split(' ')[0]};`);
    const create = this.triggers.map(([head, body]) => `CREATE TRIGGER ${head} ${BRAKE} ${body}`);
    this.#engine.db.exec(
      ['PRAGMA foreign_keys = OFF;', ...drop, script, ...create, 'PRAGMA foreign_keys = ON'].join('\n'),
    );
    this.#before = this.#rows().map((rows) => new Map(rows.map((row) => [row[0], row])));
  }

  /** One that fails may still have stored something. */
  run(sql: string, values: bigint[]): Arrival[] {
    const { db, ask } = this.#engine;
    // Planted rows are mostly orphans.
    db.exec('BEGIN; PRAGMA defer_foreign_keys = ON');
    try {
      ask(sql, values);
    } catch (error) {
      if (!/SQLITE_/.test(error.code) || /a bug in/.test(error.message)) throw error;
    }
    const arrivals = this.#rows().flatMap((rows, index) => {
      const { name, cells, columns } = this.#layout[index];
      return rows.flatMap((row) => {
        const was = this.#before[index].get(row[0]);
        const changed = cells.map((cell, at) => ({ cell, literal: row[at + 1], old: was?.[at + 1] }));
        return changed
          .filter(({ literal, old }) => literal !== old)
          .map(({ cell, literal }) => ({
            target: `${name}.${cell}`,
            literal,
            isNewRowid: !was && !columns.includes(cell),
          }));
      });
    });
    db.exec('ROLLBACK');
    return arrivals;
  }

  close(): void {
    this.#engine.db.close();
  }

  #rows(): string[][][] {
    return JSON.parse(this.#engine.ask(this.#dump));
  }
}
