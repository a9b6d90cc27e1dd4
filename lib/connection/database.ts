import { Unpacker } from '../../binding/unpacker.js';
import { checkSql, checkText, databaseOf, optionalCount, optionalFlag, optionalRecord } from '../base/arguments.js';
import { DISPOSE } from '../base/dispose.js';
import { checkOptionNames } from '../base/option-names.js';
import { SqliteError } from '../base/sqlite-error.js';
import { toPublicError } from '../errors/native-errors.js';
import type { Access } from '../types/access.js';
import type { Database, Scope } from '../types/database.js';
import type { Lineage } from '../types/lineage.js';
import type {
  BindValues,
  ColumnMetadata,
  Observation,
  QueryResult,
  RawColumn,
  ResultDescriptor,
  RowIterator,
} from '../types/results.js';
import type { AttachedDatabase, Schema, Table } from '../types/schema.js';
import type { ScriptEffects } from '../types/script-effects.js';
import type { DefinitionToken } from '../types/token.js';
import { readColumnMetadata, readObservation, readRawColumns } from '../wire/descriptors.js';
import { readScriptEffects } from '../wire/script-effects.js';
import { readDatabases, readTable } from '../wire/tables.js';
import { readDefinitionTokens } from '../wire/tokens.js';
import { valuesToBind } from './bind.js';
import type { Connection } from './connection.js';
import { CursorIterator } from './cursor.js';

/** Names hold no NUL, so no two look-ups share a key. */
function scopeKey(database: string | undefined): string {
  return database === undefined ? '' : `\0${database}`;
}

/** Checks arguments and hands them to the connection. A mirror replaces its connection on refresh. */
export class OpenDatabase implements Database {
  readonly #holder: { readonly connection: Connection };

  constructor(holder: { readonly connection: Connection }) {
    this.#holder = holder;
  }

  get #connection(): Connection {
    return this.#holder.connection;
  }

  describe(sql: string): ResultDescriptor {
    return this.#connection.describe(sql);
  }

  access(sql: string): Access {
    return this.#connection.access(checkSql(sql));
  }

  lineage(sql: string): Lineage {
    return this.#connection.lineage(checkSql(sql));
  }

  columns(sql: string): readonly RawColumn[] {
    checkSql(sql);
    return Unpacker.read(
      this.#connection.ask((native) => native.columns(sql), sql),
      readRawColumns,
    );
  }

  columnMetadata(table: string, column: string, scope?: Scope): ColumnMetadata {
    const database = databaseOf(scope);
    const key = `c${checkText(table, 'the table name')}\0${checkText(column, 'the column name')}${scopeKey(database)}`;
    return this.#connection.lookUp(key, (native) => native.columnMetadata(table, column, database), readColumnMetadata);
  }

  databases(): readonly AttachedDatabase[] {
    return Unpacker.read(
      this.#connection.ask((native) => native.databases()),
      readDatabases,
    );
  }

  schema(options?: Scope & { internal?: boolean }): Schema {
    const database = databaseOf(options) ?? 'main';
    return this.#connection.schema(database, optionalFlag(options?.internal, 'internal') ?? false);
  }

  table(name: string, scope?: Scope): Table {
    const database = databaseOf(scope);
    const key = `t${checkText(name, 'the table name')}${scopeKey(database)}`;
    return this.#connection.lookUp(key, (native) => native.table(name, database), readTable);
  }

  hasTable(name: string, scope?: Scope): boolean {
    const database = databaseOf(scope);
    checkText(name, 'the table name');
    return this.#connection.ask((native) => native.hasTable(name, database));
  }

  hasColumn(table: string, column: string, scope?: Scope): boolean {
    const database = databaseOf(scope);
    checkText(table, 'the table name');
    checkText(column, 'the column name');
    return this.#connection.ask((native) => native.hasColumn(table, column, database));
  }

  hasIndex(name: string, scope?: Scope): boolean {
    const database = databaseOf(scope);
    checkText(name, 'the index name');
    return this.#connection.ask((native) => native.hasIndex(name, database));
  }

  tokenizeDefinition(create: string): readonly DefinitionToken[] {
    checkSql(create);
    const packed = this.#connection.ask((native) => native.tokenKinds(create), create);
    return Unpacker.read(packed, (input) => readDefinitionTokens(input, create));
  }

  exec(script: string): void {
    this.#connection.runScript(checkSql(script), (native) => native.exec(script));
  }

  execContained(script: string, options?: { dryRun?: boolean }): ScriptEffects {
    const given = optionalRecord(options, 'the options');
    checkOptionNames(given, ['dryRun']);
    const dryRun = optionalFlag(given.dryRun, 'dryRun') ?? false;
    const packed = this.#connection.runScript(checkSql(script), (native) => native.execContained(script, dryRun));
    return Unpacker.read(packed, readScriptEffects);
  }

  query(sql: string, values?: BindValues): QueryResult {
    const { columns, cursor, changes, lastInsertRowid } = this.#connection.start(checkSql(sql), values);
    return Object.freeze({ columns, rows: cursor.all(), changes, lastInsertRowid });
  }

  iterate(sql: string, values?: BindValues): RowIterator {
    const { columns, cursor } = this.#connection.start(checkSql(sql), values);
    return new CursorIterator(columns, cursor);
  }

  observe(sql: string, values?: BindValues, options?: { limit?: number }): Observation {
    const limit = optionalCount(optionalRecord(options, 'the options').limit, 'limit') ?? Number.POSITIVE_INFINITY;
    const descriptor = this.describe(sql);
    const bound = valuesToBind(descriptor, values);
    // The addon goes by SQLite, which takes PRAGMA optimize for a read.
    if (!descriptor.readOnly)
      throw new SqliteError('observe() runs only read-only statements that return rows', 'SQLITE_MISUSE', { sql });
    const rowLimit = Math.min(limit, Number.MAX_SAFE_INTEGER);
    return Unpacker.read(
      this.#connection.ask((native) => native.observe(sql, bound, rowLimit), sql),
      readObservation,
    );
  }

  inTransaction(): boolean {
    try {
      return this.#connection.native.inTransaction();
    } catch (error) {
      throw toPublicError(error);
    }
  }

  close(): void {
    this.#connection.close();
  }

  [DISPOSE](): void {
    this.close();
  }
}
