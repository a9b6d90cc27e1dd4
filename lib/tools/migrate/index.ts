import { type Database, SqliteError } from '../../index.js';
import type { IgnoredTable } from '../bookkeeping/ignored-tables.js';
import { commitEach } from './commits.js';
import { loadMigrations, type Migration, type MigrationSource, namesOf } from './migrations.js';
import { checkOptions, type MigrateOptions } from './options.js';
import { planFor } from './plan.js';
import { preflight } from './preflight.js';
import { inTransaction, stampOf, withoutForeignKeys } from './transaction.js';

export { MigrationError, type MigrationErrorCode } from './migration-error.js';
export type { IgnoredTable, MigrateOptions, Migration, MigrationSource };

/** What this call did. Another process may have done the rest. */
export interface MigrateResult {
  /** Recorded without being run. */
  adopted: readonly string[];
  applied: readonly string[];
  /** Other tools' tables, which were left as they are when the history was begun. Absent if there are none. */
  ignored?: readonly IgnoredTable[];
  /** What went through but may not have been meant, such as a rebuild that lost an index. Absent if there are none. */
  warnings?: readonly string[];
}

/**
 * Applies the migrations that `db` has not had, each in a transaction with its record.
 * @example
 * migrate(open(':memory:', { write: true }), 'migrations').applied; // ['1_pet.sql']
 * @throws {MigrationError} For a refusal, such as `MIGRATION_EDITED`.
 * @throws {SqliteError} If a migration fails. It is rolled back, and the message starts with its name.
 */
export function migrate(db: Database, source: MigrationSource, options: MigrateOptions = {}): MigrateResult {
  checkOptions(options);
  const arrange = loadMigrations(source);
  if (db.inTransaction()) throw new SqliteError('migrate cannot run inside a transaction', 'SQLITE_MISUSE');
  const makePlan = () => ({ plan: planFor(db, arrange, options), stamp: stampOf(db) });

  // This first plan takes no write lock, so a database that is up to date costs its other users nothing.
  const first = inTransaction(db, 'BEGIN', makePlan);
  const { adopted, pending, ignored } = first.plan;
  const risks = preflight(db, pending);

  const done = { adopted: [] as string[], applied: [] as string[], warnings: [] as string[] };
  const warn = (warnings: readonly string[]) => {
    for (const warning of warnings) {
      done.warnings.push(warning);
      options.onWarning?.(warning);
    }
  };
  warn([...first.plan.warnings, ...risks]);
  if (options.dryRun) Object.assign(done, { adopted: namesOf(adopted), applied: namesOf(pending) });
  else if (adopted.length + pending.length > 0) {
    withoutForeignKeys(db, () => {
      for (const { outcome, names, warnings } of commitEach(db, first, makePlan)) {
        for (const name of names) {
          done[outcome].push(name);
          options.onProgress?.(outcome, name);
        }
        warn(warnings);
      }
    });
  }
  const { freeze } = Object;
  return freeze({
    adopted: freeze(done.adopted),
    applied: freeze(done.applied),
    ...(ignored.length > 0 && { ignored }),
    ...(done.warnings.length > 0 && { warnings: freeze(done.warnings) }),
  });
}
