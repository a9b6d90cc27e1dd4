import { migrate } from 'sqlite-origin/migrate';
import { expect, test } from 'vitest';
import { failure, memory } from '../../support/databases';
import { migrated, numbered, refusal } from './support';

const warningsOf = (scripts: string[], options?) => migrate(memory(), numbered(...scripts), options).warnings ?? [];
const TABLE = 'CREATE TABLE p(id INTEGER PRIMARY KEY); CREATE TABLE a(x)';

test.each([
  'at TEXT DEFAULT CURRENT_TIMESTAMP',
  "COLUMN \"at\" DEFAULT (strftime('%s;', 'now'))",
  '/* why */ at NOT NULL',
  'at COLLATE NOCASE NOT NULL DEFAULT NULL',
  'at AS ("x" + 1) STORED',
  'at DEFAULT 1 REFERENCES p',
  'at DEFAULT 0 CHECK ("at" > 0)',
])('ADD %s, which fails where there are rows, is warned of where there are none', (column) => {
  const scripts = [TABLE, `ALTER TABLE main."a" ADD ${column};`];
  for (const dryRun of [false, true])
    expect(warningsOf(scripts, { dryRun })).toEqual([expect.stringMatching(/^2\.sql: adding a\.at works only while/)]);
  const db = migrated(...numbered(TABLE));
  db.exec('INSERT INTO a VALUES (1)');
  expect(refusal(db, numbered(...scripts)).message).toMatch(/^2\.sql/);
});

test.each([
  "ALTER TABLE a ADD b NOT NULL DEFAULT 'x'; ALTER TABLE a ADD c DEFAULT (-1); ALTER TABLE a ADD d REFERENCES p",
  'ALTER TABLE a ADD b AS (x + 1); ALTER TABLE a ADD c CHECK ("x" = 1); ALTER TABLE a ADD d DEFAULT "text"',
  "SELECT '; ALTER TABLE a ADD b NOT NULL' -- ; ALTER TABLE a ADD b NOT NULL",
  'CREATE TABLE n(x); CREATE INDEX i ON n(x); ALTER TABLE n ADD b NOT NULL; ALTER TABLE n ADD c NOT NULL',
  'DELETE FROM a; ALTER TABLE a ADD b NOT NULL',
])('%s works with any rows, and has no warning', (sql) => {
  expect(warningsOf([TABLE, sql])).toEqual([]);
});

test.each([
  'CREATE TABLE IF NOT EXISTS a(x)',
  'DELETE FROM a WHERE x',
  'CREATE TRIGGER g INSERT ON p BEGIN SELECT 1; DELETE FROM a; END',
  'CREATE TABLE n AS SELECT * FROM a; DROP TABLE a; ALTER TABLE n RENAME TO a',
  'DELETE FROM a; INSERT INTO a SELECT id FROM p',
])('after %s, a table may have rows', (sql) => {
  expect(warningsOf([TABLE, `${sql}; ALTER TABLE a ADD b NOT NULL`])).toEqual([
    expect.stringContaining('a.b works only'),
  ]);
});

const COLUMNS = '(id INTEGER PRIMARY KEY AUTOINCREMENT)';
const withIds = (kept: string) =>
  `CREATE TABLE t${COLUMNS}; INSERT INTO t VALUES (1), (2), (9007199254740993); DELETE FROM t WHERE NOT (${kept})`;
const SWAP = 'INSERT INTO n SELECT * FROM t; DROP TABLE t; ALTER TABLE n RENAME TO t';
const nextId = (db) => db.query("INSERT INTO t DEFAULT VALUES RETURNING id || ''").rows[0][0];

test.each([
  ['id = 1', `CREATE TABLE n${COLUMNS}; ${SWAP}`],
  ['FALSE', `CREATE TABLE n${COLUMNS}; ${SWAP}`],
  ['id = 1', `ALTER TABLE t RENAME TO old; CREATE TABLE T${COLUMNS}; INSERT INTO t SELECT * FROM old`],
  ['TRUE', `DROP TABLE t; CREATE TABLE t${COLUMNS}`],
])('with the rows where %s, %s rewinds the sequence, and the warning mends it', (kept, rebuild) => {
  const db = memory();
  const { warnings } = migrate(db, numbered(withIds(kept), rebuild));
  expect(warnings).toEqual([expect.stringContaining('AUTOINCREMENT sequence went back from 9007199254740993')]);
  db.exec(warnings[0].split('run: ')[1]);
  expect(nextId(db)).toBe('9007199254740994');
});

test.each(['id = 1', 'FALSE'])("the manual's recipe keeps the sequence, with the rows where %s", (kept) => {
  const db = memory();
  const keep = "INSERT INTO sqlite_sequence SELECT 'n', seq FROM sqlite_sequence WHERE name = 't'";
  expect(migrate(db, numbered(withIds(kept), `CREATE TABLE n${COLUMNS}; ${keep}; ${SWAP}`)).warnings).toBeUndefined();
  expect(nextId(db)).toBe('9007199254740994');
});

test('a rebuild that leaves out AUTOINCREMENT is warned of', () => {
  expect(warningsOf([withIds('TRUE'), `CREATE TABLE n(id INTEGER PRIMARY KEY); ${SWAP}`])).toEqual([
    '2.sql: t was made anew without AUTOINCREMENT',
  ]);
});

test('a failure outside the script names the migration', () => {
  const db = migrated(...numbered(TABLE));
  db.exec("CREATE TRIGGER g INSERT ON schema_migrations BEGIN SELECT raise(FAIL, 'no room'); END");
  expect(failure(() => migrate(db, numbered(TABLE, 'SELECT 1'))).message).toBe('2.sql: no room');
});

test.each([
  ['a new child', 'CREATE TABLE d(code REFERENCES p(code)); INSERT INTO d VALUES (5)', 'UPDATE p SET code = 6'],
  ['a new key', 'ALTER TABLE c ADD code REFERENCES p(code); UPDATE c SET code = 5', 'UPDATE p SET code = 6'],
  ['a renamed column', 'ALTER TABLE p RENAME id TO other', 'UPDATE p SET other = 2'],
  [
    'a new trigger',
    'CREATE TRIGGER g AFTER UPDATE OF note ON p BEGIN REPLACE INTO p VALUES (2, 5, 0); END',
    'UPDATE p SET note = 2',
  ],
])('what was learnt of a parent earlier in the run does not hide %s', (_, change, update) => {
  const first = `CREATE TABLE p(id INTEGER PRIMARY KEY, code UNIQUE, note); CREATE TABLE c(id REFERENCES p);
    INSERT INTO p VALUES (1, 5, 0); INSERT INTO c VALUES (1)`;
  expect(failure(() => migrate(memory(), numbered(first, 'UPDATE p SET note = 1', change, update)))).toMatchObject({
    code: 'MIGRATION_FOREIGN_KEYS',
    migrations: ['4.sql'],
  });
});

test('a dropped column that an index needs is not said to be a string', () => {
  const sql = 'ALTER TABLE "u" DROP COLUMN "email"';
  const first = 'CREATE TABLE u(id, "email"); CREATE INDEX i ON u("email")';
  expect(refusal(migrated(...numbered(first)), numbered(first, sql)).message).toMatch(/no such column: "?email"?$/);
});

test.each([
  ['CREATE TABLE a(x INT) STRICT', 1],
  ['CREATE TABLE a(x INT PRIMARY KEY) strict, WITHOUT ROWID', 1],
  ['CREATE TABLE a(x); CREATE TABLE n(x INT) STRICT; DROP TABLE a; ALTER TABLE n RENAME TO a', 1],
  ['CREATE TABLE a(x INT) STRICT; DROP TABLE a; CREATE TABLE a(x INT)', 0],
  ['CREATE TABLE a(strict INT UNIQUE REFERENCES a(strict) ON DELETE RESTRICT)', 0],
])('after %s, a default of the wrong type has %i warnings', (table, count) => {
  const files = numbered(table, "ALTER TABLE a ADD y INT DEFAULT 'x'; ALTER TABLE a ADD z INT DEFAULT '7'");
  for (const db of [memory(), migrated(files[0])]) {
    const { warnings = [] } = migrate(db, files, { dryRun: true });
    expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/adding a\.y .* not of its type/)));
  }
});
