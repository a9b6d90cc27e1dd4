import { fromSchema, mirror, open, parseDeclaredType } from 'sqlite-origin';
import { describe, expect, test } from 'vitest';
import { failure, LEAGUE, memory } from '../support/databases';

const STATEMENT_METHODS = ['describe', 'columns', 'query', 'iterate', 'observe'];

describe.each(STATEMENT_METHODS)('%s', (method) => {
  test.each([
    ['', 'the SQL is empty', null],
    [' ; -- nothing\n', 'the SQL is empty', null],
    ["SELECT 'é😀'; /* and */ SELECT 2", 'a second one follows', 'SELECT 2'],
    ['SELECT 1\0; DROP TABLE team', 'contains a NUL', '\0'],
    ["SELECT '😀\ud83d'", 'half of a surrogate pair', "\ud83d'"],
    ["SELECT 'é😀' FROM team WHERE nope", 'no such column: nope', 'nope'],
    ["SELECT 'nope 😀' FROM team JOIN main.nope", 'no such table: main.nope', 'main.nope'],
    ["SELECT '😀' FROM team t JOIN fan ON t.nope", 'no such column: t.nope', 't.nope'],
    ["SELECT '😀' FROM FROM", 'syntax error', 'FROM'],
    ['SELECT (1', 'incomplete input', ''],
  ])('refuses %j', (sql, message, culprit) => {
    const error = failure(() => memory(LEAGUE)[method](sql));
    expect(error.message).toContain(message);
    expect(error).toMatchObject({
      name: 'SqliteError',
      sql,
      offset: culprit === null ? null : sql.lastIndexOf(culprit),
    });
  });

  test('allows semicolons and comments around one statement', () => {
    const result = memory()[method]('; SELECT 1 AS one;; -- done\n/* really');
    expect((result.columns ?? result)[0].name).toBe('one');
  });
});

test("an error in a script has the script's offset, and keeps what ran before it", () => {
  const db = memory(LEAGUE);
  const script = "INSERT INTO team VALUES (1, '😀', NULL);\n-- again\nINSERT INTO team VALUES (1, 'b', NULL)";
  expect(failure(() => db.exec(script))).toMatchObject({
    code: 'SQLITE_CONSTRAINT_PRIMARYKEY',
    sql: script,
    offset: script.lastIndexOf('INSERT'),
  });
  expect(failure(() => db.exec("SELECT '😀'; SELECT nope")).offset).toBe(20);
  expect(db.query('SELECT name FROM team').rows).toEqual([['😀']]);
});

test.each([
  (db) => db.table('team\0x'),
  (db) => db.hasTable('team\0'),
  (db) => db.hasColumn('team', 'id\0'),
  (db) => db.hasIndex('\0'),
  (db) => db.columnMetadata('team', 'id\0'),
  (db) => db.schema({ database: 'main\0' }),
  () => open('a\0.db'),
  () => fromSchema('', { collations: ['a\0'] }),
])('a NUL in a name is refused: %s', (call) => {
  expect(failure(() => call(memory(LEAGUE))).message).toContain('contains a NUL');
});

test.each([
  ...[...STATEMENT_METHODS, 'exec', 'table', 'hasTable', 'hasIndex'].map((method) => (db) => db[method](7)),
  (db) => db.columnMetadata('team'),
  (db) => db.hasColumn('team', null),
  (db) => db.table('team', 'main'),
  (db) => db.schema({ database: 1 }),
  (db) => db.schema({ internal: 'yes' }),
  (db) => db.query('SELECT ?', 1),
  (db) => db.query('SELECT ?', null),
  (db) => db.query('SELECT ?', [undefined]),
  (db) => db.query('SELECT ?', [new Date()]),
  (db) => db.query('SELECT ?', [new Float64Array(1)]),
  (db) => db.query('SELECT :a', new Map([['a', 1]])),
  (db) => db.observe('SELECT 1', [], { limit: -1 }),
  (db) => db.describe.call({}, 'SELECT 1'),
  () => open(7 as never),
  () => open(new URL('https://example.com/a.db')),
  () => open(':memory:', { write: 1 } as never),
  () => open(':memory:', { busyTimeoutMs: 0.5 }),
  () => open(':memory:', { attach: { a: 1 } } as never),
  () => fromSchema([7] as never),
  () => fromSchema(undefined),
  () => fromSchema('', { functions: { f: { types: ['string'] } } } as never),
  () => fromSchema('', { extensions: 'one' } as never),
  () => parseDeclaredType(null),
])('a wrong argument type is a TypeError: %s', (call) => {
  expect(() => call(memory(LEAGUE))).toThrow(TypeError);
});

describe.each([
  ['a database', () => fromSchema(LEAGUE)],
  ['a mirror', () => mirror(() => [{ name: 'team', sql: 'CREATE TABLE team(id)' }])],
])('%s that is closed', (_, make) => {
  test.each([
    ...[...STATEMENT_METHODS, 'exec'].map((method) => [method, ['SELECT id FROM team']]),
    ...['table', 'hasTable', 'hasIndex'].map((method) => [method, ['team']]),
    ...['columnMetadata', 'hasColumn'].map((method) => [method, ['team', 'id']]),
    ...['databases', 'schema', 'inTransaction'].map((method) => [method, []]),
  ] as [string, string[]][])('refuses %s, though it answered before', async (method, args) => {
    const db = await make();
    db[method](...args);
    db[Symbol.dispose]();
    db.close();
    expect(failure(() => db[method](...args)).code).toBe('CLOSED');
  });
});

describe('bytes that are gone', () => {
  const detach = (bytes: Uint8Array) => {
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
    return bytes;
  };
  const shrunk = () => {
    const buffer = new ArrayBuffer(8, { maxByteLength: 8 });
    const bytes = new Uint8Array(buffer, 4, 4);
    buffer.resize(6);
    return bytes;
  };

  test.each([
    ['open', (bytes) => open(bytes)],
    ['query', (bytes) => memory().query('SELECT ?', [bytes])],
    ['iterate', (bytes) => memory().iterate('SELECT :a', { a: bytes })],
    ['observe', (bytes) => memory().observe('SELECT ?', [bytes])],
  ])('are refused by %s, but an empty array is not', (_, use) => {
    for (const bytes of [detach(new Uint8Array(8)), detach(Buffer.alloc(8)), shrunk()])
      expect(() => use(bytes)).toThrow(/has lost its bytes/);
    expect(use(new Uint8Array(0))).toBeDefined();
  });

  test("are refused when a later value's getter takes them", () => {
    const values = {
      a: new Uint8Array(8),
      get b() {
        return detach(this.a).length;
      },
    };
    expect(() => memory().query('SELECT :a, :b', values)).toThrow(/parameter :a has lost its bytes/);
  });
});
