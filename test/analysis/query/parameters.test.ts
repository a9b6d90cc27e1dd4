import { expect, test } from 'vitest';
import { typesNotation } from '../../support/cases';
import { LEAGUE, memory } from '../../support/databases';

const MORE_SCHEMA = `CREATE TRIGGER edit INSTEAD OF UPDATE ON roster BEGIN SELECT 1; END;
  CREATE TRIGGER remove INSTEAD OF DELETE ON roster BEGIN SELECT 1; END;
  CREATE TABLE mixed(doubled AS (n * 2), n INT NOT NULL, t TEXT); CREATE VIRTUAL TABLE doc USING fts5(body);
  CREATE VIRTUAL TABLE old USING fts4(body);`;

test.each([
  ['SELECT ?, ? + 1, name || ?, ? & 1, -? FROM team', 'irtb? ir t i ir'],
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
  ['SELECT 1 FROM doc WHERE doc MATCH ? AND rowid = ? - 1 AND abs(?) = rowid', 't i i'],
  ["INSERT INTO team(name, id) SELECT 'a', :n FROM doc WHERE doc MATCH 'a' AND rowid = :n", 'i'],
  ["SELECT 1 FROM doc WHERE doc MATCH 'a' AND (:n IS NULL OR rowid = :n)", 'i?'],
  ['INSERT INTO team(name, city) SELECT name, :city FROM team WHERE city = :city', 't'],
  ["INSERT INTO team(name, city) SELECT 'a' || count(*), :city FROM team WHERE city = :city", 't?'],
  ['SELECT snippet(doc, ?, ?, ?, ?, ?) FROM doc', 'i t t t i'],
  ['SELECT snippet(old, ?, ?, ?, ?, ?) FROM old WHERE docid > ?', 't t t i i i'],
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
  ['UPDATE player SET name = CASE WHEN :n IS NULL THEN name ELSE :n END, goals = iif(:g NOTNULL, :g, :h)', 't? i? i?'],
  ["SELECT 1 FROM doc(?), player WHERE name LIKE '%' || ? || '%'", 't t'],
  ['UPDATE player SET goals = goals + ?, fee = fee * (1 - ?) WHERE height / ? > 2 AND id = -?', 'ir ir ir ir'],
  ['SELECT 1 FROM player WHERE id = :size LIMIT :size OFFSET (:page - 1) * :size', 'i ir'],
  ['UPDATE player SET goals = coalesce(goals + ?, 0), height = height + coalesce(?, 0)', 'ir? ir?'],
  [
    'UPDATE player SET goals = CASE WHEN :n IS NULL THEN goals ELSE goals + :n END, name = iif(id, ?, 1 + ?)',
    'ir? t ir',
  ],
  ['UPDATE roster SET team = ? WHERE player = ?', 't? t'],
  ['DELETE FROM player WHERE goals < ? RETURNING name = ?', 'i t'],

  ['DELETE FROM player WHERE goals < ? ORDER BY nick = ? LIMIT ? OFFSET ?', 'i t i i'],
  ['UPDATE player SET nick = ? WHERE goals < ? RETURNING id ORDER BY abs(height - ?) LIMIT ?', 't? i ir i'],
  ['UPDATE seat SET price = ? WHERE aisle = ? ORDER BY num LIMIT ?, ?', 'r? t i i'],
  ['DELETE FROM seat WHERE num = ? LIMIT ?', 'i i'],
  ['UPDATE player SET nick = ? FROM team t WHERE t.city = ? ORDER BY goals = ? LIMIT ?', 't? t i i'],
  ['UPDATE roster SET team = ? WHERE player = ? ORDER BY team = ? LIMIT ? OFFSET ?', 't? t t i i'],
  ['DELETE FROM roster WHERE player = ? LIMIT ?', 't i'],
  ['DELETE FROM doc WHERE doc MATCH ? ORDER BY rank LIMIT ?', 't i'],

  ['SELECT round(height, ?), substr(name, ?, ?) FROM player WHERE lower(name) = lower(?)', 'i i i t'],
  ["SELECT date(?), datetime(?, 'unixepoch'), strftime(?, 'now', ?), date('now', ? || ' days')", 'irt ir t t irt'],
  ['SELECT CAST(? AS INTEGER), CAST(? AS TEXT), CAST(? AS DECIMAL), CAST(? AS BLOB)', 'i t ir b'],
  ['SELECT 1 FROM player WHERE id IN (SELECT value FROM json_each(:ids, :path))', 't t'],
  ['SELECT 1 FROM player WHERE :ids IS NULL OR id IN (SELECT value FROM json_each(:ids))', 't?'],
  ['SELECT name FROM pragma_table_info(?)', 't'],
  ['SELECT json_set(misc, ?, ?, ?, ?), json_object(?, ?), misc ->> ? FROM player', 't irtb? t irtb? t irtb? it'],
  ['SELECT group_concat(name, ?), ntile(?) OVER (), lag(name, ?, ?) OVER () FROM player', 't i i t?'],
  ['SELECT concat(name, ?), printf(?, ?) FROM player', 't? t irtb?'],
  ['SELECT highlight(doc, ?, ?, ?), bm25(doc, ?) FROM doc', 'i t t ir'],
  ['UPDATE player SET name = trim(?), nick = trim(?, ?), goals = max(?, 0), fee = round(?, 2)', 't t? t i ir?'],
  ["UPDATE player SET name = coalesce(nullif(:n, ''), name), nick = nullif(?, ''), goals = nullif(?, 0)", 't? t? i'],
  ['UPDATE player SET name = CASE WHEN :n IS NULL THEN name ELSE trim(:n) END', 't?'],
  ['UPDATE player SET goals = CASE WHEN :a IS NULL THEN 0 ELSE :b + 1 END', 'irtb? ir?'],
  ['INSERT INTO team(name, city) VALUES (upper(:n) || ?, lower(?))', 't t t?'],
  ["SELECT 1 FROM player WHERE id = :q OR name LIKE '%' || :q || '%' LIMIT min(?, 100)", 'it i'],

  ['SELECT CASE WHEN ? THEN 1 END, iif(?, 1, 2), count(*) FILTER (WHERE ?), ? IS TRUE FROM fan', 'i i i i?'],
  ['SELECT 1 FROM fan JOIN team ON ? WHERE ? OR NOT ? GROUP BY id HAVING ?', 'i i? i? i'],
  ['SELECT 1 FROM player WHERE NOT :least OR height > :least', 'r'],
  ["SELECT coalesce(?, name), ifnull(height, ?), CASE WHEN id THEN ? ELSE 'a' END FROM player", 't? r t?'],
  ['SELECT name FROM team UNION SELECT ?', 't?'],
  ['SELECT ?, height FROM player EXCEPT SELECT name, ? FROM team', 't? r?'],

  ["SELECT printf('%5d%% %-*s %.2f %lld', ?, ?, ?, ?, ?, ?), format('%', ?)", 'i? i? t? ir? i? irtb? irtb?'],
  ["SELECT printf('#%s', :id) FROM player WHERE id = :id", 'i'],
  ['SELECT max(goals, 0, ?), min(1, 2, date(?)) FROM player', 'i irt'],
  ['SELECT 1 FROM doc, json_each WHERE doc = ? AND ? = json AND root = ?', 't t t'],

  ['UPDATE player SET fee = round(? * fee, 2), nick = nick || ? || ?, misc = max(misc, ?)', 'ir t t irtb'],
  ['UPDATE player SET fee = iif(id, fee + ?, coalesce(fee, 0) - ?), misc = json_patch(misc, ?)', 'ir ir t'],
  ['UPDATE player SET fee = fee + ? FROM team WHERE team.id = player.id', 'ir'],
  ['INSERT INTO seat VALUES (1, 2, 3) ON CONFLICT DO UPDATE SET price = price + ?', 'ir'],
  ['UPDATE player SET fee = ? * goals, misc = iif(misc > 2, ?, 0) * 100', 'ir? ir?'],
  ['UPDATE player SET fee = coalesce(fee + ?, fee), nick = nick || :n, misc = :n', 'ir? t?'],
  ['UPDATE player SET fee = iif(id, ?, fee + ?)', 'ir? ir?'],
  ['INSERT INTO team(name, city) SELECT name, city || ? FROM team', 't?'],

  ['SELECT 1 FROM player WHERE coalesce(goals = ?, 1) AND (name > ?) IS NOT FALSE AND ifnull(NOT ?, 1)', 'i? t? i?'],
  ['SELECT 1 FROM player WHERE coalesce(goals > ? AND (name < ? OR NOT id = ?), 1) AND height > ?', 'i? t? i? r'],
  ['SELECT 1 FROM player WHERE ifnull(goals NOT BETWEEN ? AND ?, 1) AND coalesce(name IN (?, ?), 1)', 'i? i? t? t?'],
  ['SELECT 1 FROM player WHERE ((name, id) > (?, ?)) IS NOT FALSE', 't? i?'],
  ['SELECT 1 FROM (SELECT iif(id, goals > ? AND id, 1) AS ok FROM player) WHERE ok OR ok IS NULL', 'i?'],
  ['SELECT coalesce((goals > ? OR id) + 1, 0), coalesce((goals > ? OR id) = 1, 0) FROM player', 'i? i?'],
  ['UPDATE player SET goals = (name = :n OR :n IS NULL), nick = (id > ? AND goals)', 't? i'],
  ["SELECT 1 FROM player WHERE typeof(:n) = 'null' OR goals = :n", 'i?'],
  ['UPDATE player SET goals = (nick IS ?), id = (:n IS NULL OR name = :n)', 't? t?'],
  ["UPDATE player SET name = CASE WHEN coalesce(:n, '') = '' THEN name ELSE :n END", 't?'],
  ["UPDATE player SET name = iif(ifnull(:n, '') <> '', :n, name)", 't?'],
  ["UPDATE player SET name = iif(ifnull(:n, 'a') <> '', :n, name)", 't'],

  ['INSERT INTO team(name) VALUES (?) ON CONFLICT (id) DO UPDATE SET city = ? WHERE excluded.name > ?', 't t? t'],
  ['INSERT INTO mixed(n) VALUES (?) ON CONFLICT DO UPDATE SET (n, t) = (SELECT ?, ?)', 'i i t?'],
  ['INSERT INTO mixed(n) VALUES (?) ON CONFLICT DO UPDATE SET t = 1 WHERE excluded.doubled = ?', 'i i'],
  ['INSERT INTO mixed(n) VALUES (?) ON CONFLICT DO UPDATE SET t = (SELECT ? FROM nope)', 'i irtb?'],
])('%s takes %s', (sql, expected) => {
  const { parameters } = memory(LEAGUE + MORE_SCHEMA).describe(sql);
  expect(parameters.map(typesNotation).join(' ')).toBe(expected);
});

test.each([
  ['INSERT INTO team(name, city) VALUES (?, upper(?))', ['team.name', null]],
  ['UPDATE player SET fee = coalesce(?, fee) WHERE rowid IN (?, ?)', ['player.fee', 'player.id', 'player.id']],
  ['SELECT 1 FROM roster WHERE team BETWEEN ? AND ? LIMIT ?', ['team.name', 'team.name', null]],
  ['SELECT 1 FROM player WHERE name = :x OR nick = :x OR goals + 1 = ?', [null, null]],
])('the parameters of %s stand for %j', (sql, expected) => {
  const { parameters } = memory(LEAGUE).describe(sql);
  expect(parameters.map(({ origin }) => origin && `${origin.table}.${origin.column}`)).toEqual(expected);
});

test('a named parameter does not take the value that switches it off', () => {
  const db = memory("CREATE TABLE job(state TEXT CHECK (state IN ('new', 'done')))");
  const { parameters } = db.describe("UPDATE job SET state = CASE WHEN :how = 'keep' THEN state ELSE :state END");
  expect(parameters[1].values).toEqual(['new', 'done']);
});

test('a mistake in an upsert clause that SQLite does compile is still an error', () => {
  const sql = 'INSERT INTO team(id, name) VALUES (?, ?) ON CONFLICT DO UPDATE SET city = nope';
  expect(() => memory(LEAGUE).describe(sql)).toThrow('no such column: nope');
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
