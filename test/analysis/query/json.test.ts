// docs/reference/json.md has the main rules, and test/soundness/json/ holds them to real rows.
import { describe, expect, test } from 'vitest';
import { expectPlainAndFrozen, memory } from '../../support/databases';
import { notationOf } from '../../support/json-notation';

const SCHEMA = `
  CREATE TABLE a(id INTEGER PRIMARY KEY, name TEXT NOT NULL, note TEXT, at DATETIME, seen DATETIME NOT NULL,
    state TEXT CHECK (state IN ('on', 'off')), live AS (json_array(id)), kept AS (json_array(id)) STORED);
  CREATE TABLE b(id INTEGER PRIMARY KEY, a_id INT, title TEXT NOT NULL, tags TEXT DEFAULT (json_array()), day DATE);
  CREATE TABLE indexed_calls(n INT NOT NULL); CREATE INDEX by_call ON indexed_calls(json_array(n));
  CREATE VIEW card AS SELECT id, json_object('name', name) AS j FROM a`;
const JOINED = 'FROM a LEFT JOIN b ON b.a_id = a.id';
const CHAINED = `${JOINED} LEFT JOIN a c ON c.note = b.title`;

const columnOf = (sql: string) => memory(SCHEMA).describe(sql).columns[0];
const namesOf = ({ sources }) => sources.map(({ table, column }) => `${table}.${column}`);
const shapes = (title: string, cases: string[][]) =>
  describe(title, () => {
    test.each(cases)('%s is %s', (sql, shape) => expect(notationOf(columnOf(sql).json)).toBe(shape));
  });

shapes('constructors', [
  ['SELECT json_array()', '[]'],
  ['SELECT json_object()', '{}'],
  ["SELECT JSON_OBJECT('', 1, '__proto__', NULL)", '{: integer, __proto__: NULL}'],
  ["SELECT json_object('k', name, 'n', 1, 'k', note) FROM a", '{k: a.note?, n: integer}'],
  ["SELECT json_object(name, id, 'n', 1.5) FROM a", 'map of integer/real'],
  ["SELECT json_object('odd')", 'any'],
  ["SELECT json(jsonb_group_array(jsonb_object('id', id))) FROM a", 'array of {id: a.id}'],
  ['SELECT json_pretty(json_array(id)) FROM a', '[a.id]'],
  ["SELECT json_pretty(json_array(id), 'xx') FROM a", 'null'],
  ["SELECT json_extract(note, '$.a', '$.b') FROM a", 'any'],
  ["SELECT json_extract(note, '$.a') FROM a", 'null'],
  ["SELECT json_set(json_object('a', 1), '$.b', 2)", 'any'],
  ["SELECT '[]'", 'null'],
  ["SELECT json_array('[]')", '[text]'],
  ["SELECT json_array(1) || ''", 'null'],
  ['SELECT CAST(json_array(1) AS TEXT)', '[integer]'],
  ['SELECT CAST(json_array(1) AS BLOB)', 'null'],
  ['SELECT json_array(CAST(jsonb_array(1) AS TEXT))', 'null'],
  ["SELECT json_array(coalesce(CAST(json_extract(note, '$.n') AS INT), 'none')) FROM a", '[integer/text]'],
  ['SELECT json_array(json_group_object(note, id)) FROM a', 'null'],
  ['SELECT json_array((SELECT * FROM (SELECT json_group_object(note, id) FROM a)))', '[text]'],
  ['SELECT json(json_group_object(note, id)) FROM a', 'map of a.id'],
  ['SELECT json_group_object(note, id) FILTER (WHERE note IS NOT NULL) FROM a', 'map of a.id'],
]);

shapes('alternatives', [
  [
    "SELECT json_object('x', id, 'y', 1) FROM a UNION SELECT json_object('y', NULL, 'x', id) FROM a",
    '{x: a.id, y: integer?}',
  ],
  ["SELECT json_object('x', 1) UNION SELECT json_object('y', 1)", 'any'],
  ['SELECT json_array(1) UNION SELECT json_array(1, 2)', 'any'],
  ["SELECT json_array(1) UNION SELECT 'word'", 'null'],
  ['SELECT json_array(1) UNION SELECT jsonb_array(1)', 'null'],
  ["SELECT NULL UNION ALL SELECT json_array(1) EXCEPT SELECT 'word'", '[integer]'],
  ["VALUES (json_object('k', 1)), (json_object('k', 'x'))", '{k: integer/text}'],
  ["SELECT coalesce((SELECT json_group_object(name, id) FROM a GROUP BY note), '{}')", 'map of a.id'],
  ["SELECT coalesce((SELECT j FROM card), '{}')", 'any'],
  ["SELECT coalesce(json_group_array(id), 'unreached') FROM a", 'array of a.id'],
  [`SELECT iif(count(b.id) = 0, json('[]'), json_group_array(a.id)) ${JOINED}`, 'array of a.id'],
  ["SELECT json_array(iif(id, json_array(1), 'word')) FROM a", '[text/blob]'],
  ["SELECT json_array(coalesce(iif(id, json_array(), NULL), '[]')) FROM a", '[maybe []]'],
]);

shapes('NULL', [
  [`SELECT json_group_array(b.title) ${JOINED}`, 'array of b.title?'],
  [`SELECT json_group_array(b.title) FILTER (WHERE b.id > 0) OVER () ${JOINED}`, 'array of b.title'],
  [`SELECT json_group_array(json_array(b.title) ORDER BY a.name) FILTER (WHERE b.id) ${JOINED}`, 'array of [b.title]'],
  [`SELECT json_array(CASE WHEN b.id NOTNULL THEN json_array(b.title) END) ${JOINED}`, '[[b.title]?]'],
  [`SELECT json_group_array(b.title ORDER BY a.name) ${JOINED}`, 'array of b.title?'],
  // Before 3.54, this collects a.note, which is the third column too.
  [`SELECT json_group_array(b.title ORDER BY a.note) ${JOINED}`, 'array of text?'],
  [`SELECT json_group_array(json_array(b.id) ORDER BY lower(a.name)) ${JOINED}`, 'array of [b.id?]'],
  [`SELECT json_group_array(json_array(title, a_id)) FILTER (WHERE c.id) ${CHAINED}`, 'array of [b.title, b.a_id]'],
  [`SELECT iif(c.id ISNULL, NULL, json_array(title, c.note)) ${CHAINED}`, '[b.title, a.note]'],
  [`SELECT iif(b.id ISNULL, NULL, json_array(title, c.name)) ${CHAINED}`, '[b.title, a.name?]'],
  [`SELECT iif(c.id ISNULL, NULL, json_array(title)) ${JOINED} FULL JOIN a c ON c.id = b.id`, '[b.title?]'],
  // With no rows, libSQL gives [null].
  ['SELECT iif(id NOTNULL, json_array(name), NULL), count(*) FROM a', '[a.name?]'],
  ['SELECT json_array(name, count(*)) FROM a', '[a.name?, integer]'],
  ['SELECT json_array(json(j)) FROM b LEFT JOIN card USING (id)', '[{name: a.name}?]'],
  // Flattened, this gives {"name":null} for no rows.
  ['SELECT j, count(*) FROM card', 'any'],
]);

shapes('quoting', [
  ['WITH c AS MATERIALIZED (SELECT jsonb_array(1) AS j) SELECT json_array(j) FROM c', '[[integer]]'],
  ['SELECT json_array((SELECT j FROM card))', '[quoted {name: a.name}?]'],
  ['SELECT json_array(json((SELECT j FROM card)))', '[{name: a.name}?]'],
  ['SELECT json_array(max(json_array(id))) FROM a GROUP BY note', '[[a.id]]'],
  ['SELECT json_array(lag(json_array(id)) OVER ()) FROM a', '[quoted [a.id]?]'],
  ['SELECT json_group_array(json_array(id)) OVER () FROM a', 'array of [a.id]'],
  ['SELECT json_array(json_group_array(id)), rank() OVER () FROM a', '[maybe array of a.id]'],
  ['SELECT json_array(json_array(n)) FROM indexed_calls', '[maybe [indexed_calls.n]]'],
  ["SELECT json_array(json_object('n', n)) FROM indexed_calls", '[{n: indexed_calls.n}]'],
  ['SELECT json_array(live, kept) FROM (SELECT * FROM a)', '[maybe any, quoted any]'],
  ['DELETE FROM a RETURNING json_array(kept, json_array(name))', '[maybe any, [a.name]]'],
]);

shapes('recursion', [
  ['WITH r(j) AS (SELECT json_array(id) FROM a UNION SELECT j FROM r) SELECT j FROM r', '[a.id]'],
  ['WITH r(j) AS (SELECT json_array() UNION SELECT json_array(json(j)) FROM r) SELECT j FROM r', 'any'],
  [
    "WITH r(j) AS (SELECT json_object('up', NULL) UNION SELECT json_object('up', json(j)) FROM r) SELECT j FROM r",
    '{up: {up: {up: any?}?}?}',
  ],
]);

test('a part has the fields of a result column, and is frozen', () => {
  const db = memory(SCHEMA);
  const [plain, { json }] = db.describe("SELECT state, json_object('state', state) FROM a").columns;
  const { name, from, rowKey, ...shared } = plain;
  expect(json).toEqual({ kind: 'object', fields: [{ name: 'state', value: { ...shared, quoted: 'no' } }] });
  expect(shared).toMatchObject({ values: ['on', 'off'], nullable: true, typesGuaranteed: false });
  expectPlainAndFrozen(db.describe('SELECT json_group_array(json_array(j, json(name))) FROM card, a'));
});

test('a part has its own sources, even one that takes several passes of a recursion to reach', () => {
  const { json } =
    columnOf(`WITH r(x, y, z) AS (SELECT json_array(a.name, 1), json_array(a.note, 1), json_array(title, 1)
    FROM a, b UNION SELECT y, z, x FROM r) SELECT x FROM r`);
  expect(json.items.map((item) => namesOf(item).sort())).toEqual([['a.name', 'a.note', 'b.title'], []]);
});

test.each([
  ["SELECT json_array(value, atom) FROM json_each('[[1]]')", [true, false]],
  ["UPDATE a SET note = json('[]'), name = 'x' RETURNING json_array(note, name)", [true, false]],
  ["INSERT INTO b(title) VALUES ('x') RETURNING json_array(tags, title)", [true, false]],
  [
    `INSERT INTO a(name, seen) VALUES ('x', 0) ON CONFLICT (id) DO UPDATE SET note = json('[]')
     RETURNING json_array(note, name)`,
    [true, false],
  ],
])('text that can arrive as any JSON has blob among its types: %s', (sql, expected) => {
  expect(columnOf(sql).json.items.map(({ types }) => types.includes('blob'))).toEqual(expected);
});

test('a real that an older SQLite would round is not listed', () => {
  const { items } = columnOf('SELECT json_array(0.5, 0.1234567890123456)').json;
  expect(items.map(({ values }) => values)).toEqual([[0.5], null]);
});

test('a function that the application declares in place of a constructor has no shape', () => {
  const db = memory('', { functions: { json_array: {} } });
  expect(db.describe('SELECT json_array(1)').columns[0].json).toBeNull();
});

test.each([
  ['min(at)', 'DATETIME'],
  ['max(at, seen)', 'DATETIME'],
  ['coalesce(at, seen)', 'DATETIME'],
  ['coalesce(at, NULL)', 'DATETIME'],
  ["nullif(at, '')", 'DATETIME'],
  ['CASE WHEN note THEN at END', 'DATETIME'],
  ['iif(note, NULL, seen)', 'DATETIME'],
  ['lag(at, 1, seen) OVER ()', 'DATETIME'],
  ['first_value(at) OVER ()', 'DATETIME'],
  ['(SELECT NULL UNION SELECT max(day) FROM b)', 'DATE'],
  ['coalesce(at, day)', undefined],
  ["coalesce(at, 'never')", undefined],
  ['max(at, ?)', undefined],
  ['lag(at, 1, 0) OVER ()', undefined],
  ['sum(at)', undefined],
  ['+at', undefined],
  ['NULL', undefined],
])('the declared type of %s is %s', (expression, declared) => {
  expect(columnOf(`SELECT ${expression} FROM a, b`).declaredType?.text).toBe(declared);
});
