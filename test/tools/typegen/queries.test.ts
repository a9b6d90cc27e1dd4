import { generateModule, generateTypes } from 'sqlite-origin/typegen';
import { describe, expect, test } from 'vitest';
import { memory } from '../../support/databases';
import { SCHEMA } from './programs';

const generate = (sql: string, options = {}, name = 'q.sql') =>
  generateModule(memory(SCHEMA), [{ name, sql }], options);
/** On one line, and without comments. */
const codeOf = (sql: string, options = {}, name?: string) =>
  generate(sql, options, name)
    .code.replace(/\/\*\*.*\*\//g, '')
    .replace(/\s+/g, ' ');
const ON_NODE = { driver: 'node:sqlite' };
const functionsOf = (sql: string, name?: string) => codeOf(sql, ON_NODE, name).match(/(?<=export function )[^(]+/g);

describe('a file of named queries', () => {
  test('gives types for each, with no driver', () => {
    const sql = `-- name: GetPet :one\nSELECT name FROM pet WHERE id = ?;\n
      -- name: RenamePet :exec\nUPDATE pet SET name = sqlc.arg(name) WHERE id = sqlc.arg(id);`;
    expect(codeOf(sql).split(' export ').slice(1)).toEqual([
      'interface GetPetRow { name: string; }',
      'type GetPetParams = [number];',
      'type RenamePetRow = never;',
      'type RenamePetParams = { name: string; id: number; }; ',
    ]);
  });

  test('that has only one is still known by its own name', () => {
    expect(codeOf('-- name: GetPet :one\nSELECT 1')).toContain(
      'type QRow = GetPetRow; export type QParams = GetPetParams;',
    );
  });

  test.each([
    ['semicolons are left out', '-- name: A :one\nSELECT 1\n-- name: B :one\nSELECT 2', ['a', 'b']],
    ['headers are spaced freely', '--name:A:one\nSELECT 1;;  /*  name: B\t:many */SELECT 2;', ['a', 'b']],
    ['headers have no command', '-- name: get-all\nSELECT 1;\n-- name: by_id\nSELECT 2', ['getAll', 'byId']],
    ['a header is in a string', "SELECT '\n-- name: A :one\n;' AS a", ['q']],
    ['a header is in a comment', '/*\n-- name: A :one\nSELECT 1;\n*/ SELECT 2', ['q']],
    ['a remark looks like a header', '-- name: string\nSELECT -- name: text\n name FROM pet', ['q']],
    [
      'tables come between',
      '-- name: A :one\nSELECT 1;\nCREATE TABLE t (a);\nCREATE INDEX i ON t (a);\n-- name: B :one\nSELECT 2;\nCREATE TABLE u (a)',
      ['a', 'b'],
    ],
    ['tables come first', 'CREATE TABLE pet (a);\n-- name: A :one\nSELECT 1', ['a']],
    [
      'a trigger has semicolons',
      '-- name: A :exec\nCREATE TRIGGER t AFTER DELETE ON pet BEGIN SELECT CASE 1 WHEN 1 THEN 1 END; END;\n-- name: B :one\nSELECT 1',
      ['a', 'b'],
    ],
    [
      'a statement is for another moment',
      '-- name: A :exec\nCREATE TABLE pet (a);\n-- name: B :exec\nPRAGMA foreign_keys = ON',
      ['a', 'b'],
    ],
    ['names collide', '-- name: get_pet :one\nSELECT 1;\n-- name: GetPet :one\nSELECT 1', ['getPet', 'getPet_2']],
    ['names are awkward', '-- name: New :one\nSELECT 1;\n-- name: URLOf :one\nSELECT 1', ['newQuery', 'urlOf']],
  ])('is read where %s', (_, sql, names) => {
    expect(functionsOf(sql)).toEqual(names);
  });

  test.each([
    ['-- name: A :one\n-- SELECT 1;\n-- name: B :one\nSELECT 2', ['q.sql:1:1: A has no statement']],
    ['-- nothing yet', ['q.sql holds no statement']],
  ])('%j is passed over with a warning', (sql, warnings) => {
    expect(generate(sql).warnings).toEqual(warnings);
  });

  test.each([
    ['SELECT 1;\nSELECT 2', '2:1: expected one statement, but a second one follows: put a header'],
    ['-- name: A :exec\nDELETE FROM pet;\nDELETE FROM owner;', '3:1: expected one statement'],
    ['-- name: A :exec\nCREATE TABLE t (a);\nCREATE INDEX i ON t (a);', '3:1: expected one statement'],
    ['-- name: A :one\nPRAGMA journal_mode = WAL', '2:1: a PRAGMA that sets a value'],
    ['DELETE FROM pet;\n-- name: A :one\nSELECT 1', '1:1: this statement has no name'],
    ['-- name: A :one\nSELECT 1;\n-- name: A :one\nSELECT 2', '3:1: there is already a query named A, in q.sql'],
    ['-- name: A :copyfrom\nSELECT 1', '1:1: :copyfrom is not supported'],
    ['-- name: Get Pet :one\nSELECT 1', '1:1: write this header as'],
    ['-- name: A :one\nDELETE FROM pet', '1:1: :one needs rows'],
    ['-- name: A :exec\nCREATE TABLE (', '2:14: near "(": syntax error'],
    ['SELECT sqlc.nope(pet) FROM pet', '1:8: sqlc.nope is not supported'],
    ['SELECT sqlc.arg((a), 1)', '1:8: sqlc.arg takes one name'],
    ['SELECT sqlc.embed(owner) FROM pet', '1:8: no such table: owner'],
    ['SELECT * FROM (SELECT sqlc.embed(pet) FROM pet)', "1:23: sqlc.embed must be one of the statement's own"],
    ['INSERT INTO pet SELECT sqlc.embed(pet) FROM pet', "1:24: sqlc.embed must be one of the statement's own"],
    ['SELECT 1 FROM pet ORDER BY 1, sqlc.embed(pet)', "1:31: sqlc.embed must be one of the statement's own"],
    ['DELETE FROM pet RETURNING sqlc.embed(owner)', '1:27: sqlc.embed in RETURNING must name the table'],
    ['-- name: A :iter\nDELETE FROM pet RETURNING id', '1:1: a write under :iter would not run'],
    ['SELECT sqlc.arg(a, b)', '1:8: sqlc.arg takes one name'],
    ['SELECT 1 IN (0, sqlc.slice(a))', '1:17: sqlc.slice must be the whole of a list'],
    ['SELECT 1 IN (sqlc.slice(a)) OR @a', '1:32: a is a list elsewhere'],
    ['-- name: A :one\nSELECT 1;\n-- name: B :one\nSELECT sqlc.arg(long_name), nope', '4:29: no such column: nope'],
    ['SELECT id + :a FROM pet UNION SELECT 1 ORDER BY id + :a', '1:1: 1st ORDER BY term does not match'],
    ['SELECT name, name FROM pet', '1:14: two columns are named name'],
  ])('%j is refused at %s', (sql, message) => {
    expect(() => generate(sql, ON_NODE)).toThrow(`q.sql:${message}`);
  });
});

test.each([
  ['id = sqlc.arg(a) AND length IS sqlc.narg(b)', '{ a: number; b: number | null; }'],
  ['id = sqlc.narg(a) AND id = sqlc.arg(a) AND id = @a', '{ a: number | null; }'],
  ['id = sqlc.arg(\'a b\') AND name = SQLC.ARG("order")', '{ "a b": number; order: string; }'],
  ['name IN (sqlc.slice(a)) AND id = ?', '[readonly string[], number]'],
  ["id IN (sqlc.slice(('ids'))) AND name = sqlc.arg(((a)))", '{ ids: readonly number[]; a: string; }'],
  ['name = sqlc.arg(a) AND id = ?1', '[number, string]'],
  ["name = 'sqlc.embed(a)' -- sqlc.embed(b)", '[]'],
])('WHERE %s takes %s', (condition, type) => {
  expect(codeOf(`SELECT id FROM pet WHERE ${condition}`)).toContain(`QParams = ${type};`);
});

test('@name and ?1 are two values under a header of sqlc, and otherwise one, as in SQLite', () => {
  const sql = 'UPDATE pet SET name = @name WHERE id = ?1';
  const code = codeOf(`-- name: A :exec\n${sql}`, ON_NODE);
  expect(code).toContain('AParams = [number, string];');
  expect(code).toContain('[params[1], $integer(params[0])]');
  expect(codeOf(sql, ON_NODE)).toContain('[$integer(params.name), $integer(params.name)]');
  expect(codeOf(`-- name: A :exec\n${sql.replace('@', '$')}`, ON_NODE)).toContain(
    '[$integer(params.name), $integer(params.name)]',
  );
});

test.each([
  ['DELETE FROM pet WHERE id NOT IN (sqlc.slice(a))', true, true],
  ['UPDATE pet SET legs = 3 WHERE id not in sqlc.slice(a)', true, true],
  ['-- An empty list deletes all.\nDELETE FROM pet WHERE id NOT IN (sqlc.slice(a))', true, false],
  ['SELECT id FROM pet WHERE id NOT IN (sqlc.slice(a))', true, false],
  ['DELETE FROM pet WHERE id IN (sqlc.slice(a)) AND id NOT IN (?)', false, false],
])('%j has a note on empty lists: %s, and a warning: %s', (sql, hasNote, hasWarning) => {
  const { code, warnings } = generate(`-- name: A :exec\n${sql}`, ON_NODE);
  expect(code.includes('NOT IN an empty list is true for every row')).toBe(hasNote);
  expect(warnings).toEqual(hasWarning ? [expect.stringContaining('q.sql:1:1: in A, NOT IN an empty list')] : []);
});

test('a list says nothing of the number of rows, or of NULL where it may be empty', () => {
  const code = codeOf('SELECT length FROM pet WHERE id IN (sqlc.slice(a)) AND length NOT IN (sqlc.slice(b))', ON_NODE);
  expect(code).toContain('length: number | null;');
  expect(code).toContain('): QRow[] {');
});

test('value sets are unions only with a driver, so that programs written without one go on compiling', () => {
  const sql = 'SELECT legs FROM pet WHERE kind = ?';
  expect(codeOf(sql)).toMatch(/legs: number;.*QParams = \[string\]/);
  expect(codeOf(sql, ON_NODE)).toMatch(/legs: 3 \| 4;.*QParams = \["cat" \| "dog"\]/);
  expect(codeOf(sql, { ...ON_NODE, bigint: true })).toContain('legs: 3n | 4n;');
});

describe('what a function sends', () => {
  const schema = `CREATE TABLE a (id INTEGER PRIMARY KEY, x); CREATE TABLE b (id INTEGER PRIMARY KEY, "order");
    CREATE VIRTUAL TABLE doc USING fts5(body)`;
  const moduleOf = (sql: string, driver = 'better-sqlite3') =>
    generateModule(memory(schema), [{ name: 'q', sql: `-- name: Q :many\n${sql}` }], { driver });
  const sqlOf = (sql: string, driver?: string) =>
    /const sql = `(.*)`;/.exec(moduleOf(sql, driver).code)[1].replaceAll('\\`', '`');
  const A = 'a.id AS id, a.x AS x';

  test.each(['SELECT * FROM a', 'SELECT a.*, b."order" FROM a, b', 'SELECT 2 * 3, count(*) FROM (SELECT * FROM a, b)'])(
    '%s is as written, since no new column can hide another',
    (sql) => expect(sqlOf(sql)).toBe(sql),
  );

  test.each([
    ['SELECT a.*, b.id FROM a, b ORDER BY id', `SELECT ${A}, b.id FROM a, b ORDER BY id`],
    [
      'SELECT DISTINCT*FROM a JOIN b USING (id)',
      `SELECT DISTINCT ${A}, b.\`order\` AS \`order\` FROM a JOIN b USING (id)`,
    ],
    [
      'SELECT 1, * FROM a FULL JOIN (SELECT 1 AS id) USING (id)',
      'SELECT 1, id AS id, a.x AS x FROM a FULL JOIN (SELECT 1 AS id) USING (id)',
    ],
    ['SELECT 1, a.* FROM a FULL JOIN b USING (id)', `SELECT 1, ${A} FROM a FULL JOIN b USING (id)`],
    ['SELECT 1, *, 1 IS DISTINCT FROM x FROM a', `SELECT 1, ${A}, 1 IS DISTINCT FROM x FROM a`],
    [
      'WITH c AS (SELECT * FROM a) SELECT 1, * FROM c UNION SELECT sqlc.arg(n), * FROM a ORDER BY 1',
      `WITH c AS (SELECT * FROM a) SELECT 1, c.id AS id, c.x AS x FROM c UNION SELECT ?, ${A} FROM a ORDER BY 1`,
    ],
    ['INSERT INTO a SELECT * FROM b RETURNING x, *', 'INSERT INTO a SELECT * FROM b RETURNING x, id AS id, x AS x'],
  ])('%s has its stars written out', (sql, sent) => {
    expect(sqlOf(sql)).toBe(sent);
  });

  test('a star that cannot be written out is a warning', () => {
    const sql = 'SELECT 1, * FROM (SELECT :n + 1)';
    expect(sqlOf(sql)).toBe(sql.replace(':n', '?'));
    expect(moduleOf(sql).warnings).toEqual([expect.stringContaining('q:1:1: not every column of * has a name')]);
  });

  test.each([
    ['doc WHERE doc MATCH :q AND :id = _rowid_', true],
    ['doc(:q) WHERE rowid IN (:a, :id)', true],
    ['doc WHERE doc = :q AND rowid IS sqlc.arg(id)', true],
    ['doc WHERE doc MATCH :q AND rowid = :id - 1', true],
    ['doc WHERE doc MATCH :q AND abs(:id) = doc.rowid', true],
    ['doc WHERE doc MATCH :q AND rowid = coalesce(:id, 1)', true],
    ['doc WHERE doc MATCH :q AND rowid = (SELECT :id)', true],
    ['doc, (WITH p(i) AS (VALUES (:id)) SELECT i FROM p) WHERE doc MATCH :q AND doc.rowid = i', true],
    ['doc, a WHERE doc MATCH :q AND doc.rowid = :id AND a.id <= :id', true],
    ['doc WHERE doc MATCH :q AND rowid = (SELECT id FROM a WHERE id + 0.5 > :id)', false],
    ['doc WHERE doc MATCH :q AND rowid = 1 AND rank < :id', false],
    ['doc WHERE doc MATCH :q AND rowid BETWEEN :a AND :id', false],
    ['doc WHERE rowid = :id', false],
    ['a WHERE x LIKE :q AND rowid = :id', false],
  ])('FROM %s refuses a fraction: %s', (rest, refuses) => {
    expect(moduleOf(`SELECT 1 FROM ${rest}`).code.includes('$rowid(params.id)')).toBe(refuses);
  });

  test('a search for one rowid returns one row', () => {
    const sql = 'SELECT body FROM doc WHERE doc MATCH :q AND rowid = :id';
    expect(generateTypes(memory(schema), [{ name: 'q', sql }], ON_NODE)).toContain('): QRow | undefined {');
  });

  test('a parameter is an integer only in the places where no real suits', () => {
    const { code } = moduleOf('SELECT 7 / (:n + 1) AS share FROM a WHERE id > :n');
    expect(code).toContain('[params.n, $integer(params.n)]');
  });
});

describe('an override', () => {
  const schema = `CREATE TABLE u (prefs JSON, "a.b" TEXT NOT NULL, fee DECIMAL(8,2) NOT NULL, tax decimal(4) NOT NULL);
    CREATE VIEW v AS SELECT prefs AS settings FROM u`;
  const typesOf = (sql: string, types) =>
    generateTypes(memory(schema), [{ name: 'q', sql }], { types }).match(/(?<=^ {2}\S+: ).*(?=;)/gm);

  test.each([
    ["SELECT settings, settings || '' AS text FROM v", { 'U.Prefs': 'P', json: 'J' }, ['P | null', 'string | null']],
    ['SELECT "a.b" FROM u', { 'main.u."a.b"': '() => void' }, ['(() => void)']],
    ['SELECT fee, tax FROM u', { DECIMAL: 'D', 'decimal (8, 2)': 'Money' }, ['Money', 'D']],
    ['UPDATE u SET prefs = :prefs WHERE fee > :fee', { 'u.prefs': 'P', DECIMAL: 'D' }, ['P | null', 'D']],
  ])('reaches %s', (sql, types, expected) => {
    expect(typesOf(sql, types)).toEqual(expected);
  });

  test.each([
    ['u.nope', /cannot override the type of u.nope: no such column/],
    ['nope.a', /no such table/],
    ['v.settings', /v is a view/],
    ['u.', /write it as table.column/],
  ])('of %s is refused', (target, message) => {
    expect(() => typesOf('SELECT 1', { [target]: 'T' })).toThrow(message);
  });

  test.each([
    ...['boolean', 'Date | null', 'string[]', '{ a: 1 | 2 }', 'Record<string, 1 | 2>'].map((type) => [type, true]),
    ...["'true' | 'Date'", "string & { brand: 'id' }", "import('./ids.js').Id", "Row['id']"].map((type) => [
      type,
      false,
    ]),
  ])('as %s warns that nothing is converted: %s', (type, warns) => {
    const { warnings } = generate('SELECT 1', { ...ON_NODE, types: { UUID: type } });
    expect(warnings).toEqual(warns ? [expect.stringContaining(`UUID is given the type ${type}, but no value`)] : []);
  });

  test('of a declared type that no column has is a warning', () => {
    expect(generate('SELECT 1', { types: { UUID: 'A', UUDI: 'B' } }).warnings).toEqual([
      'no column has the declared type UUDI',
    ]);
  });
});

test.each([
  [{ driver: 'sqlite3' }, 'the driver must be one of better-sqlite3, node:sqlite, bun:sqlite, libsql, d1, not sqlite3'],
  [{ driver: 'd1', bigint: true }, 'd1 neither takes nor returns a bigint'],
  [{ sources: [{ path: 'a.ts', text: '' }] }, 'to type the SQL in source files, the driver must be one of'],
  [{ decode: true }, 'to convert values, the driver must be one of'],
  [{ driver: 'd1', codecs: { A: './a.js' } }, 'codecs must be an object of module#name'],
  [{ driver: 'd1', codecs: { A: './a.js#a;b' } }, 'codecs must be an object of module#name'],
  [{ exclude: 'a' }, 'exclude must be an array of globs'],
  [{ sources: ['a.ts'] }, 'sources must be an array of { path, text }'],
  [{ types: { A: '' } }, 'types must be an object'],
  [{ Driver: 'd1' }, 'did you mean "driver"'],
])('the options %j are a TypeError', (options, message) => {
  expect(() => generate('SELECT 1', options)).toThrow(
    expect.objectContaining({ name: 'TypeError', message: expect.stringContaining(message) }),
  );
});
