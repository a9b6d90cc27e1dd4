import { describe, expect, test } from 'vitest';
import { databaseFile, memory, opened, otherDriver } from '../../support/databases';

describe("a column's CHECKs", () => {
  test.each([
    ["x TEXT CHECK (x IN ('b', 'a', 'b'))", ['b', 'a']],
    ["x TEXT CHECK (x = 'a' OR 'b' = x OR x IS 'c' OR x IN ('d'))", ['a', 'b', 'c', 'd']],
    ["x TEXT CHECK (x IS NULL OR x IN ('a', 'b'))", ['a', 'b']],
    ["x TEXT CHECK (x IS NOT NULL AND x IN ('a', 'b'))", ['a', 'b']],
    ["x TEXT CHECK (NOT (x <> 'a' AND x NOT IN ('b', 'c')))", ['a', 'b', 'c']],
    ['x TEXT CHECK ("x" IN ("a", "b"))', ['a', 'b']],
    ["x TEXT, CONSTRAINT known CHECK (t.x IN ('a', 'b'))", ['a', 'b']],
    ["x TEXT CHECK (x IN ('a', 'b', 'c', 'd')) CHECK (x <> 'c'), CHECK (x IN ('e', 'c', 'b', 'a'))", ['a', 'b']],
    ["x TEXT, y INT, CHECK ((x = 'a' AND y > 0) OR (x = 'b' AND y IS NULL))", ['a', 'b']],
    ["x TEXT, y INT CHECK (x IN ('a', 'b') AND y > 0)", ['a', 'b']],
    ['x BOOLEAN CHECK (x IN (0, 1))', [0, 1]],
    ['x BOOLEAN CHECK (x = TRUE OR x = FALSE)', [1, 0]],
    ['x INTEGER PRIMARY KEY CHECK (x = 1)', [1]],
    ['x INT CHECK (x IN (-1, +2, 0x10, 9007199254740991))', [-1, 2, 16, 9007199254740991]],
    ['x REAL CHECK (x IN (0.5, 1, -0.0))', [0.5, 1, 0]],
    ["x CHECK (x IN (1, '1'))", [1, '1']],
    ["x INT CHECK (x IN ('1', ' 2.0 ', 'n/a'))", [1, 2, 'n/a']],
    ['x TEXT CHECK (x IN (1, -2))', ['1', '-2']],
    ["x TEXT COLLATE NOCASE CHECK (x COLLATE BINARY IN ('a', 'b'))", ['a', 'b']],
    ["x TEXT COLLATE NOCASE CHECK (x IN ('+', '-'))", ['+', '-']],
    ['x INT COLLATE RTRIM CHECK (x IN (1, 2))', [1, 2]],
    ["x TEXT AS (iif(y, 1, 'no')), y", ['1', 'no']],
    ['x AS (y > 0) STORED, y', [0, 1]],

    ['x BOOLEAN', null],
    ["x TEXT COLLATE NOCASE CHECK (x IN ('a', 'b'))", null],
    ["x TEXT COLLATE RTRIM CHECK (x IN ('1', '2'))", null],
    ["x TEXT CHECK (x COLLATE NOCASE IN ('a', 'b'))", null],
    ["x TEXT CHECK (x = 'a' COLLATE NOCASE)", null],
    ["x TEXT CHECK (x IN ('a' COLLATE NOCASE))", null],
    ["x TEXT CHECK (x IN ('a', NULL))", null],
    ["x TEXT CHECK (x = 'a' OR x = NULL)", null],
    ["x TEXT CHECK (x NOT IN ('a', 'b'))", null],
    ["x TEXT CHECK (lower(x) IN ('a', 'b'))", null],
    ["x TEXT, y TEXT, CHECK (x IN ('a', 'b') OR y IS NULL)", null],
    ["x TEXT, y TEXT, CHECK (x IN ('a', y))", null],
    ["x CHECK (x IN ('a', x'00'))", null],
    ['x INT CHECK (x BETWEEN 1 AND 3)', null],
    ['x INT CHECK (x IN (1, 9007199254740993))', null],
    ["x INT CHECK (x IN ('9007199254740993'))", null],
    ['x REAL CHECK (x IN (1, 9e999))', null],
    ['x TEXT CHECK (x IN (0.1))', null],
  ])('%s gives %j', (definition, values) => {
    const db = memory(`CREATE TABLE t(${definition})`);
    expect(db.describe('SELECT x FROM t').columns[0].values).toEqual(values);
    expect(db.table('t').columns[0].values).toEqual(values);
  });

  test('count in a file that is open read-only, where SQLite drops them', () => {
    const path = databaseFile("CREATE TABLE t(x TEXT CHECK (x IN ('a', 'b')))");
    const db = opened(path, { attach: { other: path } });
    const { columns } = db.describe('SELECT * FROM main.t, other.t');
    expect([...columns, db.table('t').columns[0]].map(({ values }) => values)).toEqual(Array(3).fill(['a', 'b']));
  });

  test.each(['nope > 0', 'x IN (SELECT 1 FROM nope)', 'mine(x)'])('are still ignored there if one is %s', (check) => {
    const path = databaseFile('CREATE TABLE t(x)');
    const writer = otherDriver(path, { defensive: false });
    writer.exec(`PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = 'CREATE TABLE t(x CHECK (${check}))'`);
    writer.close();
    const db = opened(path);
    expect(db.describe('INSERT INTO t VALUES (?)').parameters[0].values).toBeNull();
    expect(db.query('PRAGMA integrity_check').rows).toEqual([['ok']]);
  });
});

const SCHEMA = `CREATE TABLE job(id INTEGER PRIMARY KEY, state TEXT NOT NULL CHECK (state IN ('new', 'busy', 'done')),
    last TEXT CHECK (last IN ('done', 'lost')), level INT CHECK (level IN (1, 2)), name TEXT, tag TEXT COLLATE NOCASE, misc);
  CREATE VIEW pending AS SELECT id, state FROM job WHERE state <> 'done';
  CREATE TRIGGER add_pending INSTEAD OF INSERT ON pending BEGIN SELECT 1; END;`;
const STATES = ['new', 'busy', 'done'];
const TRUTH = [0, 1];

test.each([
  ["SELECT 'a', 1, -2.5, TRUE, NULL, x'00', 9007199254740992, ?", [['a'], [1], [-2.5], [1], [], null, null, null]],
  ['SELECT id > 1, NOT id, name IS NULL, id IN (1, 5), id AND level FROM job', Array(5).fill(TRUTH)],
  ["SELECT name LIKE 'a%', id BETWEEN 1 AND 2, EXISTS (SELECT 1), json_valid(name) FROM job", Array(4).fill(TRUTH)],
  [
    "SELECT CASE WHEN id THEN 'y' WHEN level THEN NULL ELSE 'n' END, iif(id, 2, level) FROM job",
    [
      ['y', 'n'],
      [2, 1],
    ],
  ],
  [
    "SELECT coalesce(last, 'none'), ifnull(state, 'never'), coalesce(last, name) FROM job",
    [['done', 'lost', 'none'], STATES, null],
  ],
  ["SELECT nullif(state, 'new'), nullif(state, last), nullif(level, '1') FROM job", [['busy', 'done'], STATES, [1, 2]]],
  [
    'SELECT min(state), max(level, 5), lag(level, 1, 0) OVER (), sum(level) FROM job',
    [STATES, [1, 2, 5], [1, 2, 0], null],
  ],
  ['SELECT upper(state), level + 1, -level, state COLLATE NOCASE, +state FROM job', [null, null, null, STATES, STATES]],
  [
    "SELECT CAST(level AS TEXT), CAST(id > 1 AS REAL), CAST(-1.5 AS INT), CAST('7' AS INT) FROM job",
    [['1', '2'], TRUTH, [-1], [7]],
  ],
  [
    "SELECT CAST(state AS INT), CAST(state AS BLOB), CAST(1.0 AS TEXT), CAST('1e3' AS INT) FROM job",
    Array(4).fill(null),
  ],
  [
    "SELECT last FROM job UNION SELECT 'none' UNION ALL SELECT NULL EXCEPT SELECT name FROM job",
    [['done', 'lost', 'none']],
  ],
  [
    "VALUES ('a', 1), ('b', 1.0), ('a', 2)",
    [
      ['a', 'b'],
      [1, 2],
    ],
  ],
  ['SELECT b.state, (SELECT last FROM job) FROM job a LEFT JOIN job b ON 0', [STATES, ['done', 'lost']]],
  [
    "WITH RECURSIVE r(a, b, n) AS (SELECT 'x', 'y', 1 UNION SELECT b, 'z', n + 1 FROM r) SELECT a, n FROM r",
    [['x', 'y', 'z'], null],
  ],
  ["UPDATE job SET state = 'new' WHERE state = 'done' RETURNING state", [STATES]],
  ["INSERT INTO pending VALUES (1, 'odd') RETURNING state", [null]],

  ['SELECT typeof(misc) FROM job', [['null', 'integer', 'real', 'text', 'blob']]],
  ['SELECT json_type(misc) FROM job', [['null', 'true', 'false', 'integer', 'real', 'text', 'array', 'object']]],

  ['SELECT state FROM pending', [['new', 'busy']]],
  ["SELECT state FROM pending WHERE state IN ('done', 'new')", [['new']]],
  ["SELECT name, tag FROM job WHERE (name = 'a' OR name = 'b') AND tag = 'a'", [['a', 'b'], null]],
  ["SELECT state FROM job WHERE state = 'new' OR id = 1", [STATES]],
  ['SELECT misc, CAST(misc AS TEXT) FROM job WHERE misc = 1', [[1], null]],
  ["SELECT a.state, b.state FROM job a LEFT JOIN job b ON a.state = 'new' AND b.state = 'busy'", [STATES, ['busy']]],
  ["SELECT a.state, b.state FROM job a RIGHT JOIN job b ON a.state = 'new' AND b.state = 'busy'", [['new'], STATES]],
  ["SELECT a.state, b.state FROM job a FULL JOIN job b ON a.state = 'new' AND b.state = 'busy'", [STATES, STATES]],
])('%s has the values %j', (sql, expected) => {
  expect(
    memory(SCHEMA)
      .describe(sql)
      .columns.map(({ values }) => values),
  ).toEqual(expected);
});

test("a view's column in the catalog has the values of its query", () => {
  expect(memory(SCHEMA).table('pending').columns[1].values).toEqual(['new', 'busy']);
});

test.each([
  ['x INT CHECK (x BETWEEN 1 AND 3)', [1, 2, 3]],
  ['x INT CHECK (x >= -1 AND x < 2)', [-1, 0, 1]],
  ['x INT CHECK (-0.5 < x) CHECK (2.5 >= x) CHECK (x <> 1)', [0, 2]],
  ['x INT CHECK (x IS NULL OR x BETWEEN 1 AND 2)', [1, 2]],
  ['x INT, y INT, CHECK (y IS NULL OR x BETWEEN 1 AND 2)', null],
  ['x INT CHECK (x BETWEEN 1 AND 2 OR x = 7)', null],
  ['x INT CHECK (x NOT BETWEEN 1 AND 2)', null],
  ['x INT CHECK (x BETWEEN 1 AND NULL)', null],
  ['x INT CHECK (x BETWEEN 0 AND 100)', null],
  ['x REAL CHECK (x BETWEEN 1 AND 3)', null],
  ['x ANY CHECK (x BETWEEN 1 AND 3)', null],
])('in a STRICT table, %s gives %j', (definition, values) => {
  expect(memory(`CREATE TABLE t(${definition}) STRICT`).describe('SELECT x FROM t').columns[0].values).toEqual(values);
});

test('outside STRICT, a range is listed only for the rowid, since another integer column can hold a fraction', () => {
  const db =
    memory(`CREATE TABLE t(id INTEGER PRIMARY KEY CHECK (id BETWEEN 1 AND 2), r INTEGER CHECK (r BETWEEN 1 AND 2));
    INSERT INTO t VALUES (1, 1.5)`);
  expect(db.query('SELECT r FROM t').rows).toEqual([[1.5]]);
  expect(db.describe('SELECT id, r FROM t').columns.map(({ values }) => values)).toEqual([[1, 2], null]);
});

test.each([
  ["CASE state WHEN 'new' THEN 1 WHEN 'busy' THEN 2 WHEN 'done' THEN 3 END FROM job", false],
  ["CASE state WHEN 'new' THEN 1 WHEN 'busy' THEN 2 WHEN 'done' THEN 3 END FROM job GROUP BY state", false],
  ["CASE WHEN state = 'new' THEN 1 WHEN id > 5 THEN 2 WHEN state IN ('busy', 'done') THEN 3 END FROM job", false],
  ["CASE WHEN state = 'new' THEN 1 WHEN state <> 'new' THEN 2 END FROM job", false],
  ["CASE state WHEN 'new' THEN 1 WHEN 'busy' THEN 2 END FROM pending", false],
  ["CASE WHEN last IS NULL THEN 0 WHEN last = 'done' OR last = 'lost' THEN 1 END FROM job", false],
  ["CASE id > 1 WHEN 0 THEN 'a' WHEN 1 THEN 'b' END FROM job", false],
  ["CASE state WHEN 'new' THEN 1 WHEN 'busy' THEN 2 WHEN 'DONE' THEN 3 END FROM job", true],
  ["CASE state WHEN 'new' THEN 1 WHEN 'busy' THEN 2 WHEN 'done' THEN level END FROM job", true],
  ["CASE state WHEN 'new' THEN 1 WHEN 'busy' THEN 2 WHEN 'done' THEN 3 END, count(*) FROM job", true],
  ["CASE b.state WHEN 'new' THEN 1 WHEN 'busy' THEN 2 END FROM job a LEFT JOIN pending b ON 0", true],
  ["CASE last WHEN 'done' THEN 1 WHEN 'lost' THEN 2 END FROM job", true],
  ["CASE WHEN state = 'new' AND id > 5 THEN 1 WHEN state IN ('busy', 'done') THEN 3 END FROM job", true],
  ["CASE WHEN state NOT IN ('new', NULL) THEN 1 WHEN state = 'new' THEN 3 END FROM job", true],
])('SELECT %s can be NULL: %s', (rest, nullable) => {
  expect(memory(SCHEMA).describe(`SELECT ${rest}`).columns[0].nullable).toBe(nullable);
});

test('more than a thousand values are not listed', () => {
  const valuesOf = (count: number) =>
    memory().describe(`VALUES ${Array.from({ length: count }, (_, index) => `(${index})`)}`).columns[0].values;
  expect([valuesOf(1000).length, valuesOf(1001)]).toEqual([1000, null]);
});

test.each([
  ['INSERT INTO job(state, level, name) VALUES (?, ?, ?), (?, 1, 2)', [STATES, [1, 2], null, STATES]],
  ['UPDATE job SET state = coalesce(?, state) WHERE last IS ? AND ? <> level', [STATES, ['done', 'lost'], [1, 2]]],
  ["SELECT CASE level WHEN ? THEN 1 END FROM job WHERE state IN (?, ?) AND state <> 'new'", [[1, 2], STATES, STATES]],
  [
    'INSERT INTO job(id, state) VALUES (1, ?) ON CONFLICT DO UPDATE SET last = ? WHERE excluded.level = ?',
    [STATES, ['done', 'lost'], [1, 2]],
  ],
  ['SELECT 1 FROM job WHERE :s IS NULL OR state = :s', [STATES]],
  ["SELECT 1 FROM job WHERE :s = 'all' OR state = :s", [['all', ...STATES]]],
  ["UPDATE job SET state = coalesce(nullif(:s, ''), state)", [['', ...STATES]]],
  ['SELECT 1 FROM job WHERE state = :s OR last = :s', [[...STATES, 'lost']]],
  ['INSERT INTO job(state, last, name) VALUES (:s, :s, :s)', [['done']]],
  ['UPDATE job SET state = iif(id, :s, state), last = iif(id, last, :s)', [[...STATES, 'lost']]],
  ['SELECT 1 FROM job WHERE state = :s OR name = :s', [null]],
  ["SELECT 1 FROM job WHERE state > ? OR state LIKE ? OR state = lower(?) OR state = ? || 'e'", Array(4).fill(null)],
  [
    "SELECT CASE ? WHEN 'a' THEN 1 END FROM job WHERE state = ? COLLATE NOCASE OR level = max(?, 1)",
    Array(3).fill(null),
  ],
  ['INSERT INTO pending(state) VALUES (?)', [null]],
])('the parameters of %s have the values %j', (sql, expected) => {
  expect(
    memory(SCHEMA)
      .describe(sql)
      .parameters.map(({ values }) => values),
  ).toEqual(expected);
});

test.each([
  'SELECT 1 FROM (SELECT plain COLLATE NOCASE AS x FROM t) WHERE x = ?',
  'SELECT 1 FROM t, (SELECT ? COLLATE NOCASE AS x) WHERE x = plain',
  'SELECT 1 FROM (SELECT folded AS x FROM t UNION SELECT plain FROM t) WHERE x = ?',
  'SELECT 1 FROM t WHERE +folded = ?',
])('a parameter is open where a collation comes from further in: %s', (sql) => {
  const db = memory(`CREATE TABLE t(plain TEXT CHECK (plain IN ('a', 'b')),
    folded TEXT COLLATE NOCASE CHECK (folded COLLATE BINARY IN ('a', 'b'))); INSERT INTO t VALUES ('a', 'a')`);
  expect(db.query(sql, ['A']).rows).toHaveLength(1);
  expect(db.describe(sql).parameters[0].values).toBeNull();
});

test('a CHECK counts on the rowid, and far into a wide table', () => {
  const columns = Array.from({ length: 70 }, (_, index) => `c${index} INT`);
  const db = memory(`CREATE TABLE t(id INTEGER PRIMARY KEY CHECK (id = 1), ${columns}, CHECK (c68 IN (2, 3)))`);
  const described = db.describe('SELECT c69, c68, c0, id FROM t');
  expect(described.columns.map(({ values }) => values)).toEqual([null, [2, 3], null, [1]]);
});

test('a parameter is open where it is compared with a listed NOCASE column, but not where it is stored in one', () => {
  const db = memory("CREATE TABLE t(x TEXT COLLATE NOCASE CHECK (x COLLATE BINARY IN ('a', 'b')))");
  const { parameters } = db.describe('UPDATE t SET x = ? WHERE x = ?');
  expect(parameters.map(({ values }) => values)).toEqual([['a', 'b'], null]);
});
