// Stored in users' databases. docs/migrate.md documents it; a change needs a new format number and an upgrade.
import type { Table } from '../../index.js';

export const HISTORY_TABLE = 'schema_migrations';

/** The primary key's name tells our table from another tool's, and survives a dump. */
export const FORMAT_MARK = 'sqlite_origin_format_1';

export const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS main.${HISTORY_TABLE} (
  name TEXT NOT NULL,
  checksum TEXT NOT NULL,
  applied_at TEXT NOT NULL,
  CONSTRAINT ${FORMAT_MARK} PRIMARY KEY (name)
)`;

/** In any format, also a later one. */
export function isHistoryTable({ name, primaryKey }: Table): boolean {
  return name === HISTORY_TABLE && /^sqlite_origin_format_\d+$/.test(primaryKey?.name ?? '');
}
