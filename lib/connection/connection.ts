import type { NativeDatabase, NativeOptions } from '../../binding/native.js';
import { Unpacker } from '../../binding/unpacker.js';
import { checkSql } from '../base/arguments.js';
import { BoundedCache, type Sized } from '../base/bounded-cache.js';
import { SqliteError } from '../base/sqlite-error.js';
import { isNativeError, toPublicError, type Witness } from '../errors/native-errors.js';
import { asciiUpperCase, isKeyword } from '../sql/sql-words.js';
import { tokenize } from '../sql/tokens.js';
import type { Access } from '../types/access.js';
import type { Lineage } from '../types/lineage.js';
import type { QueryResult, ResultDescriptor } from '../types/results.js';
import type { Schema } from '../types/schema.js';
import { readAccess } from '../wire/access.js';
import { readDescriptor } from '../wire/descriptors.js';
import { readLineage } from '../wire/lineage.js';
import { readDatabases, readSchema, readTable } from '../wire/tables.js';
import { valuesToBind } from './bind.js';
import { Cursor } from './cursor.js';
import { closeParkedFilesSoon, warnOfUnguardedFile } from './lock-guard.js';
import { openNative, releaseSharedRecords, sharedRecords } from './open-native.js';

const CACHE_BYTES = 4 << 20;

function unpack<Answer>(packed: string, read: (input: Unpacker) => Answer): Sized<Answer> {
  return { answer: Unpacker.read(packed, read), packedLength: packed.length };
}

export interface Started extends Omit<QueryResult, 'rows'> {
  cursor: Cursor;
}

/** A native connection, with the answers that hold for its current schema and the statements running on it. */
export class Connection {
  readonly native: NativeDatabase;
  readonly #descriptors = new BoundedCache<ResultDescriptor>(CACHE_BYTES);
  readonly #accesses = new BoundedCache<Access>(CACHE_BYTES);
  /** A few packed characters become a whole target, so these weigh more than the cache reckons. */
  readonly #lineages = new BoundedCache<Lineage>(CACHE_BYTES / 4);
  readonly #lookups = new BoundedCache<unknown>(CACHE_BYTES);
  readonly #schemas = new Map<string, Schema>();
  readonly #cursors = new Set<Cursor>();
  readonly #witness: Witness = {
    compile: (sql) => this.native.compile(sql),
    tables: () => {
      this.#refresh();
      return Unpacker.read(this.native.databases(), readDatabases).flatMap(({ name: database }) =>
        Unpacker.read(this.native.tableNames(database), (input) => input.texts()).map((name) => ({
          name,
          columns: () => Unpacker.read(this.native.table(name, database), readTable).columns,
        })),
      );
    },
  };
  #generation = 0;

  constructor(options: NativeOptions) {
    this.native = openNative(options);
  }

  /** Calls the addon about the schema as it is now. */
  ask<Answer>(question: (native: NativeDatabase) => Answer, sql: string | null = null): Answer {
    try {
      this.#refresh();
      return question(this.native);
    } catch (error) {
      throw toPublicError(error, sql, this.#witness);
    }
  }

  /** Like `ask`, for a packed answer that is kept until the schema changes. */
  lookUp<Answer>(key: string, question: (native: NativeDatabase) => string, read: (input: Unpacker) => Answer): Answer {
    return this.ask(
      (native) => this.#lookups.get(key) ?? this.#lookups.set(key, unpack(question(native), read)),
    ) as Answer;
  }

  /** Kept whatever its size, like SQLite's own copy of the schema. */
  schema(database: string, internal: boolean): Schema {
    return this.ask((native) => {
      const key = `${internal} ${asciiUpperCase(database)}`;
      const schema = this.#schemas.get(key) ?? readSchema(native.schema(database, internal));
      this.#schemas.set(key, schema);
      return schema;
    });
  }

  describe(sql: string): ResultDescriptor {
    try {
      this.#refresh();
      return this.#descriptors.get(sql) ?? this.#descriptors.set(sql, this.#compile(sql, false));
    } catch (error) {
      throw toPublicError(error, typeof sql === 'string' ? sql : null, this.#witness);
    }
  }

  access(sql: string): Access {
    return this.ask(
      (native) => this.#accesses.get(sql) ?? this.#accesses.set(sql, unpack(native.access(sql), readAccess)),
      sql,
    );
  }

  lineage(sql: string): Lineage {
    return this.ask(
      (native) => this.#lineages.get(sql) ?? this.#lineages.set(sql, unpack(native.lineage(sql), readLineage)),
      sql,
    );
  }

  start(sql: string, values: unknown): Started {
    return this.ask((native) => {
      const described = this.#descriptors.get(sql) ?? this.#describeToRun(sql);
      const describedAt = this.#generation;
      const bound = valuesToBind(described, values);
      this.#protectCursorsFrom(sql);
      const started = native.start(sql, bound, describedAt, sharedRecords.version);
      warnOfUnguardedFile(native);
      const { columns } = started.descriptor
        ? readDescriptor(sql, started.descriptor, sharedRecords).answer
        : described;
      const source = started.cursor ? { native, cursor: started.cursor, columnCount: columns.length } : undefined;
      const rowid = Number(started.lastInsertRowid);
      return {
        columns,
        cursor: new Cursor(sql, source, this.#cursors),
        changes: started.changes,
        lastInsertRowid: Number.isSafeInteger(rowid) ? rowid : started.lastInsertRowid,
      };
    }, sql);
  }

  runScript<Answer>(script: string, run: (native: NativeDatabase) => Answer): Answer {
    try {
      this.#protectCursorsFrom(script);
      return run(this.native);
    } catch (error) {
      throw toPublicError(error, script, this.#witness);
    } finally {
      warnOfUnguardedFile(this.native);
    }
  }

  close(reason = 'the database is closed'): void {
    for (const cursor of this.#cursors) cursor.close(new SqliteError(reason, 'CLOSED'));
    this.native.close();
    this.#forget();
    releaseSharedRecords();
    closeParkedFilesSoon();
  }

  /** A running statement would go on reading an altered table by its old layout. */
  #protectCursorsFrom(sql: string): void {
    if (this.#cursors.size === 0 || !/ALTER|DROP/i.test(sql)) return;
    if (!tokenize(sql).some((token) => isKeyword(token, 'ALTER', 'DROP'))) return;
    for (const cursor of this.#cursors) cursor.readAhead();
  }

  #refresh(): void {
    let generation: number;
    try {
      generation = this.native.refresh();
    } catch (error) {
      if (!isNativeError(error) || error.sqliteCode !== 'SCHEMA_HELD_BACK') throw error;
      for (const cursor of this.#cursors) cursor.readAhead();
      generation = this.native.refresh();
    }
    if (generation === this.#generation) return;
    this.#generation = generation;
    this.#forget();
  }

  #forget(): void {
    this.#descriptors.clear();
    this.#lookups.clear();
    this.#accesses.clear();
    this.#lineages.clear();
    this.#schemas.clear();
  }

  #compile(sql: string, skipSettings: boolean): Sized<ResultDescriptor> {
    const packed = this.native.describe(checkSql(sql), sharedRecords.version, skipSettings);
    return readDescriptor(sql, packed, sharedRecords);
  }

  /** A PRAGMA that `describe` refuses is compiled here as doing nothing, so that answer must not be kept. */
  #describeToRun(sql: string): ResultDescriptor {
    const described = this.#compile(sql, true);
    const { columns, parameters } = described.answer;
    return columns.length + parameters.length > 0 ? this.#descriptors.set(sql, described) : described.answer;
  }
}
