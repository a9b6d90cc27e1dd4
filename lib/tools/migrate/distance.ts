import type { Database, Table } from '../../index.js';
import { asciiUpperCase } from '../../sql/sql-words.js';
import { MAIN } from './history.js';

/**
 * A rough measure of how far a changing database is from a fixed set of tables, kept up at the cost of each change
 * alone. It counts tables, columns and indexes, and leaves their definitions to the diff.
 */
export class Distance {
  /** While this is above 0, the schemas differ. */
  shortfall = 0;
  /** The tables that the target lacks. The diff may pass over some of them. */
  readonly extras = new Set<string>();
  readonly #targets: Map<string, { table: Table; gap: number }>;

  constructor(tables: readonly Table[]) {
    this.#targets = new Map(tables.map((table) => [asciiUpperCase(table.name), { table, gap: gapIfAbsent(table) }]));
    for (const { gap } of this.#targets.values()) this.shortfall += gap;
  }

  update(db: Database, names: readonly string[]): void {
    for (const name of new Set(names.map(asciiUpperCase))) {
      const exists = db.hasTable(name, MAIN);
      const target = this.#targets.get(name);
      if (target) {
        const gap = exists ? gapOf(db, target.table) : gapIfAbsent(target.table);
        this.shortfall += gap - target.gap;
        target.gap = gap;
      } else if (exists) this.extras.add(name);
      else this.extras.delete(name);
    }
  }
}

function countIndexes({ indexes }: Table): number {
  return indexes.filter(({ createdBy }) => createdBy === 'index').length;
}

function gapIfAbsent(table: Table): number {
  return 1 + countIndexes(table);
}

function gapOf(db: Database, table: Table): number {
  // The columns of a view or virtual table may be unreadable, and `table_xinfo` then fails.
  if (table.kind !== 'table') return 0;
  const columns = table.columns.filter(({ column }) => !db.hasColumn(table.name, column, MAIN)).length;
  const sql = "SELECT count(*) FROM pragma_index_list(?, 'main') WHERE origin = 'c'";
  return columns + Math.abs(Number(db.query(sql, [table.name]).rows[0]?.[0]) - countIndexes(table));
}
