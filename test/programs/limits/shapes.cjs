// Ways to nest SQL. They all read the table t(a), and are built as text, so that no depth is too much for them.
const list = (count, make, separator = ', ') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);

/** Every construct that can hold an expression, as an expression with @ in that place. */
const HOLDERS = [
  ...['(@)', '- (@)', '~ (@)', 'NOT (@)', '(@) + 1', '1 + (@)', '(@) || 1', 'a AND (@)', '(@) OR a', '(@) = a'],
  ...['(@) COLLATE nocase', 'CAST(@ AS TEXT)', '(@) ISNULL', '(@) IS NOT a', 'a IS DISTINCT FROM (@)', '(@) IS TRUE'],
  ...['(@) NOT LIKE a', 'a GLOB (@)', 'a LIKE a ESCAPE (@)', '(@) -> a', 'a ->> (@)'],
  ...['(@) BETWEEN 1 AND 2', 'a NOT BETWEEN (@) AND 2', '(@) IN (1, 2)', 'a IN (@)', 'a IN (1, @)', '(@) IN t'],
  ...['CASE @ WHEN 1 THEN 1 END', 'CASE WHEN @ THEN 1 END', 'CASE WHEN a THEN @ END', 'CASE WHEN a THEN 1 ELSE @ END'],
  ...['(@, 1) = (1, 1)', '(1, 1) IN ((1, @), (2, 2))', '(@, 1) IN (SELECT 1, 1)', 'RAISE(ABORT, @)'],
  ...['abs(@)', 'coalesce(@, 1)', 'iif(a, @, 1)', 'likely(@)', 'count(DISTINCT @)', 'group_concat(a ORDER BY @)'],
  ...['sum(a) FILTER (WHERE @)', 'sum(@) OVER ()', 'sum(a) OVER (PARTITION BY @)', 'sum(a) OVER (ORDER BY @)'],
  ...['sum(a) OVER (ROWS (@) PRECEDING)', 'sum(a) OVER (ROWS BETWEEN 1 PRECEDING AND (@) FOLLOWING)'],
  ...['EXISTS (SELECT @)', 'a IN (SELECT @)', 'a IN json_each(@)', '(VALUES (@))', '(VALUES (1), (@))'],
  ...[
    '@',
    '1 WHERE @',
    '1 GROUP BY @',
    '1 GROUP BY 1 HAVING @',
    '1 ORDER BY @',
    '1 LIMIT @',
    '1 LIMIT 1 OFFSET @',
    '@ UNION SELECT 1',
    '1 EXCEPT SELECT @',
    '* FROM (SELECT @)',
    '1 FROM t JOIN t u ON @',
    '1 FROM t LEFT JOIN (t u JOIN t v ON @)',
    '1 FROM json_each(@)',
    'sum(a) OVER w FROM t WINDOW w AS (ORDER BY @)',
    '1 WINDOW unused AS (PARTITION BY @)',
  ].map((rest) => `(SELECT ${rest})`),
  ...['(WITH c AS (SELECT @) SELECT * FROM c)', '(WITH unused AS (SELECT @) SELECT 1)'],
];

/** The holders inside one another, `times` over, with a sum of `terms` terms in each. */
function nest(holders, times, terms) {
  const parts = holders.map((holder) => holder.split('@'));
  const before = parts.map(([start]) => start).join('');
  const after = parts.reduce((text, [, end]) => '+1'.repeat(terms) + end + text, '');
  return `${before.repeat(times)}a${after.repeat(times)}`;
}

/** Statements, with @ for an expression. */
const STATEMENTS = [
  'SELECT @ FROM t',
  'SELECT ? FROM t WHERE @',
  'SELECT a FROM t ORDER BY @',
  'INSERT INTO t SELECT @ FROM t RETURNING a',
  'INSERT INTO t VALUES (?) ON CONFLICT DO UPDATE SET a = @',
  'UPDATE t SET a = @ WHERE a = ?',
  'DELETE FROM t WHERE a = ? ORDER BY @ LIMIT 1',
  'DELETE FROM t RETURNING @',
];

/** What a schema can store, with @ for an expression: the entry's type and DDL, and a statement that uses it. */
const STORED = [
  ['view', 'CREATE VIEW s AS SELECT @ FROM t', 'SELECT * FROM s'],
  ['trigger', 'CREATE TRIGGER s AFTER INSERT ON t BEGIN SELECT @ FROM t; END', 'INSERT INTO t VALUES (2)'],
  ['trigger', 'CREATE TRIGGER s AFTER INSERT ON t WHEN @ BEGIN SELECT 1; END', 'INSERT INTO t VALUES (2)'],
  ['table', 'CREATE TABLE s(a CHECK (@))', 'INSERT INTO s VALUES (2)'],
  ['table', 'CREATE TABLE s(a DEFAULT (@))', 'INSERT INTO s DEFAULT VALUES'],
  ['table', 'CREATE TABLE s(a, b AS (@))', 'SELECT b FROM s'],
  ['index', 'CREATE INDEX s ON t(@)', 'SELECT a FROM t WHERE a + 1 = 2'],
  ['index', 'CREATE INDEX s ON t(a) WHERE @', 'SELECT a FROM t WHERE a = 2'],
];

const SUM = '+1'.repeat(900);
// Enough to overflow a stack, which takes fewer of the sanitizers' frames.
const LINKS = process.env.SQLITE_ORIGIN_SANITIZED ? 8000 : 50_000;
const repeated = (start, link, end = '') => ({ sql: start + link.repeat(LINKS) + end });

/** Nesting that needs no brackets: a long run of one operator, or things that name one another. */
const CHAINS = {
  ...Object.fromEntries(
    [' COLLATE nocase', ' ISNULL', ' NOT NULL', ' -> 1', ' NOT LIKE a', ' IN (1, 2)', ' IN t', ' BETWEEN 1 AND 2'].map(
      (link) => [link.trim(), () => repeated('SELECT a', link, ' FROM t')],
    ),
  ),
  // SQLite does not count the arms of a compound whose last is VALUES.
  unions: () => repeated('SELECT 1', ' UNION VALUES (1)'),
  unionAlls: () => repeated('SELECT 1', ' UNION ALL VALUES (1)'),
  rowsInCompound: () => repeated('VALUES (random())', ', (random())', ' UNION VALUES (1)'),
  recursiveArms: () => repeated('WITH c(a) AS (SELECT 1', ' UNION VALUES (1)', ') SELECT * FROM c'),
  upserts: () => repeated('INSERT INTO t VALUES (1)', ' ON CONFLICT (a) DO NOTHING'),
  joinColumns: () => ({
    ddl: `CREATE TABLE w(${list(2000, (i) => `c${i}`)})`,
    sql: `SELECT 1 FROM ${list(30, (i) => `w w${i}`, ' NATURAL JOIN ')}`,
  }),
  views: () => ({
    ddl: `CREATE VIEW v0 AS SELECT a FROM t; ${list(150, (i) => `CREATE VIEW v${i + 1} AS SELECT a${SUM} a FROM v${i}`, ';')}`,
    sql: 'SELECT a FROM v150',
  }),
  triggers: () => ({
    ddl: list(
      1000,
      (i) => `CREATE VIEW v${i} AS SELECT 1;
        CREATE TRIGGER r${i} INSTEAD OF DELETE ON v${i} BEGIN DELETE FROM ${i ? `v${i - 1}` : 't'}; END`,
      ';',
    ),
    sql: 'DELETE FROM v999',
  }),
  cascades: () => ({
    ddl: list(1000, (i) => `CREATE TABLE k${i}(a INTEGER PRIMARY KEY REFERENCES k${i + 1} ON DELETE CASCADE)`, ';'),
    sql: 'DELETE FROM k999',
  }),
  namedWindows: () => ({
    sql: `SELECT sum(a) OVER w200 FROM t WINDOW w0 AS (), ${list(200, (i) => `w${i + 1} AS (ORDER BY sum(a) OVER w${i}${SUM})`)}`,
  }),
};

/** Tables whose last column, z, is generated through all the others. */
const GENERATED = [(last) => `${last}${SUM}`, (last) => `iif(${last}${' OR c0'.repeat(900)}, 1, 0)`].map(
  (make) => `CREATE TABLE s(c0, ${list(150, (i) => `c${i + 1} AS (${make(`c${i}`)})`)}, z AS (c150))`,
);

module.exports = { CHAINS, GENERATED, HOLDERS, STATEMENTS, STORED, list, nest };
