import { type Database, type Environment, fromSchema, SqliteError } from '../../index.js';
import { errorInFile } from '../project/file-errors.js';
import type { Migration } from './migrations.js';
import { refuseLibsqlAlter } from './preflight.js';
import { runScript } from './run-script.js';
import { statementsOf } from './statements.js';
import { storedObjects } from './stored-objects.js';
import { inTransaction } from './transaction.js';

const NEEDS_NO_TRANSACTION = /cannot hold|(inside|within) a transaction/;
const ADVICE =
  'This was in the replay, which has no rows. If the database has not had that migration, name the last that it has with --adopt-at, or as the `adopt` option';

/** Runs migrations in memory. `changed` names the tables and views whose definitions one may have changed. */
export function replay(
  migrations: readonly Migration[],
  environment: Environment,
  afterEach: (scratch: Database, index: number, changed: readonly string[]) => void,
): void {
  const scratch = fromSchema('PRAGMA foreign_keys = OFF', environment);
  try {
    for (const [index, migration] of migrations.entries()) afterEach(scratch, index, run(scratch, migration));
  } catch (error) {
    throw error instanceof SqliteError ? new SqliteError(`${error.message}\n${ADVICE}`, error.code, error) : error;
  } finally {
    scratch.close();
  }
}

function run(scratch: Database, migration: Migration): string[] {
  try {
    const { changes } = inTransaction(scratch, 'BEGIN', () => runScript(scratch, migration));
    return changes.flatMap(({ action, name, table }) => (action === 'rename' ? [name, table] : table));
  } catch (error) {
    refuseLibsqlAlter(migration, statementsOf(migration.sql));
    if (!(error instanceof SqliteError) || !NEEDS_NO_TRANSACTION.test(error.message)) throw error;
    return runFreely(scratch, migration, error.message.includes('cannot hold COMMIT:'));
  }
}

/** Another tool may have applied a file that `migrate` would refuse, such as one that ends the tool's transaction. */
function runFreely(scratch: Database, { name, sql }: Migration, startsInTransaction: boolean): string[] {
  const before = storedObjects(scratch);
  if (startsInTransaction) scratch.exec('BEGIN');
  try {
    scratch.exec(sql);
  } catch (error) {
    throw errorInFile(name, error);
  }
  if (scratch.inTransaction()) scratch.exec('COMMIT');
  scratch.exec('PRAGMA foreign_keys = OFF');
  return [...before, ...storedObjects(scratch)].map(({ table }) => table);
}
