import { migrate } from 'sqlite-origin/migrate';
import { expect, test } from 'vitest';
import { memory } from '../../support/databases';
import { historyOf, migrated, numbered, refusal } from './support';

const TABLES = 'CREATE TABLE t(a, b, c); INSERT INTO t VALUES (1, 2, 3); CREATE TABLE log(x);';
const TRIGGER = 'CREATE TRIGGER g AFTER INSERT ON log BEGIN DELETE FROM t WHERE "b" <> new.x; END;';
const READERS = [
  TRIGGER,
  'CREATE TRIGGER g AFTER INSERT ON log WHEN EXISTS (SELECT 1 FROM t WHERE "B") BEGIN SELECT 1; END',
  `CREATE VIEW v AS SELECT "b", 'b' FROM t`,
  'CREATE VIEW every AS SELECT * FROM t; CREATE VIEW v AS SELECT "b" FROM every',
];
const REMAKE = 'DROP TABLE t; CREATE TABLE t(a);';
const LEGACY = 'PRAGMA legacy_alter_table = ON;';
const LOSSES = [
  REMAKE,
  `${LEGACY} CREATE TABLE n AS SELECT a FROM t; DROP TABLE t; ALTER TABLE n RENAME TO t`,
  `${LEGACY} ALTER TABLE t RENAME TO old; CREATE VIEW t AS SELECT a FROM old`,
  `${LEGACY} ALTER TABLE t DROP b`,
  'DROP TABLE t; CREATE TABLE t(a, c); ALTER TABLE t DROP c',
];
const warningsOf = (...scripts: string[]) => migrate(memory(), numbered(...scripts)).warnings ?? [];

test.each(READERS.flatMap((reader) => LOSSES.map((loss) => [reader, loss])))(
  '%s does not lose its column to %s',
  (reader, loss) => {
    const error = refusal(migrated(...numbered(TABLES + reader)), numbered(TABLES + reader, loss));
    expect([error.code, error.migrations]).toEqual(['MIGRATION_DEPENDENTS', ['2.sql']]);
    expect(error.message).toMatch(/^2\.sql: rolled back, as "b" in the \w+ [gv] no longer names a column/i);
  },
);

test('nor to a DROP COLUMN that doubleQuotedStrings lets through', () => {
  const db = memory('', { doubleQuotedStrings: true });
  expect(() => migrate(db, numbered(TABLES + TRIGGER, 'ALTER TABLE t DROP b'))).toThrow('no longer names a column');
});

test('nor when its table comes back in a later file', () => {
  expect(() => warningsOf(TABLES + TRIGGER, 'DROP TABLE t', 'CREATE TABLE t(a)')).toThrow(/^3\.sql: rolled back/);
});

test('where an earlier run dropped the table, the word may always have been a string, so it has a warning', () => {
  const files = numbered(TABLES + TRIGGER, 'DROP TABLE t', 'CREATE TABLE t(a)');
  expect(migrate(migrated(...files.slice(0, 2)), files).warnings).toEqual([
    '3.sql: "b" in the trigger g names no column, and is read as a string',
  ]);
});

test.each([TRIGGER.replace('log', 't').replace('.x', '.a'), 'CREATE UNIQUE INDEX i ON t("b");'])(
  'nor does %s, when a rebuild makes it again as it was',
  (object) => expect(() => warningsOf(TABLES + object, REMAKE + object)).toThrow('no longer names a column'),
);

test.each(['DROP TRIGGER g', 'ALTER TABLE t ADD b', `DROP TRIGGER g; ${TRIGGER.replace('"b"', "'b'")}`])(
  'a later file may mend it with %s',
  (mend) => {
    expect(historyOf(migrated(...numbered(TABLES + TRIGGER, REMAKE, 'CREATE TABLE z(z)', mend)))).toHaveLength(4);
    expect(() => warningsOf(TABLES + TRIGGER, REMAKE, 'CREATE TABLE z(z)')).toThrow(/^2\.sql: rolled back/);
  },
);

test('a definition that is written anew may mean the string, so it has a warning', () => {
  expect(
    warningsOf('CREATE TABLE t(a, b, CHECK (a < "b"))', 'DROP TABLE t; CREATE TABLE t(a, CHECK (a < "b"))'),
  ).toEqual(['2.sql: "b" in the table t no longer names a column, and is read as a string']);
});

test.each([
  ['CREATE VIEW v AS SELECT "b", "text" FROM t', 'DROP TABLE t; CREATE TABLE t(b)'],
  [`CREATE VIEW v AS SELECT "b", 'b', "text" FROM t`, 'ALTER TABLE t RENAME b TO d'],
  ['CREATE VIEW v AS SELECT "b" FROM t UNION SELECT "b" FROM log', 'ALTER TABLE t DROP c'],
  ['CREATE TABLE u("active" CHECK ("active" < 2))', 'DROP TABLE u; CREATE TABLE u(state DEFAULT "active")'],
  ['CREATE TABLE u("a", "b" CHECK ("b" > 0))', `ALTER TABLE u ADD kind CHECK (kind IN ('a', 'b'))`],
  ['CREATE TABLE u("a", "b")', `ALTER TABLE u DROP b; ALTER TABLE u ADD kind CHECK (kind IN ('a', 'b'))`],
])('%s, then %s, loses nothing', (schema, change) => {
  expect(warningsOf(TABLES + schema, change)).toEqual([]);
});
