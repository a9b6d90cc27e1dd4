// binding/scripts/patches/large-schemas.mjs and schema-memory.mjs must change no result.
import { expect, test } from 'vitest';
import { databaseFile, memory, opened, otherDriver } from '../support/databases';

const MORE = `CREATE INDEX i ON t(a, b); CREATE VIEW v AS SELECT a FROM t; CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT 1; END`;

// After the greatest rowid SQLite itself cannot make a table with a UNIQUE constraint.
test.each([
  ['-5', 'UNIQUE', 4],
  ['1000', 'UNIQUE', 4],
  ['9223372036854775805', '', 1],
  ['9223372036854775807', '', 1],
])('SQLite learns all that it creates after a schema row with the rowid %s', (rowid, unique, indexCount) => {
  const path = databaseFile('CREATE TABLE first(a)');
  const driver = otherDriver(path);
  driver.enableDefensive?.(false);
  driver.exec(`PRAGMA writable_schema = ON; UPDATE sqlite_master SET rowid = ${rowid}`);
  driver.close();
  const db = opened(path, { write: true });
  db.exec(`CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT, a ${unique}, b ${unique}, c ${unique}); ${MORE}`);
  const { indexes, triggers } = db.table('t');
  expect([indexes.length, triggers.length, db.hasTable('v'), db.hasTable('sqlite_sequence')]).toEqual([
    indexCount,
    1,
    true,
    true,
  ]);
});

test("a foreign key's action follows a change of its parent's columns", () => {
  const db = memory(`CREATE TABLE p(a PRIMARY KEY); CREATE TABLE c(x REFERENCES p ON DELETE CASCADE);
    INSERT INTO p VALUES (1); DELETE FROM p; DROP TABLE p;
    CREATE TABLE p(b PRIMARY KEY); INSERT INTO p VALUES (2); INSERT INTO c VALUES (2); DELETE FROM p`);
  expect(db.query('SELECT * FROM c').rows).toEqual([]);
});

// cache_spill gives the size that the cache really has, and cache_size only the one that was asked for.
test.each([
  ['', -2000],
  ['PRAGMA default_cache_size = 300;', 300],
])('the page cache has its full size once the schema is loaded: %s', (setting, size) => {
  const path = databaseFile('');
  opened(path, { write: true }).exec(`${setting} CREATE TABLE t(a)`);
  const db = opened(path, { attach: { other: path } });
  const pagesOf = (database) => db.query(`PRAGMA ${database}.cache_spill`).rows[0][0];
  const loaded = ['main', 'other'].map(pagesOf);
  db.exec(`PRAGMA cache_size = ${size}`);
  expect(loaded).toEqual([pagesOf('main'), pagesOf('main')]);
});
