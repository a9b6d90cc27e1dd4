import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, memory } from '../support/databases';
import { ROOT } from '../support/files';
import { runScript, startProcess } from '../support/processes';

const list = (count: number, make: (index: number) => string, separator = ', ') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);

// The sanitizers make frames several times larger, and so the stack several times shallower.
const SCALE = process.env.SQLITE_ORIGIN_SANITIZED ? 0.1 : 1;
// They also make each shape several times slower. A worker has the smaller stack.
const isBrief = process.env.SQLITE_ORIGIN_SANITIZED && !process.env.SQLITE_ORIGIN_THOROUGH;

describe.each(isBrief ? ['worker'] : ['main', 'worker'])('on a %s thread', (thread) => {
  test.each([
    ['operators', 900],
    ['functions', 750],
    ['cases', 450],
    ['filters', 450],
    ['scalarSubqueries', 40],
    ['fromSubqueries', 380],
    ['unions', 450],
    ['ctes', 500],
    ['materializedCtes', 500],
    ['recursiveCtes', 500],
    ['windowCtes', 300],
    ['flattenedSums', 2],
    ['flattenedCalls', 2],
    ['flattenedCases', 2],
    ['flattenedTests', 2],
    ['flattenedSubqueries', 20],
  ])('%s nest at least %i deep, and any deeper are an error, not a crash', async (shape, least) => {
    const { stdout, stderr, status } = await startProcess([
      join(ROOT, 'test/programs/limits/depth-floors.cjs'),
      shape,
      thread,
    ]).ended;
    expect([status, stderr]).toEqual([0, '']);
    const { accepted, errors, stillWorks } = JSON.parse(stdout);
    expect(accepted).toBeGreaterThanOrEqual(Math.floor(least * SCALE));
    for (const error of errors) expect(error).toMatch(/nested too deep|too large|too many/);
    expect(stillWorks).toBe(true);
  });

  test.each(['singles', 'pairs', 'chains', 'stored'])(
    'no shape among the %s crashes any call',
    async (group) => {
      const { stdout, stderr, status } = await startProcess([
        join(ROOT, 'test/programs/limits/nesting.cjs'),
        group,
        thread,
      ]).ended;
      expect(status, stderr.slice(-2000)).toBe(0);
      const outcomes = JSON.parse(stdout);
      expect(outcomes).toMatchObject({ syntaxErrors: 0, stillWorks: true });
      expect(Math.min(outcomes.accepted, outcomes.tooDeep)).toBeGreaterThan(10);
    },
    3_600_000,
  );
});

test('nesting that SQLite does not count is refused past 2,000 levels, and parentheses are no level', () => {
  const db = memory('CREATE TABLE t(a)');
  const inUnusedCtes = (times: number) =>
    `SELECT ${'(WITH c AS (SELECT '.repeat(times)}1${`${'+1'.repeat(900)}) SELECT 1)`.repeat(times)}`;
  expect(db.query(inUnusedCtes(2)).rows).toEqual([[1]]);
  expect(failure(() => db.describe(inUnusedCtes(3))).message).toMatch(/more than 2000 levels/);
  expect(db.query(`SELECT ${'('.repeat(2100)}1${')'.repeat(2100)}`).rows).toEqual([[1]]);
});

test('a call from a worker whose stack is nearly used up is an error', () => {
  const body = `const db = require('sqlite-origin').fromSchema('');
    const sql = 'SELECT 1' + ' + 1'.repeat(990);
    const dive = () => { try { return dive(); } catch (error) { if (error.code) throw error; return db.describe(sql); } };
    try { dive(); } catch (error) { console.log(error.code); }`;
  // Windows gives every thread of node.exe at least 8 MB, so with a lower limit JavaScript could not use its stack up.
  const options = JSON.stringify({
    eval: true,
    resourceLimits: process.platform === 'win32' ? { stackSizeMb: 8 } : {},
  });
  const script = `new (require('node:worker_threads').Worker)(${JSON.stringify(body)}, ${options})`;
  expect(runScript(script)).toMatchObject({ status: 0, stdout: 'SQLITE_TOOBIG' });
});

test.each([
  ['SQL', () => `SELECT '${'x'.repeat(64 << 20)}'`, /limit is 64 MiB/],
  ['columns', () => `SELECT ${list(2001, String)}`, /too many columns/],
  ['parameters', () => 'SELECT ?32767', /between \?1 and \?32766/],
  ['a blob', () => 'SELECT zeroblob(1000000001)', /too big/],
  ['a LIKE pattern', () => `SELECT 'a' LIKE '${'%a'.repeat(2501)}'`, /pattern too complex/],
  // Under ASan this takes gigabytes.
  ...(isBrief
    ? []
    : [
        [
          'what CTEs multiply out to',
          () =>
            `WITH c0(a) AS (SELECT a FROM t), ${list(60, (i) => `c${i + 1}(a) AS (SELECT a + a FROM c${i})`)} SELECT a FROM c60`,
          /more than 1 GiB/,
        ],
      ]),
])('past the limit on %s comes a clear error, and the transaction goes on', (_, makeSql, message) => {
  const db = memory('CREATE TABLE t(a); BEGIN; INSERT INTO t VALUES (1)', { compileTimeoutMs: Infinity });
  expect(failure(() => db.query(makeSql())).message).toMatch(message);
  db.exec('COMMIT');
  expect(db.query('SELECT a FROM t').rows).toEqual([[1]]);
});

test('just within the limits, all is described and runs', () => {
  const db = memory('CREATE TABLE t(a INTEGER NOT NULL)', { compileTimeoutMs: Infinity });
  expect(db.query(`SELECT ${list(2000, String)}`).rows[0]).toHaveLength(2000);
  expect(db.describe(`INSERT INTO t VALUES ${list(32766, () => '(?)')}`).parameters.at(-1).types).toEqual(['integer']);
  expect(db.describe(`VALUES ${list(100_000, (i) => `(${i})`)}, (NULL)`).columns[0].nullable).toBe(true);
  expect(db.query('SELECT ? LIKE ?', ['a'.repeat(2500), '%a'.repeat(2500)]).rows).toEqual([[1]]);
});

test('a long string that is selected many times is not listed for each of them', () => {
  const text = 'x'.repeat(1 << 20);
  const sql = `WITH c(s) AS MATERIALIZED (SELECT '${text}') SELECT ${list(1900, () => 's')} FROM c`;
  const { columns } = memory('', { compileTimeoutMs: Infinity }).describe(sql);
  expect(columns.filter(({ values }) => values?.[0] === text).length).toBeLessThan(16);
  expect(columns[0].values).toEqual([text]);
  expect(columns.at(-1).values).toBeNull();
});
