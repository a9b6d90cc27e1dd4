import type { NativeOptions } from '../../binding/native.js';
import { wrongType } from '../base/arguments.js';
import { SqliteError } from '../base/sqlite-error.js';
import { connect } from '../connection/connect.js';
import type { Connection } from '../connection/connection.js';
import { OpenDatabase } from '../connection/database.js';
import { sealedOptions } from '../connection/options.js';
import type { Access } from '../types/access.js';
import type { Mirror, Scope } from '../types/database.js';
import type { Lineage } from '../types/lineage.js';
import type { Environment } from '../types/options.js';
import type { Schema, Table } from '../types/schema.js';
import { type Entry, readEntries, type SchemaQuery } from './entries.js';
import type { ForeignTables } from './foreign-tables.js';
import { buildImage } from './image.js';

/**
 * A read-only in-memory copy of the schema that another driver sees.
 * @example
 * const copy = await mirror((sql) => driver.prepare(sql).all());
 * copy.hasTable('pet'); // true
 * @throws What `query` throws, or a `SqliteError` that names an entry which is not one whole CREATE statement.
 */
export async function mirror(query: SchemaQuery, options?: Environment): Promise<Mirror> {
  if (typeof query !== 'function') throw wrongType('the query', 'a function', query);
  const environment = sealedOptions(options);
  return new MirroredDatabase(query, environment, copyOf(await readEntries(query), environment));
}

interface Copy {
  connection: Connection;
  foreign: ForeignTables;
  fingerprint: string;
}

function fingerprintOf(entries: readonly Entry[]): string {
  return entries
    .map(({ sql }) => sql)
    .sort()
    .join('\0');
}

function copyOf(entries: readonly Entry[], environment: NativeOptions): Copy {
  const { bytes: image, foreign } = buildImage(entries, environment);
  const connection = connect({ ...environment, image, write: false }, ({ native }) => {
    // A stand-in has no keys, so SQLite would refuse every write to its children.
    if (foreign.size > 0) native.exec('PRAGMA foreign_keys = OFF');
  });
  return { connection, foreign, fingerprint: fingerprintOf(entries) };
}

class MirroredDatabase extends OpenDatabase implements Mirror {
  readonly #query: SchemaQuery;
  readonly #environment: NativeOptions;
  readonly #copy: Copy;
  #closed = false;
  #refreshesStarted = 0;
  #refreshApplied = 0;

  constructor(query: SchemaQuery, environment: NativeOptions, copy: Copy) {
    super(copy);
    this.#query = query;
    this.#environment = environment;
    this.#copy = copy;
  }

  override access(sql: string): Access {
    return this.#allowForStandIns(sql, super.access(sql));
  }

  override lineage(sql: string): Lineage {
    return this.#allowForStandIns(sql, super.lineage(sql));
  }

  override schema(options?: Scope & { internal?: boolean }): Schema {
    const schema = super.schema(options);
    const { foreign } = this.#copy;
    if (foreign.size === 0) return schema;
    return Object.freeze({ ...schema, tables: Object.freeze(schema.tables.map((table) => foreign.restore(table))) });
  }

  override table(name: string, scope?: Scope): Table {
    return this.#copy.foreign.restore(super.table(name, scope));
  }

  async refresh(): Promise<boolean> {
    this.#checkOpen();
    const turn = ++this.#refreshesStarted;
    const entries = await readEntries(this.#query);
    this.#checkOpen();
    // A slow answer must not replace the answer to a later question.
    if (turn < this.#refreshApplied) return false;
    const changed = fingerprintOf(entries) !== this.#copy.fingerprint;
    if (changed) {
      const previous = this.#copy.connection;
      Object.assign(this.#copy, copyOf(entries, this.#environment));
      previous.close('the mirror was refreshed while this iterator was open');
    }
    this.#refreshApplied = turn;
    return changed;
  }

  override close(): void {
    this.#closed = true;
    super.close();
  }

  /** A write may reach a table through a foreign key, from either end, and a stand-in has no keys. */
  #allowForStandIns<Answer extends Access | Lineage>(sql: string, answer: Answer): Answer {
    const isInDoubt = this.#copy.foreign.size > 0 && super.access(sql).writes.length > 0;
    return isInDoubt ? Object.freeze<Answer>({ ...answer, complete: false }) : answer;
  }

  #checkOpen(): void {
    if (this.#closed) throw new SqliteError('the database is closed', 'CLOSED');
  }
}
