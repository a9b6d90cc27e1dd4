// The text that binding/scripts/patches/stored-sql.mjs keeps must stay that of sqlite_master.
import { expect, test } from 'vitest';
import { databaseFile, opened, otherDriver } from '../../support/databases';

const SCHEMA = `
  CREATE TABLE owner (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT CHECK (name <> ''), spare);
  CREATE TABLE pet (id INTEGER PRIMARY KEY, owner_id REFERENCES owner (id));
  CREATE INDEX by_name ON owner (lower(name)) WHERE name > 'a';
  CREATE VIEW names AS SELECT name FROM owner;
  CREATE VIRTUAL TABLE notes USING fts5(body);
  CREATE TRIGGER adopt AFTER INSERT ON pet BEGIN UPDATE owner SET name = name; END`;
const TEMPORARY = `
  CREATE TEMP VIEW recent AS SELECT name FROM owner;
  CREATE TEMP TRIGGER watch AFTER UPDATE OF name ON main.owner BEGIN SELECT new.name; END`;

function reported(db) {
  const tables = ['main', 'temp'].flatMap((database) => db.schema({ database, internal: true }).tables);
  const objects = tables.flatMap((table) => [table, ...table.triggers]).filter(({ name }) => !/_master$/.test(name));
  return Object.fromEntries(objects.map(({ name, sql }) => [name, sql]));
}

function stored(db) {
  const from = (table) => `SELECT name, sql FROM ${table} WHERE type <> 'index'`;
  return Object.fromEntries(db.query(`${from('sqlite_master')} UNION ALL ${from('sqlite_temp_master')}`).rows);
}

test.each([
  'ALTER TABLE owner RENAME TO keeper',
  'ALTER TABLE owner RENAME name TO title',
  'ALTER TABLE owner RENAME id TO number',
  'ALTER TABLE owner ADD born DEFAULT 0',
  'ALTER TABLE owner DROP spare',
  'ALTER TABLE owner ALTER spare SET NOT NULL',
  'ALTER TABLE owner ADD CONSTRAINT small CHECK (id < 9)',
  'ALTER TABLE notes RENAME TO memos',
  'DROP TABLE pet; CREATE TABLE PET AS SELECT 1 AS other',
  'DROP TRIGGER watch; CREATE TRIGGER watch BEFORE DELETE ON pet BEGIN SELECT 2; END',
  'BEGIN; ALTER TABLE owner RENAME name TO title; ROLLBACK',
  'SAVEPOINT s; DROP VIEW names; CREATE VIEW names AS SELECT 1; ROLLBACK TO s',
  'ANALYZE; VACUUM',
])('each sql is the stored one after %s', (change) => {
  const db = opened(databaseFile(SCHEMA), { write: true });
  db.exec(TEMPORARY);
  expect(reported(db)).toEqual(stored(db));
  db.exec(change);
  expect(reported(db)).toEqual(stored(db));
});

test.each(['UTF-8', 'UTF-16le'])("the text follows another driver's change, in %s", (encoding) => {
  const path = databaseFile(`PRAGMA encoding = '${encoding}'; ${SCHEMA}`);
  const db = opened(path);
  expect(db.table('owner').indexes[0].where).toBe("name > 'a'");
  otherDriver(path).exec('ALTER TABLE owner RENAME name TO prénom');
  expect(db.table('owner').indexes[0]).toMatchObject({
    keys: [{ expression: 'lower(prénom)' }],
    where: "prénom > 'a'",
  });
  expect(reported(db)).toEqual(stored(db));
});
