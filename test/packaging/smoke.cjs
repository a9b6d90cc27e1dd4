// The main job, from an installed package, on whatever runtime runs this. It needs no other package.
const assert = require('node:assert');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Worker } = require('node:worker_threads');
const { open, sqlite, SqliteError } = require('sqlite-origin');
const { check } = require('sqlite-origin/check');
const { diffSchemas } = require('sqlite-origin/diff');
const { migrate } = require('sqlite-origin/migrate');
const { generateTypes } = require('sqlite-origin/typegen');

const folder = mkdtempSync(join(tmpdir(), 'sqlite-origin-smoke-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const path = join(folder, 'größe.db');
const db = open(path, { create: true, busyTimeoutMs: 0 });
db.exec('PRAGMA journal_mode = WAL');
migrate(db, [{ name: '1.sql', sql: 'CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT, a DECIMAL(8,2))' }]);

const [id, a] = db.describe('SELECT id, a FROM t WHERE a > ?').columns;
assert.deepStrictEqual([id.origin.autoincrement, a.declaredType.scale, a.nullable], [true, 2, false]);
assert.deepStrictEqual(db.query('SELECT ?, ?', [2n ** 63n - 1n, 'é\0']).rows, [[2n ** 63n - 1n, 'é\0']]);
assert.match(generateTypes(db, [], { tables: true }), /a: number \| null;/);
assert.deepStrictEqual(diffSchemas(db, db), []);
writeFileSync(join(folder, 'app.ts'), "db.prepare<[]>('SELECT nope FROM t')");
assert.strictEqual(check([folder], { schema: [path] }).statements[0].status, 'error');
assert.throws(() => db.describe('SELECT nope'), SqliteError);
const chain = Array.from(
  { length: 100 },
  (_, index) => `, c${index + 1} AS (SELECT a${'+1'.repeat(400)} a FROM c${index})`,
);
assert.throws(
  () => db.describe(`WITH c0 AS (SELECT a FROM t)${chain.join('')} SELECT a FROM c100`),
  /nested too deeply/,
);

const runtime = ['bun', 'deno', 'node'].find((name) => process.versions[name]);
const notes = [`${runtime} ${process.versions[runtime]}`, `${process.platform}-${process.arch}`];
if (process.argv[2]) {
  assert.ok(sqlite.sharesFilesSafely);
  const builtIn = require(process.argv[2]);
  const driver = new (builtIn.DatabaseSync ?? builtIn.Database)(path);
  driver.exec('BEGIN IMMEDIATE; ALTER TABLE t ADD b');
  open(path).close();
  assert.throws(() => db.exec('INSERT INTO t(a) VALUES (1)'), { code: 'SQLITE_BUSY' });
  driver.exec('COMMIT');
  assert.strictEqual(db.describe('SELECT * FROM t').columns.length, 3);
  db.exec('BEGIN IMMEDIATE');
  assert.throws(() => driver.exec('INSERT INTO t(a) VALUES (1)'), /locked/);
  driver.close();
  notes.push(`beside ${process.argv[2]}`);
}
db.close();

const inWorker = `require('node:worker_threads').parentPort.postMessage(
  require(${JSON.stringify(require.resolve('sqlite-origin'))}).fromSchema('').describe('SELECT 1').columns[0].types[0])`;
new Worker(inWorker, { eval: true }).on('message', (type) => {
  assert.strictEqual(type, 'integer');
  console.log(`ok: ${notes.join(', ')}`);
});
