// For each way to nest SQL, finds the deepest statement that is accepted and the errors beyond it.
const { isMainThread, Worker, workerData } = require('node:worker_threads');
const { fromSchema, SqliteError } = require('sqlite-origin');

const wrapped = (before, core, after) => (depth) => before.repeat(depth) + core + after.repeat(depth);
const chained = (link) => (depth) => {
  const links = Array.from(
    { length: depth },
    (_, index) => `, c${index + 1}(a) AS (${link(`c${index}`, `c${index + 1}`)})`,
  );
  return `WITH c0(a) AS (SELECT a FROM t)${links.join('')} SELECT a FROM c${depth}`;
};
const selecting = (expression) => (depth) => `SELECT ${expression(depth)} FROM t`;

const SHAPES = {
  operators: selecting(wrapped('', 'a', ' + ?1')),
  functions: selecting(wrapped('coalesce(', 'a', ', 1)')),
  cases: selecting(wrapped('CASE WHEN a THEN ', 'a', ' END')),
  filters: (depth) => `SELECT a FROM t WHERE ${wrapped('NOT (a OR ', 'a', ')')(depth)}`,
  scalarSubqueries: selecting(wrapped('(SELECT ', 'a', ')')),
  fromSubqueries: wrapped('SELECT a FROM (', 'SELECT a FROM t', ')'),
  unions: wrapped('', 'SELECT a FROM t', ' UNION SELECT a FROM t'),
  ctes: chained((last) => `SELECT a FROM ${last}`),
  materializedCtes: chained((last) => `SELECT max(a) FROM ${last}`),
  recursiveCtes: chained((last, own) => `SELECT a FROM ${last} UNION SELECT a FROM ${own}`),
  windowCtes: chained((last) => `SELECT sum(a) OVER () FROM ${last}`),
  flattenedSums: chained((last) => `SELECT a${' + 1'.repeat(400)} FROM ${last}`),
  flattenedCalls: chained((last) => `SELECT ${wrapped('abs(', 'a', ')')(300)} FROM ${last}`),
  flattenedCases: chained((last) => `SELECT ${wrapped('CASE WHEN ', 'a', ' > 1 THEN 1 END')(100)} FROM ${last}`),
  flattenedTests: chained((last) => `SELECT ${wrapped('(', 'a', ' IN (1, 2))')(300)} FROM ${last}`),
  flattenedSubqueries: chained((last) => `SELECT ${wrapped('(SELECT ', 'a', ')')(10)} FROM ${last}`),
};

const isBrief = process.env.SQLITE_ORIGIN_SANITIZED && !process.env.SQLITE_ORIGIN_THOROUGH;
// ASan's realloc always copies, so a list of thousands of CTEs takes seconds to parse.
const FACTORS = isBrief ? [1, 2] : [1, 2, 3, 4, 6, 10];
const PRECISION = isBrief ? 1 : 0.05;

function probe(shape) {
  const db = fromSchema('CREATE TABLE t(a); INSERT INTO t VALUES (1)', { compileTimeoutMs: Infinity });
  const errorAt = (depth) => {
    try {
      const sql = SHAPES[shape](depth);
      db.query(sql, Array(db.describe(sql).parameters.length).fill(1));
      return undefined;
    } catch (error) {
      if (error instanceof SqliteError) return error.message;
      throw error;
    }
  };
  let accepted = 0;
  let refused;
  while (!refused || refused - accepted > 1 + accepted * PRECISION) {
    const depth = refused ? (accepted + refused) >> 1 : 2 * accepted + 1;
    if (errorAt(depth)) refused = depth;
    else accepted = depth;
  }
  // Each pass of the compiler is the first to run out of stack at a different depth.
  const errors = FACTORS.map((factor) => errorAt(refused * factor));
  return { accepted, errors: [...new Set(errors)], stillWorks: !errorAt(1) };
}

if (!isMainThread) console.log(JSON.stringify(probe(workerData)));
else if (process.argv[3] === 'worker') new Worker(__filename, { workerData: process.argv[2] });
else console.log(JSON.stringify(probe(process.argv[2])));
