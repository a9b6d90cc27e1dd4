import { expect, test } from 'vitest';
import { failure, memory } from '../support/databases';

const SCHEMA = 'CREATE TABLE book(id, title, author_id); CREATE TABLE author(id, name); CREATE TABLE shelf(titles)';

test.each([
  'SELECT nope FROM book, ^nope',
  'SELECT nope.a AS nope FROM book JOIN ^nope',
  'INSERT INTO book(title) SELECT nope FROM ^"nope"',
  'CREATE INDEX nope ON ^nope(a)',
  'UPDATE book AS nope SET ^nope = 1',
  'WITH nope AS (SELECT 1) INSERT INTO book(^nope) VALUES (1)',
  'CREATE TABLE nope(nope COLLATE ^nope)',
  'CREATE VIRTUAL TABLE nope USING ^nope(nope)',
  'SELECT 1 AS nope FROM book INDEXED BY ^nope',
  'SELECT 1 AS nope; SELECT 2 AS nope FROM ^nope',
])('the error in %s is at the mark', (marked) => {
  expect(failure(() => memory(SCHEMA).exec(marked.replace('^', ''))).offset).toBe(marked.indexOf('^'));
});

test.each([
  ['SELECT * FROM books', 'book'],
  ['SELECT * FROM main.auhtor', 'author'],
  ['WITH recent AS (SELECT 1) SELECT * FROM recnt', 'recent'],
  ['SELECT titel FROM book', 'title'],
  ['SELECT s.title FROM book b, shelf AS s', 'titles'],
  ['SELECT authorId FROM book', 'author_id'],
  ['INSERT INTO author(nmae) VALUES (1)', 'name'],
  ['SELECT count(*) AS total FROM book ORDER BY totl', 'total'],
  ['SELECT nam FROM book', undefined],
  ['SELECT * FROM magazine', undefined],
])('%s suggests %s', (sql, name) => {
  expect(/ \(did you mean (.*)\?\)$/.exec(failure(() => memory(SCHEMA).describe(sql)).message)?.[1]).toBe(name);
});

test('a look-up and a schema script get a suggestion too', () => {
  expect(failure(() => memory(SCHEMA).table('boook')).message).toContain('did you mean book?');
  expect(failure(() => memory(`${SCHEMA}; CREATE INDEX i ON book(titl)`)).message).toContain('did you mean title?');
});
