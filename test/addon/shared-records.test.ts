import { expect, test } from 'vitest';
import { memory } from '../support/databases';
import { runScript } from '../support/processes';

test("an answer that a full stack cut short leaves no other connection's column in its place", () => {
  const { stdout } = runScript(`
    const { fromSchema } = require('sqlite-origin');
    const [first, second] = ['t(a)', 'u(b)'].map((table) => fromSchema('CREATE TABLE ' + table));
    first.describe('SELECT a FROM t');
    const atTheLimit = () => {
      try {
        return atTheLimit();
      } catch {
        return second.describe('SELECT b FROM u');
      }
    };
    console.log(atTheLimit().columns[0].origin.table);`);
  expect(stdout).toBe('u');
});

test('closing a connection lets go of many records, and the other connections go on', () => {
  const [kept, closed] = [memory('CREATE TABLE t(a TEXT)'), memory()];
  closed.describe(`SELECT ${Array.from({ length: 2000 }, (_, index) => index)}`);
  const [before] = kept.describe('SELECT a FROM t').columns;
  closed.close();
  const [after] = kept.describe('SELECT a FROM t LIMIT 5').columns;
  expect(after).toEqual(before);
  expect(after).not.toBe(before);
});

test('connections keep their own columns and keys while the shared records fill up and start afresh', () => {
  const connections = [
    { db: memory('CREATE TABLE t(id INTEGER PRIMARY KEY, a TEXT)'), type: 'TEXT', key: 'id' },
    { db: memory('CREATE TABLE t(id, a REAL NOT NULL UNIQUE)'), type: 'REAL', key: 'a' },
  ];
  const before = connections[0].db.describe('SELECT id, a FROM t').columns[0];
  expect(connections[0].db.describe('SELECT id FROM t').columns[0]).toBe(before);
  for (let index = 0; index < 3000; index++) {
    const { db, type, key } = connections[index % 2];
    const alias = `a${index}`.padEnd(500, '_');
    const [, { name, declaredType, rowKey }] = db.describe(`SELECT id, a AS ${alias} FROM t`).columns;
    expect([name, declaredType?.text, rowKey?.[0].column]).toEqual([alias, type, key]);
  }
  const after = connections[0].db.describe('SELECT id FROM t LIMIT 5').columns[0];
  expect(after).toEqual(before);
  expect(after).not.toBe(before);
});
