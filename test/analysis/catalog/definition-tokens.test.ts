import { expect, test } from 'vitest';
import { expectPlainAndFrozen, failure, memory } from '../../support/databases';

const kindsOf = (db, sql) =>
  db
    .tokenizeDefinition(sql)
    .map(({ kind, ambiguous }) => (ambiguous ? '?' : kind[0]))
    .join('');

test.each([
  [`CREATE VIEW v AS SELECT key, "key", "other", 'a' 'b' FROM 't'`, 'kknkknonososnkn'],
  ['/* é */ create\nindex i ON t(key desc) WHERE key = "é"', 'kknknonkoknos'],
  ['CREATE TABLE u(end CHECK ("end" <> "x"))', 'kknonkonosoo'],
  ['CREATE TABLE u(a DEFAULT "a")', 'kknonkso'],
  ['CREATE VIEW v AS SELECT "a", "g"."a" AS "b" FROM "gone" "g"', 'kknkk?ononknknn'],
  ['CREATE VIEW v AS SELECT "x" AS y FROM t WHERE "y" ORDER BY "y"', 'kknkksknknknkkn'],
])('%s', (sql, kinds) => {
  const db = memory('CREATE TABLE t(key)');
  expect(kindsOf(db, sql)).toBe(kinds);
  expectPlainAndFrozen(db.tokenizeDefinition(sql));
  expect(db.schema().tables.map(({ name, indexes }) => [name, indexes])).toEqual([['t', []]]);
});

test.each([
  ['', 'SQLITE_MISUSE'],
  ['DROP TABLE t', 'SQLITE_MISUSE'],
  ['CREATE nonsense', 'SQLITE_ERROR'],
  ['CREATE TABLE u AS SELECT 1', 'SQLITE_ERROR'],
  ['CREATE INDEX i ON gone(a)', 'SQLITE_ERROR'],
])("%j is %s, and SQLite's internal functions stay out of reach", (sql, code) => {
  const db = memory('CREATE TABLE t(key)');
  expect(failure(() => db.tokenizeDefinition(sql)).code).toBe(code);
  expect(failure(() => db.query("SELECT sqlite_rename_quotefix('main', '')")).message).toMatch(/no such function/);
});
