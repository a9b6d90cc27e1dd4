import { open, parseDeclaredType, SqliteError, sqlite, tokenize } from 'sqlite-origin';
import { describe, expect, test } from 'vitest';
import { parseCases } from '../support/cases';
import {
  databaseFile,
  expectPlainAndFrozen,
  failure,
  LEAGUE,
  memory,
  namesOf,
  opened,
  otherDriver,
} from '../support/databases';
import { fixture } from '../support/files';
import { runScript } from '../support/processes';

const originsOf = (db, sql) =>
  db.describe(sql).columns.map(({ origin: o }) => o && `${o.database}.${o.table}.${o.column}`);

test('a descriptor says where each column comes from and how it was declared', () => {
  const sql = 'SELECT id AS team, name FROM team WHERE city = :city';
  const described = memory(LEAGUE).describe(sql);
  const declaredType = { text: 'INTEGER', name: 'INTEGER', size: null, scale: null, affinity: 'integer' };
  const ref = { database: 'main', table: 'team', column: 'id' };
  expect(described).toMatchObject({ sql, readOnly: true });
  expect(described.columns[0]).toEqual({
    name: 'team',
    json: null,
    origin: { ...ref, declaredType, collation: 'BINARY', notNull: false, primaryKey: true, autoincrement: true },
    declaredType,
    from: 'team',
    sources: [ref],
    types: ['integer'],
    typesGuaranteed: true,
    nullable: false,
    rowKey: [{ column: 'id', position: 0 }],
    values: null,
  });
  expect(described.columns[1].origin).toMatchObject({ collation: 'NOCASE', notNull: true, autoincrement: false });
  expect(described.parameters).toMatchObject([
    { index: 1, name: ':city', types: ['text'], nullable: false, values: null },
  ]);
  expectPlainAndFrozen(described);
});

test.each(parseCases(fixture('describe.txt').split('\n----\n')[1]))(
  'columns() agrees with another driver on $sql',
  ({ sql }) => {
    const driver = otherDriver();
    driver.exec(LEAGUE);
    expect(memory(LEAGUE).columns(sql)).toEqual(
      driver
        .prepare(sql)
        .columns()
        .map((column) => ({ ...column })),
    );
  },
);

test('temp and attached tables of one name are told apart', () => {
  const db = memory(`CREATE TABLE t(a); CREATE TEMP TABLE t(b); ATTACH ':memory:' AS "a b"; CREATE TABLE "a b".t(c)`);
  expect(originsOf(db, 'SELECT * FROM t x, main.t y, "a b".t z')).toEqual(['temp.t.b', 'main.t.a', 'a b.t.c']);
});

test.each([
  ['id INTEGER PRIMARY KEY', ['id', 'id', 'id']],
  ['a', ['rowid', 'rowid', 'rowid']],
  ['rowid TEXT', ['rowid', '_rowid_', '_rowid_']],
])('the spellings of the rowid of t(%s) are %j', (columns, expected) => {
  const db = memory(`CREATE TABLE t(${columns})`);
  const described = db.describe('SELECT ROWID, oid, _rowid_ FROM t').columns;
  expect(described.map(({ origin }) => origin.column)).toEqual(expected);
  expect(['ROWID', 'oid', '_rowid_'].map((name) => db.columnMetadata('t', name))).toEqual(
    described.map(({ origin }) => origin),
  );
  expect(described[1]).toMatchObject({
    origin: { primaryKey: true },
    declaredType: { text: 'INTEGER' },
    nullable: false,
  });
});

test('virtual tables and table-valued functions have origins', () => {
  const db = memory('CREATE VIRTUAL TABLE doc USING fts5(body)');
  const sql = "SELECT body, j.value, p.name FROM doc, json_each('[]') j, pragma_table_info('doc') p";
  expect(originsOf(db, sql)).toEqual(['main.doc.body', 'main.json_each.value', 'main.pragma_table_info.name']);
  expect(db.columnMetadata('JSON_EACH', 'Value')).toEqual(db.describe(sql).columns[1].origin);
});

test('a write is described on a read-only file', () => {
  const db = opened(databaseFile(LEAGUE));
  const described = db.describe('INSERT INTO team(name) VALUES (?) RETURNING id');
  expect([described.readOnly, described.columns[0].origin.autoincrement]).toEqual([false, true]);
});

test.each([
  ['PRAGMA table_info(team)', ['cid', 'name', 'type', 'notnull', 'dflt_value', 'pk']],
  ['PRAGMA journal_mode', ['journal_mode']],
  ['EXPLAIN QUERY PLAN SELECT 1, 2, 3, 4', ['id', 'parent', 'notused', 'detail']],
])('%s has named columns, of which nothing is claimed', (sql, names) => {
  const described = memory(LEAGUE).describe(sql);
  expect(namesOf(described)).toEqual(names);
  expect(described.columns.every(({ nullable, types }) => nullable && types.length === 4)).toBe(true);
});

describe('describing changes nothing', () => {
  const stateOf = (db) => [
    db.databases(),
    db.schema(),
    db.inTransaction(),
    ...['foreign_keys', 'query_only', 'cache_size', 'busy_timeout', 'user_version'].map(
      (name) => db.query(`PRAGMA ${name}`).rows,
    ),
    db.query("SELECT 'a' LIKE 'A', count(*) FROM team").rows,
  ];

  test.each([
    'DROP TABLE fan',
    "INSERT INTO team(name) VALUES ('a')",
    'CREATE TEMP TABLE scratch(a)',
    "ATTACH ':memory:' AS other",
    'BEGIN',
    'PRAGMA user_version = 5',
  ])('%s is described', (sql) => {
    const db = memory(LEAGUE);
    const before = stateOf(db);
    expect(db.describe(sql).columns).toEqual([]);
    expect(stateOf(db)).toEqual(before);
  });

  test.each([
    'PRAGMA foreign_keys = OFF',
    'pragma main.CACHE_SIZE(7)',
    '/* hidden */ EXPLAIN PRAGMA query_only = 1',
    'PRAGMA case_sensitive_like = 1',
    'SELECT 1; PRAGMA busy_timeout = 1',
    'PRAGMA busy_timeout = 1; SELECT 1',
  ])('%s is refused', (sql) => {
    const db = memory(LEAGUE);
    const before = stateOf(db);
    for (const method of ['describe', 'columns', 'observe']) {
      expect(failure(() => db[method](sql)).message).toMatch(/PRAGMA that sets a value|second one follows/);
    }
    if (sql.includes(';')) expect(failure(() => db.query(sql)).message).toMatch(/second one follows/);
    expect(stateOf(db)).toEqual(before);
  });
});

describe('columnMetadata', () => {
  test('spells names as the schema does', () => {
    expect(memory(LEAGUE).columnMetadata('TEAM', 'Name', { database: 'MAIN' })).toMatchObject({
      database: 'main',
      table: 'team',
      column: 'name',
      collation: 'NOCASE',
      notNull: true,
    });
  });

  test.each([
    [['nope', 'a'], 'NO_SUCH_TABLE', 'nope'],
    [['team', 'nope'], 'NO_SUCH_COLUMN', 'nope'],
    [['seat', 'rowid'], 'NO_SUCH_COLUMN', 'rowid'],
    [['team', 'id', { database: 'nope' }], 'NO_SUCH_DATABASE', 'nope'],
    [['roster', 'team'], 'NO_SUCH_TABLE', 'roster is a view'],
  ])('%j is %s', (args, code, named) => {
    const error = failure(() => memory(LEAGUE).columnMetadata(...(args as [string, string])));
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(named)]);
  });
});

test.each([
  ['decimal (10, 2)', 'DECIMAL', 10, 2, 'numeric'],
  ['unsigned  big\nint', 'UNSIGNED BIG INT', null, null, 'integer'],
  ['varchar(+0x10)', 'VARCHAR', 16, null, 'text'],
  ['NUMBER(5, /* round */ -2)', 'NUMBER', 5, -2, 'numeric'],
  ['FLOATING POINT', 'FLOATING POINT', null, null, 'integer'],
  ['double precision', 'DOUBLE PRECISION', null, null, 'real'],
  ['ınt', 'ıNT', null, null, 'numeric'],
  ['nvarchar](50', 'NVARCHAR', 50, null, 'text'],
  ['nvarchar] (50', 'NVARCHAR', 50, null, 'text'],
  ['"long é" /* gap */ Blob(+0x10, -1_0)', 'LONG é BLOB', 16, -10, 'blob'],
  ['floating point(1, 2, 3)', 'FLOATING POINT', null, null, 'integer'],
  ['real(1,)', 'REAL', null, null, 'real'],
  ['real(1', 'REAL', null, null, 'real'],
  ['real((1))', 'REAL', null, null, 'real'],
  [' ', '', null, null, 'numeric'],
  ['varchar(max)', 'VARCHAR', null, null, 'text'],
  ['', '', null, null, 'blob'],
])('parseDeclaredType(%j)', (text, name, size, scale, affinity) => {
  expect(parseDeclaredType(text)).toEqual({ text, name, size, scale, affinity });
});

test('tokenize gives kinds, values and string indexes', () => {
  const tokens = tokenize(`select '😀''s' /* no */ "a""b",:p -- nor this`);
  expect(tokens.map(({ kind, value, start, end }) => [kind, value, start, end])).toEqual([
    ['keyword', 'select', 0, 6],
    ['string', "😀's", 7, 14],
    ['name', 'a"b', 24, 30],
    ['operator', ',', 30, 31],
    ['parameter', ':p', 31, 33],
  ]);
});

test('sqlite describes the bundled library', () => {
  expect(sqlite.version).toBe(memory().query('SELECT sqlite_version()').rows[0][0]);
  expect(sqlite.compileOptions).toContain('ENABLE_COLUMN_METADATA');
  expectPlainAndFrozen(sqlite);
});

test('require and import give one instance', () => {
  const script = `import('sqlite-origin').then(({ open, SqliteError }) => {
    const required = require('sqlite-origin');
    console.log(open === required.open && SqliteError === required.SqliteError);
  })`;
  expect(runScript(script).stdout).toBe('true');
});

test('the build keeps the names that users and stack traces show', () => {
  expect([SqliteError.name, open.name, memory().constructor.name]).toEqual(['SqliteError', 'open', 'OpenDatabase']);
  expect(failure(() => open('')).stack).toMatch(/\n {4}at inContext \(.*dist.lib.index\.js/);
});
