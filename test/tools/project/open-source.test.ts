import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { migrate } from 'sqlite-origin/migrate';
import { openSource, readScripts } from 'sqlite-origin/project';
import { expect, test } from 'vitest';
import { closedAfterTest, databaseFile, failure, memory, otherDriver } from '../../support/databases';
import { fixturePath, tempFolder } from '../../support/files';
import { runScript } from '../../support/processes';

const project = (name: string) => fixturePath(`projects/${name}`);
const source = (path, options?) => closedAfterTest(openSource(path, options));
const fileOf = (sql: string) => join(tempFolder({ 'schema.sql': sql }), 'schema.sql');
const outlineOf = (db) =>
  db
    .schema()
    .tables.filter(({ name }) => name !== 'schema_migrations')
    .map(({ name, columns }) => `${name}(${columns.map(({ column }) => column)})`)
    .join(' ');

test.each([
  ['down-section-run/dbmate', 'pet(id,name)'],
  ['down-section-run/goose', 'pet(id,name,age)'],
  ['down-section-run/micrate', 'pet(id,name)'],
  ['down-section-run/npm-sqlite', 'pet(id,name)'],
  ['down-section-run/sql-migrate', 'pet(id,name) vet(id)'],
  ['folder-per-migration/diesel', 'pet(id,name)'],
  ['folder-per-migration/prisma', 'pet(id,name,age)'],
  ['undo-file-run', 'owner(id) pet(id,name)'],
  ['flyway-order/undo', 'owner(id) pet(id,name)'],
])('%s gives %s, as a source and when migrated', (name, outline) => {
  const db = memory();
  migrate(db, pathToFileURL(project(name)));
  expect([outlineOf(source(pathToFileURL(project(name)))), outlineOf(db)]).toEqual([outline, outline]);
});

test("Flyway's repeatable file runs last", () => {
  const db = source(project('flyway-order/repeatable'));
  expect([db.hasTable('pet_name'), db.hasIndex('pet_age')]).toEqual([true, true]);
});

test('a mix of layouts is refused', () => {
  expect(failure(() => openSource(project('subfolders-ignored'))).message).toContain('mix of layouts');
});

test('a dump gives a virtual table that works, and a schema that is protected again', () => {
  const db = source(project('dump-with-virtual-table'));
  db.exec("INSERT INTO pet_search VALUES ('Rex')");
  expect(db.query("SELECT name FROM pet_search('rex')").rows).toEqual([['Rex']]);
  expect(failure(() => db.exec('PRAGMA writable_schema = ON; DELETE FROM sqlite_schema')).message).toContain(
    'may not be modified',
  );
});

test('no other write to the schema table is let through', () => {
  const sql = "INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','t','t',1,'CREATE TABLE t(a)')";
  expect(failure(() => openSource(fileOf(sql))).message).toContain('may not be modified');
});

test('a database that a script does not attach is made in memory', () => {
  const db = source(project('attached-name'));
  expect([db.hasTable('note', { database: 'side' }), db.databases()[1].file]).toEqual([true, null]);
});

test('a file may end the transaction that its tool would have begun', () => {
  const folder = tempFolder({
    '1.sql': 'COMMIT; BEGIN; CREATE TABLE t(a); COMMIT; BEGIN;',
    '2.sql': 'BEGIN; CREATE TABLE u(a); END',
  });
  const db = source(folder);
  expect([outlineOf(db), db.inTransaction()]).toEqual(['t(a) u(a)', false]);
});

test('all the missing functions and collations are named at once', () => {
  const path = fileOf('CREATE TABLE t(a COLLATE fold CHECK (valid(a))); CREATE INDEX i ON t(slug(a))');
  expect(failure(() => openSource(path)).message).toMatch(
    /\nAll that is missing: functions: valid, slug; collations: fold$/,
  );
});

test('a text file of whole pages is still text', () => {
  expect(source(fileOf('CREATE TABLE t(a);'.padEnd(4096))).hasTable('t')).toBe(true);
});

test.each(['app.db', 'app.sql'])("another driver's lock on %s is kept", (name) => {
  const path = databaseFile('CREATE TABLE t(a)', name);
  otherDriver(path).exec('BEGIN IMMEDIATE');
  const db = openSource(path);
  expect(db.hasTable('t')).toBe(true);
  db.close();
  expect(failure(() => readScripts(path)).message).toContain('it is a database, not SQL');
  const write = `require('sqlite-origin').open(${JSON.stringify(path)}, { write: true, busyTimeoutMs: 0 }).exec('BEGIN IMMEDIATE')`;
  expect(runScript(write).stderr).toContain('SQLITE_BUSY');
});

test.each([[5], ['.', null], ['.', { onwarning() {} }], ['.', { onWarning: 1 }]])(
  'the arguments %j %j are refused',
  (...args) => {
    expect(() => openSource(...args)).toThrow(TypeError);
  },
);

test.each([
  'INSERT INTO p VALUES (1); INSERT INTO c VALUES (1); CREATE TABLE n(id PRIMARY KEY); INSERT INTO n SELECT * FROM p; DROP TABLE p; ALTER TABLE n RENAME TO p',
  'INSERT INTO c VALUES (1); INSERT INTO p VALUES (1)',
  'DROP TABLE p; INSERT INTO c VALUES (1); CREATE TABLE p(id PRIMARY KEY)',
])('%j is read, though it needs foreign keys to be off', (sql) => {
  const first = 'PRAGMA foreign_keys = ON; CREATE TABLE p(id PRIMARY KEY); CREATE TABLE c(p REFERENCES p)';
  const db = source(tempFolder({ '1.sql': first, '2.sql': sql }));
  expect([outlineOf(db), db.query('PRAGMA foreign_keys').rows]).toEqual(['c(p) p(id)', [[1]]]);
});

test.each([{ '1_t.sql': 'CREATE TABLE t(a)' }, { 'data.sql': 'INSERT INTO t VALUES (1)' }])(
  'a schema.sql that fails beside %j is named as the cause',
  (others) => {
    const folder = tempFolder({ 'schema.sql': 'CREATE TABLE t(a)', ...others });
    expect(failure(() => openSource(folder)).message).toMatch(/\nschema\.sql has no number.*give that file alone/);
  },
);

test('foreign keys are on, though the last file left them off', () => {
  const db = source(tempFolder({ '1_a.sql': 'PRAGMA foreign_keys = OFF; CREATE TABLE a(x)' }));
  expect(db.query('PRAGMA foreign_keys').rows).toEqual([[1]]);
});
