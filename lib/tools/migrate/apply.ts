import type { Database } from '../../index.js';
import { quoteName } from '../../sql/sql-words.js';
import { HISTORY_TABLE } from '../bookkeeping/history-format.js';
import { errorInFile } from '../project/file-errors.js';
import { readHistory, record } from './history.js';
import { MigrationError } from './migration-error.js';
import type { Migration } from './migrations.js';
import { findLostParent, findNewViolation, findViolations } from './violations.js';

/** Those that change what later statements do. */
const SETTINGS = ['legacy_alter_table', 'ignore_check_constraints', 'recursive_triggers', 'trusted_schema'];

/** `work` sees one state of the database. Commits what it did, or if it throws, nothing. */
export function inTransaction<Result>(db: Database, begin: 'BEGIN' | 'BEGIN IMMEDIATE', work: () => Result): Result {
  db.exec(begin);
  try {
    // A plain BEGIN holds no snapshot until it reads, and metadata calls are no reads.
    db.exec('SELECT 1 FROM main.sqlite_master LIMIT 1');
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

/** Leaves the connection as it was, so that a migration works the same whether or not the last ran just before. */
export function runScript(db: Database, { name, sql }: Migration): void {
  const settings = SETTINGS.map((setting) => `PRAGMA ${setting} = ${db.query(`PRAGMA ${setting}`).rows[0]?.[0]}`);
  const temporary = () =>
    db.query("SELECT type, name FROM temp.sqlite_master WHERE name NOT GLOB 'sqlite_*'").rows as [string, string][];
  const existing = new Set(temporary().map(String));
  try {
    db.exec(sql);
  } catch (error) {
    throw errorInFile(name, error);
  } finally {
    db.exec(settings.join(';'));
  }
  for (const [type, object] of temporary().filter((entry) => !existing.has(String(entry)))) {
    db.exec(`DROP ${type} IF EXISTS temp.${quoteName(object)}`);
  }
}

/** Inside a transaction, with foreign keys off. */
export function apply(db: Database, migration: Migration): void {
  const { name } = migration;
  const schema = db.schema();
  const violations = findViolations(db);
  record(db, migration);
  const history = JSON.stringify([...readHistory(db)]);
  runScript(db, migration);
  if (JSON.stringify([...readHistory(db)]) !== history) {
    throw new MigrationError('MIGRATION_INVALID', `${name}: a migration cannot change ${HISTORY_TABLE}`, [name]);
  }
  const violation = findLostParent(db, schema) ?? findNewViolation(db, violations, findViolations(db))?.description;
  if (violation) {
    throw new MigrationError(
      'MIGRATION_FOREIGN_KEYS',
      `${name}: rolled back, as it breaks a foreign key: ${violation}`,
      [name],
    );
  }
}
