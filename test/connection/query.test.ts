import { describe, expect, test } from 'vitest';
import { databaseFile, expectPlainAndFrozen, failure, LEAGUE, memory, namesOf, opened } from '../support/databases';

const COUNT_TO = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?) ';

describe.each(['UTF-8', 'UTF-16le', 'UTF-16be'])('values in a %s database', (encoding) => {
  test.each([
    ['NULL', null, 'null'],
    ['empty text', '', 'text'],
    ['digits', '007', 'text'],
    ['text with NUL', 'a\0b', 'text'],
    ['emoji', 'größe 📏', 'text'],
    ['noncharacters', '\ufffe\uffff\ufeff', 'text'],
    ['long text', 'x'.repeat(100_000), 'text'],
    ['an empty blob', new Uint8Array(), 'blob'],
    ['a blob', new Uint8Array([9, 0, 255, 9]).subarray(1, 3), 'blob'],
    ['the largest safe integer', Number.MAX_SAFE_INTEGER, 'integer'],
    ['the next one', 2n ** 53n, 'integer'],
    ['the largest integer', 2n ** 63n - 1n, 'integer'],
    ['the smallest integer', -(2n ** 63n), 'integer'],
    ['a fraction', 0.1, 'real'],
    ['a huge number', 1e300, 'real'],
    ['infinity', Number.NEGATIVE_INFINITY, 'real'],
  ])('%s comes back whole', (_, value, type) => {
    const db = opened(databaseFile(`PRAGMA encoding = '${encoding}'; CREATE TABLE "tä"("größe")`), { write: true });
    db.query('INSERT INTO tä VALUES (?)', [value]);
    const sql = 'SELECT größe, typeof(größe) FROM tä';
    expect(db.query(sql).rows).toEqual([[value, type]]);
    expect([...db.iterate(sql)]).toEqual([[value, type]]);
    expect(db.describe(sql).columns[0].origin).toMatchObject({ table: 'tä', column: 'größe' });
  });
});

test('rows of every kind of value survive being sent in batches', () => {
  const sql = `${COUNT_TO} SELECT i, 'row ' || i, iif(i % 7, NULL, 'é' || i), CAST(i AS BLOB), i + 0.5 FROM n`;
  const expected = Array.from({ length: 9000 }, (_, index) => index + 1).map((i) => [
    i,
    `row ${i}`,
    i % 7 ? null : `é${i}`,
    new TextEncoder().encode(`${i}`),
    i + 0.5,
  ]);
  expect(memory().query(sql, [9000]).rows).toEqual(expected);
});

test('columns of one name do not collide, and are there with no rows', () => {
  const db = memory(LEAGUE);
  expect(db.query('SELECT 1 AS a, 2 AS a').rows).toEqual([[1, 2]]);
  expect(db.query('SELECT * FROM team')).toMatchObject({
    rows: [],
    columns: db.describe('SELECT * FROM team').columns,
  });
  expect(namesOf(db.iterate('SELECT id FROM team'))).toEqual(['id']);
});

test("changes counts only the statement's own", () => {
  const db = memory(LEAGUE);
  const inserted = db.query("INSERT INTO team VALUES (1, 'a', NULL), (?, 'b', NULL)", [2n ** 60n]);
  expect(inserted).toMatchObject({ changes: 2, lastInsertRowid: 2n ** 60n });
  for (const sql of [
    'SELECT 1',
    'CREATE TABLE more(a)',
    'CREATE VIRTUAL TABLE f USING fts5(a)',
    'DELETE FROM team WHERE 0',
  ])
    expect(db.query(sql).changes).toBe(0);
});

test('query carries out a PRAGMA, once, and names its columns', () => {
  const db = memory();
  const result = db.query('PRAGMA busy_timeout = 7');
  expect([namesOf(result), result.rows]).toEqual([['timeout'], [[7]]]);
  expect(failure(() => db.describe('PRAGMA busy_timeout = 7')).code).toBe('SQLITE_AUTH');
});

test('a write through iterate is committed though its rows are never read', () => {
  const path = databaseFile('CREATE TABLE t(a)');
  opened(path, { write: true }).iterate(`${COUNT_TO} INSERT INTO t SELECT i FROM n RETURNING a`, [10_000]);
  expect(opened(path, { busyTimeoutMs: 0 }).query('SELECT count(*) FROM t').rows).toEqual([[10_000]]);
});

test('iterate steps only as far as it is asked, and gives the rows before a failure', () => {
  const rows = memory().iterate(`${COUNT_TO} SELECT json(iif(i < 3, i, '{')) FROM n`, [1e15]);
  expect([rows.next().value, rows.next().value]).toEqual([['1'], ['2']]);
  expect(failure(() => rows.next()).message).toBe('malformed JSON');
  expect(rows.next().done).toBe(true);
});

describe('binding', () => {
  test.each([
    ['SELECT ?, ?', [true, false], [1, 0]],
    ['SELECT :a, @b, $c, :a', { a: 1, '@b': 2, $c: 3 }, [1, 2, 3, 1]],
    ['SELECT :a, :b', [1, 2], [1, 2]],
    ['SELECT ?2, ?1', { 1: 'x', '?2': 'y' }, ['y', 'x']],
    ['SELECT :__proto__', JSON.parse('{"__proto__": 4}'), [4]],
  ])('%s takes %j', (sql, values, row) => {
    expect(memory().query(sql, values).rows).toEqual([row]);
  });

  test.each([
    ['SELECT ?', undefined, 'missing a value for parameter 1'],
    ['SELECT ?', [1, 2], 'too many values: 2 given, but the statement takes 1'],
    ['SELECT ?', { a: 1 }, 'has no name'],
    ['SELECT :constructor', {}, 'missing a value for parameter :constructor'],
    ['SELECT :a', { a: 1, b: 2 }, 'no parameter takes "b"'],
    ['SELECT :a', { a: 1, ':a': 2 }, 'no parameter takes "a"'],
    ['SELECT ?', [2n ** 63n], 'does not fit in 64 bits'],
    ['SELECT ?', [Number.NaN], 'is NaN'],
    ['SELECT ?', ['\ud83d'], 'half of a surrogate pair'],
  ])('%s refuses %o', (sql, values, message) => {
    for (const method of ['query', 'iterate', 'observe']) {
      expect(failure(() => memory()[method](sql, values))).toMatchObject({
        code: 'SQLITE_RANGE',
        message: expect.stringContaining(message),
        sql,
      });
    }
  });

  test('a script cannot have parameters', () => {
    const db = memory('CREATE TABLE t(a)');
    expect(failure(() => db.exec('INSERT INTO t VALUES (?)')).code).toBe('SQLITE_RANGE');
    expect(db.query('SELECT * FROM t').rows).toEqual([]);
  });
});

describe('observe', () => {
  test.each(['PRAGMA optimize', 'SELECT * FROM pragma_optimize(0x10002)', 'SELECT optimize(f) FROM f'])(
    'refuses %s, which SQLite takes for a read',
    (sql) => expect(() => memory('CREATE VIRTUAL TABLE f USING fts4(a)').observe(sql)).toThrow('only read-only'),
  );

  const sql = "VALUES (1, NULL), ('😀é', NULL), (1.0, x'000000'), ('a', NULL)";

  test('reports the types, NULLs and lengths that it saw', () => {
    const seen = memory().observe(sql);
    expect(seen).toEqual({
      rows: 4,
      columns: [
        { name: 'column1', types: ['integer', 'real', 'text'], nulls: 0, maxLength: 2 },
        { name: 'column2', types: ['blob'], nulls: 3, maxLength: 3 },
      ],
    });
    expectPlainAndFrozen(seen);
  });

  test.each([0, 1])('stops at a limit of %i', (limit) => {
    expect(memory().observe(sql, [], { limit })).toMatchObject({ rows: limit, columns: [{}, { nulls: limit }] });
  });

  test.each(["INSERT INTO team(name) VALUES ('a') RETURNING id", 'BEGIN'])('refuses %s', (write) => {
    const db = memory(LEAGUE);
    expect(failure(() => db.observe(write)).message).toMatch(/only read-only statements/);
    expect([db.query('SELECT * FROM team').rows, db.inTransaction()]).toEqual([[], false]);
  });
});

test('thousands of named parameters keep their numbers, however often each is used', () => {
  const names = Array.from({ length: 3000 }, (_, index) => `p${index}`);
  const sql = `SELECT :p0, :p1 WHERE 0 NOT IN (${[...names, ...names.toReversed()].map((name) => `:${name}`)})
    UNION ALL SELECT :p2999, :p299`;
  const db = memory();
  expect(db.describe(sql).parameters.map(({ name }) => name.slice(1))).toEqual(names);
  const values = Object.fromEntries(names.map((name, index) => [name, index + 1]));
  expect(db.query(sql, values).rows).toEqual([
    [1, 2],
    [3000, 300],
  ]);
  const tooMany = Array.from({ length: 70_000 }, (_, index) => `:p${index}`);
  expect(failure(() => db.describe(`SELECT 1 IN (${tooMany})`)).message).toMatch(/too many SQL variables/);
});
