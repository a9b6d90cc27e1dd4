// Statements that our SQLite runs and some driver does not, each beside the nearest one that more drivers do run.
const list = (count: number, item: (index: number) => string, separator = ', ') =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);
const arms = (count: number, operator = 'UNION ALL') => list(count, (index) => `SELECT ${index}`, ` ${operator} `);
const sizes = (limit: number, write: (size: number) => string) => [write(limit), write(limit + 1)];

export const SCHEMA = [
  'CREATE TABLE t (a, b)',
  `INSERT INTO t VALUES ('x', '[1, 2]')`,
  'CREATE TABLE power (a NOT NULL, b, CONSTRAINT positive CHECK (a > 0))',
];

/** They run in this order, on one database. A query's first value is NULL only where a driver misreads it. */
export const STATEMENTS = [
  ...['DELETE FROM power LIMIT 1', 'WITH c AS (SELECT 1) UPDATE power SET a = 1 ORDER BY a LIMIT 1;'],
  ...['DELETE FROM power WHERE a IN (SELECT a FROM t LIMIT 1)', 'INSERT INTO power (a) SELECT 1 LIMIT 1'],
  ...['SELECT iif(1, 2)', 'SELECT iif(0, 1, 1, 2, 3)', 'SELECT iif(1, max(1, 2), 3)', 'SELECT IF(1, 2, 3)'],
  ...['SELECT log(2, 8)', 'SELECT log(10)', 'SELECT "pow"(2, 3)', 'SELECT 1 IS DISTINCT FROM power(2, 3)'],
  ...['WITH c AS (SELECT 1), mod(a) AS (SELECT 1) SELECT a FROM mod', 'CREATE INDEX by_a ON power(a)'],
  ...["SELECT 'soundex(a)' AS median /* power(1, 2) */", 'CREATE INDEX by_sound ON t (soundex(a))'],
  ...['SELECT 1_000', 'SELECT 1000 AS a_1'],
  ...['SELECT b ->> -1 FROM t', 'SELECT b -> -2 FROM t', "SELECT b ->> '$[#-1]' FROM t"],
  ...["SELECT date('2024-01-31', '+1 month', 'floor')", "SELECT unixepoch('now', 'CEILING')", "SELECT lower('floor')"],
  ...['G', 'g', 'U', 'V', '%V', 'F', 'u', 'W'].map((letter) => `SELECT strftime('%${letter}', 'now')`),
  ...['json_each', 'json_tree', 'jsonb_each', 'jsonb_tree'].map((name) => `SELECT count(*) FROM ${name}('[1]')`),
  ...['SELECT count(*) FROM t, jsonb_each(t.b)', 'SELECT count(*) FROM dbstat'],
  ...['fts3(a)', 'FTS4(a)', 'fts5(a)', 'rtree(id, a, b)', 'rtree_i32(id, a, b)', 'geopoly(a)', 'fts3tokenize', 'dbstat']
    .concat('fts4aux(v1)', 'fts5vocab(v2, row)', 'fts5(locale)', 'fts5(a, locale = 1)')
    .concat("fts5(a UNINDEXED, content = '', contentless_unindexed = 1)")
    .map((module, index) => `CREATE VIRTUAL TABLE v${index} USING ${module}`),
  "CREATE TRIGGER r1 BEFORE DELETE ON t BEGIN SELECT RAISE(ABORT, 'no ' || old.a); END",
  "CREATE TRIGGER r2 BEFORE DELETE ON t BEGIN SELECT RAISE(ABORT, 'no'); END",
  `CREATE TRIGGER r3 BEFORE DELETE ON t BEGIN ${arms(4)}; ${arms(4)}; END`,
  ...['ALTER a DROP NOT NULL', 'ALTER COLUMN a SET NOT NULL', 'DROP CONSTRAINT positive', 'ADD c CHECK (c > 0)']
    .concat('RENAME c TO d', 'DROP d')
    .map((change) => `ALTER TABLE main.power ${change}`),
  ...['CREATE TEMP TABLE t1 (a)', 'CREATE TABLE IF NOT EXISTS temp.t2 (a)', 'CREATE TEMPORARY VIEW t3 AS SELECT 1'],
  ...['CREATE TABLE "temp" (a)', 'VACUUM', 'ANALYZE', 'REINDEX t', "ATTACH ':memory:' AS other", 'DETACH other'],
  ...['PRAGMA page_size = 4096', 'PRAGMA FOREIGN_KEYS', 'PRAGMA main.table_info(t)', 'PRAGMA optimize(2)'],
  ...["SELECT count(*) FROM pragma_table_info('t')", 'SELECT count(*) FROM pragma_database_list'],
  ...sizes(5, arms),
  ...sizes(5, (size) => `SELECT count(*) FROM (${arms(size, 'UNION')})`),
  ...[`SELECT * FROM (${arms(5)}) UNION ${arms(4)}`, `VALUES ${list(200, () => '(1)')}`],
  ...sizes(100, (size) => `SELECT ${list(size, String)}`),
  ...sizes(100, (size) => `CREATE TABLE wide${size} (${list(size, (index) => `c${index}`)}, UNIQUE (c0))`),
  ...sizes(100, (size) => `SELECT 1 WHERE 1 NOT IN (${list(size, () => '?')})`),
  ...sizes(100, (size) => `SELECT ${list(size, () => 'a', ' || ')} FROM t`),
  ...sizes(99, (size) => `SELECT a FROM t WHERE ${list(size, (index) => `a <> ${index}`, ' OR ')}`),
  ...sizes(99, (size) => `SELECT a FROM t WHERE ${list(size, () => "a BETWEEN 'a' AND 'z'", ' AND ')}`),
  `SELECT a FROM t WHERE ${list(60, () => 'a <> 1 AND a <> 2 AND a <> 3', ' OR ')}`,
  `SELECT CASE ${list(150, (index) => `WHEN a = ${index} OR b = 1 THEN -1`, ' ')} ELSE 0 END FROM t`,
  ...sizes(50, (size) => `SELECT a LIKE '${'%'.repeat(size)}' FROM t`),
  ...sizes(25, (size) => `SELECT a NOT GLOB '${'é'.repeat(size)}' FROM t`),
  ...sizes(127, (size) => `SELECT coalesce(${list(size, () => 'a')}) FROM t`),
  `SELECT a NOT IN (${list(200, String)}) FROM t`,
  ...sizes(100_000, (size) => `SELECT length('${'a'.repeat(size - 17)}')`),
  ...['BEGIN', 'SAVEPOINT s', 'RELEASE s', 'COMMIT'],
];
