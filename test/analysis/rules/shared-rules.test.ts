// Each rule here is used by more than one walk, and must mean the same in all.
import { expect, test } from 'vitest';
import { memory } from '../../support/databases';

test.each([
  ['SELECT 1 WHERE 1 = 1', true],
  ['SELECT 1 WHERE TRUE AND likely(1 AND 2 = 2)', true],
  ['SELECT count(*) FROM t HAVING 1', true],
  ['SELECT a FROM (SELECT 1 AS a) LEFT JOIN t ON id = a', true],
  ['SELECT a FROM (SELECT 1 AS a) JOIN (SELECT 2 AS b) ON 1', true],
  ['SELECT column1 FROM (VALUES (1), (2)) LIMIT 1 OFFSET 1', true],
  ['SELECT 1 UNION ALL SELECT 1 LIMIT 1 OFFSET 1', true],
  ['SELECT 1 WHERE 1 = 2', false],
  ['SELECT a FROM (SELECT 1 AS a) JOIN (SELECT 2 AS b) ON a = b', false],
  ['SELECT 1 FROM (SELECT 1) LEFT JOIN t ON 1 WHERE id = 1', false],
  ['SELECT column1 FROM (VALUES (1), (2)) LIMIT 1 OFFSET 2', false],
  ['SELECT 1 UNION SELECT 1 LIMIT 1 OFFSET 1', false],
  ['SELECT DISTINCT column1 FROM (VALUES (1), (1)) LIMIT 1 OFFSET 1', false],
  ['SELECT column1 FROM (VALUES (1), (1)) GROUP BY 1 LIMIT 1 OFFSET 1', false],
  ['WITH r(n) AS (VALUES (1), (1) UNION SELECT n FROM r) SELECT n FROM r LIMIT 1 OFFSET 1', false],
])('`%s` is sure of its row, alone and as a subquery: %s', (sql, hasRow) => {
  const db = memory('CREATE TABLE t(id INTEGER PRIMARY KEY)');
  expect(db.describe(sql).cardinality).toBe(hasRow ? 'one' : 'at most one');
  expect(db.describe(`SELECT (${sql})`).columns[0].nullable).toBe(!hasRow);
  expect(db.query(`SELECT (${sql}) IS NOT NULL`).rows).toEqual([[Number(hasRow)]]);
});

test.each([
  ['trim(n)', false],
  ['rtrim(n)', false],
  ["ltrim(n, '0')", false],
  ['length(lower(n))', false],
  ['quote(maybe)', false],
  ['coalesce(maybe, -1)', false],
  ['concat_ws(n, maybe)', false],
  ['trim(n, maybe)', true],
  ['concat_ws(maybe, n)', true],
  ['coalesce(maybe, maybe)', true],
  ['unicode(n)', true],
])('a unique index on %s allows many rows only if that can be NULL: %s', (call, nullable) => {
  const db = memory(`CREATE TABLE t(n TEXT NOT NULL, maybe TEXT); CREATE UNIQUE INDEX i ON t(${call})`);
  expect(db.describe(`SELECT ${call} FROM t`).columns[0].nullable).toBe(nullable);
  expect(db.describe(`SELECT 1 FROM t WHERE ${call} IS ?`).cardinality).toBe(nullable ? 'many' : 'at most one');
});

test.each([
  ['last_insert_rowid()', false],
  ["date('now')", false],
  ["geopoly_area('[[0,0],[1,0],[0,1],[0,0]]')", false],
  ['random()', true],
  ["rtreecheck('box')", true],
])('%s varies for both keys and NULLs, or for neither: %s', (call, varies) => {
  const db = memory('CREATE TABLE t(id INTEGER PRIMARY KEY, a)');
  expect(db.describe(`SELECT a FROM t WHERE id = ${call}`).cardinality).toBe(varies ? 'many' : 'at most one');
  const { columns } = db.describe(`SELECT unicode(a), ${call} FROM t WHERE unicode(a) IS NOT NULL`);
  expect(columns[0].nullable).toBe(varies);
});

test('last_insert_rowid() varies while a statement inserts', () => {
  const db = memory('CREATE TABLE t(id INTEGER PRIMARY KEY, a); CREATE TABLE u(a)');
  const sql = 'INSERT INTO u SELECT a FROM t WHERE id = last_insert_rowid() RETURNING a';
  expect(db.describe(sql).cardinality).toBe('many');
});

test('likely() hides no term of an AND', () => {
  const db = memory("CREATE VIRTUAL TABLE doc USING fts5(body); INSERT INTO doc VALUES ('a')");
  const sql = "SELECT rank FROM doc WHERE likely(doc MATCH 'a' AND rowid = 1)";
  expect(db.describe(sql)).toMatchObject({ cardinality: 'at most one', columns: [{ nullable: false }] });
  expect(db.query(sql).rows).toEqual([[expect.any(Number)]]);
});

test.each([
  ["code = 'a'", true],
  ["code COLLATE BINARY = 'a' COLLATE NOCASE", true],
  ["code = 'a' COLLATE NOCASE", false],
  ["'a' COLLATE NOCASE = code COLLATE BINARY", false],
])('`%s` has one collation for keys and for values', (term, isBinary) => {
  const db = memory('CREATE TABLE t(code TEXT NOT NULL UNIQUE) STRICT');
  const { cardinality, columns } = db.describe(`SELECT code FROM t WHERE ${term}`);
  expect([cardinality, columns[0].values ?? null]).toEqual(isBinary ? ['at most one', ['a']] : ['many', null]);
});

test.each([
  'fts5(body, content = "the rows", content_rowid = id)',
  "fts5(body, c = 'the rows')",
  'fts4(body, content=[the rows])',
])('describe and access find the same content table in %s', (module) => {
  const db = memory(`CREATE TABLE "the rows"(id INTEGER PRIMARY KEY, body TEXT) STRICT;
    CREATE VIRTUAL TABLE doc USING ${module}`);
  expect(db.describe('SELECT body FROM doc').columns[0].types).toEqual(['text']);
  expect(db.access('SELECT body FROM doc').reads.map(({ table }) => table)).toContain('the rows');
});
