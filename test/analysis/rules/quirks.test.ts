// What SQLite returns against the SQL's plain meaning. If an upgrade makes a row
// here plain, its rule in native/analysis/ can go.
import { expect, test } from 'vitest';
import { contradictions } from '../../soundness/contradictions';
import { memory } from '../../support/databases';

const SCHEMA = `CREATE TABLE t(n INT NOT NULL, s TEXT NOT NULL, g REAL AS (n * 2)) STRICT; INSERT INTO t VALUES (1, '1');
  CREATE TABLE u(n INT); INSERT INTO u VALUES (NULL); CREATE TABLE w(r REAL) STRICT; INSERT INTO w VALUES (1);`;

test.each([
  [
    "IN converts by the affinity of a compound's arm",
    "SELECT r FROM (SELECT r FROM w GROUP BY rowid EXCEPT SELECT 'x') WHERE r IN (SELECT n + 0 FROM t)",
    ['integer'],
  ],
  ['a sorter turns a virtual REAL column into an integer', 'SELECT g FROM t UNION SELECT 0.5 WHERE 0', ['integer']],
  [
    'IN converts a grouped column for its later uses',
    'SELECT s IN (SELECT n FROM t), s FROM t GROUP BY s',
    ['integer'],
  ],
  [
    'IN converts an aggregate for its later uses',
    'SELECT max(s) FROM t HAVING max(s) IN (SELECT n FROM t)',
    ['integer'],
  ],
  [
    'IN does so when it is pushed down into an aggregate',
    'SELECT m FROM (SELECT max(s) AS m FROM t GROUP BY n) WHERE m IN (SELECT n FROM t)',
    ['integer'],
  ],
  [
    'IN does so for another name of a flattened column',
    'SELECT a IN (SELECT n FROM t), b FROM (SELECT s AS a, s AS b FROM t) GROUP BY b',
    ['integer'],
  ],
  ['an aggregate takes its ORDER BY term for its argument', 'SELECT sum(t.n ORDER BY u.n) FROM u, t GROUP BY s', []],
  [
    'an aggregate over no rows computes a subquery column from NULL',
    'SELECT count(*), x FROM (SELECT coalesce(n, 0.5) AS x FROM t WHERE n > 1)',
    ['real'],
  ],
])('%s', (_, sql, typesSeen) => {
  const db = memory(SCHEMA);
  const seen = db.observe(sql);
  expect([seen.rows, seen.columns.at(-1).types]).toEqual([1, typesSeen]);
  expect(contradictions(db.describe(sql), seen)).toEqual([]);
});

test.each(['-NULL', '(CAST(NULL AS INT))', '(-(CAST(+NULL AS TEXT)))'])(
  'ADD COLUMN gives old rows NULL in a NOT NULL column with DEFAULT %s',
  (given) => {
    const db = memory(`${SCHEMA} ALTER TABLE u ADD COLUMN e INT NOT NULL DEFAULT ${given}`);
    const { rows, columns } = db.query('SELECT e FROM u WHERE e IS NOT NULL');
    expect([rows, columns[0].nullable]).toEqual([[[null]], true]);
    expect(db.table('u').columns[1]).toMatchObject({ notNull: true, nullable: true });
  },
);

test.each(['NULL', '(NULL)', '-1', "(CAST('' AS INT))"])('NOT NULL holds with DEFAULT %s', (given) => {
  expect(memory(`CREATE TABLE t(e INT NOT NULL DEFAULT ${given})`).table('t').columns[0].nullable).toBe(false);
});

test.each([
  ['SELECT g FROM t', 'real'],
  ['SELECT s FROM t WHERE s IN (SELECT n FROM t) GROUP BY s', 'text'],
  ['SELECT s IN (SELECT s FROM t), s FROM t GROUP BY s', 'text'],
  ['SELECT s IN (SELECT n FROM t), s FROM t', 'text'],
  ['SELECT sum(u.n IS NULL ORDER BY u.n) FROM u, t GROUP BY s', 'integer'],
])('%s is untouched by them', (sql, type) => {
  expect(memory(SCHEMA).describe(sql).columns.at(-1)).toMatchObject({ types: [type], nullable: false });
});
