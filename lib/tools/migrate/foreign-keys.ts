import type { Database, TouchedTable } from '../../index.js';
import { displayName, displayNames, quoteName } from '../../sql/sql-words.js';
import { MAIN } from './history.js';
import { columnsOf, faultOf, sameName } from './stored-objects.js';

export interface ForeignKey {
  id: number;
  table: string;
  columns: string[];
  parent: string;
  /** Empty where they are the parent's primary key. */
  targets: string[];
}

/** For each value that has no parent row, how many rows have it. Unlike a rowid, it survives a rebuild. */
export type Orphans = Map<string, number>;

export function keysOf(db: Database, table: string): ForeignKey[] {
  const sql = `SELECT id, "table", "from", "to" FROM pragma_foreign_key_list(?, 'main') ORDER BY id, seq`;
  const keys = new Map<number, ForeignKey>();
  for (const [id, parent, column, target] of db.query(sql, [table]).rows as [number, string, string, string | null][]) {
    const key = keys.get(id) ?? { id, table, columns: [], parent, targets: [] };
    key.columns.push(column);
    if (target !== null) key.targets.push(target);
    keys.set(id, key);
  }
  return [...keys.values()];
}

export function displayKey({ table, columns }: ForeignKey): string {
  return `${displayName(table)} ${displayNames(columns)}`;
}

export function targetsOf(db: Database, { parent, targets }: ForeignKey): string[] {
  if (targets.length > 0) return targets;
  return columnsOf(db, parent)
    .filter(({ keyPosition }) => keyPosition > 0)
    .sort((first, second) => first.keyPosition - second.keyPosition)
    .map(({ name }) => name);
}

/** SQLite's message, if one of the table's keys refers to columns that are not unique. It then checks none of them. */
export function findMismatch(db: Database, table: string): string | undefined {
  const fault = faultOf(db, `PRAGMA main.foreign_key_check(${quoteName(table)})`);
  return fault?.startsWith('foreign key mismatch') ? fault : undefined;
}

/** Reads the whole table. */
export function findOrphans(db: Database, table: string): Map<ForeignKey, Orphans> {
  const keys = keysOf(db, table);
  if (findMismatch(db, table)) return new Map(keys.map((key) => [key, orphansOf(db, key)]));
  const sql = "SELECT fkid, count(*) FROM pragma_foreign_key_check(?, 'main') GROUP BY fkid";
  const totals = new Map(keys.length > 0 ? (db.query(sql, [table]).rows as [number, number][]) : []);
  return new Map(
    keys.map((key) => {
      const total = totals.get(key.id) ?? 0;
      const orphans: Orphans = total > 0 ? orphansOf(db, key) : new Map();
      // If `PRAGMA foreign_key_check` counts more than the query found, the rest are kept under the value '?'.
      const unexplained = [...orphans.values()].reduce((left, rows) => left - rows, total);
      return [key, unexplained > 0 ? orphans.set('?', unexplained) : orphans];
    }),
  );
}

/** Reads only the rows within `rowids`, if the table lets them be named. */
export function orphansOf(db: Database, key: ForeignKey, rowids: TouchedTable['rowids'] = null): Orphans {
  const child = key.columns.map((column) => `child.${quoteName(column)}`);
  const conditions = child.map((column) => `${column} NOT NULL`);
  const targets = db.hasTable(key.parent, MAIN) ? targetsOf(db, key) : [];
  let from = `main.${quoteName(key.table)} AS child`;
  if (targets.length === child.length && targets.every((target) => db.hasColumn(key.parent, target, MAIN))) {
    const parent = targets.map((column) => `parent.${quoteName(column)}`);
    // The plus makes the parent's affinity the one that applies, as it does for a foreign key.
    const matches = parent.map((column, index) => `${column} = +${child[index]}`);
    from += ` LEFT JOIN main.${quoteName(key.parent)} AS parent ON ${matches.join(' AND ')}`;
    conditions.push(`${parent[0]} IS NULL`);
  }
  const bounded = rowids && !columnsOf(db, key.table).some(({ name }) => sameName(name, '_rowid_'));
  if (bounded) conditions.push(`child._rowid_ BETWEEN ${rowids.least} AND ${rowids.greatest}`);
  const value = child
    .map((column) => `iif(typeof(${column}) = 'blob', quote(${column}), ${column} || '')`)
    .join(" || ', ' || ");
  const sql = `SELECT (${value}) COLLATE BINARY, count(*) FROM ${from} WHERE ${conditions.join(' AND ')} GROUP BY 1`;
  return new Map(db.query(sql).rows as [string, number][]);
}
