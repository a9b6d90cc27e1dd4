import { expect, test } from 'vitest';
import { typesNotation } from '../../support/cases';
import { LEAGUE, memory } from '../../support/databases';

const MORE_SCHEMA = `CREATE TRIGGER edit INSTEAD OF UPDATE ON roster BEGIN SELECT 1; END;
  CREATE TABLE mixed(doubled AS (n * 2), n INT NOT NULL, t TEXT); CREATE VIRTUAL TABLE doc USING fts5(body);`;

test.each([
  ['SELECT ?, ? + 1', 'irtb? irtb?'],
  ['SELECT 1 FROM player WHERE goals = ? AND ? < height AND nick IS ? AND fee <> ?', 'i r t? ir'],
  ['SELECT 1 FROM player WHERE goals IN (?, ?) AND name IN (?) AND ? IN (SELECT city FROM team)', 'i i t t'],
  ['SELECT 1 FROM player WHERE height BETWEEN ? AND ? AND ? BETWEEN goals AND id', 'r r i'],
  ['SELECT 1 FROM player WHERE goals LIKE ? ESCAPE ? OR name NOT GLOB ? LIMIT ? OFFSET ?', 't t t i i'],
  ['SELECT 1 FROM player WHERE (goals, name) > (?, ?) AND (goals, name) IN ((?, ?), (?, ?))', 'i t i t i t'],
  ['SELECT 1 FROM player WHERE goals IN (SELECT ?) AND name = ? COLLATE NOCASE', 'i t'],
  ['SELECT 1 FROM player p JOIN team t ON t.city = ? GROUP BY p.id HAVING count(*) > ? ORDER BY height = ?', 't i r'],
  [
    'SELECT 1 FROM player WHERE EXISTS (SELECT 1 FROM fan WHERE active = ? EXCEPT SELECT id FROM team WHERE city = ?)',
    'i t',
  ],
  [
    'SELECT CASE goals WHEN ? THEN 1 END, sum(goals) FILTER (WHERE name = ?) OVER (ROWS ? PRECEDING) FROM player',
    'i t i',
  ],
  ['SELECT 1 FROM roster WHERE team = ?', 't'],
  ['SELECT 1 FROM player, json_each(misc) WHERE goals = ? OR name = ?', 'i t'],
  ['SELECT 1 FROM player WHERE :name IS NULL OR name = :name', 't?'],
  ['SELECT 1 FROM player WHERE fee = :n AND goals = :n AND (name = :x OR goals = :x)', 'i it'],
  ['WITH RECURSIVE n(x) AS (SELECT 1 UNION ALL SELECT x + 0.5 FROM n WHERE x < ?) SELECT x FROM n', 'ir'],
  ['INSERT INTO team VALUES (?, ?, ?)', 'i? t t?'],
  ['INSERT INTO team(city, rowid, name) VALUES (?, ?, ?)', 't? i? t'],
  [
    "INSERT INTO seat VALUES (?, ?, ?), ('a', ?, ?), (?, 1, (SELECT ?)), (?, ?, ?), (?, 2, 3)",
    't i r? i r? t r? t i r? t',
  ],
  ['INSERT INTO seat(price, num, aisle) VALUES (?, ?, ?), (?, ?, ?), (?, ?, ?)', 'r? i t r? i t r? i t'],
  ['INSERT INTO mixed VALUES (?, ?)', 'i t?'],
  ['INSERT INTO fan SELECT ?, id, ? FROM team WHERE name = ?', 't? i t'],
  ['WITH v(a, b) AS (VALUES (?, ?), (?, ?)) INSERT INTO team(name, city) SELECT a, b FROM v', 't t? t t?'],
  ['INSERT INTO team(name, city) VALUES (:x, :x)', 't'],
  [
    'INSERT INTO seat VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET price = ? WHERE excluded.aisle = ? AND num > ?',
    't i r? r? t i',
  ],
  ['UPDATE player SET name = ?, nick = ?, id = ? WHERE height > ?', 't t? i r'],
  ['UPDATE player SET (goals, nick) = (?, ?), (name, fee) = (SELECT ?, ? FROM team WHERE id = ?)', 'i t? t ir? i'],
  ['UPDATE player SET name = coalesce(?, name), goals = CASE WHEN id = ? THEN ? ELSE 0 END', 't? i i'],
  ['UPDATE player SET (goals, nick) = (SELECT ?, ?), photo = ? FROM team t WHERE t.city = ?', 'i t? b? t'],
  ['UPDATE player SET name = CASE WHEN :n IS NULL THEN name ELSE :n END, goals = iif(:g NOTNULL, :g, :h)', 't? i? i'],
  ["SELECT 1 FROM doc(?), player WHERE name LIKE '%' || ? || '%'", 't t'],
  ['UPDATE player SET goals = goals + ?, fee = fee * (1 - ?) WHERE height / ? > 2 AND id = -?', 'ir ir? ir ir'],
  ['SELECT 1 FROM player WHERE id = :size LIMIT :size OFFSET (:page - 1) * :size', 'i ir'],
  ['UPDATE player SET goals = coalesce(goals + ?, 0), height = height + coalesce(?, 0)', 'irtb? irtb?'],
  [
    'UPDATE player SET goals = CASE WHEN :n IS NULL THEN goals ELSE goals + :n END, name = iif(id, ?, 1 + ?)',
    'irtb? t ir',
  ],
  ['UPDATE roster SET team = ? WHERE player = ?', 't? t'],
  ['DELETE FROM player WHERE goals < ? RETURNING name = ?', 'i t'],
])('%s takes %s', (sql, expected) => {
  const { parameters } = memory(LEAGUE + MORE_SCHEMA).describe(sql);
  expect(parameters.map(typesNotation).join(' ')).toBe(expected);
});

test('parameters are numbered and named as SQLite binds them, and a name used twice is one', () => {
  const { parameters } = memory().describe('SELECT ?, :a, @b, :a, $c, ?6');
  expect(parameters.map(({ index, name }) => [index, name])).toEqual([
    [1, null],
    [2, ':a'],
    [3, '@b'],
    [4, '$c'],
    [5, null],
    [6, '?6'],
  ]);
});
