// How time grows with the size of a schema and of a query.
import { fileOf, manyTables, range, tableName } from './files.mjs';
import { readSchema } from './headline.mjs';
import { compare, respelled, unique } from './measure.mjs';
import { compilerFor, open } from './origin.mjs';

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
  const [db, compile] = [open(path), compilerFor(path)];
  const measure = (sql) =>
    compare({ ours: () => db.describe(`${sql} -- ${unique()}`), compile: () => compile(`${sql} -- ${unique()}`) });
  return Object.fromEntries(Object.entries(LARGE_QUERIES).map(([label, sql]) => [label, measure(sql)]));
}
