import { expect, test } from 'vitest';
import { memory } from '../../support/databases';

test.each([
  ['schema', (db) => db.schema()],
  ['table', (db) => db.table('doc')],
  ['hasTable', (db) => db.hasTable('child')],
  ['hasColumn', (db) => db.hasColumn('doc', 'body')],
  ['describe', (db) => db.describe('SELECT * FROM doc')],
  ['access', (db) => db.access('DELETE FROM doc')],
  ['a query that reads no table', (db) => db.query('SELECT 1')],
])('%s leaves PRAGMA defer_foreign_keys on for the next transaction', (_, ask) => {
  // The rollback unloads the schema.
  const db = memory(`CREATE TABLE parent(id INTEGER PRIMARY KEY); CREATE TABLE child(id REFERENCES parent);
    CREATE VIRTUAL TABLE doc USING fts5(body); BEGIN; DROP TABLE child; ROLLBACK; PRAGMA defer_foreign_keys = 1`);
  ask(db);
  db.exec('BEGIN; INSERT INTO child VALUES (1); INSERT INTO parent VALUES (1); COMMIT');
  expect(db.query('SELECT * FROM child').rows).toEqual([[1]]);
});
