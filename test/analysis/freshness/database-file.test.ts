import { existsSync, renameSync } from 'node:fs';
import { sqlite } from 'sqlite-origin';
import { describe, expect, test } from 'vitest';
import { databaseFile, failure, namesOf, opened, otherDriver } from '../../support/databases';

const SCHEMA = 'CREATE TABLE t(a); INSERT INTO t VALUES (1), (2);';
const rowsIn = (path: string) => opened(path).query('SELECT a FROM t').rows.flat();

function execAndClose(path: string, sql: string): void {
  const driver = otherDriver(path);
  driver.exec(sql);
  driver.close();
}

describe.runIf(sqlite.sharesFilesSafely).each(['main', 'far'])('in the database %s', (name) => {
  const all = `SELECT * FROM ${name}.t`;
  /** `name` is the file under test. The connection's other database has a table too. */
  const shared = (mode: string) => {
    const [path, other] = [databaseFile(`PRAGMA journal_mode = ${mode}; ${SCHEMA}`), databaseFile(SCHEMA)];
    const [main, far] = name === 'main' ? [path, other] : [other, path];
    const db = opened(main, { write: true, busyTimeoutMs: 0, attach: { far } });
    return { path, db, otherTable: name === 'main' ? 'far.t' : 'main.t' };
  };

  test('a call that meets a lock after our own switch to WAL loses no row', () => {
    const { path, db } = shared('DELETE');
    db.exec(`PRAGMA ${name}.journal_mode = WAL`);
    const holder = otherDriver(path);
    holder.exec('SELECT * FROM t; PRAGMA locking_mode = EXCLUSIVE; INSERT INTO t VALUES (3)');
    expect(failure(() => db.hasTable('t')).code).toBe('SQLITE_BUSY');
    holder.close();
    const driver = otherDriver(path);
    for (const a of [4, 6, 8]) {
      driver.exec(`INSERT INTO t VALUES (${a})`);
      db.exec(`INSERT INTO ${name}.t VALUES (${a + 1})`);
    }
    driver.close();
    db.close();
    expect(rowsIn(path)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });

  test('a call that gets no lock makes no -shm file', () => {
    const { path, db } = shared('DELETE');
    db.exec(`PRAGMA ${name}.journal_mode = WAL`);
    otherDriver(path).exec('PRAGMA locking_mode = EXCLUSIVE; INSERT INTO t VALUES (3)');
    expect(failure(() => db.describe(all)).code).toBe('SQLITE_BUSY');
    expect(existsSync(`${path}-shm`)).toBe(false);
  });

  test('leaving WAL mode keeps what another connection committed since our last read', () => {
    const { path, db } = shared('WAL');
    db.exec(`INSERT INTO ${name}.t VALUES (3)`);
    execAndClose(path, 'INSERT INTO t VALUES (4)');
    db.exec(`PRAGMA ${name}.journal_mode = DELETE; INSERT INTO ${name}.t VALUES (5)`);
    expect(rowsIn(path)).toEqual([1, 2, 3, 4, 5]);
  });

  test('so does leaving it before we have ever read in it', () => {
    const { path, db } = shared('DELETE');
    db.exec(`INSERT INTO ${name}.t VALUES (3); PRAGMA ${name}.journal_mode = WAL`);
    execAndClose(path, 'INSERT INTO t VALUES (4)');
    db.exec(`PRAGMA ${name}.journal_mode = DELETE; INSERT INTO ${name}.t VALUES (5)`);
    expect(rowsIn(path)).toEqual([1, 2, 3, 4, 5]);
  });

  test('asking for exclusive mode, with no such lock yet, does not let an iterator hold the schema back', () => {
    const { path, db } = shared('WAL');
    const rows = db.iterate(all);
    db.exec(`PRAGMA ${name}.locking_mode = EXCLUSIVE`);
    execAndClose(path, 'ALTER TABLE t ADD b');
    expect([namesOf(db.describe(all)), [...rows]]).toEqual([
      ['a', 'b'],
      [[1], [2]],
    ]);
  });

  test('an iterator on an older snapshot than our exclusive lock does not make us wait for ourselves', () => {
    const { path, db } = shared('WAL');
    const rows = db.iterate(all);
    execAndClose(path, 'ALTER TABLE t ADD b');
    db.exec(`PRAGMA ${name}.locking_mode = EXCLUSIVE`);
    expect(failure(() => db.exec(`DELETE FROM ${name}.t`)).code).toMatch(/^SQLITE_BUSY/);
    db.exec(`PRAGMA ${name}.locking_mode = NORMAL`);
    expect([namesOf(db.describe(all)), [...rows]]).toEqual([
      ['a', 'b'],
      [[1], [2]],
    ]);
  });

  test.skipIf(process.platform === 'win32')('a file that has moved under an iterator is not opened again', () => {
    const { path, db } = shared('WAL');
    const rows = db.iterate(all);
    otherDriver(path).exec('ALTER TABLE t ADD b');
    renameSync(path, `${path}.moved`);
    expect([namesOf(db.describe(all)), [...rows]]).toEqual([
      ['a', 'b'],
      [[1], [2]],
    ]);
  });

  test.each([
    [1, ''],
    [2, ''],
    [2, 'BEGIN'],
  ])('%i iterators on the other database, after %j, do not make a metadata call keep its lock', (count, begin) => {
    const { path, db, otherTable } = shared('DELETE');
    db.exec(begin);
    const iterators = Array.from({ length: count }, () => db.iterate(`SELECT * FROM ${otherTable}`));
    const columns = () => db.table('t', { database: name }).columns.map(({ column }) => column);
    for (const added of ['b', 'c']) {
      columns();
      execAndClose(path, `ALTER TABLE t ADD ${added}`);
    }
    expect(columns()).toEqual(['a', 'b', 'c']);
    for (const rows of iterators) expect([...rows]).toEqual([[1], [2]]);
  });
});
