// A claim has to hold on the user's driver, which may have an older SQLite. libSQL, like most, binds 2 as 2.0 and 2n as 2.
import { DatabaseSync } from '@photostructure/sqlite';
import Libsql from 'libsql';
import type { Value } from 'sqlite-origin';

/** Integers come back as bigints, and reals as numbers. */
export type Query = (sql: string, values?: Value[], limit?: number) => Value[][];

function firstRows(rows: Iterable<Value[]>, limit = Infinity): Value[][] {
  const taken = [];
  for (const row of rows) if (taken.push(row) === limit) break;
  return taken;
}

// The functions that docs/reference/result-columns.md lists as giving other types or NULL on libSQL.
export const DIFFERS_IN_LIBSQL = /\b(floor|ceil|median|replace)\(|\b(group_concat|string_agg)\(.* OVER /;
// libSQL aborts the process on text that is not UTF-8, which a CAST of this blob would be.
const withoutBadText = (sql: string) => sql.replaceAll("x'00ff'", "x'007f'");

function older() {
  const db = new Libsql(':memory:');
  // An iterator that is left early would keep its statement running.
  const query: Query = (sql, values = [], limit = Infinity) =>
    db.prepare(withoutBadText(sql)).raw().safeIntegers().all(values).slice(0, limit);
  return { name: 'libSQL', db, query };
}

function newer() {
  const db = new DatabaseSync(':memory:', { readBigInts: true, returnArrays: true });
  const query: Query = (sql, values = [], limit = Infinity) => firstRows(db.prepare(sql).iterate(...values), limit);
  return { name: 'node:sqlite', db, query };
}

/** The same database in libSQL, which has SQLite 3.45, and in a recent node:sqlite for what that cannot run. */
export class OtherDrivers {
  readonly #drivers = [older(), newer()];
  readonly #script: string;

  /** A driver that refuses a statement goes without it. */
  constructor(script: string[]) {
    this.#script = script.join(';');
    for (const { db } of this.#drivers)
      for (const sql of script) unlessDriverRefuses(() => db.exec(withoutBadText(sql)));
  }

  /** What `action` gives on the oldest driver that can run `sql`. Its writes are rolled back. */
  run<Result>(sql: string, action: (query: Query) => Result): { driver: string; result: Result } | undefined {
    for (const { name, db, query } of this.#drivers.slice(DIFFERS_IN_LIBSQL.test(sql + this.#script) ? 1 : 0)) {
      db.exec('BEGIN');
      const result = unlessDriverRefuses(() => action(query));
      db.exec('ROLLBACK');
      if (result !== undefined) return { driver: name, result };
    }
  }

  close(): void {
    for (const { db } of this.#drivers) db.close();
  }
}

function unlessDriverRefuses<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!/SQLITE_/.test(error.code)) throw error;
  }
}
