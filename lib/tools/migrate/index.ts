import { type Database, type Environment, SqliteError } from '../../index.js';
import { HISTORY_TABLE, isHistoryTable } from '../bookkeeping/history-format.js';
import { countAdopted } from './adopt.js';
import { apply, inTransaction, withoutForeignKeys } from './apply.js';
import { checkHistory, readHistory, record } from './history.js';
import { MigrationError } from './migration-error.js';
import { loadMigrations, type Migration, type MigrationSource, namesOf } from './migrations.js';
import { checkScript } from './script-check.js';

export { MigrationError, type MigrationErrorCode } from './migration-error.js';
export type { Migration, MigrationSource };

/** The environment is for `adopt`, which replays the migrations in memory. */
export interface MigrateOptions extends Environment {
  /** Make every check that needs no migration to run, and report what would be done. */
  dryRun?: boolean;
  /** Take over a database that has tables but no history. A name says which migration was the last it had. */
  adopt?: boolean | string;
  /** Called after each commit. */
  onProgress?(step: 'adopted' | 'applied', name: string): void;
}

/** What this call did. Another process may have done the rest. */
export interface MigrateResult {
  /** Recorded without being run. */
  adopted: readonly string[];
  applied: readonly string[];
}

interface Plan {
  adopted: Migration[];
  pending: Migration[];
}

/** Applies the migrations that `db` has not had, each in a transaction with its record. */
export function migrate(db: Database, source: MigrationSource, options: MigrateOptions = {}): MigrateResult {
  checkOptions(options);
  const migrations = loadMigrations(source);
  const { adopt } = options;
  if (typeof adopt === 'string' && !migrations.some(({ name }) => name === adopt)) {
    throw new MigrationError('ADOPT_NO_MATCH', `there is no migration named ${adopt}`, [adopt]);
  }
  if (db.inTransaction()) throw new SqliteError('migrate cannot run inside a transaction', 'SQLITE_MISUSE');
  const makePlan = () => planFor(db, migrations, options);

  // This first look takes no write lock, so a database that is up to date costs its other users nothing.
  const { adopted, pending } = inTransaction(db, 'BEGIN', makePlan);
  for (const migration of pending) checkScript(migration);
  if (options.dryRun || adopted.length + pending.length === 0) return resultOf(namesOf(adopted), namesOf(pending));

  const done = { adopted: [] as string[], applied: [] as string[] };
  withoutForeignKeys(db, () => {
    for (;;) {
      // Planned again under the lock, since another process may have got there first.
      const [step, committed] = inTransaction(db, 'BEGIN IMMEDIATE', () => takeStep(db, makePlan()));
      if (committed.length === 0) return;
      for (const name of namesOf(committed)) {
        done[step].push(name);
        options.onProgress?.(step, name);
      }
    }
  });
  return resultOf(done.adopted, done.applied);
}

function takeStep(db: Database, { adopted, pending: [next] }: Plan): [keyof MigrateResult, Migration[]] {
  for (const migration of adopted) record(db, migration);
  if (adopted.length > 0 || !next) return ['adopted', adopted];
  checkScript(next);
  apply(db, next);
  return ['applied', [next]];
}

function planFor(db: Database, migrations: Migration[], options: MigrateOptions): Plan {
  const history = readHistory(db);
  checkHistory(history, migrations);
  if (migrations.length === 0)
    throw new MigrationError('MIGRATION_MISSING', 'there are no migrations: no .sql file was found');
  if (history.size > 0 || db.schema().tables.every(isHistoryTable))
    return { adopted: [], pending: migrations.slice(history.size) };
  if (!options.adopt) {
    throw new MigrationError(
      'HISTORY_MISSING',
      `the database has tables, but no history in ${HISTORY_TABLE}. Use --adopt, or the adopt option, to find which migrations it has had`,
    );
  }
  const count = countAdopted(db.schema(), migrations, options.adopt, options);
  return { adopted: migrations.slice(0, count), pending: migrations.slice(count) };
}

function checkOptions(options: MigrateOptions): void {
  if (typeof options !== 'object' || options === null) throw new TypeError('the options must be an object');
  const { dryRun = false, adopt = false } = options;
  if (typeof dryRun !== 'boolean') throw new TypeError('dryRun must be a boolean');
  if (typeof adopt !== 'boolean' && typeof adopt !== 'string')
    throw new TypeError("adopt must be a boolean or a migration's name");
}

function resultOf(adopted: string[], applied: string[]): MigrateResult {
  return Object.freeze({ adopted: Object.freeze(adopted), applied: Object.freeze(applied) });
}
