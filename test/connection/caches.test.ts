import { expect, test } from 'vitest';
import { memory } from '../support/databases';
import { runScript } from '../support/processes';

/** Each is the body of a loop over `i`. Unbounded, each would keep over 40 MB. */
test.each([
  ["a parameter's values", "db.describe('SELECT 1 FROM t WHERE kind = ? LIMIT ' + i)"],
  ["a column's values", "db.describe('SELECT kind AS k' + i + ' FROM t')"],
  [
    'a column that an earlier answer brought',
    "for (const end of ['', ' LIMIT 1']) db.describe('SELECT kind AS k' + i + ' FROM t' + end)",
  ],
  [
    'a name that came in a large answer',
    "for (const end of [' WHERE kind = ?', '']) db.describe('SELECT 1 AS rather_a_long_name' + i + ' FROM t' + end)",
  ],
  ['the columns that are read', "db.access('SELECT * FROM wide LIMIT ' + i)"],
  ['the columns that are written', "db.lineage('INSERT INTO wide SELECT * FROM wide LIMIT ' + i)"],
])('the cache stays small, whatever the size of %s', (_, call) => {
  const { stdout, stderr } = runScript(
    `const long = (index) => ('c' + index).padEnd(5000, 'x');
    const names = Array.from({ length: 20 }, (_, index) => long(index));
    const db = require('sqlite-origin').fromSchema(
      "CREATE TABLE t(kind TEXT CHECK (kind IN ('" + names.join("', '") + "'))); CREATE TABLE wide(" + names + ')');
    const used = () => (gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
    const before = used();
    for (let i = 0; i < 500; i++) ${call};
    console.log((used() - before) / 2 ** 20);
    db.close();`,
    { flags: ['--expose-gc'] },
  );
  expect(stderr).toBe('');
  expect(Number(stdout)).toBeLessThan(8);
});

test("an application's thousand statements are all kept", () => {
  const db = memory('CREATE TABLE t(id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT, born DATE, notes TEXT)');
  const all = () => Array.from({ length: 1000 }, (_, i) => db.describe(`SELECT * FROM t WHERE name = ? LIMIT ${i}`));
  const first = all();
  expect(all().filter((described, index) => described !== first[index])).toEqual([]);
});
