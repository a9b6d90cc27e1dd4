import { getLoadablePath } from 'sqlite-vec';
import { expect, test } from 'vitest';
import { databaseFile, expectPlainAndFrozen, failure, memory, opened, otherDriver } from '../../support/databases';
import { readsOf, writesOf } from './support';

const SCHEMA = `
  CREATE TABLE parent(id INTEGER PRIMARY KEY);
  CREATE TABLE child(parent REFERENCES parent ON DELETE CASCADE, name);`;
const NOTHING = { reads: [], writes: [], views: [], functions: [] };
const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index));

test('the answer is plain, frozen and remembered', () => {
  const db = memory(SCHEMA);
  const access = db.access('DELETE FROM parent');
  expectPlainAndFrozen(access);
  expect(db.access('DELETE FROM parent')).toBe(access);
  expect(access.writes[0]).toEqual({
    database: 'main',
    table: 'child',
    action: 'delete',
    columns: [],
    cause: 'foreign key',
  });
});

test('it follows the schema as another connection changes it, and runs nothing', () => {
  const path = databaseFile(`${SCHEMA} INSERT INTO parent VALUES (1); CREATE TABLE log(name)`);
  const db = opened(path, { write: true });
  expect(writesOf(db.access('DELETE FROM parent'))).not.toContain('log');
  const driver = otherDriver(path);
  driver.exec('CREATE TRIGGER gone AFTER DELETE ON child BEGIN INSERT INTO log VALUES (old.name); END');
  expect(writesOf(db.access('DELETE FROM parent'))).toContain('insert log by trigger');
  expect(driver.prepare('SELECT id FROM parent').all()).toHaveLength(1);
});

test("the connection's settings neither count nor change", () => {
  const db = memory(
    `${SCHEMA} CREATE TABLE t(a, b, CHECK (a < b)); PRAGMA foreign_keys = OFF; PRAGMA ignore_check_constraints = ON`,
  );
  expect(writesOf(db.access('DELETE FROM parent'))).toBe('delete child by foreign key, delete parent');
  expect(readsOf(db.access('UPDATE t SET a = 1'))).toBe('t(b)');
  expect(db.query('SELECT * FROM pragma_foreign_keys, pragma_recursive_triggers').rows).toEqual([[0, 0]]);
});

test.each([
  'BEGIN',
  'COMMIT',
  'END',
  'SAVEPOINT s',
  'RELEASE s',
  'PRAGMA foreign_keys',
  'pragma main."USER_VERSION";',
  '; /* */ begin',
])('%s touches nothing', (sql) => {
  expect(memory(SCHEMA).access(sql)).toEqual({ ...NOTHING, complete: true });
});

test.each([
  ...['ROLLBACK', 'ROLLBACK TO s', 'VACUUM', 'ANALYZE', 'REINDEX', "ATTACH ':memory:' AS m", 'PRAGMA optimize'],
  ...[
    'PRAGMA user_version = 1',
    'PRAGMA main.user_version(1)',
    'PRAGMA page_count',
    'PRAGMA foreign_key_check',
    'PRAGMA nonsense',
  ],
  ...['EXPLAIN DELETE FROM parent', 'EXPLAIN QUERY PLAN SELECT 1 FROM child WHERE name > 5'],
  ...[
    'PRAGMA foreign_keys = OFF',
    'EXPLAIN PRAGMA foreign_keys = OFF',
    '; explain /* */ query plan pragma foreign_keys = OFF',
    'DROP TABLE parent',
    'CREATE TABLE c AS SELECT * FROM child',
    'ALTER TABLE child ADD x',
  ],
])('%s is not complete', (sql) => {
  const db = memory(SCHEMA);
  expect(db.access(sql)).toEqual({ ...NOTHING, complete: false });
  expect(db.query('PRAGMA foreign_keys').rows).toEqual([[1]]);
});

test.each([
  '',
  'SELECT nope FROM child',
  'UPDATE child SET nope = 1',
  'INSERT INTO child VALUES (1)',
  'SELECT 1; SELECT 2',
])('%j fails as it does in describe', (sql) => {
  const db = memory(SCHEMA);
  const { code, message, offset } = failure(() => db.describe(sql));
  expect(failure(() => db.access(sql))).toMatchObject({ code, message, offset });
  expect(readsOf(db.access('SELECT name FROM child'))).toBe('child(name)');
});

test.each([
  'SELECT nope(old.name)',
  'DELETE FROM nowhere',
  'INSERT INTO parent(nope) VALUES (1)',
  'INSERT INTO child VALUES (1)',
])('a trigger that only a cascade reaches, and that cannot be compiled, is not complete: %s', (step) => {
  const db = opened(databaseFile(`${SCHEMA} CREATE TRIGGER broken AFTER DELETE ON child BEGIN ${step}; END`));
  db.exec('PRAGMA foreign_keys = OFF');
  const access = db.access('DELETE FROM parent');
  expect(access.complete).toBe(false);
  expect(writesOf(access)).toContain('delete child by foreign key');
  expect(db.access('SELECT name FROM child').complete).toBe(true);
});

test('a declared function is listed, and may fail even where its value is not used', () => {
  const db = memory(SCHEMA, { functions: { Mask: {} } });
  const access = db.access('WITH c AS MATERIALIZED (SELECT mask(name) FROM child) SELECT 1 FROM c');
  expect([readsOf(access), access.functions, access.complete]).toEqual(['child(name)', ['mask'], true]);
});

test("an extension's virtual table is listed, but is not complete", () => {
  const db = memory('CREATE VIRTUAL TABLE v USING vec0(e float[2])', { extensions: [getLoadablePath()] });
  expect(db.access('SELECT e FROM v')).toMatchObject({ reads: [{ table: 'v', columns: ['e'] }], complete: false });
  expect(db.access('DELETE FROM v')).toMatchObject({ writes: [{ table: 'v', action: 'delete' }], complete: false });
});

test('a cascade is followed further than SQLite would compile it', () => {
  const tables = times(
    1500,
    (n) => `CREATE TABLE t${n + 1}(id INTEGER PRIMARY KEY REFERENCES t${n} ON DELETE CASCADE);`,
  );
  const db = memory(`CREATE TABLE t0(id INTEGER PRIMARY KEY); ${tables.join('')} PRAGMA foreign_keys = OFF`);
  expect(db.access('DELETE FROM t0').writes).toHaveLength(1501);
});

test('triggers that each fire the next twice are followed once each', () => {
  const step = (n: number) => `INSERT INTO v${n + 1} VALUES (new.b, new.a);`;
  const views = times(41, (n) => `CREATE VIEW v${n} AS SELECT 1 AS a, 2 AS b;`);
  const triggers = times(40, (n) => `CREATE TRIGGER i${n} INSTEAD OF INSERT ON v${n} BEGIN ${step(n)} ${step(n)} END;`);
  const db = memory(`${SCHEMA} ${views.join('')} ${triggers.join('')}
    CREATE TRIGGER last INSTEAD OF INSERT ON v40 BEGIN INSERT INTO parent VALUES (new.b); END`);
  expect(readsOf(db.access('INSERT INTO v0 SELECT * FROM child'))).toBe('child(parent name) parent(id)');
});

test('subqueries that each use a column twice are followed once each', () => {
  const nested = times(40, () => '').reduce(
    (inner) => `SELECT a + a AS a, b + b AS b FROM (${inner}) LIMIT 1 OFFSET 1`,
    'SELECT name AS a, parent AS b FROM child',
  );
  expect(readsOf(memory(SCHEMA).access(`SELECT a FROM (${nested})`))).toBe('child(name)');
});

test.each(['SELECT nope(old.name)', 'DELETE FROM nowhere', 'INSERT INTO parent VALUES (1, 2)', 'DELETE FROM plain'])(
  'a trigger that cannot be compiled fails as it does in describe: %s',
  (step) => {
    const db = memory(`${SCHEMA} CREATE VIEW plain AS SELECT 1;
      CREATE TRIGGER broken AFTER DELETE ON child BEGIN ${step}; END`);
    const { code, message } = failure(() => db.describe('DELETE FROM parent'));
    expect(failure(() => db.access('DELETE FROM parent'))).toMatchObject({ code, message });
  },
);

test('triggers and foreign keys still act afterwards, even after an error', () => {
  const db = memory(`${SCHEMA} CREATE TABLE log(name);
    CREATE TRIGGER gone AFTER DELETE ON child BEGIN INSERT INTO log VALUES (old.name); END;
    INSERT INTO parent VALUES (1); INSERT INTO child VALUES (1, 'Ann')`);
  db.access('DELETE FROM parent');
  failure(() => db.access('DELETE FROM parent WHERE nope'));
  db.exec('DELETE FROM parent');
  expect(db.query('SELECT name FROM log').rows).toEqual([['Ann']]);
});

test.each(['INSERT INTO odd VALUES (1)', 'DELETE FROM child', 'INSERT INTO lost VALUES (1)'])(
  'a foreign key that matches no unique key fails as it does in describe, unless keys are off: %s',
  (sql) => {
    const db = memory(
      `${SCHEMA} CREATE TABLE odd(name REFERENCES child(name)); CREATE TABLE lost(a REFERENCES nowhere)`,
    );
    const { code, message } = failure(() => db.describe(sql));
    expect(failure(() => db.access(sql))).toMatchObject({ code, message });
    db.exec('PRAGMA foreign_keys = OFF');
    expect(db.access(sql).complete).toBe(true);
  },
);

test.each([
  ['PRAGMA table_info(child)', ['main', 'more', 'temp']],
  ["PRAGMA more.index_list = 'child'", ['more']],
])('%s reads the schema of %j', (sql, databases) => {
  const { reads, complete } = memory(`${SCHEMA} ATTACH ':memory:' AS more`).access(sql);
  expect([reads.map(({ database }) => database), complete]).toEqual([databases, true]);
  expect(reads[0]).toMatchObject({ table: 'sqlite_master', columns: expect.arrayContaining(['sql']) });
});

test('columns past the 64th are told apart', () => {
  const db = memory(`CREATE TABLE wide(${times(128, (n) => `c${n}`)}); CREATE VIEW v AS SELECT * FROM wide LIMIT 1`);
  expect(readsOf(db.access('SELECT c0, c63, c64, c127 FROM v'))).toBe('wide(c0 c63 c64 c127)');
  expect(writesOf(db.access('UPDATE wide SET c65 = 1, rowid = 2'))).toBe('update wide(c65 rowid)');
});
