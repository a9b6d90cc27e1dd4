import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { expectPlainAndFrozen, failure, LEAGUE, memory, opened, otherDriver } from '../../support/databases';
import { fixture, sample } from '../../support/files';
import { asScraped, scraped } from '../../support/pragmas';

const catalog = () => memory(fixture('catalog.sql'));
const columnNames = (table) => table.columns.map(({ column }) => column);
const tableNames = (schema) => schema.tables.map(({ name }) => name);

describe('the comments of catalog.sql', () => {
  test('keys that are rowid aliases, AUTOINCREMENT or nullable', () => {
    const db = catalog();
    const having = (flag) => [...'abcde'].filter((letter) => db.table(`key_${letter}`).columns[0][flag]).join('');
    expect(['rowidAlias', 'autoincrement', 'nullable'].map(having)).toEqual(['ab', 'b', 'cd']);
  });

  test('generated columns', () => {
    expect(
      catalog()
        .table('tile')
        .columns.map((column) => [column.generated, column.default]),
    ).toEqual([
      [null, null],
      [{ sql: 'side * side', stored: true }, null],
      [{ sql: '4 * side', stored: false }, null],
    ]);
  });

  test('checks, but not those in comments and strings', () => {
    expect(catalog().table('oven').checks).toEqual([
      { name: null, sql: expect.stringMatching(/^racks IN \(1, 2\)\s+OR racks > 8$/), column: 'racks' },
      { name: 'warm', sql: 'heat > 0', column: null },
    ]);
  });

  test('named constraints and an implicit foreign key target', () => {
    const db = catalog();
    expect(db.table('seat').primaryKey).toEqual({ name: null, columns: ['aisle', 'num'] });
    expect(db.table('stub')).toMatchObject({
      strict: true,
      indexes: [{ createdBy: 'unique', constraintName: 'one each', unique: true }],
      foreignKeys: [
        {
          name: 'sits in',
          columns: ['a', 'n'],
          references: { table: 'seat', columns: ['aisle', 'num'] },
          onUpdate: 'no action',
          onDelete: 'cascade',
          deferred: true,
        },
      ],
    });
  });

  test('a partial index on an expression', () => {
    expect(catalog().table('coin').indexes).toEqual([
      {
        name: 'coin_key',
        createdBy: 'index',
        constraintName: null,
        unique: true,
        keys: [
          { column: null, expression: 'substr(mint, 1, 2)', descending: false, collation: 'NOCASE' },
          { column: 'year', expression: null, descending: true, collation: 'BINARY' },
        ],
        where: 'sold = 0',
      },
    ]);
  });

  test('defaults', () => {
    expect(
      catalog()
        .table('pass')
        .columns.map((column) => column.default),
    ).toStrictEqual([
      { sql: 'current_date' },
      { sql: '(2 + 3)' },
      { sql: "'current_date'", value: 'current_date' },
      { sql: '"gold"', value: 'gold' },
      { sql: "'it''s'", value: "it's" },
      { sql: '-1.5', value: -1.5 },
      { sql: 'NULL', value: null },
    ]);
  });

  test('declared types', () => {
    expect(
      catalog()
        .table('gauge')
        .columns.map(({ declaredType }) => declaredType),
    ).toMatchObject([
      { affinity: 'numeric', size: 7, scale: 2 },
      { affinity: 'text', size: 4000 },
      { affinity: 'numeric' },
      { affinity: 'integer' },
      { affinity: 'numeric', name: 'ROAST BEEF', size: 99 },
      null,
    ]);
  });

  test('a virtual table and its shadows', () => {
    const db = catalog();
    const lore = db.table('lore');
    expect(lore).toMatchObject({
      kind: 'virtual',
      module: { name: 'fts5', arguments: ['tale', "tokenize = 'porter ascii'"] },
    });
    expect(lore.columns.map(({ column, hidden }) => [column, hidden])).toEqual([
      ['tale', false],
      ['lore', true],
      ['rank', true],
    ]);
    expect([db.table('lore_data').kind, db.table('lore_notes').kind]).toEqual(['shadow', 'table']);
    expect(tableNames(db.schema()).filter((name) => /^(lore|sqlite)_/.test(name))).toEqual(['lore_notes']);
    expect(tableNames(db.schema({ internal: true }))).toEqual(expect.arrayContaining(['lore_data', 'sqlite_sequence']));
  });

  test('odd names', () => {
    expect(columnNames(catalog().table('a "b", (c)'))).toEqual(['__proto__', 'x.y', 'größe 📏', '']);
  });

  test('DDL rewritten by ALTER', () => {
    const book = catalog().table('book');
    expect(columnNames(book)).toEqual(['id', 'title', 'rank']);
    expect(book.checks).toEqual([{ name: 'positive', sql: 'rank > 0', column: 'rank' }]);
  });

  test('a broken view', () => {
    const broken = catalog()
      .schema()
      .tables.filter(({ problem }) => problem);
    expect(broken).toMatchObject([
      { name: 'orphan', problem: expect.stringContaining('dropped_long_ago'), columns: [] },
    ]);
  });
});

test('a schema is plain, frozen, sorted, and made of the records that table() gives', () => {
  const db = catalog();
  const schema = db.schema({ internal: true });
  expectPlainAndFrozen(schema);
  expect(tableNames(schema)).toEqual(tableNames(schema).sort());
  expect(schema.tables).toEqual(tableNames(schema).map((name) => db.table(name)));
});

test('every column agrees with the C API', () => {
  const db = catalog();
  for (const table of db.schema({ internal: true }).tables) {
    for (const column of table.columns) expect(column).toMatchObject(db.columnMetadata(table.name, column.column));
  }
});

test.each([
  ['0x10', 16],
  ['1_000', 1000],
  ['+ 7', 7],
  ['-0', 0],
  ['((5))', 5],
  ['1e2', 100],
  ['bare', 'bare'],
  ['"true"', 'true'],
  ['abort', 'abort'],
  ["('a')", 'a'],
  ['9007199254740993', undefined],
  ['1e999', undefined],
  ['TRUE', 1],
  ["x'00'", undefined],
  ["-'5'", undefined],
  ['((1) + (2))', undefined],
  ['(1 -- one\n)', 1],
])('DEFAULT %s has the value %j', (sql, value) => {
  const [column] = memory(`CREATE TABLE t(a DEFAULT ${sql} NOT NULL)`).table('t').columns;
  expect(column.default).toStrictEqual(value === undefined ? { sql } : { sql, value });
});

test.each([
  ['a || b COLLATE NOCASE', 'a || b COLLATE NOCASE', 'BINARY', false],
  ['(a || b) COLLATE RTRIM COLLATE NOCASE DESC', '(a || b)', 'NOCASE', true],
  ['a + desc', 'a + desc', 'BINARY', false],
  ['a + like DESC', 'a + like', 'BINARY', true],
  ['a NOT LIKE desc', 'a NOT LIKE desc', 'BINARY', false],
  ['a + asc ASC', 'a + asc', 'BINARY', false],
  ['a IS NULL desc', 'a IS NULL', 'BINARY', true],
])('the index key %s is the expression %s', (key, expression, collation, descending) => {
  const db = memory(`CREATE TABLE t(a, b, desc, asc, like); CREATE INDEX i ON t(${key}) WHERE a > ';' /* end */ ;`);
  expect(db.table('t').indexes[0]).toMatchObject({
    keys: [{ column: null, expression, collation, descending }],
    where: "a > ';'",
  });
});

test('a name belongs to the constraint right after it, and to the index that serves it', () => {
  const table = memory(`CREATE TABLE t(a CONSTRAINT present NOT NULL CHECK (a), b COLLATE NOCASE,
    UNIQUE (a) CONSTRAINT again UNIQUE (a) CONSTRAINT exact UNIQUE (b COLLATE BINARY) CONSTRAINT loose UNIQUE (B)
    CONSTRAINT key PRIMARY KEY (b, a) CONSTRAINT unused, CHECK (b))`).table('t');
  expect(table.checks.map(({ name }) => name)).toEqual([null, null]);
  expect(table.indexes.map(({ constraintName }) => constraintName)).toEqual(['again', 'exact', 'loose', 'key']);
  expect(table.primaryKey).toEqual({ name: 'key', columns: ['b', 'a'] });
});

test("a foreign key has its parent's spelling, or its own where the parent is missing", () => {
  const db = memory(`CREATE TABLE Parent(Id INTEGER PRIMARY KEY);
    CREATE TABLE t(a REFERENCES PARENT(ID) ON DELETE SET DEFAULT, b REFERENCES gone, c REFERENCES gone(x))`);
  expect(db.table('t').foreignKeys.map(({ references }) => references)).toEqual([
    { table: 'Parent', columns: ['Id'] },
    { table: 'gone', columns: [] },
    { table: 'gone', columns: ['x'] },
  ]);
  expect(db.table('t').columns[0].default).toBeNull();
});

test('CREATE TABLE AS has the types that SQLite gave it, and ANY in a STRICT table has no affinity', () => {
  const db = memory(`${LEAGUE} CREATE TABLE copy AS SELECT id, city, 1 + 1 FROM team; CREATE TABLE s(a ANY) STRICT`);
  expect(db.table('copy').columns.map(({ column, declaredType }) => [column, declaredType?.text])).toEqual([
    ['id', 'INT'],
    ['city', 'TEXT'],
    ['1 + 1', undefined],
  ]);
  expect(db.table('s').columns[0].declaredType).toMatchObject({ name: 'ANY', affinity: 'blob' });
});

test('a view has declared types, inferred nullability and triggers', () => {
  const db =
    memory(`${LEAGUE} CREATE VIEW v(a, b, c) AS SELECT t.name, p.fee, count(*) FROM team t LEFT JOIN player p GROUP BY 1;
    CREATE TRIGGER v INSTEAD OF DELETE ON v BEGIN SELECT 1; END`);
  const view = db.table('v');
  expect(
    view.columns.map(({ column, declaredType, nullable, collation }) => [
      column,
      declaredType?.text,
      nullable,
      collation,
    ]),
  ).toEqual([
    ['a', 'TEXT', false, 'NOCASE'],
    ['b', 'DECIMAL(8,2)', true, 'BINARY'],
    ['c', undefined, false, 'BINARY'],
  ]);
  expect(view.sql).toMatch(/^CREATE VIEW v/);
  expect(view.triggers).toEqual([
    { name: 'v', timing: 'instead of', event: 'delete', sql: expect.stringMatching(/^CREATE TRIGGER v/) },
  ]);
});

test.each([
  ['CREATE VIEW v AS SELECT * FROM w; CREATE VIEW w AS SELECT * FROM v', 'circularly defined'],
  ['CREATE VIEW v(a, b) AS SELECT 1', 'expected 2 columns'],
])('%s has a problem', (sql, problem) => {
  expect(memory(sql).table('v')).toMatchObject({ problem: expect.stringContaining(problem), columns: [] });
});

describe('with one table name in three databases', () => {
  const ODD = 'x"; --';
  const three = () =>
    memory(`CREATE TABLE t(in_main); CREATE TEMP TABLE t(in_temp CHECK (1)); ATTACH '' AS "x""; --";
      CREATE TABLE "x""; --".t(in_odd); CREATE INDEX "x""; --".i ON t(in_odd);
      CREATE TEMP TRIGGER watch BEFORE UPDATE ON main.t BEGIN SELECT 1; END`);

  test('each is found in its own', () => {
    const db = three();
    const found = [undefined, 'MAIN', 'temp', ODD].map((database) => db.table('T', { database }));
    expect(
      found.map((table) => [table.database, ...columnNames(table), table.checks.length, table.triggers.length]),
    ).toEqual([
      ['temp', 'in_temp', 1, 0],
      ['main', 'in_main', 0, 1],
      ['temp', 'in_temp', 1, 0],
      [ODD, 'in_odd', 0, 0],
    ]);
    expect(db.databases().map(({ name }) => name)).toEqual(['main', 'temp', ODD]);
    expect(db.schema({ database: ODD.toUpperCase() })).toEqual({ database: ODD, tables: [found[3]] });
  });

  test('the has… calls say no to what is missing', () => {
    const db = three();
    expect([db.hasColumn('t', 'IN_TEMP'), db.hasColumn('t', 'in_odd', { database: ODD }), db.hasIndex('I')]).toEqual([
      true,
      true,
      true,
    ]);
    const absent = [
      db.hasTable('i'),
      db.hasColumn('t', 'in_main'),
      db.hasColumn('u', 'a'),
      db.hasIndex('i', { database: 'main' }),
    ];
    expect(absent).toEqual([false, false, false, false]);
  });

  test('an unknown database or table is an error that names it', () => {
    const db = three();
    const scope = { database: 'nope' };
    for (const call of [
      () => db.schema(scope),
      () => db.table('t', scope),
      () => db.hasTable('t', scope),
      () => db.hasColumn('t', 'a', scope),
      () => db.hasIndex('i', scope),
    ]) {
      expect(failure(call)).toMatchObject({ code: 'NO_SUCH_DATABASE', message: 'no such database: nope' });
    }
    expect(failure(() => db.table('u'))).toMatchObject({ code: 'NO_SUCH_TABLE', message: 'no such table: u' });
  });
});

test('an untouched temp database is an empty schema', () => {
  expect(memory().schema({ database: 'temp' })).toEqual({ database: 'temp', tables: [] });
});

describe('real schemas agree with the PRAGMAs', () => {
  const expectAgreement = (db, driver, count) => {
    const { tables } = db.schema();
    expect(tables).toHaveLength(count);
    for (const table of tables) expect(asScraped(table)).toEqual(scraped(driver, table.name));
  };

  test('Chinook', ({ skip }) => {
    const path = sample('chinook.sqlite', skip);
    expectAgreement(opened(path), otherDriver(path, { readOnly: true }), 11);
  });

  test('Sakila', ({ skip }) => {
    const sql = readFileSync(sample('sakila-schema.sql', skip), 'utf8');
    const driver = otherDriver();
    driver.exec(sql);
    expectAgreement(memory(sql), driver, 21);
    expect(
      memory(sql)
        .schema()
        .tables.flatMap(({ triggers }) => triggers),
    ).toHaveLength(30);
  });
});

test('ON CONFLICT clauses are listed with what they apply to', () => {
  const db = memory(`CREATE TABLE t(id INTEGER PRIMARY KEY ON CONFLICT FAIL, a NOT NULL ON CONFLICT IGNORE, b UNIQUE,
    UNIQUE (b, a) ON CONFLICT REPLACE)`);
  expect(db.table('t').conflictClauses).toEqual([
    { constraint: 'not null', columns: ['a'], index: null, action: 'ignore' },
    { constraint: 'primary key', columns: ['id'], index: null, action: 'fail' },
    { constraint: 'unique', columns: ['b', 'a'], index: 'sqlite_autoindex_t_2', action: 'replace' },
  ]);
});

test.each(['""', '" "', "''", '[]'])('the declared type %s is numeric, as SQLite treats it', (type) => {
  const db = memory(`CREATE TABLE t(a ${type}); INSERT INTO t VALUES ('7')`);
  const { rows, columns } = db.query('SELECT a FROM t');
  const declarations = [columns[0], db.table('t').columns[0], db.columnMetadata('t', 'a')];
  expect(rows).toEqual([[7]]);
  expect(declarations.map(({ declaredType }) => declaredType.affinity)).toEqual(['numeric', 'numeric', 'numeric']);
});

test('TRUE and FALSE as defaults have their values', () => {
  const db = memory('CREATE TABLE t(a BOOLEAN DEFAULT FALSE, b DEFAULT (true), c DEFAULT "true", d DEFAULT (-TRUE))');
  expect(db.table('t').columns.map((column) => column.default.value)).toEqual([0, 1, 'true', -1]);
});
