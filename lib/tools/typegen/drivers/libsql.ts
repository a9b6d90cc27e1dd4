import type { Driver } from './driver.js';

const DATABASE = 'Pick<Driver.Transaction, "execute">';
const PARAMETERS = `(db: ${DATABASE}, sql: string, values: unknown[])`;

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
  helpers: () => ({
    shared: `function $run${PARAMETERS}: Promise<Driver.ResultSet> {
  return db.execute({ sql, args: values as Driver.InValue[] });
}`,
    $all: `/** The client's own rows are also arrays, which hides a column that is called length. */
async function $all${PARAMETERS}: Promise<unknown[]> {
  const { columns, rows } = await $run(db, sql, values);
  return rows.map((row) => Object.fromEntries(columns.map((name, index) => [name, row[index]])));
}`,
    $arrays: `async function $arrays${PARAMETERS}: Promise<unknown[][]> {
  return (await $run(db, sql, values)).rows.map((row) => Array.from(row));
}`,
  }),
};
