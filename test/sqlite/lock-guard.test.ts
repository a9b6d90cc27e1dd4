import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, readdirSync, readlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { open, sqlite } from 'sqlite-origin';
import { describe, expect, test, vi } from 'vitest';
import { databaseFile, failure, opened, otherDriver } from '../support/databases';
import { ROOT } from '../support/files';
import { runScript, startProcess } from '../support/processes';
import { refusingLocksUnder } from '../support/refused-locks';

const WRITER = join(ROOT, 'test/programs/writer.cjs');
const isLinux = process.platform === 'linux';

const withoutGuard = () => refusingLocksUnder('/');

function runScenario(mode: string, scenario: string, openedFirst: string, env = {}): string {
  const path = databaseFile(`PRAGMA journal_mode = ${mode}; CREATE TABLE t(a)`);
  const args = ['--no-warnings', join(ROOT, 'test/programs/sharing.cjs'), path, scenario, openedFirst];
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: ROOT,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  expect({ status, signal, stderr }).toEqual({ status: 0, signal: null, stderr: '' });
  return stdout.trim();
}

function openFilesIn(folder: string): number {
  return readdirSync('/proc/self/fd').filter((number) => {
    try {
      return readlinkSync(`/proc/self/fd/${number}`).startsWith(folder);
    } catch {
      return false;
    }
  }).length;
}

test.runIf(isLinux)('the guard is on', () => {
  expect(sqlite.sharesFilesSafely).toBe(true);
});

describe.each(['TRUNCATE', 'PERSIST'])('beside a driver that keeps its journal, in %s mode', (mode) => {
  function sharedFile() {
    const path = databaseFile('CREATE TABLE t(a)');
    const driver = otherDriver(path);
    driver.exec(`PRAGMA journal_mode = ${mode}; INSERT INTO t VALUES (1)`);
    return { path, driver, db: opened(path, { write: true }) };
  }

  test('we can read, and write in the same mode', () => {
    const { path, driver, db } = sharedFile();
    db.exec(`PRAGMA journal_mode = ${mode}; INSERT INTO t VALUES (2)`);
    driver.exec('INSERT INTO t VALUES (3)');
    expect(opened(path).query('SELECT a FROM t').rows.flat()).toEqual([1, 2, 3]);
  });

  test.runIf(process.platform === 'win32')('a write in DELETE mode fails on Windows, says why and loses no row', () => {
    const { driver, db } = sharedFile();
    expect(failure(() => db.exec('INSERT INTO t VALUES (2)'))).toMatchObject({
      code: 'SQLITE_IOERR_DELETE',
      message: expect.stringContaining('the same journal_mode'),
    });
    expect(failure(() => db.query('SELECT a FROM t')).code).toBe('SQLITE_IOERR_DELETE');
    driver.exec('INSERT INTO t VALUES (3)');
    expect(db.query('SELECT a FROM t').rows.flat()).toEqual([1, 3]);
  });
});

describe.runIf(isLinux)('the warning that the guard is off', () => {
  const warningsOf = (code: string, envFor: (folder: string) => object) => {
    const path = databaseFile('CREATE TABLE t(a)');
    const { status, stderr } = runScript(
      `const { open, fromSchema, mirror } = require('sqlite-origin');
       const path = ${JSON.stringify(path)}; ${code}`,
      { env: envFor(dirname(path)) },
    );
    expect(status).toBe(0);
    return stderr.match(/SQLITE_ORIGIN_NO_LOCK_GUARD.*test\.db.*mirror\(\)/g)?.length ?? 0;
  };

  test.each([
    ['open(path); open(path).exec("SELECT 1")', 1],
    ['fromSchema("", { attach: { far: path } })', 1],
    ['open(":memory:").query("ATTACH ? AS far", [path])', 1],
    ['open(":memory:").exec("ATTACH \'" + path + "\' AS far")', 1],
    ['open(":memory:"); open(require("fs").readFileSync(path)); fromSchema("CREATE TABLE t(a)"); mirror(() => [])', 0],
  ])('after %s, has come %i times', (code, count) => {
    expect(warningsOf(code, withoutGuard)).toBe(count);
    expect(warningsOf(code, refusingLocksUnder)).toBe(count);
  });

  test('comes where the file system answers questions about the locks, but grants none', () => {
    expect(warningsOf('open(path)', (folder) => ({ ...refusingLocksUnder(folder), REFUSE_ONLY_TO_LOCK: '1' }))).toBe(1);
  });

  test.runIf(sqlite.sharesFilesSafely)('does not come with the guard on', () => {
    expect(warningsOf('open(path)', () => refusingLocksUnder('/elsewhere'))).toBe(0);
  });
});

describe.runIf(sqlite.sharesFilesSafely).each(['WAL', 'DELETE'])('in %s mode', (mode) => {
  describe.each(['driver', 'ours'])('with %s opened first', (first) => {
    const SCENARIOS = [
      ['laterCommits', '2'],
      ['driverHoldsLock', 'busy busy 1'],
      ['weHoldLock', 'busy busy 1'],
    ];
    test.each(SCENARIOS)('%s', (scenario, expected) => {
      expect(runScenario(mode, scenario, first)).toBe(expected);
    });

    // An idle connection in rollback mode holds no lock to lose.
    const unsafe = SCENARIOS.filter(([scenario]) => mode === 'WAL' || scenario !== 'laterCommits');
    // With its assertions on, SQLite aborts at the harm that these are to show.
    test.runIf(isLinux && !process.env.SQLITE_ORIGIN_SANITIZED).each(unsafe)(
      '%s goes wrong with the guard off',
      (scenario) => {
        // A row is missing, or a write got past another's lock.
        const harm = scenario === 'laterCommits' ? /^1$/ : /^ok (ok|busy) \S/;
        expect(runScenario(mode, scenario, first, withoutGuard())).toMatch(harm);
      },
    );
  });

  test.runIf(isLinux)('a file that refuses the locks has the usual ones, and other files keep the guard', () => {
    const path = databaseFile(`PRAGMA journal_mode = ${mode}; CREATE TABLE t(a)`);
    const env = refusingLocksUnder(dirname(path));
    const { stdout } = runScript(
      `const { open } = require('sqlite-origin');
       const connect = () => open(${JSON.stringify(path)}, { write: true, busyTimeoutMs: 0 });
       const [holder, waiter] = [connect(), connect()];
       holder.exec('BEGIN IMMEDIATE; INSERT INTO t VALUES (1)');
       connect().close();
       try { waiter.exec('INSERT INTO t VALUES (2)'); } catch (error) { console.log(error.code); }
       holder.exec('COMMIT');
       console.log(waiter.query('SELECT a FROM t').rows.join());`,
      { env },
    );
    expect(stdout).toBe('SQLITE_BUSY\n1');
    expect(runScenario(mode, 'driverHoldsLock', 'driver', env)).toBe('busy busy 1');
  });

  test('a live database given as an extension or a migration is refused, and its locks stay', () => {
    expect(runScenario(mode, 'mistakenPaths', 'driver')).toMatch(/^busy .*looks like a database.*is not a \.sql file$/);
  });

  test('our own connections exclude each other, also after a third has closed', () => {
    const path = databaseFile(`PRAGMA journal_mode = ${mode}; CREATE TABLE t(a)`);
    const [holder, waiter] = [opened(path, { write: true }), opened(path, { write: true, busyTimeoutMs: 0 })];
    holder.exec('BEGIN IMMEDIATE');
    open(path).close();
    expect(failure(() => waiter.exec('INSERT INTO t VALUES (1)')).code).toBe('SQLITE_BUSY');
    holder.close();
    expect(waiter.query('INSERT INTO t VALUES (1)').changes).toBe(1);
  });

  test('every acknowledged row survives writers of all kinds at once, one of them killed', async () => {
    const path = databaseFile(`PRAGMA journal_mode = ${mode}; CREATE TABLE log(position, name)`);
    const rows = 300;
    const inWorker = async (name, library) => {
      const worker = new Worker(WRITER, { workerData: { path, name, library, rows } });
      const acknowledged = [];
      worker.on('message', (row) => acknowledged.push(row));
      await once(worker, 'exit');
      return acknowledged;
    };
    const inProcess = async (name, options) => {
      const { stdout, stderr, signal } = await startProcess([WRITER, JSON.stringify({ path, name, ...options })]).ended;
      expect([stderr, signal !== null]).toEqual(['', Boolean(options.dieAtEnd) && process.platform !== 'win32']);
      return stdout.trim().split('\n');
    };
    const acknowledged = await Promise.all([
      inWorker('driver', 'theirs'),
      inWorker('first', 'ours'),
      inWorker('second', 'ours'),
      inProcess('outside', { library: 'theirs', rows }),
      inProcess('killed', { library: 'ours', rows: 20, dieAtEnd: true }),
    ]);
    const db = opened(path, { write: true });
    expect(acknowledged.flat()).toHaveLength(4 * rows + 20);
    expect(db.query('SELECT name FROM log').rows.flat().sort()).toEqual(acknowledged.flat().sort());
    expect(db.query('SELECT count(DISTINCT position) FROM log').rows).toEqual([[4 * rows + 20]]);
    expect(db.query('PRAGMA integrity_check').rows).toEqual([['ok']]);
  });

  describe.runIf(isLinux)('open files stay few', () => {
    const copies = (count) => {
      const original = databaseFile(`PRAGMA journal_mode = ${mode}; CREATE TABLE t(a)`);
      const paths = Array.from({ length: count }, (_, index) => `${original}${index}`);
      for (const path of paths) copyFileSync(original, path);
      return { paths, folder: dirname(original) };
    };

    test('over 10,000 opens of a file that the driver has locked', () => {
      const { paths, folder } = copies(1);
      otherDriver(paths[0]).exec('BEGIN IMMEDIATE');
      for (let count = 0; count < 10_000; count++) open(paths[0], { write: count % 2 === 0 }).close();
      expect(openFilesIn(folder)).toBeLessThanOrEqual(6);
    });

    test('over 1,000 files, and are all closed soon after', async () => {
      const { paths, folder } = copies(1000);
      for (const [index, path] of paths.entries()) open(path, { write: index % 2 === 0 }).close();
      expect(openFilesIn(folder)).toBeLessThanOrEqual(10);
      await vi.waitFor(() => expect(openFilesIn(folder)).toBe(0), 60_000);
    });

    test('over files that the driver closes after us', () => {
      const { paths, folder } = copies(200);
      for (const path of paths) {
        const driver = otherDriver(path);
        driver.exec('BEGIN IMMEDIATE');
        open(path).close();
        driver.close();
      }
      expect(openFilesIn(folder)).toBeLessThanOrEqual(10);
    });

    test('over files that another process has locked', async () => {
      const { paths, folder } = copies(200);
      const holder = `const { DatabaseSync } = require('@photostructure/sqlite');
        globalThis.held = process.argv.slice(1).map((path) => new DatabaseSync(path));
        for (const db of held) db.exec('BEGIN IMMEDIATE');
        console.log('locked'); process.stdin.resume();`;
      await once(startProcess(['-e', holder, ...paths]).child.stdout, 'data');
      for (const path of paths) open(path).close();
      expect(openFilesIn(folder)).toBeLessThanOrEqual(10);
    });
  });
});

describe.runIf(isLinux)('in a read-only folder', () => {
  const readAsUnprivileged = (path) => {
    for (const name of readdirSync(dirname(path))) chmodSync(join(dirname(path), name), 0o444);
    chmodSync(dirname(path), 0o555);
    const { stdout } = runScript(`const { open } = require('sqlite-origin');
      if (process.getuid() === 0) process.seteuid(65534);
      try { console.log(open(${JSON.stringify(path)}).query('SELECT a FROM t').rows[0][0]); }
      catch (error) { console.log(error.message); }
      if (process.getuid() === 0) process.seteuid(0);`);
    chmodSync(dirname(path), 0o755);
    return stdout;
  };
  const file = (mode) => databaseFile(`PRAGMA journal_mode = ${mode}; CREATE TABLE t AS SELECT 7 AS a`);

  test('a file in rollback mode opens', () => {
    expect(readAsUnprivileged(file('DELETE'))).toBe('7');
  });

  test('a file in WAL mode opens while another process has it open', () => {
    const path = file('WAL');
    otherDriver(path).exec('UPDATE t SET a = 8');
    expect(readAsUnprivileged(path)).toBe('8');
  });

  test('a file in WAL mode that nobody has open is refused with the reason', () => {
    expect(readAsUnprivileged(file('WAL'))).toMatch(/WAL mode.*folder/);
  });
});
