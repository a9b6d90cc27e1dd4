import { diffSchemas } from 'sqlite-origin/diff';
import { migrate } from 'sqlite-origin/migrate';
import { expect, test, vi } from 'vitest';
import { databaseFile, failure, memory, opened } from '../../support/databases';
import { fixture, tempFolder } from '../../support/files';
import { A, B, C, historyOf, migrated, next, numbered, refusal } from './support';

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
  ['CREATE TABLE Schema_Migrations(name TEXT PRIMARY KEY, checksum TEXT, applied_at TEXT)', 'another tool'],
  [fixture('history-format-1.sql').replace('format_1', 'format_2'), 'later version'],
])('a history table that is not ours is refused: %#', (sql, reason) => {
  const error = refusal(memory(sql), [A]);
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
  'CREATE TABLE u(a); /* sly */ commit; SELECT nope',
  'CREATE TABLE u(a); END TRANSACTION',
  'PRAGMA main.journal_mode = WAL',
  'ROLLBACK; CREATE TABLE u(a)',
  'CREATE TEMP TRIGGER g AFTER INSERT ON t BEGIN SELECT CASE WHEN 1 THEN 2 END; END; COMMIT',
  'DELETE FROM t; CREATE VIRTUAL TABLE z USING fts4(a;CREATE TRIGGER); COMMIT; SELECT nope',
  'BEGIN; CREATE TABLE u(a); COMMIT; CREATE TABLE v(a)',
  'BEGIN; CREATE TABLE u(a)',
  'CREATE TABLE u(a); BEGIN; COMMIT',
  'PRAGMA hard_heap_limit = 1000',
  'CREATE TABLE u(a);\n--- Down\nDROP TABLE t;',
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

test("one migration's settings and temp tables do not reach the next", () => {
  const first = {
    name: '1.sql',
    sql: 'CREATE TABLE t(a); CREATE VIEW v AS SELECT a FROM t; PRAGMA legacy_alter_table = ON; CREATE TEMP TABLE t(b)',
  };
  expect(migrated(first, next('ALTER TABLE t RENAME TO u')).describe('SELECT a FROM v').columns[0].origin.table).toBe(
    'u',
  );
});

test('a list is run as it is summed, with its line ends made LF', () => {
  expect(migrated({ name: '1.sql', sql: '-- first\rCREATE TABLE t(a);\r' }).hasTable('t')).toBe(true);
});

test.each([
  'BEGIN; CREATE TABLE u(a); COMMIT',
  '-- note\nPRAGMA foreign_keys = OFF;\nBEGIN IMMEDIATE TRANSACTION;\nCREATE TABLE u(a);\nEND;\nPRAGMA foreign_keys = ON;',
])('%j is applied, in the transaction of its record', (sql) => {
  expect(migrated(A, next(sql)).hasTable('u')).toBe(true);
  expect(refusal(migrated(A), [A, next(sql.replace('u(a);', 'u(a); SELECT nope;'))]).message).toContain('nope');
});

test('a PRAGMA ends with its file', () => {
  const db = migrated(
    ...numbered(
      "CREATE TABLE t(a); INSERT INTO t VALUES ('Keep me'), ('other'); PRAGMA case_sensitive_like = ON",
      "DELETE FROM t WHERE a NOT LIKE 'keep%'",
    ),
  );
  expect(db.query('SELECT a FROM t').rows).toEqual([['Keep me']]);
});

test('an ATTACH ends with its file, also one that fails', () => {
  const attach = "ATTACH ':memory:' AS side; CREATE TABLE side.s(a);";
  const db = memory();
  expect(failure(() => migrate(db, numbered(attach, `${attach} SELECT nope`))).message).toMatch(/^2.sql.*nope/);
  expect(db.databases().map(({ name }) => name)).toEqual(['main']);
});

test.each([
  [{ dryrun: true }, /dryRun/],
  [{ dry_run: true }, /dryRun/],
  [{ onprogress() {} }, /onProgress/],
  [{ onProgress: 5 }, /onProgress must be a function/],
  [{ onWarning: 'log' }, /onWarning must be a function/],
  [{ ignore: 'a*' }, /ignore must be an array/],
  [{ collations: 'fold' }, /collations/],
])('the options %j are refused before anything runs', (options, message) => {
  const db = memory();
  expect(() => migrate(db, [A], options)).toThrow(
    expect.objectContaining({ name: 'TypeError', message: expect.stringMatching(message) }),
  );
  expect(db.schema().tables).toEqual([]);
});

test('an option of some other call is ignored', () => {
  expect(migrate(memory(), [A], { verbose: true }).applied).toEqual([A.name]);
});

test('a change to the history between two migrations is seen', () => {
  const db = memory();
  const onProgress = (_, name) => name === A.name && migrate(db, [A, B]);
  expect(migrate(db, [A, B, C], { onProgress }).applied).toEqual([A.name, C.name]);
});

test("a migration may make another runner's schema_migrations", () => {
  const all = numbered(
    'CREATE TABLE IF NOT EXISTS schema_migrations(version); INSERT INTO schema_migrations VALUES (1)',
  );
  const db = migrated(...all);
  expect([migrate(db, all).applied, db.query('SELECT * FROM schema_migrations').rows]).toEqual([[], [[1]]]);
});

test('a setting of the file is passed over where the database already has it', () => {
  const db = opened(databaseFile('PRAGMA journal_mode = WAL'), { write: true });
  const sql = 'PRAGMA journal_mode = wal; PRAGMA synchronous = NORMAL; PRAGMA auto_vacuum = NONE; CREATE TABLE t(a)';
  expect(migrate(db, numbered(sql)).applied).toEqual(['1.sql']);
});

test('a switch to WAL mode in the first migration is passed over, with a warning', () => {
  const db = opened(databaseFile(''), { write: true });
  const { warnings } = migrate(db, numbered("-- set-up\npragma journal_mode = 'WAL';\nCREATE TABLE t(a)"));
  expect(warnings).toEqual([expect.stringMatching(/^1\.sql: PRAGMA journal_mode = WAL is passed over/)]);
  expect([db.hasTable('t'), db.query('PRAGMA journal_mode').rows]).toEqual([true, [['delete']]]);
  expect(refusal(memory(), numbered('PRAGMA journal_mode = OFF')).code).toBe('MIGRATION_INVALID');
});

test('a comment does not move the history to its other name', () => {
  const db = migrated(...numbered('-- CREATE TABLE schema_migrations is left to the runner\nCREATE TABLE t(a)'));
  expect(historyOf(db)).toEqual(['1.sql']);
});
