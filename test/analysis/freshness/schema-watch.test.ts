import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { databaseFile, failure, memory, namesOf, opened, otherDriver } from '../../support/databases';
import { startProcess } from '../../support/processes';

const ALL = 'SELECT * FROM t';
const SCHEMA = 'CREATE TABLE t(a); INSERT INTO t VALUES (1), (2), (3); CREATE VIEW v AS SELECT * FROM t;';
const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT a FROM t UNION ALL SELECT i FROM n) SELECT i, zeroblob(100000) FROM n';

/** Each way to ask for t's columns. */
const QUESTIONS = {
  describe: (db) => namesOf(db.describe(ALL)),
  columns: (db) => db.columns(ALL).map(({ name }) => name),
  query: (db) => namesOf(db.query(ALL)),
  iterate: (db) => namesOf(db.iterate(`${ALL} WHERE 0`)),
  observe: (db) => namesOf(db.observe(ALL)),
  table: (db) => db.table('t').columns.map(({ column }) => column),
  view: (db) => db.table('v').columns.map(({ column }) => column),
  schema: (db) => db.schema({ database: db.databases().at(-1).name }).tables[0].columns.map(({ column }) => column),
  hasColumn: (db) => ['a', 'b'].filter((name) => db.hasColumn('t', name)),
  columnMetadata: (db) =>
    ['a', 'b'].filter((name) => {
      try {
        return db.columnMetadata('t', name);
      } catch {
        return false;
      }
    }),
};

describe.each(['WAL', 'DELETE'])('in %s mode', (mode) => {
  const shared = (options = {}) => {
    const path = databaseFile(`PRAGMA journal_mode = ${mode}; ${SCHEMA}`);
    return { path, driver: otherDriver(path), db: opened(path, { busyTimeoutMs: 0, ...options }) };
  };

  test.each(Object.entries(QUESTIONS))("%s sees another connection's ALTER, in main and attached", (_, ask) => {
    const { path, driver, db } = shared();
    const attaching = opened(databaseFile('CREATE TABLE other(a)'), { attach: { far: path } });
    const expectColumns = (expected) => {
      // Three times, since it takes two for the check to start trusting its shortcut.
      for (const each of [db, db, db, attaching, attaching, attaching]) expect(ask(each)).toEqual(expected);
    };
    expectColumns(['a']);
    driver.exec('ALTER TABLE t ADD b');
    expectColumns(['a', 'b']);
    driver.exec('ALTER TABLE t DROP a; PRAGMA wal_checkpoint(TRUNCATE)');
    expectColumns(['b']);
  });

  test("another connection's change counts only once it is committed", () => {
    const { driver, db } = shared();
    db.describe(ALL);
    driver.exec('BEGIN EXCLUSIVE; ALTER TABLE t ADD b');
    expect(QUESTIONS.describe(db)).toEqual(['a']);
    driver.exec('ROLLBACK; ALTER TABLE t ADD c');
    expect(QUESTIONS.describe(db)).toEqual(['a', 'c']);
  });

  test('a rolled-back change is not mistaken for the one that takes its version number', () => {
    const { driver, db } = shared({ write: true });
    db.exec('BEGIN; ALTER TABLE t ADD mine');
    expect([QUESTIONS.describe(db), QUESTIONS.table(db)]).toEqual([
      ['a', 'mine'],
      ['a', 'mine'],
    ]);
    db.exec('ROLLBACK');
    driver.exec('ALTER TABLE t ADD theirs');
    expect([QUESTIONS.describe(db), QUESTIONS.table(db)]).toEqual([
      ['a', 'theirs'],
      ['a', 'theirs'],
    ]);
  });

  test('a change that exec came across first still reaches the cache', () => {
    const { driver, db } = shared({ write: true });
    db.describe(ALL);
    driver.exec('ALTER TABLE t ADD b');
    db.exec('INSERT INTO t VALUES (1, 2)');
    expect(QUESTIONS.describe(db)).toEqual(['a', 'b']);
  });

  test('rows and columns agree when the schema changes between describing and running', () => {
    const { driver, db } = shared();
    const values = {
      get a() {
        driver.exec('ALTER TABLE t ADD b DEFAULT 9');
        return 1;
      },
    };
    const result = db.query(`${ALL} WHERE a = :a`, values);
    expect([result.columns.map(({ origin }) => origin.column), result.rows]).toEqual([['a', 'b'], [[1, 9]]]);
  });

  test('no lock is held between calls', () => {
    const { driver, db } = shared();
    const canCheckpointAndLock = () => {
      driver.exec('INSERT INTO t VALUES (4); BEGIN EXCLUSIVE; COMMIT');
      return driver.prepare('PRAGMA wal_checkpoint(TRUNCATE)').get().busy === 0;
    };
    for (const ask of Object.values(QUESTIONS)) ask(db);
    db.observe(ALL, [], { limit: 1 });
    failure(() => db.query("SELECT json(iif(a = 2, '{', a)) FROM t"));
    for (const _row of db.iterate(ALL)) break;
    db.exec('BEGIN');
    db.describe('SELECT a + 1 FROM t');
    expect(canCheckpointAndLock()).toBe(true);
  });

  test('a read-only open changes no byte', () => {
    const path = databaseFile(`PRAGMA journal_mode = ${mode}; ${SCHEMA}`);
    const before = readFileSync(path);
    const db = opened(path);
    for (const ask of Object.values(QUESTIONS)) ask(db);
    db.close();
    expect(readFileSync(path)).toEqual(before);
  });

  test('no answer is older than a commit that another process has already reported', async () => {
    const { path } = shared();
    const db = opened(path);
    const writer = startProcess([
      '-e',
      `const db = new (require('@photostructure/sqlite').DatabaseSync)(process.argv[1], { timeout: 60000 });
       db.exec('PRAGMA synchronous = OFF');
       for (let i = 1; i <= 150; i++) { db.exec('ALTER TABLE t ADD c' + i); require('fs').writeSync(1, '.'); }`,
      path,
    ]);
    writer.child.stdout.on('data', () => {
      expect(db.describe(ALL).columns.length).toBeGreaterThan(writer.output.stdout.length);
      const { columns, rows } = db.query(ALL);
      expect(rows[0]).toHaveLength(columns.length);
    });
    expect(await writer.ended).toMatchObject({ status: 0 });
    expect(db.describe(ALL).columns).toHaveLength(151);
  });
});

test('a switch to WAL mode by another connection is followed', () => {
  const path = databaseFile(SCHEMA);
  const db = opened(path);
  db.describe(ALL);
  otherDriver(path).exec('PRAGMA journal_mode = WAL; ALTER TABLE t ADD b');
  expect(QUESTIONS.describe(db)).toEqual(['a', 'b']);
});

describe('an open iterator', () => {
  const iterating = (sql) => {
    const path = databaseFile(`PRAGMA journal_mode = WAL; ${SCHEMA}`);
    const db = opened(path);
    const rows = db.iterate(sql);
    rows.next();
    otherDriver(path).exec('ALTER TABLE t ADD b; DELETE FROM t');
    return { db, rows };
  };

  test('does not hold the schema back, and still gives the rows of its own snapshot', () => {
    const { db, rows } = iterating(ALL);
    expect(QUESTIONS.describe(db)).toEqual(['a', 'b']);
    expect([...rows]).toEqual([[2], [3]]);
  });

  test('that is too long to read ahead causes an error rather than an old answer', () => {
    const { db, rows } = iterating(ENDLESS);
    expect(failure(() => db.describe(ALL)).code).toBe('SQLITE_BUSY_SNAPSHOT');
    expect(rows.next().value[0]).toBe(2);
    rows.return();
    expect(QUESTIONS.describe(db)).toEqual(['a', 'b']);
  });
});

test.each(Object.entries(QUESTIONS).filter(([name]) => name !== 'schema' && name !== 'view'))(
  "%s follows the connection's own changes",
  (_, ask) => {
    const db = memory('CREATE TABLE t(a UNIQUE)');
    const after = (sql) => {
      db.exec(sql);
      return ask(db);
    };
    expect(ask(db)).toEqual(['a']);
    expect(after('SAVEPOINT s; ALTER TABLE t ADD b')).toEqual(['a', 'b']);
    expect(after('ROLLBACK TO s')).toEqual(['a']);
    expect(after('ALTER TABLE t ADD b')).toEqual(['a', 'b']);
    failure(() => db.query('INSERT OR ROLLBACK INTO t(a) VALUES (1), (1)'));
    expect(ask(db)).toEqual(['a']);
    expect(after('CREATE TEMP TABLE t(b)')).toEqual(['b']);
    expect(after("DROP TABLE t; DROP TABLE t; ATTACH '' AS x; CREATE TABLE x.t(a)")).toEqual(['a']);
    expect(after("DETACH x; ATTACH '' AS x; CREATE TABLE x.t(b)")).toEqual(['b']);
  },
);

test('exec writes to a new table that hides an attached one', () => {
  const [main, far] = [databaseFile('CREATE TABLE other(a)'), databaseFile(SCHEMA)];
  const db = opened(main, { write: true, attach: { far } });
  otherDriver(main).exec(SCHEMA);
  db.exec('DELETE FROM t');
  expect(db.query('SELECT (SELECT count(*) FROM main.t), (SELECT count(*) FROM far.t)').rows).toEqual([[0, 3]]);
});

test('a temp view follows the table under it', () => {
  const db = memory('CREATE TABLE t(a, b); CREATE TEMP VIEW w AS SELECT * FROM t');
  db.describe('SELECT * FROM w');
  db.exec('DROP TABLE t; CREATE TABLE t(c, b, a); INSERT INTO t VALUES (1, 2, 3)');
  expect(db.query('SELECT a FROM w')).toMatchObject({ rows: [[3]], columns: [{ origin: { column: 'a' } }] });
});

test.each(['exec', 'query'])('an iterator keeps its columns when %s alters its table', (method) => {
  const db = memory('CREATE TABLE t(a, b); INSERT INTO t VALUES (1, 2), (3, 4)');
  const rows = db.iterate(ALL);
  rows.next();
  db[method]('ALTER TABLE t DROP a');
  expect([...rows]).toEqual([[3, 4]]);
});

test.each([
  (db) => db.describe('SELECT * FROM f'),
  (db) => db.columns('SELECT * FROM f'),
  (db) => db.columnMetadata('f', 'a'),
  (db) => db.hasColumn('f', 'a'),
  (db) => db.table('t'),
  (db) => db.schema(),
])('%s takes no lock for a transaction that has not read', (ask) => {
  const path = databaseFile(`${SCHEMA} CREATE VIRTUAL TABLE f USING fts5(a)`);
  const db = opened(path, { write: true });
  db.exec('BEGIN');
  ask(db);
  otherDriver(path).exec('ALTER TABLE t ADD b');
  expect(db.query('INSERT INTO t VALUES (1, 2)').changes).toBe(1);
});

test.each(['main', 'temp'])('an ALTER TABLE in %s that is refused in a transaction leaves no trace', (database) => {
  const db = memory(`CREATE TABLE ${database}.t(a, b); CREATE TEMP VIEW v AS SELECT b FROM t; BEGIN`);
  expect(() => db.exec('ALTER TABLE t DROP b')).toThrow('after drop column');
  expect(db.hasColumn('t', 'b')).toBe(true);
});
