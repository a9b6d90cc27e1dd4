// Stored in users' databases. docs/reference/migrate.md documents it; a change needs a new format number and an upgrade.
import type { Table } from '../../index.js';

export const HISTORY_TABLE = 'schema_migrations';

/** For a database in which the usual name is another tool's. */
export const OTHER_HISTORY_TABLE = '_sqlite_origin_migrations';

/** The primary key's name tells our table from another tool's, and survives a dump. */
export const FORMAT_MARK = 'sqlite_origin_format_1';

export const createHistory = (table: string) => `CREATE TABLE IF NOT EXISTS main.${table} (
  name TEXT NOT NULL,
  checksum TEXT NOT NULL,
  applied_at TEXT NOT NULL,
  CONSTRAINT ${FORMAT_MARK} PRIMARY KEY (name)
)`;

/** In any format, also a later one. */
export function isHistoryTable({ name, primaryKey }: Table): boolean {
  return (
    [HISTORY_TABLE, OTHER_HISTORY_TABLE].includes(name) && /^sqlite_origin_format_\d+$/.test(primaryKey?.name ?? '')
  );
}
