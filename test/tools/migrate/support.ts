import { migrate } from 'sqlite-origin/migrate';
import { expect } from 'vitest';
import { failure, memory } from '../../support/databases';

export const A = { name: '1_a.sql', sql: 'CREATE TABLE t(a);\n' };
export const B = { name: '2_b.sql', sql: 'ALTER TABLE t ADD b;\n' };
export const C = { name: '10_c.sql', sql: 'ALTER TABLE t ADD c;\n' };
export const next = (sql: string) => ({ name: '20_next.sql', sql });

export const historyOf = (db) => db.query('SELECT name FROM schema_migrations ORDER BY rowid').rows.flat();
const contentsOf = (db) =>
  db.schema().tables.map(({ name, sql, kind }) => [sql, kind === 'table' && db.query(`SELECT * FROM "${name}"`).rows]);

/** Expects a failure that leaves the database and the connection as they were. */
export function refusal(db, migrations, options?) {
  const before = contentsOf(db);
  const error = failure(() => migrate(db, migrations, options));
  expect([contentsOf(db), db.inTransaction(), db.query('PRAGMA foreign_keys').rows]).toEqual([before, false, [[1]]]);
  return error;
}

export function migrated(...migrations) {
  const db = memory();
  migrate(db, migrations);
  return db;
}

/** Numbers the scripts from 1. */
export const numbered = (...scripts: string[]) => scripts.map((sql, index) => ({ name: `${index + 1}.sql`, sql }));
