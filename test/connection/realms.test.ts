// Under jest, the package runs in a realm of its own, whose globals may be jsdom's.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction, runInNewContext } from 'node:vm';
import { JSDOM } from 'jsdom';
import { expect, onTestFinished, test } from 'vitest';
import { databaseFile, memory, opened } from '../support/databases';
import { ROOT } from '../support/files';

function loadInJsdom() {
  const dom = new JSDOM('', { runScripts: 'outside-only' });
  onTestFinished(() => dom.window.close());
  dom.window.process = process;
  // The core is bundled into this one file.
  const path = join(ROOT, 'dist/lib/index.js');
  const module = { exports: {} as typeof import('sqlite-origin') };
  const scope = { module, require: createRequire(path), __dirname: dirname(path), __filename: path };
  const parsingContext = dom.getInternalVMContext();
  compileFunction(readFileSync(path, 'utf8'), Object.keys(scope), { parsingContext })(...Object.values(scope));
  return { window: dom.window, library: module.exports };
}

test("in jsdom, either kind of URL opens, and closing needs none of Node's globals", () => {
  const { window, library } = loadInJsdom();
  const url = pathToFileURL(databaseFile('CREATE TABLE t AS SELECT 7 AS a', 'a b#.db'));
  for (const source of [url, new window.URL(url.href)]) {
    const db = library.open(source);
    expect(db.query('SELECT a FROM t').rows).toEqual([[7]]);
    db[window.Symbol.dispose ?? Symbol.for('Symbol.dispose')]();
    expect(() => db.hasTable('t')).toThrow('closed');
  }
});

test('in jsdom, a mirror is made, refreshed and closed', async () => {
  const rows = [{ name: 't', sql: 'CREATE TABLE t(a)' }];
  const db = await loadInJsdom().library.mirror(() => rows);
  rows.push({ name: 'u', sql: 'CREATE TABLE u(a)' });
  expect([await db.refresh(), db.hasTable('u')]).toEqual([true, true]);
  db.close();
});

test("another realm's arrays, objects and bytes are taken as they are", () => {
  const image = readFileSync(databaseFile('CREATE TABLE t(a)'));
  const db = opened(runInNewContext('Uint8Array.from(image)', { image }), runInNewContext('({ write: true })'));
  db.query('INSERT INTO t VALUES (:a)', runInNewContext('({ a: Uint8Array.of(1) })'));
  db.query('INSERT INTO t VALUES (?)', runInNewContext('[Uint8Array.of(2)]'));
  expect(db.query('SELECT hex(a) FROM t').rows).toEqual([['01'], ['02']]);
});

test('a URL that names no file is refused', () => {
  expect(() => opened(new URL('data:,a'))).toThrow(/must be of scheme file/);
});

test('an iterator ends when it is disposed of', () => {
  const rows = memory().iterate('VALUES (1), (2)');
  rows[Symbol.dispose]();
  expect(rows.next().done).toBe(true);
});
