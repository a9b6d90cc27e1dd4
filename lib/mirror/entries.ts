import { checkSql } from '../base/arguments.js';
import { SqliteError } from '../base/sqlite-error.js';
import { isKeyword } from '../sql/sql-words.js';
import { tokenize } from '../sql/tokens.js';

export type SchemaQuery = (sql: string) => readonly object[] | Promise<readonly object[]>;

export interface Entry {
  /** Told from the SQL, which is what will be run, rather than from the row's `type`. */
  kind: 'TABLE' | 'VIRTUAL' | 'VIEW' | 'INDEX' | 'TRIGGER';
  name: string;
  /** The table or view that it is, or is on. */
  table: string;
  sql: string;
}

const SCHEMA_QUERY = 'SELECT type, name, tbl_name, sql FROM sqlite_master WHERE sql IS NOT NULL';

export async function readEntries(query: SchemaQuery): Promise<Entry[]> {
  const rows: unknown = await query(SCHEMA_QUERY);
  if (!Array.isArray(rows)) throw new TypeError('the query function must return an array of rows, or a promise of one');
  return rows.filter((row) => row?.sql !== null).map(toEntry);
}

function toEntry(row: { name?: unknown; tbl_name?: unknown; sql?: unknown } | undefined): Entry {
  const { name, tbl_name: owner, sql } = row ?? {};
  if (typeof name !== 'string' || typeof sql !== 'string') {
    throw new TypeError('each row from the query function must be an object with the text columns name and sql');
  }
  const kind = kindOf(checkSql(sql));
  if (!kind)
    throw new SqliteError(`cannot mirror ${name}: its SQL is not a plain CREATE statement`, 'SQLITE_CORRUPT', { sql });
  return { kind, name, table: typeof owner === 'string' ? owner : name, sql };
}

function kindOf(sql: string): Entry['kind'] | undefined {
  const tokens = tokenize(sql);
  const [create, second] = tokens;
  if (!isKeyword(create, 'CREATE')) return undefined;
  if (isKeyword(second, 'UNIQUE')) return 'INDEX';
  const kind = (['TABLE', 'VIRTUAL', 'VIEW', 'INDEX', 'TRIGGER'] as const).find((word) => isKeyword(second, word));
  // SQLite never stores CREATE TABLE ... AS, which would run a query.
  const body = tokens.find((token) => token.text === '(' || isKeyword(token, 'AS'));
  return kind === 'TABLE' && body?.text !== '(' ? undefined : kind;
}
