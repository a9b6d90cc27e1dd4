import type { Access } from './access.js';
import type { Lineage } from './lineage.js';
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

/**
 * In the examples, `db` is `fromSchema('CREATE TABLE pet (id INTEGER PRIMARY KEY, name TEXT NOT NULL)')`.
 * An argument of the wrong type is a `TypeError` in every call.
 */
export interface Database extends Disposable {
  /**
   * What one statement returns and takes. It is compiled, never run.
   * @example
   * db.describe('SELECT name FROM pet WHERE id = ?').cardinality; // 'at most one'
   * @throws {SqliteError} `SQLITE_ERROR` for a mistake in the SQL, `SQLITE_TOOBIG` past a limit.
   */
  describe(sql: string): ResultDescriptor;
  /**
   * What running one statement can read and change. It is compiled, never run.
   * @example
   * db.access('SELECT name FROM pet WHERE id = ?').reads[0].columns; // ['id', 'name']
   * @throws {SqliteError} `SQLITE_ERROR` for a mistake in the SQL, `SQLITE_TOOBIG` past a limit.
   */
  access(sql: string): Access;
  /**
   * Where each value that a statement stores comes from. It is compiled, never run.
   * @example
   * db.lineage('UPDATE pet SET name = upper(name) || ? WHERE id = ?').targets[0].parameters; // [1]
   * @throws {SqliteError} `SQLITE_ERROR` for a mistake in the SQL, `SQLITE_TOOBIG` past a limit.
   */
  lineage(sql: string): Lineage;
  /**
   * The C API's own answer, unaltered, in the shape of better-sqlite3's and node:sqlite's `columns()`.
   * @example
   * db.columns('SELECT name AS called FROM pet')[0].column; // 'name'
   * @throws {SqliteError} `SQLITE_ERROR` for a mistake in the SQL, `SQLITE_TOOBIG` past a limit.
   */
  columns(sql: string): readonly RawColumn[];
  /**
   * sqlite3_table_column_metadata, with names spelled as the schema spells them.
   * @example
   * db.columnMetadata('PET', 'id').primaryKey; // true
   * @throws {SqliteError} `NO_SUCH_TABLE` or `NO_SUCH_COLUMN`. Like the C API, it refuses a view.
   */
  columnMetadata(table: string, column: string, scope?: Scope): ColumnMetadata;
  /**
   * `main` and the attached databases. `temp` is listed once it holds something.
   * @example
   * db.databases(); // [{ name: 'main', file: null, readOnly: false }]
   * @throws {SqliteError} `CLOSED` after `close()`.
   */
  databases(): readonly AttachedDatabase[];
  /**
   * The tables and views of `main`, or of `database`, by name. `internal` adds `sqlite_*` and shadow tables.
   * @example
   * db.schema().tables.map((table) => table.name); // ['pet']
   * @throws {SqliteError} `NO_SUCH_DATABASE` for an unknown `database`.
   */
  schema(options?: Scope & { internal?: boolean }): Schema;
  /**
   * One table, view or virtual table.
   * @example
   * db.table('pet').primaryKey.columns; // ['id']
   * @throws {SqliteError} `NO_SUCH_TABLE` or `NO_SUCH_DATABASE`.
   */
  table(name: string, scope?: Scope): Table;
  /**
   * True for views and virtual tables too.
   * @example
   * db.hasTable('PET'); // true
   * @throws {SqliteError} `NO_SUCH_DATABASE` for an unknown `database`.
   */
  hasTable(name: string, scope?: Scope): boolean;
  /**
   * Whether `table()` lists the column.
   * @example
   * db.hasColumn('pet', 'age'); // false
   * @throws {SqliteError} `NO_SUCH_DATABASE` for an unknown `database`.
   */
  hasColumn(table: string, column: string, scope?: Scope): boolean;
  /**
   * Whether an index of that name exists.
   * @example
   * db.hasIndex('pet_by_name'); // false
   * @throws {SqliteError} `NO_SUCH_DATABASE` for an unknown `database`.
   */
  hasIndex(name: string, scope?: Scope): boolean;
  /**
   * Runs any number of statements, and stops at the first that fails.
   * @example
   * db.exec('ALTER TABLE pet ADD age INTEGER; CREATE INDEX by_age ON pet (age)');
   * db.hasIndex('by_age'); // true
   * @throws {SqliteError} With SQLite's code, and the `offset` of the fault in the script.
   */
  exec(script: string): void;
  /**
   * Runs one statement. `columns` is there with no rows too.
   * @example
   * db.query('INSERT INTO pet (name) VALUES (?) RETURNING *', ['Rex']).rows; // [[1, 'Rex']]
   * @throws {SqliteError} With SQLite's code if it fails, or `SQLITE_RANGE` for a missing or surplus value.
   */
  query(sql: string, values?: BindValues): QueryResult;
  /**
   * Like `query`, a row at a time. It holds a read lock until it ends or is returned.
   * @example
   * [...db.iterate('SELECT count(*) FROM pet')]; // [[0]]
   * @throws {SqliteError} With SQLite's code if it fails, or `SQLITE_RANGE` for a missing or surplus value.
   */
  iterate(sql: string, values?: BindValues): RowIterator;
  /**
   * Runs a read-only statement, and reports the types and NULLs in up to `limit` rows.
   * @example
   * db.observe('VALUES (1), (NULL)').columns[0].nulls; // 1
   * @throws {SqliteError} As `query` does, and for a statement that writes.
   */
  observe(sql: string, values?: BindValues, options?: { limit?: number }): Observation;
  /**
   * Whether a BEGIN or SAVEPOINT is still open.
   * @example
   * db.exec('BEGIN');
   * db.inTransaction(); // true
   * @throws {SqliteError} `CLOSED` after `close()`.
   */
  inTransaction(): boolean;
  /**
   * Rolls back any open transaction. In WAL mode, close this before your driver: a read-only connection that closes
   * last leaves `-wal` unmerged, so a copy of the database file alone lacks rows.
   * @example
   * db.close(); // undefined
   * @throws Nothing. Closing twice is harmless.
   */
  close(): void;
  /**
   * For tools such as `migrate`. Like `exec`, inside a transaction that you began and that the script cannot end. Its
   * PRAGMAs end with it. `dryRun` runs nothing, and throws the refusals that the text alone shows.
   * @example
   * db.exec('BEGIN');
   * db.execContained('DROP TABLE pet').changes[0].action; // 'drop'
   * @throws {SqliteError} `NOT_CONTAINED` if the script would end the transaction or outlive it, or as `exec` does.
   */
  execContained(script: string, options?: { dryRun?: boolean }): ScriptEffects;
  /**
   * For tools such as `diff`. The tokens of a CREATE statement, with the kinds that SQLite takes them for in `main`: a
   * keyword or string that serves as a name is a name, and a "name" that names nothing is a string. Nothing is created.
   * @example
   * db.tokenizeDefinition('CREATE VIEW v AS SELECT "none" FROM pet')[5].kind; // 'string'
   * @throws {SqliteError} `SQLITE_MISUSE` if it is not a CREATE statement.
   */
  tokenizeDefinition(create: string): readonly DefinitionToken[];
}

export interface Mirror extends Database {
  /**
   * Reads the source's schema again. Resolves to whether it had changed.
   * @example
   * const copy = await mirror(() => []);
   * await copy.refresh(); // false
   * @throws As `mirror` does. The old schema then stays.
   */
  refresh(): Promise<boolean>;
}
