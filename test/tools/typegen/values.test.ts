import { generateModule } from 'sqlite-origin/typegen';
import { describe, expect, test } from 'vitest';
import { memory } from '../../support/databases';

const SCHEMA = `
  CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT NOT NULL, done BOOLEAN NOT NULL, at DATETIME, n INTEGER, prefs TEXT,
    level INTEGER NOT NULL CHECK (level IN (0, 1, 2)), flag INTEGER NOT NULL CHECK (flag IN (0, 1)));
  CREATE TABLE s (stars INTEGER NOT NULL CHECK (stars BETWEEN 1 AND 5), low INTEGER NOT NULL CHECK (low >= 0 AND low < 2),
    size INTEGER NOT NULL CHECK (size IN (1, 2)), any ANY, kind TEXT AS (typeof(any))) STRICT;
  CREATE TABLE log (id INTEGER PRIMARY KEY, made DATETIME, seen DATETIME, open BOOLEAN, shut BOOLEAN);
  CREATE TABLE loose (a TEXT, b TEXT);
  CREATE VIEW maybe AS SELECT t.id, u.name FROM t LEFT JOIN t u ON u.id = t.n;
  CREATE VIRTUAL TABLE names USING fts5(name, content=t, content_rowid=id);
  CREATE VIRTUAL TABLE doc USING fts5(body);`;

const generate = (sql: string, options = {}) =>
  generateModule(memory(SCHEMA), [{ name: 'q', sql }], { driver: 'node:sqlite', ...options });
/** On one line, and without comments. */
function typeOf(name: string, sql: string, options = {}): string {
  const code = generate(sql, options).code.replace(/\/\*\*.*\*\//g, '');
  const [, type] = new RegExp(`export type ${name} = (.*?);(\\n\\n|\\n$)`, 's').exec(code);
  return type.replace(/\s+/g, ' ').replaceAll('; }', ' }');
}
const DECODE = { decode: true };
const DATE = { codecs: { DATETIME: './codecs.js#date' } };

describe('values that the SQL does not list stay as wide as programs expect', () => {
  test.each([
    ['UPDATE s SET stars = ?, low = ?, size = ?', '[number, number, 1 | 2]'],
    ['SELECT 1 FROM s WHERE kind = ?', '[string]'],
    ['SELECT 1 FROM s WHERE stars = ?1 OR size = ?1', '[number]'],
    ['SELECT 1 FROM (SELECT typeof(any) AS a FROM s) WHERE a = ?', '[string]'],
  ])('%s takes %s', (sql, type) => expect(typeOf('QParams', sql)).toBe(type));

  test.each([
    ['stars', 'number'],
    ['max(stars)', 'number | null'],
    ["json_type('[]' || any)", 'string | null'],
    ['low > 0', '0 | 1'],
    ['size', '1 | 2'],
  ])('%s is %s', (value, type) => expect(typeOf('QRow', `SELECT ${value} AS a FROM s`)).toBe(`{ a: ${type} }`));

  test('a column with external content is read as its content, and takes any value', () => {
    const any = 'number | string | Uint8Array | null';
    expect(typeOf('QParams', 'INSERT INTO names (rowid, name) VALUES (?, ?)')).toBe(`[number | null, ${any}]`);
    expect(typeOf('NamesInsert', '', { tables: true })).toBe(`{ name?: ${any} }`);
    expect(typeOf('QRow', 'SELECT name FROM names')).toBe('{ name: string | null }');
  });

  test('an insert type', () => {
    expect(typeOf('SInsert', '', { tables: true })).toContain('{ stars: number; low: number; size: 1 | 2;');
  });
});

describe('with decode', () => {
  test.each([
    ['done AS a FROM t', 'boolean'],
    ['max(done) AS a FROM t', 'boolean | null'],
    ['sum(done) AS a FROM t', 'number | null'],
    ['n > 1 AS a FROM t', 'boolean | null'],
    ['flag AS a FROM t WHERE flag = 1', 'boolean'],
    ['low AS a FROM s', 'boolean'],
    ['level AS a FROM t WHERE level <> 2', '0 | 1'],
    ['1 AS a', '1'],
    ['TRUE AS a', 'boolean'],
    ['a FROM (SELECT coalesce(open, shut, 0) AS a FROM log)', 'boolean'],
    [
      "json_group_array(json_object('k', json_array(ifnull(open, FALSE), ifnull(n, 0)))) AS a FROM log, t",
      '{ k: [boolean, number] }[]',
    ],
    ['coalesce(open, 2) AS a FROM log', 'number'],
    ['coalesce(c, 0) AS a FROM (SELECT sum(open) AS c FROM log)', 'number'],
    ['DISTINCT coalesce(open, FALSE) a FROM log', 'boolean'],
    ['ifnull((SELECT max(open) FROM log), true) AS a', 'boolean'],
    ['CAST(n AS BOOLEAN) AS a FROM t', 'boolean | null'],
    ['coalesce(open, FALSE) + coalesce(shut, FALSE) AS a FROM log', 'number'],
    ['coalesce(sum(open), 0) AS a FROM log', 'number'],
    ['id AS a FROM t UNION SELECT TRUE AS a', 'number'],
    ['json_array(name, done, NULL) AS a FROM t', '[string, boolean, null]'],
    ['json_group_array(n) AS a FROM t', '(number | null)[]'],
    ['json_group_object(name, done) AS a FROM t', '{ [key: string]: boolean }'],
    ["json_object('k', n, 'k', name) AS a FROM t", '{ k: string }'],
    ["json_object('k', json_extract(prefs, '$.k')) AS a FROM t", '{ k: unknown }'],
    ['json(prefs) AS a FROM t', 'unknown'],
  ])('SELECT %s gives %s', (rest, type) => expect(typeOf('QRow', `SELECT ${rest}`, DECODE)).toBe(`{ a: ${type} }`));

  test.each([
    ['done = :a', 'boolean'],
    ['flag IN (sqlc.slice(a))', 'readonly boolean[]'],
    [':a IS NULL OR done = :a', 'boolean | null'],
    ['n = 1 AND :a', 'boolean'],
    ['(:a OR n = 1)', 'boolean'],
    ['CAST(:a AS BOOLEAN) = n', 'boolean'],
    ['CASE WHEN n THEN CASE n WHEN 1 THEN 2 END WHEN :a THEN 1 END', 'boolean'],
    ['CASE id WHEN 1 THEN 2 WHEN :a THEN 1 END', 'number'],
    ['n BETWEEN 1 AND :a', 'number'],
    ['n BETWEEN (1 AND 2) AND :a', 'number'],
    [':a AND n = :a', 'number'],
    ['n IN (:a)', 'number'],
  ])('WHERE %s takes %s', (condition, type) => {
    expect(typeOf('QParams', `SELECT 1 FROM t WHERE ${condition}`, DECODE)).toBe(`{ a: ${type} }`);
  });

  test('a type turns a conversion on or off, at any depth', () => {
    const sql =
      "SELECT n, done, json_group_array(json_object('n', n)) AS list, json(prefs) AS prefs FROM t WHERE n = :n";
    const types = { 'q.n': 'boolean', BOOLEAN: 'number', 'q.list.n': 'N', 'q.prefs': 'Prefs' };
    expect(typeOf('QRow', sql, { ...DECODE, types })).toMatch(
      /^{ n: boolean.*; done: number.*; list: { n: N.* }\[\]; prefs: Prefs/,
    );
    expect(typeOf('QParams', sql, { ...DECODE, types })).toBe('{ n: boolean }');
    expect(generate(sql, { ...DECODE, types }).warnings).toEqual([]);
  });

  test('JSON of no known shape that may be quoted is a warning', () => {
    const { warnings } = generate("SELECT json_object('a', (SELECT json(prefs) FROM t)) AS o", DECODE);
    expect(warnings).toEqual([expect.stringContaining('Q.o.a may arrive as JSON or as its text')]);
  });

  test('SQL in the source keeps the types of what the driver returns', () => {
    const sources = [{ path: 'a.ts', text: "db.prepare('SELECT done, n, at FROM t')" }];
    const { code } = generate('', { ...DATE, types: { 't.n': 'boolean' }, sources });
    expect(code).toContain('[number, number | null, number | string | null]');
  });

  test('a parameter is converted for several columns, if they agree', () => {
    const sql = 'UPDATE log SET made = :now, seen = :now, open = :on WHERE (:on IS NULL OR shut = :on) AND id = :id';
    expect(typeOf('QParams', sql, DATE)).toBe(
      '{ now: $Encoded<typeof $dateCodec> | null; on: boolean | null; id: number }',
    );
    expect(typeOf('QParams', 'UPDATE log SET open = :a WHERE id = :a', DECODE)).toBe('{ a: number }');
    const mixed = { codecs: { ...DATE.codecs, 'log.seen': './codecs.js#unix' } };
    expect(typeOf('QParams', sql, mixed)).toContain('now: number | string | null;');
    expect(generate(sql, mixed).warnings).toEqual([expect.stringContaining('Q.now is not converted')]);
    expect(generate(sql, { codecs: { ...mixed.codecs, 'Q.now': './codecs.js#date' } }).warnings).toEqual([]);
  });

  test.each([
    ['max(seen)', '$Decoded<typeof $unixCodec> | null'],
    ['max(made)', '$Decoded<typeof $dateCodec> | null'],
    ['CASE WHEN open THEN seen END', '$Decoded<typeof $unixCodec> | null'],
    ['json_array(min(seen))', '[$Decoded<typeof $unixCodec> | null]'],
    ['coalesce(seen, made)', 'number | string | null'],
    ['count(seen)', 'number'],
  ])('where one column has a codec of its own, %s gives %s', (value, type) => {
    const codecs = { ...DATE.codecs, 'log.seen': './codecs.js#unix' };
    expect(typeOf('QRow', `SELECT ${value} AS a FROM log`, { codecs })).toBe(`{ a: ${type} }`);
  });

  test('a codec is imported only if it is used, and encodes once', () => {
    expect(generate('SELECT id FROM t', DATE).code).not.toContain('codecs.js');
    const { code } = generate('SELECT id FROM t WHERE at > :at OR at < :at', { ...DATE, driver: 'd1' });
    expect(code).toContain('import { date as $dateCodec } from "./codecs.js";');
    expect(code).toContain('const $1 = $dateCodec.encode(params.at);');
    expect(code).toContain('[$1, $1]');
  });

  test.each([
    [{ types: { 'q.nope': 'T' } }, 'the query Q has no value or parameter named nope'],
    [{ codecs: { 'other.id': 'a#b' } }, 'cannot override the type of other.id: no such table'],
    [{ types: { 't.id': 'T' }, codecs: { 'T.ID': 'a#b' } }, 'it has a type or a codec already'],
  ])('%j is refused', (options, message) => expect(() => generate('SELECT id FROM t', options)).toThrow(message));
});

test.each([
  ['sqlc.embed(l) FROM loose l', 'l: { a: string | null; b: string | null }'],
  ['sqlc.embed(l) FROM t LEFT JOIN loose l ON a = name', 'l: { a: string | null; b: string | null } | null'],
  ['DISTINCT sqlc.embed(l) FROM t LEFT JOIN loose l ON a = name', 'l: { a: string | null; b: string | null } | null'],
  ['DISTINCT sqlc.embed(l) FROM loose l LEFT JOIN t ON a = name', 'l: { a: string | null; b: string | null }'],
  ['DISTINCT sqlc.embed(l) FROM t LEFT JOIN s JOIN loose l', 'l: { a: string | null; b: string | null }'],
  ['sqlc.embed(l) FROM t NATURAL LEFT OUTER JOIN loose l', 'l: { a: string | null; b: string | null } | null'],
  ['sqlc.embed(l) FROM loose l RIGHT JOIN t ON a = name', 'l: { a: string | null; b: string | null } | null'],
  ['sqlc.embed(l) FROM s, (t LEFT JOIN loose l ON a = name)', 'l: { a: string | null; b: string | null } | null'],
  ['sqlc.embed(m) FROM t LEFT JOIN maybe m USING (id)', 'm: { id: number; name: string | null } | null'],
  ['sqlc.embed(m) FROM maybe m FULL JOIN t ON t.n = m.id', 'm: { id: number; name: string | null } | null'],
  ['sqlc.embed(m) FROM t LEFT JOIN maybe m ON m.id = n WHERE m.id > 0', 'm: { id: number; name: string | null }'],
  ['sqlc.embed(c)FROM t LEFT JOIN (SELECT count(*) AS n FROM t) c ON 0', 'c: { n: number } | null'],
  ['sqlc.embed(c), count(*) AS c FROM (SELECT id FROM t) c', 'c_2: { id: number } | null; c: number'],
  [
    'sqlc.embed(c) FROM (SELECT id FROM t) c UNION SELECT sqlc.embed(d) FROM (SELECT n FROM t) d',
    'c: { id: number | null }',
  ],
])('SELECT %s gives %s', (rest, type) => expect(typeOf('QRow', `SELECT ${rest}`)).toBe(`{ ${type} }`));

test.each([
  [
    'SELECT 1 FROM t WHERE id = ? AND name = ? LIMIT ?, ?',
    '[number | string, string, number | string, number | string]',
  ],
  ['SELECT 1 FROM t WHERE id IN (sqlc.slice(a))', '{ a: readonly (number | string)[] }'],
  ['UPDATE t SET n = n + ?', '[number | string]'],
  [
    'UPDATE t SET id = max(id, ?), level = min(level, coalesce(?, 0)) WHERE nullif(id, ?)',
    '[number, number | null, number | null]',
  ],
  ['SELECT 1 FROM t WHERE CAST(? > 5 AS INTEGER)', '[number]'],
  ['SELECT 1 FROM t WHERE :a IS NULL OR id = :a OR n = :a', '{ a: number | string | null }'],
  ['SELECT count(*) FROM t HAVING count(*) > ?', '[number]'],
  ['SELECT 1 FROM t WHERE id + 1 = ? OR +id = ? OR coalesce(n, 0) = ?', '[number, number, number]'],
  ['SELECT count(*) FROM t WHERE id = :a HAVING count(*) > :a', '{ a: number }'],
  ['SELECT max(n) FROM t HAVING max(n) > ?', '[number]'],
  ['SELECT 1 FROM t WHERE CASE WHEN n THEN id ELSE id END = ?', '[number]'],
  ["SELECT 1 FROM doc WHERE doc MATCH 'a' AND rowid = ?", '[number]'],
])('with looseParameters, %s takes %s', (sql, type) => {
  expect(typeOf('QParams', sql, { looseParameters: true })).toBe(type);
});

test('with keepGoing, a bad query leaves an error and nothing else', () => {
  const sql = '-- name: A :iter\nSELECT at FROM t;\n-- name: B :one\nSELECT nope;';
  const { code, errors } = generate(sql, { ...DATE, driver: 'libsql', keepGoing: true });
  expect(errors.map(({ message }) => message)).toEqual([
    expect.stringContaining('q:1:1: this driver fetches all the rows at once'),
    expect.stringContaining('q:4:8: no such column: nope'),
  ]);
  expect(code).toBe(generate('').code);
});

test('exclude passes over queries and sources by their paths', () => {
  const sources = [{ path: '/src/old/a.ts', text: "db.prepare('SELECT nope FROM t')" }];
  expect(generate('SELECT nope', { sources, exclude: ['q', 'old'] })).toMatchObject({ queries: 0, errors: [] });
});

test('a query keeps its name where a statement or the batch would have it', () => {
  const sql = ['A', 'AStatement', 'Batch'].map((name) => `-- name: ${name} :one\nSELECT 1;`).join('\n');
  const names = generate(sql, { driver: 'd1' }).code.match(/(?<=^export (async )?function )\w+/gm);
  expect(names).toEqual([
    'a',
    'aStatement',
    'batch',
    'aStatement_2',
    'aStatementStatement',
    'batchStatement',
    'batch_2',
  ]);
});
