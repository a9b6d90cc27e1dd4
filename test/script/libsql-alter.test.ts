import { createClient } from '@libsql/client';
import { fromSchema } from 'sqlite-origin';
import { migrate } from 'sqlite-origin/migrate';
import { openSource } from 'sqlite-origin/project';
import { expect, onTestFinished, test } from 'vitest';
import { closedAfterTest, failure, memory } from '../support/databases';
import { tempFolder } from '../support/files';

const TABLE = `CREATE TABLE p(id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL);
  CREATE TABLE \`a\` (k text PRIMARY KEY, \`x\` text(4) DEFAULT (unixepoch()), u UNIQUE, g AS (u), "é'" int,
    FOREIGN KEY (x) REFERENCES p(id));
  CREATE UNIQUE INDEX i ON a(x); CREATE VIEW v AS SELECT x FROM a; INSERT INTO a(k, x) VALUES ('k', NULL);`;
const STATE = ['SELECT name, sql FROM sqlite_master ORDER BY name', 'SELECT * FROM a', 'SELECT * FROM v'];

async function inLibsql(sql: string) {
  const client = createClient({ url: ':memory:' });
  onTestFinished(() => client.close());
  await client.executeMultiple(TABLE + sql);
  return (await client.batch(STATE)).map(({ rows }) => rows.map((row) => Array.from(row)));
}

test.each([
  'ALTER TABLE `a` ALTER COLUMN "x" TO "x" text NOT NULL;--> statement-breakpoint\nDROP INDEX "i"',
  'ALTER TABLE main.A ALTER COLUMN x TO x integer NOT NULL REFERENCES p(id) ON DELETE cascade ON UPDATE no action',
  "ALTER TABLE a ALTER COLUMN x TO x DEFAULT 'it''s; é' CHECK (CAST(x AS INT) > 0)",
  `ALTER TABLE a ALTER COLUMN "é'" TO "é'" real; ALTER TABLE a ADD z; ALTER TABLE a ALTER COLUMN z TO z blob`,
  'ALTER TABLE a ALTER COLUMN k TO k int PRIMARY KEY NOT NULL; ALTER TABLE a ALTER COLUMN u TO u text UNIQUE',
  'ALTER TABLE a ALTER COLUMN g TO g AS (k); ALTER TABLE a RENAME x TO y; ALTER TABLE a RENAME y TO x',
  'BEGIN; ALTER TABLE a ALTER COLUMN g TO g AS (k); ROLLBACK',
])('%s leaves what it leaves in libSQL', async (sql) => {
  const db = closedAfterTest(fromSchema(TABLE + sql));
  expect(STATE.map((query) => db.query(query).rows)).toEqual(await inLibsql(sql));
});

test.each([
  ['a ALTER COLUMN x TO y text', /cannot rename x/],
  ['a ALTER COLUMN nope TO nope text', /no such column: nope/],
  ['nope ALTER COLUMN x TO x text', /no such table: nope/],
  ['v ALTER COLUMN x TO x text', /may not be altered/],
  ['a ALTER COLUMN k TO k text', /PRIMARY KEY of k/],
  ['a ALTER COLUMN x TO x text UNIQUE', /UNIQUE of x/],
  ['a ALTER COLUMN g TO g text', /GENERATED of g/],
  ['a ALTER COLUMN x TO x CHECK (nope)', /no such column: nope/],
  ['a ALTER COLUMN x TO x int, z int', /syntax error/],
  ['a ALTER COLUMN x TO x int) --', /syntax error/],
  ['a ALTER COLUMN x TO', /syntax error/],
])('ALTER TABLE %s is refused, as by libSQL', async (rest, message) => {
  expect(failure(() => fromSchema(`${TABLE} ALTER TABLE ${rest}`)).message).toMatch(message);
  await expect(inLibsql(`ALTER TABLE ${rest}`)).rejects.toThrow();
});

test.each([
  'p ALTER COLUMN id TO id text PRIMARY KEY',
  'a ALTER COLUMN k TO k integer PRIMARY KEY',
  'a ALTER COLUMN g TO g AS (u) STORED',
])('ALTER TABLE %s, which would misread the rows, is refused', (rest) => {
  expect(failure(() => fromSchema(`${TABLE} ALTER TABLE ${rest}`)).message).toContain('ALTER COLUMN');
});

test('a folder for Turso is a source, and migrate refuses it by name before it runs anything', () => {
  const folder = tempFolder({ '0.sql': TABLE, '1.sql': 'ALTER TABLE `a` ALTER COLUMN "x" TO "x" text NOT NULL;' });
  expect(closedAfterTest(openSource(folder)).describe('SELECT x FROM v').columns[0].nullable).toBe(false);
  const refusal = { code: 'MIGRATION_INVALID', message: expect.stringMatching(/^1\.sql:1:1: .* is libSQL's/) };
  const db = memory();
  expect(failure(() => migrate(db, folder))).toMatchObject(refusal);
  expect(db.schema().tables).toEqual([]);
  db.exec(TABLE);
  expect(failure(() => migrate(db, folder, { adopt: true })).message).toEqual(refusal.message);
});
