import { type Database, SqliteError } from '../../index.js';
import type { IgnoredTable } from '../bookkeeping/ignored-tables.js';
import { type Applied, applyNext, CountFirst } from './apply.js';
import { record } from './history.js';
import { loadMigrations, type Migration, type MigrationSource, namesOf } from './migrations.js';
import { checkOptions, type MigrateOptions } from './options.js';
import { type Plan, planFor } from './plan.js';
import { checkScript } from './run-script.js';
import { inTransaction, stampOf, withoutForeignKeys } from './transaction.js';
import { ViewWatch } from './view-watch.js';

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

/** Applies the migrations that `db` has not had, each in a transaction with its record. */
export function migrate(db: Database, source: MigrationSource, options: MigrateOptions = {}): MigrateResult {
  checkOptions(options);
  const arrange = loadMigrations(source);
  if (db.inTransaction()) throw new SqliteError('migrate cannot run inside a transaction', 'SQLITE_MISUSE');
  const look = () => ({ plan: planFor(db, arrange, options), stamp: stampOf(db) });

  // This first look takes no write lock, so a database that is up to date costs its other users nothing.
  const first = inTransaction(db, 'BEGIN', look);
  const { adopted, pending, ignored } = first.plan;
  for (const step of pending) checkScript(db, step);

  const done = { adopted: [] as string[], applied: [] as string[], warnings: [] as string[] };
  const warn = (warnings: readonly string[]) => {
    for (const warning of warnings) {
      done.warnings.push(warning);
      options.onWarning?.(warning);
    }
  };
  warn(first.plan.warnings);
  if (options.dryRun) Object.assign(done, { adopted: namesOf(adopted), applied: namesOf(pending) });
  else if (adopted.length + pending.length > 0) {
    withoutForeignKeys(db, () => {
      for (const { step, names, warnings } of commitEach(db, first, look)) {
        for (const name of names) {
          done[step].push(name);
          options.onProgress?.(step, name);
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

interface Look {
  plan: Plan;
  /** Of the database for which the plan holds. */
  stamp: string;
}

interface Commit extends Applied {
  step: 'adopted' | 'applied';
}

function* commitEach(db: Database, first: Look, look: () => Look): Generator<Commit> {
  const toCount = new Map<string, Set<string>>();
  const begin = (state: Look) => ({ ...state, next: 0, views: new ViewWatch(db) });
  let state = begin(first);
  const takeStep = (): Commit => {
    // Another process may have got there first.
    if (stampOf(db) !== state.stamp) state = begin(look());
    const { history, pending } = state.plan;
    const adopted = state.plan.adopted.splice(0);
    for (const { file } of adopted) record(db, history, file);
    const commit: Commit =
      adopted.length > 0 || state.next === pending.length
        ? { step: 'adopted', names: namesOf(adopted), warnings: [] }
        : { step: 'applied', ...applyNext({ db, history, views: state.views, toCount }, pending, state.next) };
    if (commit.step === 'applied') state.next += commit.names.length;
    state.stamp = stampOf(db);
    return commit;
  };
  do {
    let commit: Commit;
    try {
      commit = inTransaction(db, 'BEGIN IMMEDIATE', takeStep);
    } catch (error) {
      if (!(error instanceof CountFirst)) throw error;
      state.stamp = '';
      continue;
    }
    yield commit;
  } while (state.next < state.plan.pending.length);
}
