import { createRequire } from 'node:module';
import { fromSchema, mirror, open } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { closedAfterTest, databaseFile, failure, memory, opened, otherDriver } from '../support/databases';
import { startProcess } from '../support/processes';

const require = createRequire(import.meta.url);
const { list } = require('../programs/limits/shapes.cjs');
const { STALLS } = require('../programs/limits/stalls.cjs');

const STALL: string = STALLS['CTEs that each join the last to itself']().sql;
const SHORT = { compileTimeoutMs: 50 };
const timedOut = (milliseconds: number) => ({
  code: 'SQLITE_TOOBIG',
  message: expect.stringMatching(`more than ${milliseconds} ms of CPU time.*compileTimeoutMs`),
});

test.each(Object.keys(STALLS))('%s run out of time', (name) => {
  const { ddl = '', sql } = STALLS[name]();
  const db = opened(databaseFile(`CREATE TABLE t(a); ${ddl}`), { compileTimeoutMs: 80 });
  expect(failure(() => db.describe(sql))).toMatchObject(timedOut(80));
  expect(db.query('SELECT count(*) FROM t').rows).toEqual([[0]]);
});

test('the limit is two seconds by default', () => {
  expect(failure(() => memory().describe(STALL))).toMatchObject(timedOut(2000));
});

test.each(['describe', 'access', 'lineage', 'columns', 'query', 'iterate', 'observe', 'exec'])(
  '%s runs out of time, and the transaction and its iterator go on',
  (call) => {
    const db = memory('CREATE TABLE t(a); BEGIN; INSERT INTO t VALUES (1), (2)', SHORT);
    const rows = db.iterate(
      'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 9999) SELECT i FROM n',
    );
    rows.next();
    expect(failure(() => db[call](STALL))).toMatchObject(timedOut(50));
    expect([...rows]).toHaveLength(9998);
    db.exec('COMMIT');
    expect(db.query('SELECT a FROM t').rows).toEqual([[1], [2]]);
  },
);

test("a view that runs out of time is that view's problem, in a file and in a mirror", async () => {
  const path = databaseFile(`CREATE TABLE t(a); CREATE VIEW slow AS ${STALL}; CREATE VIEW v AS SELECT a FROM t`);
  const driver = otherDriver(path);
  const mirrored = closedAfterTest(await mirror((sql) => driver.prepare(sql).all(), SHORT));
  for (const db of [opened(path, SHORT), mirrored]) {
    const problems = db.schema().tables.map(({ problem }) => problem);
    expect(problems).toEqual([timedOut(50).message, null, null]);
    expect(db.hasColumn('slow', 'a')).toBe(false);
  }
});

test.each([
  'ALTER TABLE t RENAME a TO b',
  'CREATE TABLE copy AS SELECT * FROM slow',
  'PRAGMA table_info(slow)',
  "SELECT * FROM pragma_table_info('slow')",
])('what SQLite compiles for itself in %s has the limit too', (sql) => {
  const db = memory(`CREATE TABLE t(a); CREATE VIEW slow AS ${STALL}; BEGIN; INSERT INTO t VALUES (1)`, SHORT);
  expect(failure(() => db.exec(sql))).toMatchObject(timedOut(50));
  expect(db.query('SELECT a FROM t').rows).toEqual([[1]]);
});

test('a statement that is compiled again as it starts has the limit too', () => {
  const path = databaseFile('CREATE TABLE t(a); CREATE VIEW v AS SELECT a FROM t');
  const db = opened(path, SHORT);
  const { Connection } = require('../../dist/lib/connection/connection.js');
  const { sealedOptions } = require('../../dist/lib/connection/options.js');
  const { native } = closedAfterTest(new Connection({ ...sealedOptions(SHORT), path }));
  const generation = native.refresh();
  otherDriver(path).exec(`DROP VIEW v; CREATE VIEW v AS ${STALL}`);
  // With no refresh, only the first step notices the change.
  expect(() => native.start('SELECT a FROM v', [], generation, 0)).toThrow(/more than 50 ms/);
  expect(failure(() => db.query('SELECT a FROM v'))).toMatchObject(timedOut(50));
});

test('a stored statement that is too slow even to parse fails the open, and says why', () => {
  const path = databaseFile(`CREATE VIEW v AS SELECT 1 WINDOW ${list(9000, (i) => `w${i} AS (${i ? 'w0' : ''})`)}`);
  expect(failure(() => open(path, { compileTimeoutMs: 5 }))).toMatchObject(timedOut(5));
});

test('the limit is for one statement, so a long script, a large schema and a long query are not cut short', () => {
  const options = { compileTimeoutMs: 30 };
  const script = list(1500, (i) => `CREATE TABLE t${i}(${list(40, (j) => `c${j} CHECK (c${j} > 0)`)})`, ';');
  const db = opened(databaseFile(`BEGIN; ${script}; COMMIT`), { ...options, write: true });
  // This unloads the schema, which the next compile then loads.
  db.exec('BEGIN; CREATE TABLE more(a); ROLLBACK; SELECT * FROM t1499');
  expect(db.schema().tables).toHaveLength(1500);
  db.exec(`BEGIN; ${'INSERT INTO t0(c0) VALUES (1);'.repeat(3000)} COMMIT`);
  expect(db.query('SELECT count(*) FROM t0 x, t0 y WHERE x.rowid % 10 = 0 AND x.c0 + y.c0').rows).toEqual([[900_000]]);
});

test('waiting for a lock is not counted', async () => {
  const path = databaseFile("CREATE VIRTUAL TABLE f USING fts5(a); INSERT INTO f VALUES ('x')");
  const db = opened(path, SHORT);
  const holder = `const db = new (require('@photostructure/sqlite').DatabaseSync)(process.argv[1]);
    db.exec('BEGIN EXCLUSIVE'); console.log('held'); setTimeout(() => db.exec('COMMIT'), 500)`;
  const { output } = startProcess(['-e', holder, path]);
  await expect.poll(() => output.stdout, { timeout: 60_000 }).toContain('held');
  expect(db.describe(`SELECT ${list(300, () => 'a')} FROM f`).columns).toHaveLength(300);
});

test('a statement may use a CTE beside more than a thousand tables', () => {
  const sql = `WITH c(a) AS (SELECT 1) ${list(400, () => 'SELECT c.a FROM t x, t y, c', ' UNION ALL ')}`;
  expect(memory('CREATE TABLE t(a)').describe(sql).columns).toHaveLength(1);
});

test.each([0, -1, 1.5, NaN, '100', null])('compileTimeoutMs cannot be %s', (compileTimeoutMs) => {
  expect(() => fromSchema('', { compileTimeoutMs } as never)).toThrow(/^compileTimeoutMs must be/);
});

test('reading a definition that runs out of time leaves the transaction open', () => {
  const db = memory('CREATE TABLE t(a); BEGIN; INSERT INTO t VALUES (1)', SHORT);
  expect(failure(() => db.tokenizeDefinition(`CREATE VIEW slow AS ${STALL}`))).toMatchObject(timedOut(50));
  expect(db.query('SELECT a FROM t').rows).toEqual([[1]]);
});

test('a misspelt name gets its suggestion without compiling the views that the statement does not name', () => {
  // Compiling them all would take minutes, and the test would time out.
  const db = memory(`CREATE TABLE book(title); ${list(600, (i) => `CREATE VIEW slow${i} AS ${STALL}`, ';')}`, {
    compileTimeoutMs: 500,
  });
  expect(failure(() => db.describe('SELECT titel FROM book')).message).toContain('did you mean title?');
  expect(failure(() => db.describe('SELECT 1 FROM books')).message).toContain('did you mean book?');
  // Nor all of those that it does.
  const naming = `SELECT nope, ${list(600, (i) => `1 slow${i}`)} FROM book`;
  expect(failure(() => db.describe(naming)).message).toBe('no such column: nope');
});
