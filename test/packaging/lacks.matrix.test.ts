// lib/tools/drivers against the real drivers, in both directions: what it reports fails, and all else works.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fromSchema } from 'sqlite-origin';
import { beforeAll, describe, expect, test } from 'vitest';
import { LIBSQL_FUNCTIONS } from '../../dist/lib/tools/drivers/additions.js';
import { driverProblems } from '../../dist/lib/tools/drivers/index.js';
import { DIALECTS } from '../../dist/lib/tools/drivers/lacks.js';
import { SCHEMA, STATEMENTS } from '../tools/drivers/cases';
import { bundle } from '../tools/typegen/programs';
import { HOME, installDrivers, run, runWorker, VERSIONS } from './real-drivers';

const WORK = join(HOME, 'lacks');
beforeAll(() => installDrivers(WORK));

const ours = fromSchema(SCHEMA);
const rowsOf = (sql: string) => ours.query(sql).rows;

/** Every function that ours can run, with each fixed number of arguments that it takes. An argument may well be unsuitable. */
const CALLS = rowsOf(
  "SELECT DISTINCT name, narg, type FROM pragma_function_list WHERE name GLOB '[a-z]*' AND name <> 'load_extension'",
).map(([name, count, type]) => {
  const args = Array(Number(count) >= 0 ? Number(count) : name === 'rtreecheck' ? 1 : 3).fill('0.5');
  return `SELECT "${name}"(${args.join(', ')})${type === 'w' ? ' OVER ()' : ''}`;
});
const PRAGMAS = rowsOf('PRAGMA pragma_list').map(
  ([name]) => `PRAGMA ${name}${/_x?info|(key|index)_list/.test(`${name}`) ? '(t)' : ''}`,
);
const IS_MISSING = /no such function|not authorized|wrong number of arguments/;

/** Code that gives the outcome of each statement, given code for `first(sql, values)`, the first value that it returns. */
const outcomes = (first: string, statements: string[]) => `await (async (first) => {
  const outcomes = [];
  for (const sql of ${JSON.stringify(SCHEMA)}) await first(sql, []);
  for (const sql of ${JSON.stringify(statements)}) {
    try {
      outcomes.push((await first(sql, Array(sql.split('?').length - 1).fill(0))) === null ? 'NULL' : 'runs');
    } catch (error) {
      outcomes.push('fails: ' + error.message);
    }
  }
  return outcomes;
})(${first})`;

const OPEN = {
  'better-sqlite3': "import Database from 'better-sqlite3'; const db = new Database(':memory:');",
  'node:sqlite': "import { DatabaseSync } from 'node:sqlite'; const db = new DatabaseSync(':memory:');",
  'bun:sqlite': "import { Database } from 'bun:sqlite'; const db = new Database(':memory:');",
  libsql: "import { createClient } from '@libsql/client'; const db = createClient({ url: ':memory:' });",
};

function onVersion({ driver, version, runtimeFor }, statements: string[]): string[] {
  const folder = join(WORK, `${driver.replace(':', '-')}-${version}`);
  mkdirSync(folder, { recursive: true });
  const first =
    driver === 'libsql'
      ? 'async (sql, args) => (await db.execute({ sql, args })).rows[0]?.[0]'
      : `(sql, values) => {
          const statement = db.prepare(sql);
          return statement.reader === false ? statement.run(...values) : Object.values(statement.all(...values)[0] ?? {})[0];
        }`;
  const main = `${OPEN[driver]} console.log(JSON.stringify(${outcomes(first, statements)}));`;
  return run(runtimeFor(folder), bundle(folder, main));
}

function onD1(statements: string[]): string[] {
  const first = 'async (sql, values) => (await DB.prepare(sql).bind(...values).raw())[0]?.[0]';
  const worker = `export default { async fetch(_, { DB }) { return Response.json(${outcomes(first, statements)}); } };`;
  return runWorker(join(WORK, 'd1'), worker);
}

function onDurableObject(statements: string[]): string[] {
  const first = '(sql, values) => [...this.ctx.storage.sql.exec(sql, ...values).raw()][0]?.[0]';
  const worker = `export class Store {
      constructor(ctx) { this.ctx = ctx; }
      async fetch() { return Response.json(${outcomes(first, statements)}); }
    }
    export default { fetch: (request, { STORE }) => STORE.get(STORE.idFromName('one')).fetch(request) };`;
  return runWorker(join(WORK, 'object'), worker, {
    durableObjects: { STORE: { className: 'Store', useSQLite: true } },
  });
}

const TARGETS = [
  ...VERSIONS.map((each) => ({
    ...each,
    isOldest: each === VERSIONS.find(({ driver }) => driver === each.driver),
    on: (statements: string[]) => onVersion(each, statements),
  })),
  { driver: 'd1', version: 'in Miniflare', isOldest: true, on: onD1 },
  { driver: 'durable-objects', version: 'in Miniflare', isOldest: true, on: onDurableObject },
];

describe.each(TARGETS)('$driver $version', ({ driver, isOldest, on }) => {
  function predicted(sql: string): string {
    const problems = driverProblems(driver, ours, sql);
    const { oldest } = DIALECTS[driver];
    const isOld = ({ message }) => isOldest && oldest && message.startsWith(oldest.title);
    if (problems.some((problem) => problem.severity === 'error' || isOld(problem))) return 'fails';
    return problems.some(({ message }) => message.includes('gives NULL')) ? 'NULL' : 'runs';
  }

  function expectAsPredicted(statements: string[], judge: (outcome: string) => string) {
    const wrong = on(statements).flatMap((outcome, index) => {
      const sql = statements[index];
      return judge(outcome) === predicted(sql) ? [] : [`${sql.slice(0, 80)} (${sql.length} long): ${outcome}`];
    });
    expect(wrong).toEqual([]);
  }

  test('has each of our functions, but for those that it is said to lack', () => {
    expect(CALLS.length).toBeGreaterThan(150);
    expectAsPredicted(CALLS, (outcome) => (IS_MISSING.test(outcome) ? 'fails' : 'runs'));
  });

  test('allows each PRAGMA, but for those that it is said to refuse', () => {
    expect(PRAGMAS.length).toBeGreaterThan(50);
    expectAsPredicted(PRAGMAS, (outcome) => (outcome.startsWith('fails') ? 'fails' : 'runs'));
  });

  test('treats each statement as it is said to', () => {
    // On a libSQL client there is no transaction left to end, which is what the warning for BEGIN says.
    const statements = STATEMENTS.filter((sql) => driver !== 'libsql' || !/^(RELEASE|COMMIT)/.test(sql));
    expectAsPredicted(statements, (outcome) => outcome.split(':')[0]);
  });
});

test('libSQL has all that it is said to add, and keeps no transaction', () => {
  const has = (condition: string) => `SELECT max(1) FROM ${condition}`;
  const statements = [
    ...Object.keys(LIBSQL_FUNCTIONS).map((name) => has(`pragma_function_list WHERE name = '${name}'`)),
    has("pragma_table_info('vector_top_k') WHERE name = 'id'"),
    'BEGIN',
  ];
  const libsql = TARGETS.find(({ driver }) => driver === 'libsql');
  expect(libsql.on([...statements, 'COMMIT'])).toEqual([
    ...statements.map(() => 'runs'),
    expect.stringContaining('no transaction is active'),
  ]);
});
