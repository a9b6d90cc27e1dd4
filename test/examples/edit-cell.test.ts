// docs/guides/editing-a-cell.md and its program, examples/edit-cell.cjs.
import { describe, expect, test } from 'vitest';
import { editCell } from '../../examples/edit-cell.cjs';
import { databaseFile, opened, otherDriver } from '../support/databases';

describe('editCell, beside another driver', () => {
  function setUp() {
    const path = databaseFile(`
      CREATE TABLE person(id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE UNIQUE ON CONFLICT REPLACE, boss_id INTEGER,
        shout AS (upper(name)));
      INSERT INTO person VALUES (1, 'Ada', NULL), (2, 'Bo', 1), (3, 'Cy', 1);
      CREATE VIEW bosses AS SELECT w.id, m.id AS boss_id, m.name FROM person w LEFT JOIN person m ON m.id = w.boss_id;
      CREATE TABLE "a ""b"""("x y" TEXT, n INTEGER, "v;" TEXT, PRIMARY KEY ("x y", n)) WITHOUT ROWID;
      INSERT INTO "a ""b""" VALUES ('k', 1, 'one'), ('k', 2, 'two');
      CREATE VIRTUAL TABLE doc USING fts5(body); INSERT INTO doc VALUES ('text');
      CREATE TABLE log(message); INSERT INTO log VALUES ('same'), ('same');`);
    const [schema, driver] = [opened(path), otherDriver(path)];
    const read = (sql: string) => {
      const statement = driver.prepare(sql);
      statement.setReturnArrays(true);
      return statement.all();
    };
    const edit = (sql: string, index: number, column: number, value: unknown, row = read(sql)[index]) =>
      editCell(schema, driver, { sql, row, column, value });
    return { driver, read, edit, names: () => read('SELECT name FROM person ORDER BY id').flat() };
  }

  test('updates the row on the right side of a self-join, through a view', () => {
    const { edit, names } = setUp();
    expect(edit('SELECT * FROM bosses WHERE id = 3', 0, 2, 'Eve')).toEqual({ updated: true });
    expect(names()).toEqual(['Eve', 'Bo', 'Cy']);
  });

  test('updates by a composite key, whatever the names are', () => {
    const { edit, read } = setUp();
    expect(edit('SELECT * FROM "a ""b""" ORDER BY n', 1, 2, "'; --")).toEqual({ updated: true });
    expect(read('SELECT "v;" FROM "a ""b""" ORDER BY n').flat()).toEqual(['one', "'; --"]);
  });

  test('updates one of two like rows by its rowid', () => {
    const { edit, read } = setUp();
    edit('SELECT message, rowid FROM log', 1, 0, null);
    expect(read('SELECT message FROM log').flat()).toEqual(['same', null]);
  });

  test.each([
    ['SELECT id, lower(name) FROM person', /not read from one table column/],
    ['SELECT id, shout FROM person', /generated/],
    ['SELECT w.id, m.boss_id FROM person w JOIN person m ON m.id = w.boss_id', /no key/],
    ["SELECT id, value FROM json_each('[1]')", /no key/],
    ["SELECT * FROM pragma_table_info('log')", /no key/],
    ['SELECT * FROM doc_content', /only SQLite should write/],
    ['SELECT rowid, name FROM sqlite_schema', /only SQLite should write/],
    ['SELECT boss_id, name FROM bosses WHERE id = 1', /person.id is NULL/],
  ])('says why it cannot edit the second column of %s', (sql, reason) => {
    const { edit, names } = setUp();
    expect(edit(sql, 0, 1, 'Eve').refusal).toMatch(reason);
    expect(names()).toEqual(['Ada', 'Bo', 'Cy']);
  });

  test('keeps a change that was made after the row was read', () => {
    const { driver, edit, names } = setUp();
    driver.exec("UPDATE person SET name = 'BO' WHERE id = 2");
    expect(edit('SELECT id, name FROM person', 1, 1, 'Eve', [2, 'Bo']).refusal).toMatch(/changed or gone/);
    expect(names()).toEqual(['Ada', 'BO', 'Cy']);
  });

  test.each([undefined, Number.NaN, {}, ['Eve'], new Date(0)])('throws on %o, which no cell can hold', (value) => {
    const { edit, names } = setUp();
    expect(() => edit('SELECT id, name FROM person', 0, 1, value)).toThrow(/the value must be/);
    expect(names()).toEqual(['Ada', 'Bo', 'Cy']);
  });

  test('edits a row in which another cell was rounded', () => {
    const { driver, edit } = setUp();
    driver.exec('UPDATE person SET boss_id = (1 << 62) + 1');
    expect(edit('SELECT id, name, boss_id FROM person', 0, 1, 'Eve', [1, 'Ada', 2 ** 62])).toEqual({ updated: true });
  });

  test('edits a content table only where its full-text index is not left behind', () => {
    const { driver, edit } = setUp();
    driver.exec(`CREATE VIEW loud AS SELECT id, shout, boss_id FROM person;
      CREATE VIRTUAL TABLE search USING fts5(shout, boss_id UNINDEXED, content=loud, content_rowid=id)`);
    expect(edit('SELECT id, name FROM person', 0, 1, 'Eve').refusal).toMatch(/no trigger keeps .* search/);
    expect(edit('SELECT id, boss_id FROM person', 0, 1, 2)).toEqual({ updated: true });
  });

  test('refuses a key that may have been rounded', () => {
    expect(setUp().edit('SELECT id, name FROM person', 0, 1, 'Eve', [2 ** 53, 'Bo']).refusal).toMatch(/bigint/);
  });

  test('does not let a conflict delete another row', () => {
    const { edit, names } = setUp();
    expect(() => edit('SELECT id, name FROM person ORDER BY id', 1, 1, 'Ada')).toThrow(/UNIQUE/);
    expect(names()).toEqual(['Ada', 'Bo', 'Cy']);
  });
});
