import { describe, expect, test } from 'vitest';
import { notationOf, parseCases, typesNotation } from '../../support/cases';
import { LEAGUE, memory } from '../../support/databases';
import { fixture } from '../../support/files';

const cases = parseCases(`${fixture('describe.txt').split('\n----\n')[1]}\n${fixture('describe-more.txt')}`);

test.each(cases)('$sql', ({ sql, expected }) => {
  expect(memory(LEAGUE).describe(sql).columns.map(notationOf)).toEqual(expected);
});

describe('from', () => {
  test.each([
    ['SELECT a.name, b.name, upper(a.name) FROM player a JOIN player b ON b.id = a.coach_id', ['a', 'b', null]],
    ['SELECT name, name COLLATE BINARY FROM TEAM', ['team', 'team']],
    ['SELECT team FROM roster', ['roster']],
    ['WITH c AS (SELECT 1 AS x) SELECT * FROM c, (SELECT 2) s, (SELECT id FROM team)', ['c', 's', null]],
    ['SELECT t.id, handle FROM player LEFT JOIN (team t JOIN fan ON 1) ON 1', ['t', 'fan']],
    ['SELECT (SELECT name FROM team)', [null]],
    ['SELECT id FROM team a UNION SELECT id FROM team b', [null]],
    ['DELETE FROM team RETURNING id', ['team']],
  ])('%s', (sql, expected) => {
    expect(
      memory(LEAGUE)
        .describe(sql)
        .columns.map((column) => column.from),
    ).toEqual(expected);
  });
});

test('a UNION has a declared type only where all its arms share one, or are NULL', () => {
  const { columns } = memory(LEAGUE).describe(
    'SELECT name, city, name FROM team UNION SELECT nick, nick, NULL FROM player',
  );
  expect(columns.map((column) => column.declaredType?.text)).toEqual(['TEXT', undefined, 'TEXT']);
});

describe('typesGuaranteed', () => {
  test.each([
    ['SELECT i, t, rowid, i + 1, i % 2, abs(i), sum(i) FROM exact', [true, true, true, false, true, true, true]],
    [
      'SELECT i, t, rowid, CAST(i AS TEXT), count(*), t || t, max(i) FROM loose',
      [false, false, true, true, true, true, false],
    ],
    ['SELECT i FROM exact UNION ALL SELECT i FROM loose', [false]],
  ])('%s', (sql, expected) => {
    const db = memory('CREATE TABLE exact(i INT, t TEXT) STRICT; CREATE TABLE loose(i INT, t TEXT)');
    expect(db.describe(sql).columns.map((column) => column.typesGuaranteed)).toEqual(expected);
  });
});

test.each([
  ['k INTEGER PRIMARY KEY)', 'i'],
  ['k INT PRIMARY KEY)', 'i?'],
  ['k INTEGER PRIMARY KEY DESC)', 'i?'],
  ['k TEXT PRIMARY KEY) STRICT', 't'],
  ['k TEXT PRIMARY KEY) WITHOUT ROWID', 't'],
  ['k BOOL)', 'i?'],
  ['k [decimal](8, 2))', 'ir?'],
  ['k money)', 'ir?'],
  ['k DATETIME)', 'irt?'],
  ['k TIMESTAMP WITH TIME ZONE)', 'irt?'],
  ['k BOOLEANISH)', 'irtb?'],
  ['k UUID)', 'irtb?'],
  ['k ANY)', 'irtb?'],
  ['k ANY) STRICT', 'irtb?'],
  ['k INTEGER AS (x * 2), x REAL NOT NULL)', 'ir'],
  ['k AS (length(x)), x TEXT NOT NULL)', 'i'],
  ["k INTEGER AS (x ->> 'n'), x TEXT NOT NULL)", 'i?'],
])('a column declared (%s is %s', (declaration, expected) => {
  const [column] = memory(`CREATE TABLE t(${declaration}`).describe('SELECT k FROM t').columns;
  expect(typesNotation(column)).toBe(expected);
});

test('a virtual table is not held to its declaration', () => {
  const db = memory('CREATE VIRTUAL TABLE box USING rtree(id, low, high)');
  const { columns } = db.describe('SELECT id, low, rowid FROM box');
  expect(columns.map(typesNotation)).toEqual(['i?', 'r?', 'i']);
  expect(columns.map((column) => column.typesGuaranteed)).toEqual([false, false, true]);
});

test.each(['fts4', 'fts5'])('a function of a whole %s row has all its columns as sources', (module) => {
  const db = memory(`CREATE VIRTUAL TABLE mail USING ${module}(subject, body)`);
  const call = module === 'fts4' ? 'snippet(mail)' : "highlight(mail, 1, '[', ']')";
  const [column] = db.describe(`SELECT ${call} FROM mail WHERE mail MATCH 'a'`).columns;
  expect(notationOf(column)).toBe('t? <mail.mail,mail.subject,mail.body');
});

test('RETURNING from a view promises nothing of values that no table has checked', () => {
  const db = memory(`${LEAGUE} CREATE TRIGGER add_to INSTEAD OF INSERT ON roster BEGIN SELECT 1; END`);
  const { columns, rows } = db.query('INSERT INTO roster(team) VALUES (?) RETURNING player', ['a']);
  expect(rows).toEqual([[null]]);
  expect(columns.map(notationOf)).toEqual(['irtb? <player.name']);
});

test('declared functions use their signatures, and replace built-in ones', () => {
  const functions = {
    slug: { types: ['text'], nullable: false },
    Mode: { types: ['integer'], aggregate: true },
    length: {},
  };
  const db = memory(LEAGUE, { functions });
  const { columns } = db.describe(
    'SELECT SLUG(nick), mode(goals), mode(goals) OVER (), length(name), name FROM player',
  );
  expect(columns.map(notationOf)).toEqual([
    't <player.nick',
    'i? <player.goals',
    'i? <player.goals',
    'irtb? <player.name',
    't? =player.name',
  ]);
  expect(columns[0].typesGuaranteed).toBe(false);
});

test("a tokenizer table's tokens have the sources of its input", () => {
  const db = memory(`${LEAGUE} CREATE VIRTUAL TABLE words USING fts3tokenize(simple)`);
  const [token] = db.describe('SELECT token FROM team JOIN words ON input = city').columns;
  expect(notationOf(token)).toBe('irtb? =words.token <words.token,words.input,team.city');
});

test("replace() and a window's group_concat() allow for what older versions of SQLite give", () => {
  const { columns } = memory().describe("SELECT replace(0, '', 'x'), replace(0, '0', 'x'), group_concat('') OVER ()");
  expect(columns.map(({ types, nullable }) => [types, nullable])).toEqual([
    [['integer', 'text'], false],
    [['text'], false],
    [['text'], true],
  ]);
});
