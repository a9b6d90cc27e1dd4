// Reads the layout of native/sqlite/row_batch.h.
import type { NativeDatabase } from '../../binding/native.js';
import type { Value } from '../types/results.js';

const NULL = 0;
const NUMBER = 1;
const ASCII = 2;

// A full batch, and one more row of the most columns that SQLite allows.
const MOST_CELLS = 4096 + 2000;
const tags = new Uint8Array(MOST_CELLS);
const numbers = new Float64Array(MOST_CELLS);

export interface RowSource {
  native: NativeDatabase;
  cursor: number;
  columnCount: number;
}

/** Appends a batch of rows, or just one. Returns whether there may be more. */
export function fetchRows({ native, cursor, columnCount }: RowSource, oneRow: boolean, rows: Value[][]): boolean {
  const { rowCount, ascii, boxed, done } = native.fetch(cursor, oneRow, tags, numbers);
  let cell = 0;
  let nextAscii = 0;
  let nextBoxed = 0;
  for (let count = 0; count < rowCount; count++) {
    const row = new Array<Value>(columnCount);
    for (let column = 0; column < columnCount; column++, cell++) {
      const tag = tags[cell];
      const number = numbers[cell] as number;
      if (tag === NUMBER) {
        row[column] = number;
      } else if (tag === ASCII) {
        row[column] = ascii.slice(nextAscii, nextAscii + number);
        nextAscii += number;
      } else {
        row[column] = tag === NULL ? null : (boxed[nextBoxed++] as Value);
      }
    }
    rows.push(row);
  }
  return !done;
}
