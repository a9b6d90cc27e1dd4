import { migrate } from 'sqlite-origin/migrate';
import { describe, expect, test } from 'vitest';
import { memory } from '../../support/databases';
import { fixture, fixturePath } from '../../support/files';
import { A, B, C, historyOf, next, numbered, refusal } from './support';

describe('a database with tables but no history', () => {
  const legacy = () => memory('create table "T" (A, b); INSERT INTO t VALUES (1, 2)');
  const SEED = { name: '3_seed.sql', sql: 'INSERT INTO t VALUES (3, 4)' };

  test('is refused, with the advice to adopt', () => {
    expect(refusal(legacy(), [A, B])).toMatchObject({
      code: 'HISTORY_MISSING',
      message: expect.stringContaining('--adopt'),
    });
  });

  test('is adopted at the migration whose schema it has', () => {
    const db = legacy();
    const expected = { adopted: [A.name, B.name], applied: [C.name] };
    expect(migrate(db, [A, B, C], { adopt: true, dryRun: true })).toEqual(expected);
    expect(migrate(db, [A, B, C], { adopt: true })).toEqual(expected);
    expect([historyOf(db), db.query('SELECT * FROM t').rows]).toEqual([[A.name, B.name, C.name], [[1, 2, null]]]);
  });

  test('that matches none is shown the closest difference', () => {
    const error = refusal(memory('CREATE TABLE t(a, b, stray)'), [A, B, C], { adopt: true });
    expect(error).toMatchObject({
      code: 'ADOPT_NO_MATCH',
      migrations: [B.name],
      message: expect.stringMatching(/2_b\.sql.*\n {2}\+ column t\.stray$/),
    });
  });

  test('that matches several is asked which, and the answer is checked', () => {
    const all = [A, B, SEED, C];
    expect(refusal(legacy(), all, { adopt: true })).toMatchObject({
      code: 'ADOPT_AMBIGUOUS',
      migrations: [B.name, SEED.name],
    });
    for (const adopt of [A.name, 'nope.sql']) expect(refusal(legacy(), all, { adopt }).code).toBe('ADOPT_NO_MATCH');
    expect(migrate(legacy(), all, { adopt: B.name }).applied).toEqual([SEED.name, C.name]);
    expect(migrate(legacy(), all, { adopt: SEED.name }).applied).toEqual([C.name]);
  });
});

test('naming the last migration adopts a database whose next one needs its rows', () => {
  const needsRows = next('CREATE TABLE u(a NOT NULL); INSERT INTO u VALUES ((SELECT a FROM t))');
  const db = memory(`${A.sql} INSERT INTO t VALUES (1)`);
  expect(refusal(db, [A, needsRows], { adopt: true }).message).toMatch(/in the replay.*--adopt-at/);
  expect(migrate(db, [A, needsRows], { adopt: A.name }).applied).toEqual([needsRows.name]);
});

test("another tool's history is passed over, named, and left as it is", () => {
  const db = memory(fixture('projects/other-history-table/left-by-wrangler.sql'));
  expect(migrate(db, fixturePath('projects/other-history-table/migrations'), { adopt: true })).toEqual({
    adopted: ['1_pet.sql'],
    applied: [],
    ignored: [{ name: 'd1_migrations', reason: expect.stringContaining('Wrangler') }],
  });
  expect(db.query('SELECT * FROM d1_migrations').rows).toEqual([[1, '1_pet.sql']]);
});

test.each(['version TEXT PRIMARY KEY', 'file TEXT'])(
  'a database with a schema_migrations(%s) of its own is adopted beside it',
  (columns) => {
    const db = memory(
      `${A.sql} CREATE TABLE schema_migrations(${columns}); INSERT INTO schema_migrations VALUES ('1')`,
    );
    expect(refusal(db, [A, B]).code).toBe('HISTORY_FOREIGN');
    expect(migrate(db, [A, B], { adopt: true })).toMatchObject({ adopted: [A.name], applied: [B.name] });
    expect(migrate(db, [A, B, C])).toEqual({ adopted: [], applied: [C.name] });
    expect(db.query('SELECT * FROM schema_migrations').rows).toEqual([['1']]);
  },
);

test('a pattern passes over a table on either side', () => {
  const all = numbered('CREATE TABLE t(a); CREATE TABLE audit_new(a)', 'CREATE TABLE u(a)');
  const db = memory('CREATE TABLE t(a); CREATE TABLE audit_old(a)');
  expect(refusal(db, all, { adopt: true }).code).toBe('ADOPT_NO_MATCH');
  expect(migrate(db, all, { adopt: true, ignore: ['audit_*'] })).toMatchObject({
    adopted: ['1.sql'],
    applied: ['2.sql'],
  });
});

test('a pattern does not make a database with rows pass for a new one', () => {
  const all = numbered('DROP TABLE IF EXISTS t; CREATE TABLE t(a)', 'ALTER TABLE t ADD b');
  const db = memory('CREATE TABLE t(a); INSERT INTO t VALUES (1)');
  expect(refusal(db, all, { ignore: ['*'] }).code).toBe('HISTORY_MISSING');
  expect(refusal(db, all, { ignore: ['*'], adopt: true }).code).toBe('ADOPT_AMBIGUOUS');
});

test("a database with only a service's tables is new", () => {
  expect(migrate(memory('CREATE TABLE _litestream_seq(id, seq)'), [A]).applied).toEqual([A.name]);
});

const HISTORY = numbered(
  'CREATE TABLE a(x)',
  'CREATE TABLE spare(x)',
  'ALTER TABLE a ADD y',
  'CREATE INDEX i ON a(x)',
  'ALTER TABLE spare RENAME TO b',
  'CREATE VIEW v AS SELECT x FROM a',
  'CREATE TRIGGER g AFTER INSERT ON a BEGIN SELECT 1; END',
  'ALTER TABLE a DROP y',
  'DROP TABLE b; CREATE TABLE b(x NOT NULL)',
  'DROP TABLE b',
  ...Array.from({ length: 10 }, (_, index) => `CREATE TABLE more${index}(x)`),
);

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15])(
  'the schema after migration %i is found, and is the closest',
  (count) => {
    const scripts = HISTORY.slice(0, count).map(({ sql }) => sql);
    expect(migrate(memory(scripts), HISTORY, { adopt: true, dryRun: true }).adopted).toHaveLength(count);
    const error = refusal(memory([...scripts, 'CREATE TABLE stray(x)']), HISTORY, { adopt: true });
    expect([error.migrations, error.differences.length]).toEqual([[`${count}.sql`], 1]);
  },
);

test.each([
  'PRAGMA journal_mode = WAL; CREATE TABLE u(a)',
  'CREATE TABLE u(a); VACUUM',
  'COMMIT; PRAGMA foreign_keys = OFF; BEGIN; CREATE TABLE u(a); COMMIT; PRAGMA foreign_keys = ON; BEGIN',
])('%j can be adopted, though it could not be applied', (sql) => {
  const all = numbered(A.sql, sql, B.sql);
  expect(migrate(memory(`${A.sql} CREATE TABLE u(a)`), all, { adopt: true })).toEqual({
    adopted: ['1.sql', '2.sql'],
    applied: ['3.sql'],
  });
});
