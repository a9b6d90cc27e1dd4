// How time grows with the size of a schema and of a query.

import Database from 'better-sqlite3';
import { fileOf, manyTables, range, tableName } from './files.mjs';
import { opening, readSchema } from './headline.mjs';
import { compare, median, respelled, unique } from './measure.mjs';
import { fromSchema, mirror, open } from './origin.mjs';

const smallAndLarge = (inputs, makeCall, options) =>
  compare({ small: makeCall(inputs[0]), large: makeCall(inputs[1]) }, options);

/** `files` have 1,000 and 10,000 tables. */
export function measureGrowth(files) {
  const databases = files.map((path) => open(path));
  const spellings = range(1 << 16, (index) => respelled(tableName(index % 1000)));
  const nextName = () => spellings[unique() % spellings.length];
  const lookUp = (call) => smallAndLarge(databases, (db) => () => call(db), { batch: 50 });
  const wide = [20, 200].map((columns) => manyTables(100, columns));
  const describeAll = (path) => {
    const db = open(path);
    return () => db.describe(`SELECT * FROM ${tableName(0)} WHERE id > ${unique()}`);
  };
  return {
    'Open and `schema()`, once: 1,000 and 10,000 tables': smallAndLarge(files, (path) => () => readSchema(path), {
      roundMs: 0,
    }),
    '`table()`, not seen before: the same': lookUp((db) => db.table(nextName())),
    '`hasTable`, `hasColumn` and `hasIndex`: the same': lookUp((db) => [
      db.hasTable(nextName()),
      db.hasColumn(nextName(), 'id'),
      db.hasIndex('by_parent_7'),
    ]),
    'Open and `schema()`: 100 tables of 20 and 200 columns': smallAndLarge(wide, (path) => () => readSchema(path)),
    '`describe` of `SELECT *`, not seen before: the same': smallAndLarge(wide, describeAll, { batch: 10 }),
  };
}

const chainedViews = (count) =>
  fileOf(`CREATE TABLE t(a INTEGER NOT NULL, b TEXT); CREATE VIEW v0 AS SELECT * FROM t;
    ${range(count, (index) => `CREATE VIEW v${index + 1} AS SELECT a, b FROM v${index};`).join('')}`);

/** Inputs on which SQLite's own work may grow faster than their size. Each gives our call, and SQLite's share where that can be timed alone. */
const HARD_INPUTS = {
  '`schema()`: 50 and 500 chained views': [
    50,
    (count) => {
      const path = chainedViews(count);
      const columnsOfEach = (db) => range(count, (index) => db.hasColumn(`v${index + 1}`, 'a'));
      return [() => readSchema(path), () => opening(path, columnsOfEach)];
    },
  ],
  '`query`: 3,000 and 30,000 named parameters': [
    3000,
    (count) => {
      const values = Object.fromEntries(range(count, (index) => [`p${index}`, index]));
      const sql = `SELECT a FROM t WHERE a IN (${Object.keys(values).map((name) => `:${name}`)})`;
      return callAndCompile(sql, (db, text) => db.query(text, values));
    },
  ],
  '`describe`: a CASE of 1,600 and 16,000 arms with parameters': [
    1600,
    (count) => {
      const sql = `SELECT CASE ${range(count, () => 'WHEN a = ? THEN ?').join(' ')} END FROM t`;
      // `describe` stops short of a full compile, so that is no share of its time.
      return callAndCompile(sql, (db, text) => db.describe(text)).slice(0, 1);
    },
  ],
  '`fromSchema`: 300 and 3,000 tables': [
    300,
    (count) => {
      const script = range(
        count,
        (index) => `CREATE TABLE t${index}(id INTEGER PRIMARY KEY, name TEXT NOT NULL);`,
      ).join('');
      return [() => fromSchema(script).close(), () => new Database(':memory:').exec(script).close()];
    },
  ],
};

function callAndCompile(sql, call) {
  const path = fileOf('CREATE TABLE t(a INTEGER)');
  const db = open(path, { compileTimeoutMs: 60_000 });
  return [() => call(db, `${sql} -- ${unique()}`), () => db.columns(sql)];
}

export function measureHardInputs() {
  const measure = ([size, callsFor]) => {
    const [[small, smallShare], [large, largeShare]] = [callsFor(size), callsFor(10 * size)];
    return compare(smallShare ? { small, large, smallShare, largeShare } : { small, large }, { roundMs: 0, rounds: 3 });
  };
  return Object.fromEntries(Object.entries(HARD_INPUTS).map(([label, input]) => [label, measure(input)]));
}

/** SQLite's share is the same number of tables that call a built-in function. */
export async function measureMissingFunctions() {
  const time = async (count, nameOf) => {
    const rows = range(count, (index) => ({
      name: `t${index}`,
      sql: `CREATE TABLE t${index}(a CHECK (${nameOf(index)}(a)))`,
    }));
    const samples = [];
    for (let round = 0; round < 5; round++) {
      const start = performance.now();
      (await mirror(() => rows)).close();
      samples.push(1000 * (performance.now() - start));
    }
    return median(samples);
  };
  const [missing, builtIn] = [(index) => `f${index}`, () => 'abs'];
  return {
    small: await time(100, missing),
    large: await time(1000, missing),
    smallShare: await time(100, builtIn),
    largeShare: await time(1000, builtIn),
  };
}

const LARGE_QUERIES = {
  '500 `iif` columns': `SELECT ${range(500, (index) => `iif(a > ${index}, b, c)`)} FROM t`,
  'A UNION of 400 arms': range(400, (index) => `SELECT a, b FROM t WHERE a > ${index}`).join(' UNION '),
  '60 nested views': 'SELECT * FROM v60',
  "14 CTEs, each using the last one's column twice": `WITH c0(x) AS (SELECT a FROM t), ${range(14, (index) => `c${index + 1}(x) AS (SELECT x + x FROM c${index})`)} SELECT x FROM c14`,
  '200 such CTEs, materialized': `WITH c0(x) AS (SELECT a FROM t), ${range(200, (index) => `c${index + 1}(x) AS MATERIALIZED (SELECT x + x FROM c${index})`)} SELECT x FROM c200`,
};

export function measureLargeQueries() {
  const views = range(60, (index) => `CREATE VIEW v${index + 1} AS SELECT a, b, c FROM v${index} WHERE a > ${index};`);
  const path = fileOf(
    `CREATE TABLE t(a INTEGER NOT NULL, b TEXT, c REAL); CREATE VIEW v0 AS SELECT * FROM t; ${views.join('')}`,
  );
  const db = open(path);
  const measure = (sql) =>
    compare({ ours: () => db.describe(`${sql} -- ${unique()}`), compile: () => db.columns(`${sql} -- ${unique()}`) });
  return Object.fromEntries(Object.entries(LARGE_QUERIES).map(([label, sql]) => [label, measure(sql)]));
}
