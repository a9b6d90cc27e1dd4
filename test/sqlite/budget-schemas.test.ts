import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { databaseFile, failure, memory, opened } from '../support/databases';
import { ROOT } from '../support/files';
import { startProcess } from '../support/processes';

const require = createRequire(import.meta.url);
const { CALLS, DIMENSIONS, OPTIONS, schemaOf } = require('../programs/limits/costly.cjs');
const { list } = require('../programs/limits/shapes.cjs');
const { STALLS } = require('../programs/limits/stalls.cjs');

// The sanitizers hold on to freed memory.
const MOST_MEGABYTES = process.env.SQLITE_ORIGIN_SANITIZED ? 2000 : 250;

test('every method of a database is tried on the costly schemas', () => {
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(memory()));
  expect(methods).toContain('describe');
  expect(methods.filter((name) => !(name in CALLS))).toEqual([]);
});

test.each(Object.keys(DIMENSIONS))('every call answers or is refused, in bounded memory: %s', async (dimension) => {
  const ddl = schemaOf(dimension);
  const path = databaseFile(`BEGIN; ${ddl}; COMMIT`);
  writeFileSync(`${path}.sql`, ddl);
  const { status, stdout, stderr } = await startProcess([join(ROOT, 'test/programs/limits/costly.cjs'), path]).ended;
  expect([status, stderr]).toEqual([0, '']);
  const { outcomes, megabytes } = JSON.parse(stdout);
  const isLimit = ({ code, message }) => code === 'SQLITE_TOOBIG' || /too (deep|many|large)/.test(message);
  expect(outcomes.filter((outcome) => outcome.code !== 'ok' && !isLimit(outcome))).toEqual([]);
  expect(megabytes).toBeLessThan(MOST_MEGABYTES);
});

test('an analysis that has no check of its own is stopped by what it allocates', () => {
  const path = databaseFile(schemaOf('foreign keys on many columns'));
  const db = opened(path, OPTIONS);
  expect(failure(() => db.access('DELETE FROM t')).message).toContain(`more than ${OPTIONS.compileTimeoutMs} ms`);
  expect(db.access('SELECT a FROM t').complete).toBe(true);
});

test('`access` follows keys and triggers that do the same thing once', () => {
  const child = (i: number) => `CREATE TABLE c${i}(p REFERENCES t ON DELETE CASCADE);
    CREATE TRIGGER r${i} AFTER DELETE ON c${i} BEGIN UPDATE t SET a = a - 1 WHERE id = old.p; END`;
  // Followed once for each, either would allocate more than the 1 GiB that a compile may.
  const db = memory(`CREATE TABLE t(id INTEGER PRIMARY KEY, a ${'REFERENCES t ON DELETE CASCADE '.repeat(8000)});
    ${list(1000, child, ';')}`);
  expect(db.access('DELETE FROM t').writes).toHaveLength(1003);
});

test.each(['SELECT a FROM c60', 'DELETE FROM t WHERE a IN c60', 'SELECT 1 FROM c60 WHERE a > 0'])(
  '`access` does not multiply out CTEs that each double an expression: %s',
  (sql) => {
    const ctes = `WITH c0(a) AS (SELECT a FROM t), ${list(60, (i) => `c${i + 1}(a) AS (SELECT a + a FROM c${i})`)}`;
    expect(memory('CREATE TABLE t(a)').access(`${ctes} ${sql}`).reads).toMatchObject([{ columns: ['a'] }]);
  },
);

// Left to finish, each would take far longer than a test may.
test.each([
  ['schema()', 'db.schema()'],
  ['a PRAGMA that compiles every view', "db.query('PRAGMA table_list')"],
  ['a script of short statements', "db.exec('SELECT count(*) FROM counted;'.repeat(1e6))"],
])('worker.terminate() stops %s', async (_, work) => {
  const { sql } = STALLS['CTEs that each use the last in two subqueries']();
  const path = databaseFile(`BEGIN; ${list(1500, (i) => `CREATE VIEW slow${i} AS ${sql}`, ';')}; COMMIT;
    CREATE VIEW counted AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n LIMIT 20000) SELECT i FROM n`);
  const source = `const { parentPort, workerData: [entry, path] } = require('node:worker_threads');
    const db = require(entry).open(path); parentPort.postMessage('started'); ${work}`;
  const workerData = [require.resolve('sqlite-origin'), path];
  const worker = new Worker(source, { eval: true, workerData });
  await once(worker, 'message');
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(await worker.terminate()).toBe(1);
});
