// node sharing.cjs <node:sqlite | bun:sqlite>
// Shares a file with the runtime's own SQLite, and asks another process whether either has lost its locks.
// OUTSIDE_RUNTIME names a Node for that process, where this one is emulated and cannot start itself.
const assert = require('node:assert');
const { spawnSync } = require('node:child_process');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const [driverName, outsidePath] = process.argv.slice(2);
const builtIn = require(driverName);
const Driver = builtIn.DatabaseSync ?? builtIn.Database;
const INSERT = 'INSERT INTO t VALUES (1)';
const LOCKED = 100;

/** Has another process add a row. Returns the rows that it then counts, or LOCKED. */
function insertFromOutside(path) {
  const { OUTSIDE_RUNTIME } = process.env;
  const args = [__filename, OUTSIDE_RUNTIME ? 'node:sqlite' : driverName, path];
  const { status } = spawnSync(OUTSIDE_RUNTIME ?? process.execPath, args, { stdio: 'ignore' });
  return status - 10;
}

function actAsOutsider() {
  const driver = new Driver(outsidePath);
  try {
    driver.exec(INSERT);
    // Node's own failures have the statuses below 10.
    process.exitCode = 10 + driver.prepare('SELECT count(*) AS n FROM t').get().n;
  } catch (error) {
    assert.match(error.message, /locked/);
    process.exitCode = 10 + LOCKED;
  }
  driver.close();
}

async function share(path, mode) {
  const { open } = require('sqlite-origin');
  const driver = new Driver(path);
  driver.exec(`PRAGMA journal_mode = ${mode}; CREATE TABLE t(a)`);
  let ours = open(path, { write: true, busyTimeoutMs: 0 });

  driver.exec(`BEGIN IMMEDIATE; ${INSERT}`);
  assert.throws(() => ours.exec(INSERT), { code: 'SQLITE_BUSY' });
  ours.close();
  // A closed connection's files are closed for good a second later, if that is safe.
  await new Promise((resolve) => setTimeout(resolve, 1500));
  assert.strictEqual(insertFromOutside(path), LOCKED, `in ${mode} mode, our close dropped the driver's lock`);
  driver.exec('COMMIT');

  // If the driver had lost its hold on the WAL, the outsider would delete it, and the next row with it.
  assert.strictEqual(insertFromOutside(path), 2);
  driver.exec(INSERT);
  assert.strictEqual(insertFromOutside(path), 4, `in ${mode} mode, a committed row was lost`);

  ours = open(path, { write: true, busyTimeoutMs: 0 });
  ours.exec(`BEGIN IMMEDIATE; ${INSERT}`);
  assert.throws(() => driver.exec(INSERT), /locked/);
  driver.close();
  assert.strictEqual(insertFromOutside(path), LOCKED, `in ${mode} mode, the driver's close dropped our lock`);
  ours.exec('COMMIT');
  assert.strictEqual(insertFromOutside(path), 6);
  assert.deepStrictEqual(ours.query('PRAGMA integrity_check').rows, [['ok']]);
  ours.close();
}

async function main() {
  const folder = mkdtempSync(join(tmpdir(), 'sqlite-origin-sharing-'));
  await Promise.all(['WAL', 'DELETE'].map((mode) => share(join(folder, `${mode}.db`), mode)));
  rmSync(folder, { recursive: true });
  console.log(`ok: shared a file with ${driverName}`);
}

if (outsidePath) actAsOutsider();
else main();
