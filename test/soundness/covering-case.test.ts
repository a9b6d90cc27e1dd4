// A CASE that is said to cover a column's whole list must never fall through, whatever affinity, collation or shared
// register comes between the column and the literals.
import { expect, test } from 'vitest';
import { memory, otherDriver } from '../support/databases';

const TYPES = ['TEXT', 'INT', 'REAL', 'NUMERIC', '', 'TEXT COLLATE NOCASE'];
const LISTS = [
  ["'a'", "'b'"],
  ['1', '2'],
  ["'1'", "'2.0'"],
  ['1.0', '0.5'],
  ['1', "'1'"],
];
const SOURCES = ['t', '(SELECT +x AS x FROM t)', '(SELECT x FROM t UNION ALL SELECT x FROM t LIMIT 9)'];
SOURCES.push("(SELECT w AS x FROM other WHERE w = '1' UNION ALL SELECT x FROM t)", 'other LEFT JOIN t ON n = 1');
// In a pattern, # is the CASE and @ the source.
const QUERIES = ['SELECT 0, # FROM @', 'SELECT count(*), # FROM @ WHERE 0'];
QUERIES.push(...['n', 'w'].map((column) => `SELECT x IN (SELECT ${column} FROM other), # FROM @ GROUP BY x`));

const casesOf = ([first, second]: string[]) => [
  `CASE x WHEN ${first} THEN 1 WHEN ${second} THEN 2 END`,
  `CASE WHEN x = ${first} THEN 1 WHEN x IN (${second}, 7) THEN 2 END`,
];

test.each(TYPES)('over a column of type "%s", a CASE that is not nullable gives no NULL', (type) => {
  const faults: string[] = [];
  let claims = 0;
  for (const list of LISTS) {
    const script = `CREATE TABLE t(x ${type} NOT NULL CHECK (x COLLATE BINARY IN (${list})));
      INSERT OR IGNORE INTO t VALUES (${list[0]}), (${list[1]}), (1.0), (2), ('A');
      CREATE TABLE other(n INT, w TEXT); INSERT INTO other VALUES (1, '1'), (2, '2')`;
    const db = memory(script);
    const driver = otherDriver();
    driver.exec(script);
    const statements = QUERIES.flatMap((query) => SOURCES.map((source) => query.replace('@', source))).flatMap(
      (query) => LISTS.flatMap(casesOf).map((branches) => query.replace('#', `${branches} AS result`)),
    );
    for (const sql of statements.filter((each) => !db.describe(each).columns[1].nullable)) {
      claims++;
      const results = [
        ...db.query(sql).rows.map((row) => row[1]),
        ...driver
          .prepare(sql)
          .all()
          .map((row) => row.result),
      ];
      if (results.includes(null)) faults.push(`${sql}, with (${list})`);
    }
  }
  expect(faults).toEqual([]);
  expect(claims).toBeGreaterThan(20);
});
