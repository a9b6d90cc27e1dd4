import { expect, test } from 'vitest';
import { databaseFile, failure, memory, opened } from '../support/databases';

const begun = (sql = 'CREATE TABLE t(a)') => memory(`${sql}; BEGIN`);

test.each(['COMMIT', 'END', 'ROLLBACK', 'BEGIN', 'PRAGMA journal_mode = OFF'])(
  '%s is refused as it is reached',
  (sql) => {
    const db = begun();
    expect(failure(() => db.execContained(`INSERT INTO t VALUES (1); ${sql}`))).toMatchObject({
      code: 'NOT_CONTAINED',
      offset: 26,
    });
    db.exec('ROLLBACK');
    expect(db.query('SELECT * FROM t').rows).toEqual([]);
  },
);

test.each(['', 'SAVEPOINT s', 'BEGIN; SAVEPOINT s'])('it does not run after %j', (start) => {
  expect(failure(() => memory(start).execContained('RELEASE s')).code).toBe('SQLITE_MISUSE');
});

test('a dry run changes nothing, and needs no transaction', () => {
  const db = memory();
  db.execContained('PRAGMA recursive_triggers = ON; CREATE TABLE t(a); PRAGMA later.cache_size = 1', { dryRun: true });
  expect([db.hasTable('t'), db.query('PRAGMA recursive_triggers').rows]).toEqual([false, [[0]]]);
});

test.each(['', '; SELECT nope'])('no setting outlives a script that ends in %j', (ending) => {
  const db = opened(databaseFile('CREATE TABLE t(a)'), { write: true });
  db.exec('PRAGMA secure_delete = FAST; BEGIN');
  const stateless = /^(optimize|wal_checkpoint|incremental_vacuum|shrink_memory|.*_list|.*_check|.*_info|.*_xinfo)$/;
  const stored = ['user_version', 'application_id', 'default_cache_size'];
  const names = db
    // Only a build with SQLITE_DEBUG has lock_status, which is no setting.
    .query("SELECT name FROM pragma_pragma_list WHERE name <> 'lock_status'")
    .rows.flat()
    .filter((name) => !stateless.test(name) && !stored.includes(name));
  const read = () => [
    db.query("SELECT 'a' LIKE 'A'").rows,
    ...names.map((name) => [name, db.query(`PRAGMA ${name}`).rows]),
  ];
  const before = read();
  let accepted = 0;
  for (const name of names) {
    try {
      db.execContained(`PRAGMA ${name} = 0; PRAGMA main.${name} = 1${ending}`);
      accepted++;
    } catch (error) {
      if (/nope/.test(error.message)) accepted++;
    }
  }
  expect(read()).toEqual(before);
  expect(accepted).toBeGreaterThan(25);
});

test('it reports what was changed and written', () => {
  const db = begun(`CREATE TABLE p(id INTEGER PRIMARY KEY); CREATE TABLE c(p REFERENCES p, n);
    CREATE TRIGGER g AFTER INSERT ON p BEGIN UPDATE c SET n = 1; END`);
  const { changes, tables } = db.execContained(`INSERT INTO p VALUES (-3), (9007199254740993);
    SAVEPOINT s; CREATE VIEW undone AS SELECT 1; ROLLBACK TO s; EXPLAIN DROP TRIGGER g;
    CREATE INDEX i ON c(n); ALTER TABLE main.c RENAME TO "d e"`);
  expect(changes).toEqual([
    { action: 'create', type: 'index', database: 'main', name: 'i', table: 'c' },
    { action: 'rename', type: 'table', database: 'main', name: 'c', table: 'd e' },
  ]);
  expect(tables).toMatchObject([
    { name: 'c', inserts: false, updates: ['n'], rowids: null },
    { name: 'd e' },
    {
      name: 'p',
      inserts: true,
      deletes: false,
      rowids: { least: -3n, greatest: 9007199254740993n },
      children: ['d e'],
    },
  ]);
});
