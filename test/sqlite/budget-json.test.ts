// A few lines of SQL can describe JSON that is very deep, or has billions of parts.
import { expect, test } from 'vitest';
import { memory } from '../support/databases';
import { tempFolder } from '../support/files';
import { cli, runScript } from '../support/processes';

const SCHEMA = 'CREATE TABLE t(a, b)';

/** Each CTE builds `link` from the j of the one before. */
function chain(length: number, link: string, first = 'json_array(a)') {
  const ctes = Array.from(
    { length },
    (_, index) => `c${index + 1} AS MATERIALIZED (SELECT ${link} AS j FROM c${index})`,
  );
  return `WITH c0 AS (SELECT ${first} AS j FROM t), ${ctes} SELECT j FROM c${length}`;
}
const nest = (levels: number, inner: string) => `${'json_array('.repeat(levels)}${inner}${')'.repeat(levels)}`;

const partsOf = (shape) => shape?.items ?? [];
const countOf = (shape) => partsOf(shape).reduce((sum, part) => sum + 1 + countOf(part.json), 0);
const depthOf = (shape) => partsOf(shape).reduce((most, part) => Math.max(most, 1 + depthOf(part.json)), 0);
const shapeOf = (sql: string) => memory(SCHEMA, { compileTimeoutMs: 60_000 }).describe(sql).columns[0].json;

const DOUBLING = 'json_array(j, j)';
const recursion = (next: string, first = 'json_array(NULL, NULL)') =>
  `WITH r(j) AS (SELECT ${first} UNION ALL SELECT ${next} FROM r) SELECT j FROM r`;

test('a shape of thousands of parts is whole', () => {
  expect(countOf(shapeOf(chain(10, DOUBLING)))).toBe(3 * 2 ** 10 - 2);
});

test.each([
  ['doubles in each CTE', chain(40, DOUBLING)],
  [
    'is merged with another such',
    `SELECT (${chain(40, DOUBLING)}) UNION SELECT (${chain(40, DOUBLING, 'json_array(b)')})`,
  ],
  ['is merged with itself in each CTE', chain(40, 'iif(j, json_array(j, j, 1), json_array(j, j, 2))')],
  ['starts a recursion', recursion('j', `(${chain(40, DOUBLING)})`)],
  [
    'multiplies in a recursion',
    recursion(`json_array(${Array(100).fill('j')})`, `json_array(${Array(100).fill('NULL')})`),
  ],
])('a shape that %s is cut short', (_, sql) => {
  const count = countOf(shapeOf(sql));
  expect(count).toBeGreaterThan(100);
  expect(count).toBeLessThan(101_000);
});

test.each([
  ['in one expression', `SELECT ${nest(250, 'a')} AS j FROM t`],
  ['through CTEs', chain(50, nest(40, 'j'))],
  [
    'in two arms',
    `SELECT (${chain(20, nest(20, 'j'))}) AS j UNION SELECT (${chain(20, nest(20, 'j'), 'json_array(b)')})`,
  ],
])('a shape that nests deeply %s stops at 200 levels, which the CLI can print', (_, sql) => {
  expect(depthOf(shapeOf(sql))).toBe(200);
  const cwd = tempFolder({ 'schema.sql': SCHEMA, 'query.sql': sql });
  expect(cli(['describe', 'schema.sql', '@query.sql'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(structuredClone(shapeOf(sql)).kind).toBe('tuple');
});

test('the cache weighs a shape by its parts, not by its SQL', () => {
  const { stdout, stderr } = runScript(
    `const db = require('sqlite-origin').fromSchema('${SCHEMA}');
    const used = () => (gc(), process.memoryUsage().heapUsed);
    const before = used();
    for (let i = 0; i < 200; i++) db.describe(${JSON.stringify(chain(1, `json_array(${Array(900).fill('j')})`, 'json_array(@)'))}.replace('@', i));
    console.log((used() - before) / 2 ** 20);
    db.close();`,
    { flags: ['--expose-gc'] },
  );
  expect(stderr).toBe('');
  // All of them would take 18 MiB.
  expect(Number(stdout)).toBeLessThan(13);
});
