import { createRequire } from 'node:module';
import { mirror } from 'sqlite-origin';
import { describe, expect, test } from 'vitest';
import { closedAfterTest, databaseFile, opened, otherDriver } from '../support/databases';

const load = createRequire(import.meta.url);
const { QueryCache } = load('../../examples/query-cache.cjs');
const { columnGuard } = load('../../examples/column-guard.cjs');

const SCHEMA = `
  PRAGMA journal_mode = WAL;
  CREATE TABLE team(id INTEGER PRIMARY KEY, name TEXT UNIQUE);
  CREATE TABLE person(id INTEGER PRIMARY KEY, team REFERENCES team ON DELETE CASCADE, name, ssn, area AS (substr(ssn, 1, 3)));
  CREATE TABLE renamed(name);
  CREATE TABLE guess(ssn);
  CREATE VIEW staff AS SELECT person.name, ssn, team.name AS team FROM person JOIN team ON team.id = team;
  CREATE TRIGGER rename AFTER UPDATE OF name ON person BEGIN INSERT INTO renamed VALUES (old.name); END;
  INSERT INTO team VALUES (1, 'red'), (2, 'blue');
  INSERT INTO person VALUES (1, 1, 'Ann', '123-45'), (2, 2, 'Bo', '987-65');`;

function beside() {
  const path = databaseFile(SCHEMA);
  return { driver: otherDriver(path), origin: opened(path) };
}

describe('the query cache', () => {
  const QUERIES = {
    staff: 'SELECT name, team FROM staff ORDER BY 1',
    areas: 'SELECT area FROM person ORDER BY 1',
    people: 'SELECT count(*) FROM person',
    renamed: 'SELECT name FROM renamed',
  };

  test.each([
    ["UPDATE person SET ssn = '555-00'", ['areas']],
    ["UPDATE person SET name = 'Cy' WHERE id = 1", ['staff', 'renamed']],
    ["UPDATE team SET name = 'green' WHERE id = 1", ['staff']],
    ['DELETE FROM team WHERE id = 1', ['staff', 'areas', 'people']],
    ["REPLACE INTO team(name) VALUES ('red')", ['staff', 'areas', 'people']],
    ['INSERT INTO guess VALUES (1)', []],
    ['BEGIN', []],
    ['ALTER TABLE guess ADD more', Object.keys(QUERIES)],
  ])('%s empties %j', (write, emptied) => {
    const { driver, origin } = beside();
    const cache = new QueryCache(driver, origin);
    const before = Object.values(QUERIES).map((sql) => cache.all(sql));
    cache.run(write);
    expect(Object.keys(QUERIES).filter((name, index) => cache.all(QUERIES[name]) !== before[index])).toEqual(emptied);
    for (const sql of Object.values(QUERIES)) expect(cache.all(sql)).toEqual(driver.prepare(sql).all());
  });

  test.each(['ROLLBACK', "INSERT OR ROLLBACK INTO team(name) VALUES ('red')"])('forgets what %s undoes', (undo) => {
    const cache = new QueryCache(...Object.values(beside()));
    cache.run('BEGIN');
    cache.run("INSERT INTO renamed VALUES ('x')");
    expect(cache.all(QUERIES.renamed)).toHaveLength(1);
    if (undo === 'ROLLBACK') cache.run(undo);
    else expect(() => cache.run(undo)).toThrow('UNIQUE');
    expect(cache.all(QUERIES.renamed)).toHaveLength(0);
  });

  test('keeps values apart, and keeps neither writes nor what varies', () => {
    const cache = new QueryCache(...Object.values(beside()));
    expect([1, 2].map((id) => cache.all('SELECT name FROM team WHERE id = ?', id)[0].name)).toEqual(['red', 'blue']);
    for (const sql of ['SELECT random() % 9 FROM team', 'DELETE FROM guess RETURNING ssn']) {
      expect(cache.all(sql)).not.toBe(cache.all(sql));
    }
  });

  test('keeps the result of an added function only if that is deterministic', () => {
    const path = databaseFile(SCHEMA);
    const driver = otherDriver(path);
    for (const name of ['tick', 'undeclared']) driver.function(name, () => 1);
    driver.function('fixed', { deterministic: true }, () => 1);
    const cache = new QueryCache(driver, opened(path, { functions: { tick: {}, fixed: {} } }));
    const isKept = (name) => new Set([1, 2].map(() => cache.all(`SELECT ${name}() FROM team`))).size === 1;
    expect(['tick', 'undeclared', 'fixed'].filter(isKept)).toEqual(['fixed']);
  });

  test('keeps nothing from a transaction, on a driver that does not say whether it is in one', () => {
    const { driver, origin } = beside();
    const cache = new QueryCache({ prepare: (sql) => driver.prepare(sql), exec: (sql) => driver.exec(sql) }, origin);
    driver.exec("BEGIN; INSERT INTO renamed VALUES ('x')");
    expect(cache.all(QUERIES.renamed)).toHaveLength(1);
    driver.exec('ROLLBACK');
    expect(cache.all(QUERIES.renamed)).toHaveLength(0);
    expect(cache.all(QUERIES.renamed)).toBe(cache.all(QUERIES.renamed));
  });

  test('works while the driver holds an exclusive lock, as does the guard', () => {
    const path = databaseFile(SCHEMA.replace('WAL', 'DELETE'));
    const [driver, origin] = [otherDriver(path), opened(path, { busyTimeoutMs: 0 })];
    const [cache, check] = [
      new QueryCache(driver, origin),
      columnGuard(driver, origin, [{ table: 'person', column: 'ssn' }]),
    ];
    const people = cache.all(QUERIES.people);
    driver.exec('BEGIN EXCLUSIVE');
    cache.run(check("UPDATE team SET name = 'green' WHERE id = 1"));
    expect(cache.all(QUERIES.people)).toBe(people);
  });

  test('reads the schema table afresh after a change', () => {
    const cache = new QueryCache(...Object.values(beside()));
    const views = () => cache.all("SELECT name FROM sqlite_schema WHERE type = 'view'");
    expect(views()).toHaveLength(1);
    cache.run('DROP VIEW staff');
    expect(views()).toHaveLength(0);
  });

  test('follows an AUTOINCREMENT sequence', () => {
    const { driver, origin } = beside();
    const cache = new QueryCache(driver, origin);
    cache.run('CREATE TABLE job(id INTEGER PRIMARY KEY AUTOINCREMENT)');
    for (const seq of [1, 2]) {
      cache.run('INSERT INTO job DEFAULT VALUES');
      expect(cache.all('SELECT seq FROM sqlite_sequence')).toEqual([{ seq }]);
    }
  });

  test('throws on two statements, of which the driver would run only the first', () => {
    expect(() => new QueryCache(...Object.values(beside())).run('DELETE FROM guess; DELETE FROM team')).toThrow('one');
  });
});

describe('the column guard', () => {
  const FORBIDDEN = [{ table: 'PERSON', column: 'SSN' }];

  test('lets through what keeps away from the column', () => {
    const { driver, origin } = beside();
    const check = columnGuard(driver, origin, FORBIDDEN);
    driver.prepare(check("UPDATE person SET name = 'Cy' WHERE id = 1")).run();
    const sql = 'SELECT name FROM staff WHERE EXISTS (SELECT * FROM person) ORDER BY 1';
    expect(driver.prepare(check(sql)).all()).toEqual([{ name: 'Bo' }, { name: 'Cy' }]);
  });

  test.each([
    ['SELECT * FROM staff', 'reads'],
    ["SELECT name FROM person WHERE ssn LIKE '1%'", 'reads'],
    ['SELECT name FROM person NATURAL JOIN guess', 'reads'],
    ['SELECT area FROM person', 'reads'],
    ['SELECT count(*) FROM (SELECT DISTINCT * FROM staff)', 'reads'],
    ["WITH c AS MATERIALIZED (SELECT iif(ssn LIKE '1%', json('{'), 0) FROM person) SELECT 1 FROM c", 'reads'],
    ['SELECT name, EXISTS (SELECT max(person.ssn)) FROM person', 'reads'],
    ['EXPLAIN PRAGMA automatic_index = ON', 'cannot be known'],
    ["EXPLAIN QUERY PLAN SELECT 1 FROM person WHERE team = 1 AND ssn > '5'", 'cannot be known'],
    ['INSERT INTO guess SELECT ssn FROM staff', 'reads'],
    ['UPDATE person SET ssn = NULL', 'writes'],
    ['DELETE FROM team', 'writes'],
    ['CREATE TABLE copy AS SELECT * FROM person', 'cannot be known'],
  ])('refuses %s', (sql, reason) => {
    expect(() => columnGuard(...Object.values(beside()), FORBIDDEN)(sql)).toThrow(reason);
  });

  test.each([
    "SELECT EXISTS(SELECT max(json_extract('{}', (SELECT group_concat(ssn) FROM person))) LIMIT 1 OFFSET 0)",
    "SELECT highlight(k.rowid, 1, '', '') FROM f, f k",
    'SELECT name FROM person WHERE id IN (SELECT id FROM (SELECT * FROM person LIMIT 1) ORDER BY ssn)',
    'SELECT name FROM person WHERE name IN (SELECT first_value(name) OVER () FROM person ORDER BY rank() OVER (ORDER BY ssn))',
  ])('refuses %s, which reads the column indirectly', (sql) => {
    const { driver, origin } = beside();
    driver.exec('CREATE VIRTUAL TABLE f USING fts5(name, ssn UNINDEXED, content=person, content_rowid=id)');
    const check = columnGuard(driver, origin, FORBIDDEN);
    expect(() => check(sql)).toThrow(/reads person.ssn|cannot be known/);
    expect(() => check("SELECT highlight(f, 0, '', '') FROM f('Ann') ORDER BY bm25(f)")).not.toThrow();
  });

  test('refuses a temporary view that hides a table-valued function', () => {
    const { driver, origin } = beside();
    driver.exec('CREATE TEMP VIEW json_each AS SELECT ssn AS value FROM person');
    const sql = 'SELECT value FROM json_each';
    expect(driver.prepare(sql).get().value).toBe('123-45');
    expect(() => columnGuard(driver, origin, FORBIDDEN)(sql)).toThrow('temporary');
  });

  test('refuses the samples that ANALYZE keeps', () => {
    const { driver, origin } = beside();
    driver.exec('CREATE INDEX by_ssn ON person(ssn); ANALYZE');
    const sql = "SELECT CAST(sample AS TEXT) AS text FROM sqlite_stat4 WHERE idx = 'by_ssn'";
    expect(driver.prepare(sql).get().text).toContain('123-45');
    expect(() => columnGuard(driver, origin, FORBIDDEN)(sql)).toThrow('statistics');
  });

  test('a guess cannot be tested by the order of an automatic index', () => {
    const { driver, origin } = beside();
    const guesses = ['1', '9'].map(
      (digit) => `WITH c AS MATERIALIZED (SELECT 1 AS k, ssn LIKE '${digit}%' AS hit, name FROM person)
        SELECT c.name FROM team CROSS JOIN c ON k = length(team.name) - 2 WHERE EXISTS (SELECT hit) LIMIT 1`,
    );
    const nameFrom = (sql: string) => driver.prepare(sql).get().name;
    expect(guesses.map(nameFrom)).toEqual(['Bo', 'Ann']);
    expect(guesses.map(columnGuard(driver, origin, FORBIDDEN)).map(nameFrom)).toEqual(['Ann', 'Ann']);
  });

  test('a renamed column is an error, and not an open door', () => {
    const { driver, origin } = beside();
    const check = columnGuard(driver, origin, FORBIDDEN);
    driver.exec('ALTER TABLE person RENAME ssn TO tax_id');
    expect(() => check('SELECT tax_id FROM person')).toThrow('SSN');
  });

  test('refuses until a mirror is refreshed', async () => {
    const { driver } = beside();
    const origin = closedAfterTest(await mirror((sql) => driver.prepare(sql).all()));
    const check = columnGuard(driver, origin, FORBIDDEN);
    driver.exec(`DROP VIEW staff; CREATE VIEW staff AS SELECT ssn AS name FROM person;
      CREATE VIRTUAL TABLE doc USING fts5(body); CREATE VIRTUAL TABLE box USING rtree(id, a, b); ANALYZE`);
    expect(() => check('SELECT name FROM staff')).toThrow('refresh');
    await origin.refresh();
    expect(() => check('SELECT name FROM staff')).toThrow('reads person.ssn');
    expect(() => columnGuard(driver, origin, [{ table: 'doc_content', column: 'c0' }])).toThrow('shadow');
  });

  test('a misspelt column is an error, and not an open door', () => {
    expect(() => columnGuard(...Object.values(beside()), [{ table: 'person', column: 'snn' }])).toThrow('snn');
  });
});
