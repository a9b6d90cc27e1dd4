import { mirror } from 'sqlite-origin';
import { getLoadablePath } from 'sqlite-vec';
import { expect, test } from 'vitest';
import { databaseFile, expectPlainAndFrozen, failure, memory, opened, otherDriver } from '../../support/databases';
import { flowsOf } from './support';

const SCHEMA = `
  CREATE TABLE parent(id INTEGER PRIMARY KEY, name, note DEFAULT 'none');
  CREATE TABLE child(parent REFERENCES parent ON UPDATE CASCADE ON DELETE SET DEFAULT, name);`;
const REKEY = 'UPDATE parent SET id = name || ?';
const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join('');

test('the answer is plain, frozen and remembered', () => {
  const db = memory(SCHEMA);
  const lineage = db.lineage(REKEY);
  expectPlainAndFrozen(lineage);
  expect(db.lineage(REKEY)).toBe(lineage);
  const flow = { sources: [{ database: 'main', table: 'parent', column: 'name' }], parameters: [1] };
  expect(lineage).toEqual({
    targets: [
      { database: 'main', table: 'child', column: 'parent', ...flow },
      { database: 'main', table: 'parent', column: 'id', ...flow },
    ],
    complete: true,
  });
});

test.each([
  ['INSERT INTO parent DEFAULT VALUES', 'parent.id; parent.name; parent.note'],
  ['INSERT INTO child(name, rowid) VALUES (1, NULL)', 'child.parent; child.name'],
  ['UPDATE child SET name = NULL', 'child.name'],
  ['DELETE FROM parent', 'child.parent'],
  ['DELETE FROM child', ''],
  ['SELECT name FROM child', ''],
  ['CREATE TABLE n AS SELECT 1 AS one', 'n.one'],
  ['BEGIN', ''],
  ['PRAGMA table_info(child)', ''],
])('a column that is given a constant is a target too: %s', (sql, flows) => {
  const db = memory(SCHEMA);
  expect([flowsOf(db, sql), db.lineage(sql).complete]).toEqual([flows, true]);
});

test('it follows the schema as another connection changes it, and runs nothing', () => {
  const path = databaseFile(`${SCHEMA} INSERT INTO parent(id) VALUES (1); CREATE TABLE log(name)`);
  const db = opened(path, { write: true });
  expect(flowsOf(db, 'DELETE FROM parent')).toBe('child.parent');
  const driver = otherDriver(path);
  driver.exec('CREATE TRIGGER gone AFTER DELETE ON parent BEGIN INSERT INTO log VALUES (old.name); END');
  expect(flowsOf(db, 'DELETE FROM parent')).toBe('child.parent; log.name < parent.name');
  db.lineage('CREATE TABLE copy AS SELECT * FROM parent');
  expect([db.hasTable('copy'), driver.prepare('SELECT id FROM parent').all().length]).toEqual([false, 1]);
});

test.each([REKEY, 'CREATE TABLE n AS SELECT * FROM child', 'CREATE TEMP TABLE n AS SELECT * FROM child'])(
  'a read-only file and a mirror give the same answer: %s',
  async (sql) => {
    const path = databaseFile(SCHEMA);
    const driver = otherDriver(path);
    using copy = await mirror((query) => driver.prepare(query).all());
    const expected = memory(`${SCHEMA} PRAGMA foreign_keys = OFF`).lineage(sql);
    expect(expected.targets).toHaveLength(2);
    expect([opened(path).lineage(sql), copy.lineage(sql)]).toEqual([expected, expected]);
  },
);

test.each([
  ...['ALTER TABLE child ADD x DEFAULT 1', 'DROP TABLE parent', 'CREATE INDEX i ON child(name)', 'VACUUM', 'ROLLBACK'],
  ...['CREATE TRIGGER r AFTER DELETE ON child BEGIN DELETE FROM parent; END', 'PRAGMA user_version = 1'],
  ...[`EXPLAIN ${REKEY}`, 'EXPLAIN CREATE TABLE n AS SELECT * FROM child'],
])('%s is not complete', (sql) => {
  expect(memory(SCHEMA).lineage(sql)).toEqual({ targets: [], complete: false });
});

test("an extension's virtual table is listed, but is not complete", () => {
  const db = memory(`${SCHEMA} CREATE VIRTUAL TABLE v USING vec0(e float[2])`, { extensions: [getLoadablePath()] });
  for (const [sql, flow] of [
    ['INSERT INTO v(e) SELECT name FROM child', 'v.e < child.name'],
    ['UPDATE child SET name = (SELECT e FROM v)', 'child.name < v.e'],
    ['CREATE TABLE n AS SELECT e FROM v', 'n.e < v.e'],
  ]) {
    expect(flowsOf(db, sql)).toContain(flow);
    expect(db.lineage(sql).complete).toBe(false);
  }
});

test.each([
  'INSERT INTO child VALUES (nope(old.name), 1)',
  'INSERT INTO child VALUES (1)',
  'UPDATE child SET nope = 1',
])('a trigger that only a cascade reaches, and that cannot be compiled, is not complete: %s', (step) => {
  const db = memory(`${SCHEMA} CREATE TRIGGER r AFTER UPDATE ON child BEGIN ${step}; END; PRAGMA foreign_keys = OFF`);
  expect(flowsOf(db, REKEY)).toContain('child.parent < parent.name ?1');
  expect(db.lineage(REKEY).complete).toBe(false);
});

test.each([
  ...['', 'UPDATE child SET nope = 1', 'INSERT INTO child VALUES (1)', 'DELETE FROM child; SELECT 2'],
  ...['CREATE TABLE n AS SELECT nope FROM child', 'CREATE TABLE child AS SELECT 1'],
])('%j fails as it does in describe', (sql) => {
  const db = memory(SCHEMA);
  const { code, message, offset } = failure(() => db.describe(sql));
  expect(failure(() => db.lineage(sql))).toMatchObject({ code, message, offset });
});

test('a long chain of triggers takes no stack', () => {
  const link = (index: number) => `CREATE TABLE t${index + 1}(a);
    CREATE TRIGGER r${index} AFTER INSERT ON t${index} BEGIN INSERT INTO t${index + 1} VALUES (new.a); END;`;
  const { targets } = memory(`CREATE TABLE t0(a); ${times(1500, link)}`).lineage('INSERT INTO t0 VALUES (?)');
  expect(targets.filter(({ parameters }) => parameters[0] === 1)).toHaveLength(1501);
});

test('triggers that each fire the next one twice are followed once', () => {
  const link = (index: number) => `CREATE TABLE t${index + 1}(a, b); CREATE TRIGGER r${index} AFTER INSERT ON t${index}
    BEGIN INSERT INTO t${index + 1}(a) VALUES (new.a); INSERT INTO t${index + 1}(b) VALUES (new.b); END;`;
  const db = memory(`CREATE TABLE t0(a, b); ${times(60, link)}`);
  expect(flowsOf(db, 'INSERT INTO t0 VALUES (?, ?)')).toContain('t60.a < ?1; t60.b < ?2');
});
