import type { Access } from './access.js';
import type {
  BindValues,
  ColumnMetadata,
  Observation,
  QueryResult,
  RawColumn,
  ResultDescriptor,
  RowIterator,
} from './results.js';
import type { AttachedDatabase, Schema, Table } from './schema.js';
import type { ScriptEffects } from './script-effects.js';
import type { DefinitionToken } from './token.js';

/** With no `database`, a name is looked up as SQLite does: temp, main, then attached; ASCII case is ignored. */
export interface Scope {
  database?: string;
}

export interface Database extends Disposable {
  /** One statement. It is compiled, never run, and nothing about the connection changes. */
  describe(sql: string): ResultDescriptor;
  /** What running one statement can read and change. Like `describe`, it is compiled, never run. */
  access(sql: string): Access;
  /** The C API's own answer, unaltered, in the shape of better-sqlite3's and node:sqlite's `columns()`. */
  columns(sql: string): readonly RawColumn[];
  /** sqlite3_table_column_metadata, with names spelled as the schema spells them. */
  columnMetadata(table: string, column: string, scope?: Scope): ColumnMetadata;

  /** `temp` is listed once it holds something. */
  databases(): readonly AttachedDatabase[];
  /** Default `main`. Sorted by name; `sqlite_*` and shadow tables only with `internal`. */
  schema(options?: Scope & { internal?: boolean }): Schema;
  table(name: string, scope?: Scope): Table;
  /** True for views and virtual tables too. */
  hasTable(name: string, scope?: Scope): boolean;
  hasColumn(table: string, column: string, scope?: Scope): boolean;
  hasIndex(name: string, scope?: Scope): boolean;
  /**
   * The tokens of a CREATE statement, with the kinds that SQLite takes them for in `main`: a keyword or string that
   * serves as a name is a name, and a "name" that names nothing is a string. Nothing is created.
   */
  tokenizeDefinition(create: string): readonly DefinitionToken[];

  /** Runs any number of statements, and stops at the first that fails. */
  exec(script: string): void;
  /**
   * Like `exec`, inside a transaction that you began and that the script cannot end. Its PRAGMAs end with it.
   * `dryRun` runs nothing, and throws the refusals (NOT_CONTAINED) that the text alone shows.
   */
  execContained(script: string, options?: { dryRun?: boolean }): ScriptEffects;
  /** Runs one statement. `columns` is there with no rows too. */
  query(sql: string, values?: BindValues): QueryResult;
  /** Like `query`, a row at a time. It holds a read lock until it ends or is returned. */
  iterate(sql: string, values?: BindValues): RowIterator;
  /** Runs a read-only statement and reports what sqlite3_column_type saw. */
  observe(sql: string, values?: BindValues, options?: { limit?: number }): Observation;
  /** Whether a BEGIN or SAVEPOINT is still open. */
  inTransaction(): boolean;
  /**
   * Rolls back any open transaction. Closing twice is harmless. In WAL mode, close this before your driver: a read-only
   * connection that closes last leaves `-wal` unmerged, so a copy of the database file alone lacks rows.
   */
  close(): void;
}

export interface Mirror extends Database {
  /** Reads the source's schema again. Resolves to whether it had changed. */
  refresh(): Promise<boolean>;
}
