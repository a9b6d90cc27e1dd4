import { d1Statements } from './d1-statements.js';
import type { Driver } from './driver.js';

const PARAMETERS = '<Result extends $Result>(db: $D1<Result>, sql: string, values: unknown[])';

/** D1's types are globals in one project and a package in another, so the little that is used is declared in place. */
export const d1: Driver = {
  module: null,
  isAsync: true,
  hasBigInts: false,
  blob: { read: 'number[]', bound: ['ArrayBuffer', 'Uint8Array', 'number[]'] },
  databaseType: '$D1<Result>',
  typeParameters: '<Result extends $Result>',
  write: { resultType: 'Result', changes: () => 'meta.changes', lastRowid: () => 'meta.last_row_id' },
  helpers: () => ({
    $Result: 'type $Result = { results: unknown[]; meta: { changes: number; last_row_id: number } };',
    $D1: `/** A D1Database or a D1DatabaseSession. */
type $D1<Result> = {
  prepare(sql: string): { bind(...values: unknown[]): { all(): Promise<Result>; raw(): Promise<unknown[]> } };
};`,
    $run: `function $run${PARAMETERS}: Promise<Result> {
  return db.prepare(sql).bind(...values).all();
}`,
    $all: `async function $all${PARAMETERS}: Promise<unknown[]> {
  return (await $run(db, sql, values)).results;
}`,
    $arrays: `async function $arrays${PARAMETERS}: Promise<unknown[][]> {
  return (await db.prepare(sql).bind(...values).raw()) as unknown[][];
}`,
    $changes: `/** D1's own count includes the rows that triggers and cascades change. Nothing can run in the middle of a batch. */
async function $changes${PARAMETERS}: Promise<number> {
  const batching = db as { batch?(statements: unknown[]): Promise<[$Result, { results: [{ n: number }] }]> };
  if (!batching.batch) return (await $run(db, sql, values)).meta.changes;
  const [write, count] = await batching.batch([db.prepare(sql).bind(...values), db.prepare("SELECT changes() AS n")]);
  return write.meta.changes && count.results[0].n;
}`,
    $rows: `function $rows(result: $Result): unknown[] {
  return result.results;
}`,
  }),
  batches: {
    resultType: '$Result',
    followUps: {
      $changes: { sql: 'SELECT changes() AS n', code: 'result.meta.changes && (next.results[0] as { n: number }).n' },
    },
    database: `{
    prepare(sql: string): { bind(...values: unknown[]): unknown };
    batch(statements: unknown[]): Promise<$Result[]>;
  }`,
    run: 'db.batch(all.map(({ sql, args }) => db.prepare(sql).bind(...args)))',
  },
  statements: d1Statements,
};
