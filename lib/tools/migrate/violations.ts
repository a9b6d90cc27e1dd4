import { type Database, type ForeignKey, type Schema, SqliteError, type Table } from '../../index.js';
import { asciiUpperCase, displayName, displayNames, quoteName } from '../../sql/sql-words.js';

/** Rows that break a foreign key with one and the same value, or a foreign key that cannot be checked. */
export interface Violation {
  table: string;
  /** Rowids and the numbers of foreign keys change when a table is rebuilt. The dangling value does not. */
  value: string;
  rows: number;
  description: string;
}

export function findViolations(db: Database): Violation[] {
  return db.schema().tables.flatMap((table) => (table.foreignKeys.length > 0 ? violationsIn(db, table) : []));
}

/** The first of `after` that `before` does not account for. */
export function findNewViolation(
  db: Database,
  before: readonly Violation[],
  after: readonly Violation[],
): Violation | undefined {
  const allowed = new Map<string, number>();
  const keyOf = (table: string, value: string) => `${asciiUpperCase(table)}\0${value}`;
  for (const { table, value, rows } of before) {
    // A table that is gone may have been renamed.
    const key = keyOf(db.hasTable(table, { database: 'main' }) ? table : '\0', value);
    allowed.set(key, (allowed.get(key) ?? 0) + rows);
  }
  return after.find(({ table, value, rows }) => {
    const key = [keyOf(table, value), keyOf('\0', value)].find((candidate) => (allowed.get(candidate) ?? 0) >= rows);
    if (key !== undefined) allowed.set(key, (allowed.get(key) ?? 0) - rows);
    return key === undefined;
  });
}

/**
 * A rebuild that renames the old table first takes its children's foreign keys along, and then drops it.
 * foreign_key_check sees nothing of that while the children are empty.
 */
export function findLostParent(db: Database, before: Schema): string | undefined {
  const now = new Map(db.schema().tables.map((table) => [table.name, table]));
  for (const { name, foreignKeys } of before.tables) {
    for (const { columns, references } of now.get(name)?.foreignKeys ?? []) {
      const earlier = foreignKeys.filter((key) => String(key.columns) === String(columns));
      const moved =
        earlier.length > 0 &&
        earlier.every((key) => asciiUpperCase(key.references.table) !== asciiUpperCase(references.table));
      if (moved && !now.has(references.table)) {
        return `${displayName(name)} ${displayNames(columns)} now refers to ${displayName(references.table)}, which is gone. Rename the new table, not the old one`;
      }
    }
  }
  return undefined;
}

function violationsIn(db: Database, table: Table): Violation[] {
  let broken: [number, number][];
  try {
    const sql = "SELECT fkid, count(*) FROM pragma_foreign_key_check(?, 'main') GROUP BY fkid";
    broken = db.query(sql, [table.name]).rows as [number, number][];
  } catch (error) {
    if (!(error instanceof SqliteError) || !error.message.startsWith('foreign key mismatch')) throw error;
    return [{ table: table.name, value: 'mismatch', rows: 1, description: error.message }];
  }
  // SQLite numbers a table's foreign keys from the last.
  return broken.flatMap(([id, rows]) => danglingValues(db, table, table.foreignKeys.at(-1 - id) as ForeignKey, rows));
}

function danglingValues(db: Database, table: Table, { columns, references }: ForeignKey, total: number): Violation[] {
  const child = columns.map((column) => `child.${quoteName(column)}`);
  // The plus makes the parent's affinity the one that applies, as it does for a foreign key.
  const matches = references.columns.map((column, index) => `parent.${quoteName(column)} = +${child[index]}`);
  const hasParent = db.hasTable(references.table, { database: 'main' })
    ? `EXISTS (SELECT 1 FROM main.${quoteName(references.table)} AS parent WHERE ${matches.join(' AND ')})`
    : '0';
  const value = child
    .map((column) => `iif(typeof(${column}) = 'blob', quote(${column}), ${column} || '')`)
    .join(" || ', ' || ");
  const found = db.query(`SELECT ${value}, count(*) FROM main.${quoteName(table.name)} AS child
    WHERE ${child.map((column) => `${column} IS NOT NULL`).join(' AND ')} AND NOT ${hasParent} GROUP BY 1`).rows as [
    string,
    number,
  ][];
  // The PRAGMA has the last word on how many there are.
  const unexplained = found.reduce((left, [, rows]) => left - rows, total);
  if (unexplained > 0) found.push(['?', unexplained]);
  const where = `${displayName(table.name)} ${displayNames(columns)}`;
  return found.map(([text, rows]) => ({
    table: table.name,
    value: `(${text})`,
    rows,
    description: `${where} = (${text}) has no row in ${displayName(references.table)}`,
  }));
}
