// Short statements, and a few long ones, that SQLite would compile for seconds or for hours. They read the table t(a).
const { list } = require('./shapes.cjs');

const columns = list(2000, (i) => `c${i}`);
const WIDE = `CREATE TABLE w(${columns})`;
const doubling = (link, depth) =>
  `WITH c0(a) AS (SELECT 1), ${list(depth, (i) => `c${i + 1}(a) AS (${link(`c${i}`)})`)} SELECT a FROM c${depth}`;
/** Joined in a balanced tree, which no limit on depth refuses. */
const balanced = (count, make, operator, first = 0) =>
  count === 1
    ? make(first)
    : `(${balanced(count >> 1, make, operator, first)} ${operator} ${balanced(count - (count >> 1), make, operator, first + (count >> 1))})`;

const STALLS = {
  'CTEs that each join the last to itself': () => ({ sql: doubling((c) => `SELECT x.a FROM ${c} x, ${c} y`, 18) }),
  'CTEs that each use the last in two subqueries': () => ({
    sql: doubling((c) => `SELECT (SELECT a FROM ${c}) + (SELECT a FROM ${c})`, 24),
  }),
  'CTEs that each have the last as two arms': () => ({
    sql: doubling((c) => `SELECT a FROM ${c} UNION ALL SELECT a FROM ${c}`, 24),
  }),
  'CTEs that each double an expression': () => ({ sql: doubling((c) => `SELECT a + a FROM ${c}, (SELECT 1)`, 40) }),
  'views that each join the last to itself': () => ({
    ddl: `CREATE VIEW v0 AS SELECT a FROM t; ${list(14, (i) => `CREATE VIEW v${i + 1} AS SELECT x.a FROM v${i} x, v${i} y`, ';')}`,
    sql: 'SELECT a FROM v14',
  }),
  'a long list of CTEs': () => ({ sql: `WITH ${list(100_000, (i) => `c${i} AS (SELECT 1)`)} SELECT 1` }),
  'a long list of windows': () => ({
    sql: `SELECT 1 FROM t WINDOW ${list(100_000, (i) => `w${i} AS (${i ? 'w0' : ''})`)}`,
  }),
  'many window functions': () => ({
    sql: `SELECT ${balanced(30_000, (i) => `sum(a) OVER (ORDER BY a + ${i})`, '+')} FROM t`,
  }),
  'many named parameters': () => ({ sql: `SELECT 1 IN (${list(400_000, (i) => `:p${i % 32_000}`)})` }),
  'many names to look up': () => ({
    ddl: WIDE,
    sql: `SELECT 1 FROM ${list(60, (i) => `w w${i}`)}, t WHERE 1 IN (${list(100_000, () => 'a')})`,
  }),
  'many constants to tell apart': () => ({ sql: `SELECT ${balanced(400_000, (i) => `(a + ${i})`, '+')} FROM t` }),
  'many aggregates to tell apart': () => ({
    sql: `SELECT ${balanced(100_000, (i) => `sum(a + ${i % 1900})`, '+')} FROM t`,
  }),
  'many equalities': () => ({
    ddl: `${WIDE}; CREATE INDEX i ON w(${columns})`,
    sql: `SELECT 1 FROM w, w v WHERE ${balanced(100_000, (i) => `w.c${i % 20} = v.c${i % 19}`, 'AND')}`,
  }),
  'many alternatives': () => ({
    ddl: `${WIDE}; CREATE INDEX i ON w(c0, c1); CREATE INDEX j ON w(c1)`,
    sql: `SELECT 1 FROM w WHERE ${balanced(30_000, (i) => `(c0 = ${i} OR c1 > ${i})`, 'AND')}`,
  }),
  'many subqueries': () => ({
    sql: `SELECT ${balanced(60_000, (i) => `(a IN (SELECT a + ${i} FROM t))`, '+')} FROM t`,
  }),
  'BETWEEN inside BETWEEN': () => ({ sql: `SELECT ${list(20, () => `a${' BETWEEN a AND a'.repeat(900)}`)} FROM t` }),
  'many columns of one name': () => ({
    sql: `WITH c AS (SELECT ${list(2000, () => 'a')} FROM t) SELECT ${balanced(3000, () => '(SELECT 1 FROM c)', '+')}`,
  }),
};

module.exports = { STALLS };
