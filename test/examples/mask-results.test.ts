import { expect, test } from 'vitest';
import { resultMask } from '../../examples/mask-results.cjs';
import { memory, otherDriver } from '../support/databases';

const SCRIPT = `
  CREATE TABLE person(id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL, active BOOLEAN, prefs TEXT);
  CREATE TABLE shop(email TEXT, stars INT);
  CREATE VIEW card AS SELECT json_object('to', email, 'on', active) AS j FROM person;
  INSERT INTO person VALUES (1, 'Ann', 'ann@example.com', 1, '{"a":1}'); INSERT INTO shop VALUES ('shop@example.com', 1)`;

function masked(sql: string) {
  const driver = otherDriver();
  driver.exec(SCRIPT);
  const mask = resultMask(memory(SCRIPT), 'SELECT EMAIL FROM Person')(sql);
  return mask(driver.prepare(sql).get());
}

test.each([
  ['upper(email)', '***'],
  ['max(active)', true],
  ['id', 1],
  ["json_object('email', name, 'name', email)", { email: 'Ann', name: '***' }],
  ['json_group_array(json_array(id, active, email))', [[1, true, '***']]],
  ['(SELECT json_array(email, stars) FROM shop)', ['shop@example.com', 1]],
  ['(SELECT json_array(j, json(j)) FROM card)', Array(2).fill({ to: '***', on: true })],
  ['json_group_object(name, active)', { Ann: true }],
  ["json_object('k', email, 'k', name)", { k: 'Ann' }],
  ["json_object('prefs', json(prefs), 'text', prefs, 'to', email)", { prefs: { a: 1 }, text: '{"a":1}', to: '***' }],
  ['iif(id = 2, json_array(email), NULL)', null],
  ["json_set(prefs, '$.to', email)", '***'],
  ['json_group_object(email, name)', '***'],
  ['json_array(name, json_object(email, 1))', ['Ann', '***']],
  ["iif(id, json_object('to', email), json_array(name))", '***'],
  ['jsonb_array(email)', '***'],
  ["json_array(json_extract(json_array(json_array(email)), '$[0]'))", ['***']],
  ['(SELECT value FROM json_each(json_array(email)))', '***'],
])('%s comes out as %j', (expression, expected) => {
  expect(masked(`SELECT ${expression} AS value FROM person`)).toEqual({ value: expected });
});

test.each([
  ['SELECT json_array(loud, short) AS value FROM guest', ['***', 'A']],
  ['SELECT json_array(email, name) AS value FROM search', ['***', 'Ann']],
  ["SELECT highlight(search, 1, '', '') AS value FROM search('example')", '***'],
  ['SELECT max(term) AS value FROM words', '***'],
])('a column that shows a personal one is masked: %s', (sql, value) => {
  const script = `
    CREATE TABLE guest(name, email, "lo""w" AS (lower(email)), loud AS (upper("lo""w")) STORED, short AS (substr(name, 1, 1)));
    CREATE VIRTUAL TABLE search USING fts5(name, email, content=guest);
    CREATE VIRTUAL TABLE words USING fts5vocab(search, row);
    INSERT INTO guest VALUES ('Ann', 'ann@example.com'); INSERT INTO search(search) VALUES ('rebuild')`;
  const driver = otherDriver();
  driver.exec(script);
  const maskFor = resultMask(memory(script), 'SELECT email FROM guest');
  expect(maskFor(sql)(driver.prepare(sql).get())).toEqual({ value });
  expect(maskFor('SELECT "lo""w" AS value FROM guest')({ value: 'ann@example.com' })).toEqual({ value: '***' });
});

test('a key that is repeated or unknown is masked', () => {
  expect(masked('SELECT name AS a, email AS a, id FROM person')).toEqual({ a: '***', id: 1 });
  const mask = resultMask(memory(SCRIPT), 'SELECT email FROM person')('SELECT j AS the_card FROM card');
  expect(mask({ theCard: '{"to":"ann@example.com"}' })).toEqual({ theCard: '***' });
  expect(mask({ the_card: { TO: 'ann@example.com', on: 0n } })).toEqual({ the_card: { TO: '***', on: false } });
});

test('a write is refused, as is a list of no columns or a misspelt one', () => {
  expect(() => masked('UPDATE person SET name = email RETURNING name')).toThrow(/refused/);
  expect(() => resultMask(memory(SCRIPT), 'SELECT emial FROM person')).toThrow(/no such column/);
  expect(() => resultMask(memory(SCRIPT), "SELECT 'email'")).toThrow(/no column to mask/);
});
