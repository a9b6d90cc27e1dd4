import type { Database } from '../index.js';
import { errorInFile } from '../sources/file-errors.js';
import { readHistory, record } from './history.js';
import { HISTORY_TABLE } from './history-format.js';
import { MigrationError } from './migration-error.js';
import type { Migration } from './migrations.js';
import { findNewViolation, findViolations } from './violations.js';

/** Commits what `work` did, or if it throws, nothing. */
export function inTransaction<Result>(db: Database, begin: 'BEGIN' | 'BEGIN IMMEDIATE', work: () => Result): Result {
  db.exec(begin);
  try {
    const result = work();
    db.exec('COMMIT');
    return result;
  } finally {
    if (db.inTransaction()) db.exec('ROLLBACK');
  }
}

/** With foreign keys on, the DROP TABLE of a rebuild would delete the rows of every table that cascades from it. */
export function withoutForeignKeys<Result>(db: Database, work: () => Result): Result {
  const wereOn = db.query('PRAGMA foreign_keys').rows[0]?.[0] === 1;
  db.exec('PRAGMA foreign_keys = OFF');
  try {
    return work();
  } finally {
    if (wereOn) db.exec('PRAGMA foreign_keys = ON');
  }
}

export function runScript(db: Database, { name, sql }: Migration): void {
  try {
    db.exec(sql);
  } catch (error) {
    throw errorInFile(name, error);
  }
}

/** Inside a transaction, with foreign keys off. */
export function apply(db: Database, migration: Migration): void {
  const { name } = migration;
  const violations = findViolations(db);
  // First, because once something is written, the script's PRAGMAs cannot weaken the journal.
  record(db, migration);
  const history = JSON.stringify([...readHistory(db)]);
  runScript(db, migration);
  if (JSON.stringify([...readHistory(db)]) !== history) {
    throw new MigrationError('MIGRATION_INVALID', `${name}: a migration cannot change ${HISTORY_TABLE}`, [name]);
  }
  const violation = findNewViolation(db, violations, findViolations(db));
  if (violation) {
    throw new MigrationError(
      'MIGRATION_FOREIGN_KEYS',
      `${name}: rolled back, as it breaks a foreign key: ${violation.description}`,
      [name],
    );
  }
}
