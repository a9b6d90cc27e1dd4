import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { databaseFile, failure, LEAGUE, memory, opened } from '../support/databases';
import { runScript } from '../support/processes';

const THREE_ROWS = 'CREATE TABLE t(a); INSERT INTO t VALUES (1), (2), (3)';

function startWorker(body: string, workerData: unknown) {
  const head =
    "const { open } = require('sqlite-origin'); const { parentPort, workerData } = require('node:worker_threads');";
  return new Worker(head + body, { eval: true, workerData });
}

test('many workers load it at once', async () => {
  const path = databaseFile(LEAGUE);
  const body = "parentPort.postMessage(open(workerData).describe('SELECT * FROM roster'))";
  const answers = await Promise.all(Array.from({ length: 12 }, () => once(startWorker(body, path), 'message')));
  expect(answers.flat()).toEqual(Array(12).fill(opened(path).describe('SELECT * FROM roster')));
});

test.each([
  [
    'an endless query',
    "db.query('WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n')",
  ],
  ['a run of describes', "for (let i = 0; ; i++) db.describe('SELECT a, ' + i + ' FROM t')"],
  ['a run of queries', `for (;;) db.query("SELECT 'é', x'00', a FROM t WHERE a <> ?", ['b'])`],
  ['a run of errors', "for (;;) try { db.exec('SELECT nope') } catch {}"],
  ['a run of opens', 'for (;;) open(workerData).close()'],
])('a worker that is terminated during %s lets go of its transaction', async (_, work) => {
  const path = databaseFile(THREE_ROWS);
  for (let round = 0; round < 6; round++) {
    const begin = "const db = open(workerData, { write: true }); db.exec('BEGIN; INSERT INTO t VALUES (4)');";
    const worker = startWorker(`${begin} parentPort.postMessage('started'); ${work}`, path);
    await once(worker, 'message');
    await new Promise((resolve) => setTimeout(resolve, round * 3));
    await worker.terminate();
  }
  expect(opened(path, { write: true, busyTimeoutMs: 0 }).query('DELETE FROM t').changes).toBe(3);
});

test.each(['', 'process.exit()', "throw 'stop'"])('a process can end with handles open: %j', (ending) => {
  const path = databaseFile(`PRAGMA journal_mode = WAL; ${THREE_ROWS}`);
  const { status, signal } =
    runScript(`const db = require('sqlite-origin').open(${JSON.stringify(path)}, { write: true });
    db.exec('INSERT INTO t VALUES (4); BEGIN; DELETE FROM t WHERE a = 1');
    globalThis.rows = db.iterate('SELECT * FROM t'); rows.next(); ${ending}`);
  expect([status, signal]).toEqual([ending.startsWith('throw') ? 1 : 0, null]);
  expect(opened(path).query('SELECT count(*) FROM t').rows).toEqual([[4]]);
});

test.each([
  ['iterator', "(globalThis.kept = open(path)).iterate('SELECT * FROM t').next()"],
  ['database', "open(path).exec('BEGIN; SELECT * FROM t')"],
])('an abandoned %s lets go of its lock when it is collected', (_, abandon) => {
  const script = `const { open } = require('sqlite-origin'); const path = ${JSON.stringify(databaseFile(THREE_ROWS))};
    const writer = open(path, { write: true, busyTimeoutMs: 0 });
    const canWrite = () => { try { writer.exec('DELETE FROM t'); return true; } catch { return false; } };
    (() => { ${abandon}; })();
    console.log(canWrite());
    (async () => {
      for (let tries = 0; tries < 100 && !canWrite(); tries++) { gc(); await new Promise((go) => setTimeout(go, 5)); }
      console.log(canWrite());
    })();`;
  expect(runScript(script, { flags: ['--expose-gc'] }).stdout).toBe('false\ntrue');
});

test('closing during iteration ends the iterator with an error', () => {
  const db = memory(THREE_ROWS);
  const rows = db.iterate('SELECT * FROM t');
  rows.next();
  db.close();
  expect(failure(() => rows.next()).code).toBe('CLOSED');
  expect(rows.return()).toEqual({ done: true, value: undefined });
});

test.each(['query', 'iterate', 'observe'])('closing from a getter on the values of %s is an error', (method) => {
  const db = memory();
  const values = {
    get a() {
      db.close();
      return 1;
    },
  };
  expect(failure(() => db[method]('SELECT :a', values)).code).toBe('CLOSED');
});

test('iterators on one statement do not disturb each other', () => {
  const db = memory(THREE_ROWS);
  const pairs = [];
  for (const [outer] of db.iterate('SELECT a FROM t'))
    for (const [inner] of db.iterate('SELECT a FROM t')) pairs.push(outer * 10 + inner);
  expect(pairs).toEqual([11, 12, 13, 21, 22, 23, 31, 32, 33]);
});

test('descriptors stay right when more columns have been seen than are kept', () => {
  const columns = Array.from({ length: 2000 }, (_, index) => `c${index}`);
  const tables = Array.from({ length: 13 }, (_, index) => `t${index}`);
  const db = memory(tables.map((name) => `CREATE TABLE ${name}(${columns});`).join(''));
  for (const [index, name] of [...tables, ...tables].entries()) {
    expect(db.describe(`SELECT * FROM ${name} -- ${index}`).columns.at(-1).origin).toMatchObject({
      table: name,
      column: 'c1999',
    });
  }
});
