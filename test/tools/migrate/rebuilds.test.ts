import { migrate } from 'sqlite-origin/migrate';
import { expect, test } from 'vitest';
import { failure, memory } from '../../support/databases';
import { fixturePath } from '../../support/files';
import { historyOf, migrated, numbered, refusal } from './support';

const PET = 'CREATE TABLE pet(id INTEGER PRIMARY KEY, name); CREATE TABLE log(old);';
const RENAME_FIRST = `ALTER TABLE pet RENAME TO old; CREATE TABLE pet(id INTEGER PRIMARY KEY, name, age);
  INSERT INTO pet SELECT *, 0 FROM old; DROP TABLE old;`;
const rebuild = (columns = 'id INTEGER PRIMARY KEY, name') =>
  `CREATE TABLE fresh(${columns}); DROP TABLE pet; ALTER TABLE fresh RENAME TO pet;`;

function warningsOf(first: string, second: string) {
  const heard: string[] = [];
  const all = numbered(first, second);
  const { applied, warnings = [] } = migrate(migrated(all[0]), all, { onWarning: (text) => heard.push(text) });
  expect([applied, heard]).toEqual([['2.sql'], warnings]);
  return warnings;
}

test.each([
  ['CREATE VIEW v AS SELECT name FROM pet', '', 'MIGRATION_DEPENDENTS', 'the view v now refers to old, which is gone'],
  ['CREATE TRIGGER g AFTER DELETE ON log BEGIN DELETE FROM pet; END', '', 'MIGRATION_DEPENDENTS', 'the trigger g'],
  [
    'CREATE TRIGGER g AFTER UPDATE OF old ON log BEGIN SELECT * FROM pet; END',
    '',
    'MIGRATION_DEPENDENTS',
    'the trigger g',
  ],
  ['CREATE TABLE c(p REFERENCES pet)', '', 'MIGRATION_FOREIGN_KEYS', 'c (p) now refers to old, which is gone'],
  ['CREATE TABLE c(p REFERENCES pet)', 'ALTER TABLE c RENAME p TO q', 'MIGRATION_FOREIGN_KEYS', 'c (q) now refers'],
  ['CREATE TABLE c(p REFERENCES pet)', 'ALTER TABLE c RENAME TO d', 'MIGRATION_FOREIGN_KEYS', 'd (p) now refers'],
])('renaming the old table first is rolled back beside %s %s', (dependent, more, code, message) => {
  const all = numbered(PET + dependent, RENAME_FIRST + more, 'CREATE TABLE later(a)');
  expect(refusal(migrated(all[0]), all)).toMatchObject({
    code,
    migrations: ['2.sql'],
    message: expect.stringContaining(message),
  });
});

test.each([
  [
    'CREATE TRIGGER g AFTER DELETE ON log BEGIN SELECT old."old"; END; CREATE VIEW v AS SELECT "old" FROM log',
    RENAME_FIRST,
  ],
  ['CREATE VIEW v AS SELECT name FROM pet', `PRAGMA legacy_alter_table = ON; ${RENAME_FIRST}`],
  ['CREATE VIEW v AS SELECT name FROM pet', `${RENAME_FIRST} DROP VIEW v; CREATE VIEW v AS SELECT name FROM pet`],
  ['CREATE VIEW v AS SELECT name FROM pet', `SAVEPOINT s; ${RENAME_FIRST} ROLLBACK TO s`],
  ['CREATE VIEW v AS SELECT name, gone FROM pet', 'ALTER TABLE pet ADD age'],
  ['CREATE VIEW v AS SELECT fold(name) FROM pet', 'ALTER TABLE pet ADD age'],
  ['CREATE INDEX i ON pet(name)', `${rebuild()} CREATE INDEX j ON "pet" (NAME)`],
  ['CREATE INDEX i ON pet(name)', `DROP INDEX i; ${rebuild()}`],
  ['CREATE INDEX i ON pet(name)', 'DROP TABLE pet'],
])('beside %s, there is nothing to say of %s', (dependent, sql) => {
  expect(warningsOf(PET + dependent, sql)).toEqual([]);
});

test.each([
  [
    'CREATE UNIQUE INDEX i ON pet(name); CREATE TRIGGER g AFTER INSERT ON pet BEGIN SELECT 1; END',
    rebuild(),
    ['pet was made anew without the UNIQUE index i, the trigger g'],
  ],
  ['CREATE INDEX i ON pet(name)', RENAME_FIRST, ['pet was made anew without the index i']],
  ['DROP TABLE pet; CREATE TABLE pet(id, name UNIQUE)', rebuild(), ['pet was made anew without UNIQUE (name)']],
  [
    'CREATE VIEW v AS SELECT name FROM pet; CREATE VIEW w AS SELECT * FROM v',
    'DROP TABLE pet; CREATE TABLE pet(id)',
    ['the view v is broken: no such column: name', 'the view w is broken: no such column: name'],
  ],
  [
    'CREATE VIEW v AS SELECT name FROM pet, log',
    'ALTER TABLE log ADD name',
    ['the view v is broken: ambiguous column name: name'],
  ],
  [
    'CREATE TABLE c(p REFERENCES pet); CREATE TRIGGER g AFTER DELETE ON log BEGIN DELETE FROM pet; END',
    'DROP TABLE pet',
    ['c (p) refers to pet, which is gone', 'the trigger g refers to pet, which is gone'],
  ],
  [
    'CREATE TABLE c(p REFERENCES pet)',
    'PRAGMA legacy_alter_table = ON; ALTER TABLE pet RENAME TO animal',
    ['c (p) refers to pet, which is gone'],
  ],
])('beside %s, %s is applied with a warning', (dependent, sql, expected) => {
  expect(warningsOf(PET + dependent, sql)).toEqual(expected.map((warning) => `2.sql: ${warning}`));
});

test('a view that was mended is watched again', () => {
  const all = numbered(
    'CREATE VIEW v AS SELECT a FROM t',
    'DROP TABLE IF EXISTS t',
    'CREATE TABLE t(a)',
    'DROP TABLE t',
  );
  expect(migrate(memory(), all).warnings.map((warning) => warning.slice(0, 5))).toEqual(['1.sql', '4.sql']);
});

test('a later file may mend a rebuild', () => {
  const db = memory();
  expect(migrate(db, fixturePath('projects/rename-first-history'))).toEqual({
    adopted: [],
    applied: ['1_pet.sql', '2_rebuild.sql', '3_repair.sql'],
  });
  expect(db.table('visit').foreignKeys[0].references.table).toBe('pet');
});

const CHILD = 'CREATE TABLE c(p REFERENCES pet);';

test('a rebuild commits only with the file that mends it', () => {
  const db = memory();
  const all = numbered(PET + CHILD, RENAME_FIRST, 'CREATE TABLE between_(a)', `DROP TABLE c; ${CHILD} SELECT nope`);
  expect(failure(() => migrate(db, all)).message).toMatch(/^2.sql: rolled back.*\n.*4.sql.*nope/);
  expect(historyOf(db)).toEqual(['1.sql']);
});

test('no later file excuses a rebuild that makes orphans', () => {
  const rows = 'INSERT INTO pet VALUES (1, 1); INSERT INTO c VALUES (1)';
  const all = numbered(PET + CHILD + rows, RENAME_FIRST, `DROP TABLE c; ${CHILD}`);
  expect(refusal(migrated(all[0]), all).message).toContain('Rename the new table, not the old one');
});
