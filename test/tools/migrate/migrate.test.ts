import { diffSchemas } from 'sqlite-origin/diff';
import { migrate } from 'sqlite-origin/migrate';
import { describe, expect, test, vi } from 'vitest';
import { databaseFile, failure, memory, opened } from '../../support/databases';
import { fixture, tempFolder } from '../../support/files';

const A = { name: '1_a.sql', sql: 'CREATE TABLE t(a);\n' };
const B = { name: '2_b.sql', sql: 'ALTER TABLE t ADD b;\n' };
const C = { name: '10_c.sql', sql: 'ALTER TABLE t ADD c;\n' };
const next = (sql: string) => ({ name: '20_next.sql', sql });

const historyOf = (db) => db.query('SELECT name FROM schema_migrations ORDER BY rowid').rows.flat();
const contentsOf = (db) => db.schema().tables.map(({ name, sql }) => [sql, db.query(`SELECT * FROM ${name}`).rows]);

/** Expects a failure that leaves the database and the connection as they were. */
function refusal(db, migrations, options?) {
  const before = contentsOf(db);
  const error = failure(() => migrate(db, migrations, options));
  expect([contentsOf(db), db.inTransaction(), db.query('PRAGMA foreign_keys').rows]).toEqual([before, false, [[1]]]);
  return error;
}

function migrated(...migrations) {
  const db = memory();
  migrate(db, migrations);
  return db;
}

test('a new database gets every migration, in natural order and once', () => {
  const db = memory();
  const folder = tempFolder({
    [C.name]: C.sql,
    [B.name]: B.sql,
    [A.name]: A.sql,
    '2_b.down.sql': 'DROP TABLE t',
    'README.md': '',
  });
  expect(migrate(db, folder)).toEqual({ adopted: [], applied: [A.name, B.name, C.name] });
  expect(migrate(db, [C, A, B])).toEqual({ adopted: [], applied: [] });
  expect(historyOf(db)).toEqual([A.name, B.name, C.name]);
  expect(diffSchemas(db, memory('CREATE TABLE t(a, b, c)'))).toEqual([]);
});

test('history in format 1 is read, and is what is written', () => {
  const stored = memory(fixture('history-format-1.sql'));
  const fresh = migrated(A);
  const [[name, checksum]] = stored.query('SELECT * FROM schema_migrations').rows;
  expect(fresh.table('schema_migrations')).toEqual(stored.table('schema_migrations'));
  expect(fresh.query('SELECT * FROM schema_migrations').rows).toEqual([
    [name, checksum, expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]{12}Z$/)],
  ]);
  expect(migrate(stored, [A, B]).applied).toEqual([B.name]);
});

test.each([{}, { adopt: true }, { dryRun: true }])(
  'a run with %j is not misled by another that commits while it looks',
  (options) => {
    const path = databaseFile('PRAGMA journal_mode = WAL');
    const [db, rival] = [opened(path, { write: true }), opened(path, { write: true })];
    const hasTable = db.hasTable.bind(db);
    vi.spyOn(db, 'hasTable').mockImplementationOnce((...args) => {
      const answer = hasTable(...args);
      migrate(rival, [A, B]);
      return answer;
    });
    expect(migrate(db, [A, B], options)).toEqual({ adopted: [], applied: options.dryRun ? [A.name, B.name] : [] });
    expect(historyOf(db)).toEqual([A.name, B.name]);
  },
);

test('a dry run lists what is pending and changes nothing', () => {
  const db = memory();
  expect(migrate(db, [A, B], { dryRun: true }).applied).toEqual([A.name, B.name]);
  expect(db.schema().tables).toEqual([]);
});

test('line ends and a BOM are no edit', () => {
  expect(migrate(migrated(A), [{ ...A, sql: `\ufeff${A.sql.replace('\n', '\r\n')}` }, B]).applied).toEqual([B.name]);
});

test.each([
  ['an edited file', [{ ...A, sql: `${A.sql}-- note` }, C], 'MIGRATION_EDITED', A.name],
  ['a missing file', [C], 'MIGRATION_MISSING', A.name],
  ['a new file before an applied one', [A, B, C], 'MIGRATION_OUT_OF_ORDER', B.name],
  ['a file with no number', [A, C, { name: 'seed.sql', sql: '' }], 'MIGRATION_INVALID', 'seed.sql'],
  ['a copy', [A, C, { ...C, name: '10_c2.sql' }], 'MIGRATION_INVALID', '10_c2.sql'],
  ['an undoing', [A, C, { name: '10_c_down.sql', sql: 'DROP TABLE t' }], 'MIGRATION_INVALID', '10_c_down.sql'],
  ['two of one name', [A, C, C], 'MIGRATION_INVALID', C.name],
])('%s is refused by name', (_, migrations, code, name) => {
  const error = refusal(migrated(A, C), [...migrations, next('CREATE TABLE later(a)')]);
  expect(error).toMatchObject({ code, migrations: [name], message: expect.stringContaining(name) });
});

test.each([
  ['CREATE TABLE schema_migrations(version TEXT PRIMARY KEY)', 'another tool'],
  ['CREATE TABLE Schema_Migrations(name TEXT PRIMARY KEY, checksum TEXT, applied_at TEXT)', 'another tool'],
  [fixture('history-format-1.sql').replace('format_1', 'format_2'), 'later version'],
])('a history table that is not ours is refused: %#', (sql, reason) => {
  const error = refusal(memory(sql), [A], { adopt: true });
  expect([error.code, error.message]).toEqual([
    'HISTORY_FOREIGN',
    expect.stringMatching(new RegExp(`schema_migrations .*${reason}`, 'i')),
  ]);
});

test('a failure keeps the migrations before it, and nothing of its own', () => {
  const db = memory();
  const error = failure(() => migrate(db, [A, next('INSERT INTO t VALUES (1);\nALTER TABLE t ADD b; SELECT nope')]));
  expect(error.message).toBe('20_next.sql:2:29: no such column: nope');
  expect([historyOf(db), db.query('SELECT * FROM t').rows, db.hasColumn('t', 'b')]).toEqual([[A.name], [], false]);
});

test.each([
  'BEGIN; CREATE TABLE u(a); COMMIT',
  'CREATE TABLE u(a); /* sly */ commit; SELECT nope',
  'CREATE TABLE u(a); END TRANSACTION',
  '-- Up\nCREATE TABLE u(a);\n-- Down\nDROP TABLE t;',
  'PRAGMA main.journal_mode = WAL',
  'ROLLBACK; CREATE TABLE u(a)',
  'CREATE TEMP TRIGGER g AFTER INSERT ON t BEGIN SELECT CASE WHEN 1 THEN 2 END; END; COMMIT',
  '-- migrate:up\nCREATE TABLE u(a);\n-- migrate:down\nDROP TABLE u; DROP TABLE t;',
])('%j is refused before anything is applied', (sql) => {
  expect(refusal(migrated(A), [A, B, next(sql)])).toMatchObject({
    code: 'MIGRATION_INVALID',
    migrations: ['20_next.sql'],
  });
});

test.each([
  "CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT 1; SELECT RAISE(ROLLBACK, 'no'); END; -- COMMIT",
  "INSERT INTO t VALUES ('; COMMIT;'); CREATE TABLE u(begin, end)",
  'SAVEPOINT s; DROP TABLE t; ROLLBACK TO s; RELEASE s',
])('%j is no transaction of its own', (sql) => {
  expect(migrate(migrated(A), [A, next(sql)]).applied).toEqual(['20_next.sql']);
});

test.each(['DROP TABLE schema_migrations', 'DELETE FROM schema_migrations'])('a migration cannot %s', (sql) => {
  expect(refusal(migrated(A), [A, next(sql)]).message).toContain('cannot change schema_migrations');
});

test("it does not take over the caller's transaction", () => {
  const db = memory('BEGIN; CREATE TABLE mine(a)');
  expect(failure(() => migrate(db, [A])).message).toContain('inside a transaction');
  expect([db.inTransaction(), db.hasTable('mine')]).toEqual([true, true]);
});

describe.each(['', 'WITHOUT ROWID'])('foreign keys from a table %s', (option) => {
  const child = (name) =>
    `CREATE TABLE ${name}(id INT PRIMARY KEY, parent_id REFERENCES parent ON DELETE CASCADE) ${option};`;
  const FAMILY = {
    name: '1.sql',
    sql: `CREATE TABLE parent(id INTEGER PRIMARY KEY); ${child('child')} INSERT INTO parent VALUES (1); INSERT INTO child VALUES (5, 1);`,
  };
  const withOrphan = () => {
    const db = migrated(FAMILY);
    db.exec('PRAGMA foreign_keys = OFF; INSERT INTO child VALUES (4, 99); PRAGMA foreign_keys = ON');
    return db;
  };

  test('a rebuild of the parent does not cascade', () => {
    const db = migrated(FAMILY);
    const rebuild = `PRAGMA foreign_keys = ON; CREATE TABLE fresh(id INTEGER PRIMARY KEY, more); INSERT INTO fresh SELECT id, 0 FROM parent;
      DROP TABLE parent; ALTER TABLE fresh RENAME TO parent`;
    migrate(db, [FAMILY, next(rebuild)]);
    expect([db.query('SELECT * FROM child').rows, db.query('PRAGMA foreign_keys').rows]).toEqual([[[5, 1]], [[1]]]);
  });

  test.each([
    ['DELETE FROM parent', '(1) has no row in parent'],
    ['DROP TABLE parent', '(1) has no row in parent'],
    ['INSERT INTO child VALUES (6, 99)', '(99) has no row in parent'],
    ['UPDATE child SET parent_id = 98 WHERE id = 4', '(98) has no row in parent'],
    ['CREATE TABLE u(a REFERENCES child(parent_id))', 'foreign key mismatch'],
  ])('%s is rolled back', (sql, reason) => {
    expect(refusal(withOrphan(), [FAMILY, next(sql)])).toMatchObject({
      code: 'MIGRATION_FOREIGN_KEYS',
      message: expect.stringContaining(reason),
    });
  });

  test.each([
    'ALTER TABLE child RENAME TO kid; ALTER TABLE parent RENAME TO elder',
    `${child('fresh')} INSERT INTO fresh SELECT * FROM child ORDER BY id; DROP TABLE child; ALTER TABLE fresh RENAME TO child`,
    'ALTER TABLE child ADD friend REFERENCES child',
  ])('an old violation does not stop %s', (sql) => {
    expect(migrate(withOrphan(), [FAMILY, next(sql)]).applied).toEqual(['20_next.sql']);
  });
});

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

test("one migration's settings and temp tables do not reach the next", () => {
  const first = {
    name: '1.sql',
    sql: 'CREATE TABLE t(a); CREATE VIEW v AS SELECT a FROM t; PRAGMA legacy_alter_table = ON; CREATE TEMP TABLE t(b)',
  };
  expect(migrated(first, next('ALTER TABLE t RENAME TO u')).describe('SELECT a FROM v').columns[0].origin.table).toBe(
    'u',
  );
});

test('a rebuild that takes a foreign key along to the old table is rolled back', () => {
  const first = { name: '1.sql', sql: 'CREATE TABLE p(id INTEGER PRIMARY KEY); CREATE TABLE c(p REFERENCES p)' };
  const rebuild = next('ALTER TABLE p RENAME TO old; CREATE TABLE p(id INTEGER PRIMARY KEY, more); DROP TABLE old');
  expect(refusal(migrated(first), [first, rebuild]).message).toContain('c (p) now refers to old, which is gone');
});

test('a list is run as it is summed, with its line ends made LF', () => {
  expect(migrated({ name: '1.sql', sql: '-- first\rCREATE TABLE t(a);\r' }).hasTable('t')).toBe(true);
});

test('a numbered subfolder is not skipped in silence', () => {
  expect(refusal(memory(), tempFolder({ [A.name]: A.sql, '2_b/up.sql': B.sql })).message).toMatch(
    /^2_b.up\.sql would be skipped/,
  );
});

test('naming the last migration adopts a database whose next one needs its rows', () => {
  const needsRows = next('CREATE TABLE u(a NOT NULL); INSERT INTO u VALUES ((SELECT a FROM t))');
  const db = memory(`${A.sql} INSERT INTO t VALUES (1)`);
  expect(refusal(db, [A, needsRows], { adopt: true }).message).toMatch(/in the replay.*--adopt-at/);
  expect(migrate(db, [A, needsRows], { adopt: A.name }).applied).toEqual([needsRows.name]);
});
