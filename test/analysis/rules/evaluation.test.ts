import { expect, test } from 'vitest';
import { typesNotation } from '../../support/cases';
import { memory } from '../../support/databases';

test.each([
  ['sqrt(4.0)', 'r'],
  ['ln(pow(2, 1 + 1))', 'r'],
  ["unicode('a')", 'i'],
  ["date('2024-02-29', '+1 year')", 't'],
  [`json_extract('{"a":1}', '$.a')`, 'i'],
  [`'{"a":"b"}' ->> 'a'`, 't'],
  ['sqrt(-1)', 'r?'],
  ["date('2024-13-01')", 't?'],
  ["json_extract('{', '$')", 'irt?'],
  ['sqrt(random())', 'r?'],
  ["date('now', '+7000 years')", 't?'],
  ["date('2024-01-01', 'localtime')", 't?'],
  ['unicode(hex(zeroblob(400000000)))', 'i?'],
])('%s is %s', (sql, expected) => {
  expect(typesNotation(memory().describe(`SELECT ${sql}`).columns[0])).toBe(expected);
});

test('a function that replaces a built-in one is not computed', () => {
  const db = memory('', { functions: { abs: { types: ['real'], nullable: false } } });
  expect(db.describe('SELECT sqrt(abs(4))').columns[0].nullable).toBe(true);
});

test('a call that fails leaves an open transaction and a running cursor alone', () => {
  const db = memory('CREATE TABLE t(a)');
  db.exec('BEGIN; INSERT INTO t VALUES (1), (2)');
  const rows = db.iterate('SELECT a FROM t');
  db.describe("SELECT json_extract('{', '$')");
  expect([...rows]).toEqual([[1], [2]]);
  db.exec('COMMIT');
  expect(db.query('SELECT count(*) FROM t').rows).toEqual([[2]]);
});
