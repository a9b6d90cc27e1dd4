import type { Driver } from './driver.js';
import { libsqlStatements } from './libsql-statements.js';

const DATABASE = 'Pick<Driver.Transaction, "execute">';
const PARAMETERS = `(db: ${DATABASE}, sql: string, values: unknown[])`;

const LAST_ROWID = `/** On a local file, the client's own lastInsertRowid has been rounded to a number. */
async function $lastRowid${PARAMETERS}: Promise<bigint> {
  const batching = db as Partial<Driver.Transaction>;
  if (!batching.batch) return BigInt((await $run(db, sql, values)).lastInsertRowid ?? 0);
  const results = await batching.batch([{ sql, args: values as Driver.InValue[] }, "SELECT last_insert_rowid() || ''"]);
  return BigInt(results[1]?.rows[0]?.[0] as string);
}`;

/** `@libsql/client`, whose clients and transactions both have `execute`, and no prepared statements. */
export const libsql: Driver = {
  module: '@libsql/client',
  isAsync: true,
  hasBigInts: true,
  blob: { read: 'ArrayBuffer', bound: ['ArrayBuffer', 'Uint8Array'] },
  databaseType: DATABASE,
  write: {
    resultType: 'Driver.ResultSet',
    // On a local file, a statement that returns rows reports no changes and no rowid.
    changes: (hasReturning) => (hasReturning ? 'rows.length' : 'rowsAffected'),
    lastRowid: (hasReturning) => (hasReturning ? undefined : 'lastInsertRowid ?? 0'),
  },
  helpers: (bigint) => ({
    $run: `function $run${PARAMETERS}: Promise<Driver.ResultSet> {
  return db.execute({ sql, args: values as Driver.InValue[] });
}`,
    $rows: `/** The client's own rows are also arrays, which hides a column that is called length. */
function $rows({ columns, rows }: Driver.ResultSet): unknown[] {
  return rows.map((row) => Object.fromEntries(columns.map((name, index) => [name, row[index]])));
}`,
    $all: `async function $all${PARAMETERS}: Promise<unknown[]> {
  return $rows(await $run(db, sql, values));
}`,
    $arrays: `async function $arrays${PARAMETERS}: Promise<unknown[][]> {
  return (await $run(db, sql, values)).rows.map((row) => Array.from(row));
}`,
    $begin: `/** A client ends a transaction along with the call that began it. If this one has lasted, a second BEGIN fails. */
async function $begin${PARAMETERS}: Promise<Driver.ResultSet> {
  const result = await $run(db, sql, values);
  if (await $run(db, "BEGIN", []).then(() => false, () => true)) return result;
  throw new Error("a libSQL client keeps no transaction open between calls: use client.transaction() or client.batch()");
}`,
    ...(bigint && { $lastRowid: LAST_ROWID }),
  }),
  batches: {
    resultType: 'Driver.ResultSet',
    arrays: 'result.rows.map((row) => Array.from(row))',
    followUps: { $lastRowid: { sql: "SELECT last_insert_rowid() || ''", code: 'BigInt(next.rows[0]?.[0] as string)' } },
    database: '{ batch(statements: Driver.InStatement[], mode: Driver.TransactionMode): Promise<Driver.ResultSet[]> }',
    options: 'mode: Driver.TransactionMode = "write"',
    run: 'db.batch(all.map(({ sql, args }) => ({ sql, args: args as Driver.InValue[] })), mode)',
  },
  statements: libsqlStatements,
};
