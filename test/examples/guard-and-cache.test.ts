import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { databaseFile, opened, otherDriver } from '../support/databases';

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
    ['INSERT INTO guess SELECT ssn FROM staff', 'reads'],
    ['UPDATE person SET ssn = NULL', 'writes'],
    ['DELETE FROM team', 'writes'],
    ['CREATE TABLE copy AS SELECT * FROM person', 'cannot be known'],
  ])('refuses %s', (sql, reason) => {
    expect(() => columnGuard(...Object.values(beside()), FORBIDDEN)(sql)).toThrow(reason);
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

  test('a misspelt column is an error, and not an open door', () => {
    expect(() => columnGuard(...Object.values(beside()), [{ table: 'person', column: 'snn' }])).toThrow('snn');
  });
});
