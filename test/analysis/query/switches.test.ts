import { expect, test } from 'vitest';
import { typesNotation } from '../../support/cases';
import { memory } from '../../support/databases';

const SCHEMA = `CREATE TABLE job(id INTEGER PRIMARY KEY, state TEXT NOT NULL CHECK (state IN ('new', 'done')),
  name TEXT NOT NULL, due TEXT, parent INT, depth INT NOT NULL, level INT CHECK (level IN (1, 2)), cost NUMERIC)`;
const parametersOf = (sql: string) =>
  memory(SCHEMA).describe(/^(SELECT|WITH|INSERT|UPDATE) /.test(sql) ? sql : `SELECT 1 FROM job WHERE ${sql}`)
    .parameters;

test.each([
  ['? IS NULL OR state = ?', 'irtb? t?'],
  ["state = ? OR ? = 'all'", 't? t'],
  ["? = '' OR name LIKE '%' || ? || '%' OR due LIKE ?", 't t? t?'],
  ["? IS NULL OR ? = '' OR name = ?", 'irtb? t? t?'],
  ["? = '' OR id = ?", 't it?'],
  [":all = '' OR id = :id", 't i?'],
  [':all OR id = :id', 'i i?'],
  [':due IS NULL OR (due, id) > (:due, :id)', 't? i?'],
  [':due IS NULL OR due > :due OR (due = :due AND id > :id)', 't? i?'],
  ['parent = ? OR (parent IS NULL AND ? IS NULL)', 'i? irtb?'],
  ["(:by = 'id' AND id > :id) OR (:by = 'name' AND name > :name)", 't i? t?'],
  ['NOT (:hide AND parent = :parent)', 'i i?'],
  ['NOT EXISTS (SELECT 1 FROM job b WHERE :unique AND b.name = :name)', 'i t?'],
  ['? IS NULL OR id IN (SELECT value FROM json_each(?))', 'irtb? t?'],
  ['CASE WHEN :filter THEN name = :name ELSE 1 END', 'i t?'],
  ["CASE :by WHEN 'id' THEN id = :id ELSE name = :name END", 't i? t?'],
  ['id = coalesce(:id, (SELECT id FROM job WHERE name = :name))', 'i? t?'],
  ['WITH a(every, n) AS (SELECT ?, ?) SELECT 1 FROM job, a WHERE every OR name = n', 'i t?'],
  ['SELECT 1 FROM job WHERE :a AND id = :id UNION SELECT 1 FROM job WHERE NOT :a AND name = :name', 'i i? t?'],
  ['SELECT 1 FROM job LIMIT iif(:paged, :size, -1)', 'i i?'],
  ['UPDATE job SET name = CASE WHEN :set THEN :name ELSE name END WHERE id = :id', 'i t? i'],
  ['UPDATE job SET name = iif(? = 1, trim(?), name), depth = iif(?, depth + ?, depth)', 'i t? i ir?'],
  ["UPDATE job SET name = CASE WHEN :n <> '' THEN :n ELSE name END", 't?'],
  [':n = 0 OR cost > :n', 'ir'],
])('in %s, a use is switched off: %s', (sql, expected) => {
  expect(parametersOf(sql).map(typesNotation).join(' ')).toBe(expected);
});

test.each([
  ['id = ? OR name = ?', 'i t'],
  ['due IS NULL OR due > ?', 't'],
  ['id = ? AND (? IS NULL OR state = ?)', 'i irtb? t?'],
  ['id = ? OR (depth > 0 AND (? IS NULL OR state = ?))', 'i irtb? t?'],
  ['id = :id AND :n > 0', 'i i'],
  [":s = '' OR :s = 'all' OR state = :s", 't'],
  ['id > :id AND (:all OR parent = :id)', 'i i'],
  ['SELECT 1 FROM job GROUP BY name HAVING count(*) > ? OR name = ?', 'i t'],
  ['UPDATE job SET name = iif(id = :id, :name, name)', 'i t'],
  ["UPDATE job SET name = iif(:n = '', name, :n)", 't'],
])('in %s, a use stays in force: %s', (sql, expected) => {
  expect(parametersOf(sql).map(typesNotation).join(' ')).toBe(expected);
});

test.each([
  ['INSERT INTO job(parent, depth) VALUES (:p, coalesce((SELECT depth + 1 FROM job WHERE id = :p), 0))', 'i?'],
  ['INSERT INTO job(parent, depth) SELECT :p, count(*) FROM job WHERE parent = :p', 'i?'],
  ['INSERT INTO job(due) SELECT trim(:d) WHERE NOT EXISTS (SELECT 1 FROM job WHERE due = trim(:d))', 't?'],
  ['UPDATE job SET parent = :p, depth = (SELECT count(*) FROM job WHERE id = :p) WHERE id = :id', 'i? i'],
  ['INSERT INTO job(id, due) VALUES (1, :d) ON CONFLICT DO UPDATE SET due = :d WHERE due < :d', 't?'],
  ['UPDATE job SET parent = :p WHERE id <> :p', 'i'],
  ['UPDATE job SET parent = :p, depth = :p', 'i'],
  ['UPDATE job SET level = depth > ?, parent = NOT ?', 'i i'],
])('%s, which stores and compares, takes %s', (sql, expected) => {
  expect(parametersOf(sql).map(typesNotation).join(' ')).toBe(expected);
});

test.each([
  ['? IS NULL OR state = ?', ['new', 'done']],
  ["? = 'all' OR state = ?", ['all', 'new', 'done']],
  ["? IN ('', 'all') OR state = ?", ['', 'all', 'new', 'done']],
  ["coalesce(?, '') = '' OR state = ?", ['', 'new', 'done']],
  ["CASE ? WHEN 'all' THEN 1 ELSE state = ? END", ['all', 'new', 'done']],
  ["iif(? <> '', state = ?, 1)", ['', 'new', 'done']],
  ['NOT ? OR level = ?', [0, 1, 2]],
  ['? < 0 OR level = ?', null],
  ["lower(?) = 'all' OR state = ?", null],
  [':off = 1 OR state = :state', ['new', 'done']],
  ['UPDATE job SET state = CASE WHEN ? THEN ? ELSE state END', ['new', 'done']],
])('the second parameter of %s has the values %j', (sql, expected) => {
  expect(parametersOf(sql)[1].values).toEqual(expected);
});
