import { open } from 'sqlite-origin';
import { getLoadablePath } from 'sqlite-vec';
import { describe, expect, test } from 'vitest';
import { databaseFile, failure, memory, namesOf, opened, otherDriver } from '../support/databases';
import { tempPath } from '../support/files';

describe('a file made by an application with its own functions, collations and modules', () => {
  const environment = { functions: { slug: {} }, collations: ['klingon'], extensions: [getLoadablePath()] };
  const file = () => {
    const path = tempPath();
    const db = open(path, { create: true, ...environment });
    db.exec(`CREATE TABLE plain(a); CREATE VIRTUAL TABLE near USING vec0(point float[2]);
      CREATE TABLE page(title CHECK (slug(title) <> ''), url AS (slug(title)));
      CREATE INDEX page_slug ON page(slug(title)); CREATE VIEW slugs AS SELECT slug(a) FROM plain;
      CREATE TABLE word(text COLLATE klingon UNIQUE);
      CREATE TABLE keyed(text COLLATE klingon PRIMARY KEY) WITHOUT ROWID;`);
    db.close();
    return path;
  };

  test.each([
    ['SELECT slug(a) FROM plain', /slug.*`functions`/],
    ['SELECT url FROM page', /slug.*`functions`/],
    ['SELECT * FROM slugs', /slug.*`functions`/],
    ['INSERT INTO page VALUES (1)', /slug.*`functions`/],
    ['SELECT text FROM word ORDER BY 1', /klingon.*`collations`/],
    ['INSERT INTO word VALUES (1)', /klingon.*`collations`/],
    ['SELECT text FROM keyed', /klingon.*`collations`/],
    ['SELECT point FROM near', /vec0.*`extensions`/],
  ])('%s names what is missing, and is described once that is supplied', (sql, message) => {
    const path = file();
    const bare = opened(path);
    for (const _attempt of [1, 2]) expect(failure(() => bare.describe(sql)).message).toMatch(message);
    expect(namesOf(bare.describe('SELECT a, title FROM plain, page'))).toEqual(['a', 'title']);
    expect(
      bare
        .schema()
        .tables.filter(({ problem }) => problem)
        .map(({ name }) => name),
    ).toEqual(['near', 'slugs']);
    expect(opened(path, environment).describe(sql).sql).toBe(sql);
  });

  test('an extension really runs, though SQL cannot load one', () => {
    const db = opened(file(), { write: true, ...environment });
    db.exec("INSERT INTO near(rowid, point) VALUES (1, '[0,0]'), (2, '[3,4]')");
    expect(db.query("SELECT rowid, distance FROM near WHERE point MATCH '[3,4]' AND k = 2").rows).toEqual([
      [2, 0],
      [1, 5],
    ]);
    expect(failure(() => db.query('SELECT load_extension(?)', [getLoadablePath()])).message).toBe('not authorized');
  });

  test('a declared function cannot run', () => {
    const db = opened(file(), { write: true, ...environment });
    expect(failure(() => db.exec("INSERT INTO page VALUES ('a')")).message).toMatch(/slug\(\) is only declared/);
  });

  test.each(['', 'BEGIN;'])('a declared collation never orders an index, and loses no other work: %j', (begin) => {
    const db = opened(file(), { write: true, ...environment });
    db.exec(`${begin} INSERT INTO plain VALUES ('a'), ('b')`);
    for (const sql of [
      'INSERT INTO word SELECT a FROM plain',
      'CREATE INDEX i ON plain(a COLLATE klingon)',
      'SELECT a FROM plain ORDER BY a COLLATE klingon',
    ]) {
      expect(failure(() => db.query(sql)).message).toMatch(/klingon is only declared/);
    }
    if (begin) db.exec('COMMIT');
    expect(db.query('SELECT (SELECT count(*) FROM plain), (SELECT count(*) FROM word)').rows).toEqual([[2, 0]]);
    expect(db.hasIndex('i')).toBe(false);
  });
});

test('an extension that cannot be loaded is named', () => {
  const path = tempPath('missing-extension');
  expect(failure(() => memory('', { extensions: [path] })).message).toContain(`cannot load the extension ${path}`);
});

test('busyTimeoutMs is how long to wait for a lock', () => {
  const path = databaseFile('CREATE TABLE t(a)');
  const waits = [opened(path), opened(path, { busyTimeoutMs: 25 })].map(
    (db) => db.query('PRAGMA busy_timeout').rows[0][0],
  );
  expect(waits).toEqual([5000, 25]);
  otherDriver(path).exec('BEGIN EXCLUSIVE');
  expect(failure(() => open(path, { busyTimeoutMs: 25 })).code).toBe('SQLITE_BUSY');
});

test.each(['PRAGMA writable_schema = ON; DELETE FROM sqlite_master', 'DELETE FROM doc_data'])(
  'defensive mode refuses %s',
  (sql) => {
    expect(failure(() => memory('CREATE VIRTUAL TABLE doc USING fts5(a)').exec(sql)).message).toContain(
      'may not be modified',
    );
  },
);

test('declaring a collation does not change what OR FAIL keeps', () => {
  const db = memory('CREATE TABLE t(a UNIQUE); BEGIN', { collations: ['unused'] });
  failure(() => db.exec('INSERT OR FAIL INTO t VALUES (1), (2), (1)'));
  db.exec('COMMIT');
  expect(db.query('SELECT a FROM t').rows).toEqual([[1], [2]]);
});
