import { check } from 'sqlite-origin/check';
import { expect, test } from 'vitest';
import { SCHEMA, startingWith, verdictsOn } from './projects';

test.each([
  ['INSERT INTO pet (age) VALUES (1)', 'error: pet.name is NOT NULL and has no default'],
  ['INSERT INTO pet (age) SELECT 1', 'error: pet.name is NOT NULL'],
  ['INSERT INTO pet DEFAULT VALUES', 'error: pet.name is NOT NULL'],
  ["INSERT INTO pet (name) VALUES ('a'), (NULL)", 'error: pet.name is NOT NULL, but is given NULL'],
  ["INSERT INTO pet VALUES (NULL, 'a', NULL, 'cow')", "error: pet.kind is never 'cow'"],
  ["UPDATE pet SET age = NULL, kind = 'cow'", "error: pet.kind is never 'cow'"],
  ['UPDATE pet SET name = NULL', 'error: pet.name is NOT NULL'],
  ["INSERT INTO pet (id, name, age) VALUES (NULL, 'a', NULL)", 'ok'],
  ["INSERT OR REPLACE INTO pet (name, kind) VALUES ('a', NULL)", 'ok'],
  ['INSERT OR IGNORE INTO pet (age) VALUES (1)', 'warning: …the row is skipped'],
  ['SELECT 1 FROM pet WHERE age = NULL', 'warning: = NULL is never true'],
  ['UPDATE pet SET age = NULL WHERE age <> NULL', 'warning: <> NULL is never true'],
  ['SELECT 1 FROM pet ORDER BY ? DESC', 'warning: ORDER BY ? has no effect'],
  ['SELECT 1 FROM pet ORDER BY age = ?, CASE ? WHEN 1 THEN id END LIMIT ?, ?', 'ok'],
  ["SELECT 1 FROM pet p WHERE p.kind = 'cow'", "warning: pet.kind is never 'cow'"],
  ["SELECT 1 FROM pet WHERE 'cow' = kind", "warning: pet.kind is never 'cow'"],
  ["SELECT 1 FROM pet WHERE kind IN ('cat', 'cow')", "warning: pet.kind is never 'cow'"],
  ["SELECT 1 FROM pet WHERE kind = 'CAT' COLLATE NOCASE OR upper(kind) = 'DOG' OR kind LIKE 'c%'", 'ok'],
  ['SELECT \0 FROM pet', 'unchecked: …NUL'],
  ['SELECT name FROM pet ORDER BY name COLLATE nope', 'error: no such collation'],
  ['SELEC 1', 'error: near "SELEC"'],
  ['SELECT id FROM pet, pet b', 'error: ambiguous column name'],
  ['INSERT INTO pet (name) VALUES (1, 2)', 'error: 2 values for 1 columns'],
])('%j is %j', (sql, verdict) => {
  expect(verdictsOn(`db.prepare(${JSON.stringify(sql)})`)).toMatch(startingWith(verdict));
});

const TWO = "'SELECT 1 FROM pet WHERE id = ? AND age = ?'";
const ONE = "'SELECT 1 FROM pet WHERE id = ?'";

test.each([
  [`db.prepare(${TWO}).get(a, b)`, 'ok'],
  [`db.prepare(${TWO}).get(1)`, 'error: the statement takes 2 values, but 1 is given'],
  [`db.prepare(${TWO}).get(id)`, 'error'],
  [`const f = (name: string) => db.prepare(${TWO}).get(name)`, 'error'],
  [`db.prepare(${TWO}).pluck().all()`, 'error'],
  [`const s = db.prepare(${TWO}); s.get(1, 2); s.get(a, b, c)`, 'error: …but 3 are given'],
  [`db.prepare(${TWO}).bind(a, b).first('id')`, 'ok'],
  [`db.prepare(${TWO}).bind(a, b, c).all()`, 'error'],

  [`class A { constructor() { this.s = db.prepare(${TWO}) } f() { this.s.get(1) } }`, 'error'],
  [`class A { #s = db.prepare(${TWO}); f() { this.#s.get(1, 2); other.s.get(1) } }`, 'ok'],
  [`const all = { one: db.prepare(${TWO}) }; all.one.get(1, 2, 3)`, 'error'],
  [`function show() {} db.get(${ONE}, a, show); db.each(${ONE}, 1, onRow, onEnd)`, 'ok', 'ok'],
  [`import '@libsql/client'; client.execute({ sql: ${ONE}, args: [a, b] })`, 'warning'],
  [`db.prepare(${TWO}).get(...values)`, 'ok'],
  [`db.prepare(${TWO}).get(values)`, 'ok'],
  [`db.prepare(${TWO}).get([a, b])`, 'ok'],
  [`db.get(${TWO}, [a, b], (error) => {})`, 'ok'],
  [`db.get(${ONE}, a, function (error) {})`, 'ok'],
  [`db.get(${TWO}, [a, b, c])`, 'error'],
  [`client.execute({ sql: ${TWO}, args: [a, b, c] })`, 'error'],
  [`db.prepare(a ? ${TWO} : ${ONE}).get(a, b)`, 'ok'],
  ["db.prepare('SELECT ?1, ?1, ?2').get(a, b)", 'ok'],
  ["db.prepare('SELECT :a, @b').get({ a, b })", 'ok'],
  ["import 'better-sqlite3'; db.prepare('SELECT :a, @b').get({ a })", 'error: no value is given for @b'],
  [`import { DatabaseSync } from 'node:sqlite'; db.prepare(${TWO}).get(1)`, 'warning: the statement takes 2'],
])('the values of %j are %j', (code, ...verdicts) => {
  expect(verdictsOn(code)).toMatch(startingWith(...verdicts));
});

const SIX = `db.prepare('${Array(6).fill('SELECT id FROM pet').join(' UNION ')}')`;

test.each([
  [{ 'a.ts': SIX }, undefined, 'ok'],
  [{ 'a.ts': SIX }, 'd1', 'error: D1 allows'],
  [{ 'a.ts': SIX, 'wrangler.toml': '[[d1_databases]]' }, undefined, 'error: D1 allows'],
  [{ 'a.ts': "db.exec('BEGIN')" }, 'd1', 'error: D1 does not support'],
  [{ 'a.ts': "import s from 'node:sqlite'; db.prepare('DELETE FROM pet LIMIT 1')" }, undefined, 'error'],
  [
    { 'a.ts': "run('SELECT pow(2, 2)')", 'package.json': '{"dependencies":{"@libsql/client":"*"}}' },
    undefined,
    'error',
  ],
  [{ 'a.ts': "run('SELECT vector_distance_cos(vector32(?), ?)')" }, 'libsql', 'ok'],
  [{ 'a.ts': 'db.prepare(`SELECT 1 FROM pet WHERE name = "Rex"`)' }, 'better-sqlite3', 'error'],
  [{ 'a.ts': 'db.prepare(`SELECT 1 FROM pet WHERE name = "Rex"`)' }, 'd1', 'warning'],
])('%j on the driver %j is %j', (files, driver, verdict) => {
  expect(verdictsOn({ ...files, 'schema.sql': SCHEMA }, { driver })).toMatch(startingWith(verdict));
});

test.each([
  [() => check('.'), /the paths must be an array/],
  [() => check([1]), /each of the paths must be a string/],
  [() => check(['no-such-folder']), /cannot read no-such-folder: no such file or folder/],
  [() => check([], { driver: 'pg' }), /the driver must be one of/],
  [() => check([], { schema: ['no-such.sql'] }), /cannot read no-such.sql/],
  [() => check([], { Exclude: [] }), /did you mean/],
])('bad arguments are refused: %s', (call, message) => {
  expect(call).toThrow(message);
});
