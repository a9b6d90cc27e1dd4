// What SQLite returns against the SQL's plain meaning. Users run their statements with their own driver, so the rows
// here come from one with an older SQLite than ours. A rule in native/analysis/ can go once no such driver needs it.
import { expect, test } from 'vitest';
import { memory, otherDriver } from '../../support/databases';

const SCHEMA = `CREATE TABLE t(n INT NOT NULL, s TEXT NOT NULL, g REAL AS (n * 2)) STRICT; INSERT INTO t VALUES (1, '1');
  CREATE TABLE u(n INT); INSERT INTO u VALUES (NULL); CREATE TABLE w(r REAL) STRICT; INSERT INTO w VALUES (1);`;

const STORAGE_CLASSES = { bigint: 'integer', number: 'real', string: 'text' };

function lastValueFromOlderDriver(sql: string, schema = SCHEMA) {
  const driver = otherDriver();
  driver.exec(schema);
  const statement = driver.prepare(sql);
  statement.setReadBigInts(true);
  const rows = statement.all();
  expect(rows).toHaveLength(1);
  return Object.values(rows[0]).at(-1);
}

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
  [
    'a sorter turns the REAL column of a written row into an integer',
    'INSERT INTO w VALUES (3) RETURNING coalesce((SELECT w.r FROM w z ORDER BY z.rowid + 0), 0.5)',
    ['integer'],
  ],
  ...['+r', 'coalesce(r, 0.5)', 'iif(r, r)', 'max(r, 0.5)', 'nullif(r, 0)', 'CAST(r AS NUMERIC)'].map((sql) => [
    `RETURNING does so for ${sql}`,
    `UPDATE w SET r = 3 RETURNING ${sql}`,
    ['integer'],
  ]),
])('%s', (_, sql, typesSeen) => {
  const value = lastValueFromOlderDriver(sql);
  expect(value === null ? [] : [STORAGE_CLASSES[typeof value]]).toEqual(typesSeen);
  const { types, nullable } = memory(SCHEMA).describe(sql).columns.at(-1);
  expect(value === null ? nullable : types.includes(typesSeen[0])).toBe(true);
});

test.each([
  'SELECT a.* FROM a RIGHT JOIN b USING (k)',
  'SELECT a.* FROM a NATURAL FULL JOIN b',
  'SELECT a.* FROM (a JOIN (SELECT 1) ON 1) RIGHT JOIN b USING (k)',
  'SELECT * FROM starred',
])('%s gives the right side of the join in an older SQLite, and NULL in ours', (sql) => {
  const schema = `CREATE TABLE a(k INTEGER PRIMARY KEY CHECK (k IN (1, 2))); CREATE TABLE b(k TEXT NOT NULL) STRICT;
    INSERT INTO b VALUES ('x'); CREATE VIEW starred AS SELECT a.* FROM a RIGHT JOIN b USING (k)`;
  expect(lastValueFromOlderDriver(sql, schema)).toBe('x');
  const { rows, columns } = memory(schema).query(sql);
  expect(rows).toEqual([[null]]);
  expect(columns[0]).toMatchObject({ nullable: true, values: null, origin: null });
  expect(columns[0].types).toEqual(expect.arrayContaining(['integer', 'text']));
  expect(columns[0].sources.map(({ table }) => table)).toEqual(['a', 'b']);
});

test.each([
  ['SELECT t.n FROM t RIGHT JOIN u USING (n)', 't'],
  ['SELECT u.* FROM t RIGHT JOIN u USING (n)', 'u'],
  ['SELECT t.* FROM t LEFT JOIN u USING (n) RIGHT JOIN w ON 1', 't'],
])('%s is the same in every version', (sql, table) => {
  expect(memory(SCHEMA).describe(sql).columns[0].origin.table).toBe(table);
});

test('a listed value that IN may convert is not listed', () => {
  const schema = `CREATE TABLE t(s CHECK (s IN ('1', 'a')), n INT); INSERT INTO t VALUES ('1', 1)`;
  const sql = 'SELECT s IN (SELECT n FROM t), s FROM t GROUP BY s';
  expect(lastValueFromOlderDriver(sql, schema)).toBe(1n);
  expect(memory(schema).describe(sql).columns[1].values).toBeNull();
});

test.each(['r', 'r * 2', 'abs(r)'])('RETURNING %s keeps a REAL column real', (expression) => {
  const sql = `UPDATE w SET r = 3 RETURNING ${expression}`;
  expect(typeof lastValueFromOlderDriver(sql)).toBe('number');
  expect(memory(SCHEMA).describe(sql).columns[0].types).toEqual(['real']);
});

test('only an older SQLite copies rows unchecked between STRICT tables, which descriptors do not allow for', () => {
  const copy = `CREATE TABLE a(x ANY) STRICT; CREATE TABLE b(x BLOB) STRICT;
    INSERT INTO a VALUES ('text'); INSERT INTO b SELECT * FROM a`;
  expect(lastValueFromOlderDriver('SELECT x FROM b', copy)).toBe('text');
  expect(() => memory(copy)).toThrow('cannot store TEXT value in BLOB column');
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
  ['UPDATE t SET n = 2 RETURNING CAST(n AS REAL) * 2', 'real'],
  ['SELECT s FROM t WHERE s IN (SELECT n FROM t) GROUP BY s', 'text'],
  ['SELECT s IN (SELECT s FROM t), s FROM t GROUP BY s', 'text'],
  ['SELECT s IN (SELECT n FROM t), s FROM t', 'text'],
  ['SELECT sum(u.n IS NULL ORDER BY u.n) FROM u, t GROUP BY s', 'integer'],
])('%s is untouched by them', (sql, type) => {
  expect(memory(SCHEMA).describe(sql).columns.at(-1)).toMatchObject({ types: [type], nullable: false });
});
