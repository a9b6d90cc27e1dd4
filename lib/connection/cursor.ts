import { isUint8Array } from 'node:util/types';
import { DISPOSE } from '../base/dispose.js';
import { SqliteError } from '../base/sqlite-error.js';
import { toPublicError } from '../errors/native-errors.js';
import type { ResultColumn, Value } from '../types/results.js';
import { fetchRows, type RowSource } from '../wire/rows.js';

const MOST_BYTES_READ_AHEAD = 128 << 20;

function approximateBytes(row: Value[]): number {
  let bytes = 32;
  for (const value of row) bytes += 16 + (typeof value === 'string' || isUint8Array(value) ? value.length : 0);
  return bytes;
}

/** The rows that a running statement has yet to give. It is in `open` until its last one is taken. */
export class Cursor {
  readonly #sql: string;
  readonly #open: Set<Cursor>;
  #source: RowSource | undefined;
  #rows: Value[][] = [];
  #nextRow = 0;
  #failure: unknown;

  /** For the same reason as `Unpacker.keptAlive`. */
  static readonly keptAlive = new Cursor('', undefined, new Set());

  constructor(sql: string, source: RowSource | undefined, open: Set<Cursor>) {
    this.#sql = sql;
    this.#source = source;
    this.#open = open;
    if (source) open.add(this);
  }

  next(): Value[] | undefined {
    if (this.#nextRow === this.#rows.length) {
      this.#rows = [];
      this.#nextRow = 0;
      this.#fetch(true);
    }
    if (this.#nextRow < this.#rows.length) return this.#rows[this.#nextRow++];
    this.#end();
    return undefined;
  }

  all(): Value[][] {
    while (this.#source) this.#fetch(false);
    const rows = this.#rows;
    this.#end();
    return rows;
  }

  /** Takes the remaining rows into memory, so that the statement lets go of its snapshot. */
  readAhead(): void {
    let bytes = 0;
    for (let counted = this.#nextRow; this.#source; this.#fetch(false)) {
      for (; counted < this.#rows.length; counted++) bytes += approximateBytes(this.#rows[counted] as Value[]);
      if (bytes <= MOST_BYTES_READ_AHEAD) continue;
      throw new SqliteError(
        'an open iterator with over 128 MiB of rows left is in the way of a change of schema: finish or return it first',
        'SQLITE_BUSY_SNAPSHOT',
      );
    }
  }

  /** With a `failure`, the next read throws it. */
  close(failure?: unknown): void {
    this.#release();
    this.#open.delete(this);
    this.#rows = [];
    this.#nextRow = 0;
    this.#failure = failure;
  }

  #fetch(oneRow: boolean): void {
    try {
      if (!this.#source || fetchRows(this.#source, oneRow, this.#rows)) return;
    } catch (error) {
      // Thrown when the rows before it have been read.
      this.#failure = toPublicError(error, this.#sql);
    }
    this.#release();
  }

  #release(): void {
    this.#source?.native.finish(this.#source.cursor);
    this.#source = undefined;
  }

  #end(): void {
    const failure = this.#failure;
    this.close();
    if (failure) throw failure;
  }
}

const abandoned = new FinalizationRegistry<Cursor>((cursor) => cursor.close());

export class CursorIterator implements IterableIterator<Value[]>, Disposable {
  readonly columns: readonly ResultColumn[];
  readonly #cursor: Cursor;

  constructor(columns: readonly ResultColumn[], cursor: Cursor) {
    this.columns = columns;
    this.#cursor = cursor;
    abandoned.register(this, cursor);
  }

  next(): IteratorResult<Value[], undefined> {
    const value = this.#cursor.next();
    return value ? { done: false, value } : { done: true, value };
  }

  return(): IteratorResult<Value[], undefined> {
    this.#cursor.close();
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }

  [DISPOSE](): void {
    this.#cursor.close();
  }
}
