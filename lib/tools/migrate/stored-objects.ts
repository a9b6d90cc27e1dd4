// Questions about one part of the schema. `schema()` and `table()` read all of it again after every change.
import { type Database, SqliteError, tokenize } from '../../index.js';
import { asciiUpperCase } from '../../sql/sql-words.js';

export interface StoredObject {
  type: 'table' | 'view' | 'index' | 'trigger';
  name: string;
  /** That it is, or belongs to. */
  table: string;
  sql: string;
}

export interface StoredColumn {
  name: string;
  /** Its place in the primary key, from 1, or 0. */
  keyPosition: number;
  isGenerated: boolean;
}

export function sameName(first: string, second: string): boolean {
  return asciiUpperCase(first) === asciiUpperCase(second);
}

/** Those for which `condition`, on the columns of sqlite_master, holds. */
export function storedObjects(db: Database, condition = 'TRUE', values: string[] = []): StoredObject[] {
  const query = `SELECT type, name, tbl_name, sql FROM main.sqlite_master WHERE sql NOT NULL AND ${condition}`;
  return db.query(query, values).rows.map(([type, name, table, sql]) => ({ type, name, table, sql }) as StoredObject);
}

/** Those whose SQL has this name in it, in any role. */
export function objectsMentioning(db: Database, name: string, condition = 'TRUE'): StoredObject[] {
  // A quote in a name may be doubled in the SQL.
  const [fragment = ''] = asciiUpperCase(name).split(/['"`]/);
  const found = storedObjects(db, `${condition} AND instr(upper(sql), ?)`, [fragment]);
  return found.filter(({ sql }) => tokenize(sql).some(({ value }) => sameName(value, name)));
}

export function columnsOf(db: Database, table: string): StoredColumn[] {
  const { rows } = db.query("SELECT name, pk, hidden > 1 FROM pragma_table_xinfo(?, 'main')", [table]);
  return rows.map(
    ([name, keyPosition, generated]) => ({ name, keyPosition, isGenerated: generated === 1 }) as StoredColumn,
  );
}

/** Why SQLite cannot compile a statement, if it cannot. */
export function faultOf(db: Database, sql: string): string | undefined {
  try {
    db.columns(sql);
    return undefined;
  } catch (error) {
    if (error instanceof SqliteError && /^SQLITE_(ERROR|TOOBIG)/.test(error.code)) return error.message;
    throw error;
  }
}
