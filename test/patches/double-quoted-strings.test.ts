import { describe, expect, test } from 'vitest';
import { failure, memory } from '../support/databases';

const stored = (db) => db.query('SELECT sql FROM sqlite_master UNION ALL SELECT sql FROM sqlite_temp_master').rows;
const TABLE = 'CREATE TABLE "t"("a", "b"); INSERT INTO t VALUES (1, 2); CREATE TABLE log(x);';
const DROP = 'ALTER TABLE "t" DROP COLUMN "b"';

const IN_TABLES = [
  `${TABLE} CREATE INDEX i ON "t"("b")`,
  `${TABLE} CREATE UNIQUE INDEX i ON "t"("a", lower("b"))`,
  `${TABLE} CREATE INDEX i ON "t"("a") WHERE "b" > 0`,
  'CREATE TABLE t("a" CHECK ("a" < "b"), "b")',
  'CREATE TABLE t("a", "b", CHECK ("b" > 0))',
  'CREATE TABLE t("a", "b", "c" AS ("b" * 2))',
  'CREATE TEMP TABLE t("a", "b", "c" AS ("b" * 2) STORED)',
];
const IN_VIEWS_AND_TRIGGERS = ['', 'TEMP'].flatMap((temp) => [
  `${TABLE} CREATE ${temp} VIEW v AS SELECT "b" FROM t`,
  `${TABLE} CREATE VIEW every AS SELECT * FROM t; CREATE ${temp} VIEW v AS SELECT "b" FROM every`,
  `${TABLE} CREATE ${temp} TRIGGER g AFTER INSERT ON log BEGIN DELETE FROM t WHERE "b" <> new.x; END`,
]);

describe('a name that loses its column does not become a string', () => {
  test.each([
    ...[...IN_TABLES, ...IN_VIEWS_AND_TRIGGERS].map((schema) => [schema, false]),
    ...IN_TABLES.map((schema) => [schema, true]),
  ])('%s, with doubleQuotedStrings %s', (schema, doubleQuotedStrings) => {
    const db = memory(schema, { doubleQuotedStrings });
    const before = stored(db);
    expect(failure(() => db.exec(DROP)).message).toContain('after drop column: no such column: "b"');
    expect(stored(db)).toEqual(before);
    expect(db.query('PRAGMA integrity_check').rows).toEqual([['ok']]);
  });

  test('nor when the column is renamed', () => {
    const db = memory(`${TABLE} CREATE VIEW v AS SELECT "b" FROM (SELECT * FROM t)`);
    expect(failure(() => db.exec('ALTER TABLE t RENAME b TO c')).message).toContain('no such column: "b"');
  });
});

describe('an old schema', () => {
  const LEGACY = `CREATE TABLE t(a DEFAULT "x" CHECK (a <> "bad"), spare); CREATE INDEX i ON t(a) WHERE a <> "";
    CREATE VIEW v AS SELECT "seen" FROM t JOIN t u ON "on" <> t.a;
    CREATE TEMP VIEW w AS WITH c AS (SELECT "temp") SELECT * FROM c;
    CREATE TRIGGER g AFTER INSERT ON t BEGIN UPDATE t SET a = "fired"; END;`;

  test.each([
    '',
    'VACUUM',
    'ALTER TABLE t RENAME a TO b',
    'ALTER TABLE t DROP spare',
    'ALTER TABLE t RENAME TO n; ALTER TABLE n RENAME TO t',
  ])('keeps its strings through "%s"', (change) => {
    const db = memory(`${LEGACY} ${change}; INSERT INTO t DEFAULT VALUES`);
    const [row] = db.query('SELECT * FROM v, w, t').rows;
    expect(row.slice(0, 3)).toEqual(['seen', 'temp', 'fired']);
  });

  test('keeps them after a refused change', () => {
    const db = memory(`${LEGACY} CREATE VIEW spares AS SELECT "spare" FROM t`);
    failure(() => db.exec('ALTER TABLE t DROP spare'));
    expect(db.describe('SELECT * FROM v').columns).toHaveLength(1);
  });

  test.each([
    'SELECT "typo" FROM v',
    'WITH c AS (SELECT "typo") SELECT * FROM c',
    'UPDATE t SET a = "typo"',
    'CREATE TABLE n AS SELECT "typo" FROM t',
    'CREATE TEMP TABLE n AS SELECT * FROM v WHERE EXISTS (SELECT "typo")',
    'ALTER TABLE t ADD CHECK ("typo" > 0)',
  ])('does not excuse %s, which needs the option', (sql) => {
    expect(failure(() => memory(LEGACY).exec(sql)).message).toContain('no such column: "typo"');
    expect(() => memory(LEGACY, { doubleQuotedStrings: true }).exec(sql)).not.toThrow();
  });
});
