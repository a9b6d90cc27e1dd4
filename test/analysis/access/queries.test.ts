import { expect, test } from 'vitest';
import { memory } from '../../support/databases';
import { testCases } from './support';

const SCHEMA = `
  CREATE TABLE t(id INTEGER PRIMARY KEY, a TEXT, b INT, c REAL);
  CREATE INDEX t_cb ON t(c, b);
  CREATE TABLE u(a, x, y);
  CREATE TABLE one(z);
  CREATE TABLE odd(rowid, n);
  CREATE TABLE g(p, q, r, double AS (abs(p) * 2), sum AS (double + q), kept AS (upper(r)) STORED);
  CREATE VIEW wide AS SELECT id, lower(a) AS a, b ->> '$.k' AS k, (SELECT max(x) FROM u) AS top FROM t;
  CREATE VIEW wider AS SELECT * FROM wide WHERE id > 0;
  CREATE VIEW sorted AS SELECT a, b FROM t ORDER BY c;
  CREATE VIEW totals AS SELECT a, sum(c) AS total, max(b) AS most, count(*) AS n FROM t GROUP BY a;`;

testCases('clauses', SCHEMA, [
  ['SELECT 1', ''],
  ['VALUES (1), (2)', ''],
  ['SELECT count(*) FROM t', 't()'],
  ['SELECT c, a FROM t', 't(a c)'],
  ['SELECT rowid FROM t', 't(id)'],
  ['SELECT oid, y FROM u', 'u(y rowid)'],
  ['SELECT oid, rowid FROM odd', 'odd(rowid _rowid_)'],
  ["SELECT a FROM t WHERE b LIKE '1%' ORDER BY c", 't(a b c)'],
  ['SELECT 1 FROM t GROUP BY a HAVING min(b) > 0', 't(a b)'],
  ['SELECT 1 FROM t LIMIT (SELECT z FROM one) OFFSET (SELECT x FROM u)', 'one(z) t() u(x)'],
  ['SELECT b AS n FROM t WHERE n > 0 ORDER BY n', 't(b)'],
  ['SELECT group_concat(a ORDER BY b) FILTER (WHERE c) FROM t', 't(a b c)'],
  ['SELECT rank() OVER w FROM t WINDOW w AS (PARTITION BY a ORDER BY b), unused AS (ORDER BY c)', 't(a b)'],
  ['SELECT b FROM t JOIN u USING (a)', 't(a b) u(a)'],
  ['SELECT 1 FROM t NATURAL FULL JOIN u', 't(a) u(a)'],
  ['SELECT y FROM one LEFT JOIN (t JOIN u ON b = x) ON z = id', 'one(z) t(id b) u(x y)'],
  ['SELECT 1 FROM t WHERE b IN one', 'one(z) t(b)'],
  ['SELECT 1 FROM t WHERE (a, b) IN (SELECT a, x FROM u ORDER BY y)', 't(a b) u(a x y)'],
  ['SELECT 1 FROM t WHERE b IN (SELECT x FROM u ORDER BY y LIMIT 1)', 't(b) u(x y)'],
  ['SELECT 1 FROM t, json_each(t.a)', 't(a)'],
  ['SELECT value FROM t, json_each WHERE json = t.a', 't(a)'],
  ['SELECT id FROM t INDEXED BY t_cb WHERE c = 1', 't(id b c)'],
  ['SELECT name FROM sqlite_schema', 'sqlite_master(name)'],
  ['SELECT sum FROM g', 'g(p q double sum)'],
  ['SELECT kept FROM g', 'g(r kept)'],
]);

testCases('unused parts', SCHEMA, [
  ['SELECT a FROM wide', 't(a)'],
  ['SELECT a FROM wider', 't(id a)'],
  ['SELECT top FROM wide', 't() u(x)'],
  ['SELECT n FROM one LEFT JOIN totals ON 1', 'one() t(a)'],
  ['SELECT x.a, y.k FROM wide x, wide y', 't(a b)'],
  ['SELECT EXISTS (SELECT * FROM wide)', 't()'],
  ['SELECT 1 FROM t WHERE EXISTS (SELECT * FROM u WHERE x = b LIMIT 1)', 't(b) u(x)'],
  ['WITH unused AS (SELECT * FROM u) SELECT a FROM t', 't(a)'],
  ['WITH m AS MATERIALIZED (SELECT a, b + 1, upper(c) FROM t) SELECT a FROM m', 't(a)'],
  ['SELECT a FROM (SELECT a, b FROM t UNION ALL SELECT a, x FROM u)', 't(a) u(a)'],
  ['SELECT a, n FROM totals', 't(a)'],

  ['SELECT a FROM (SELECT a, lag(b) OVER () FROM t)', 't(a)'],
  ['WITH RECURSIVE r(m, n, o) AS (SELECT a, b, c FROM t UNION ALL SELECT n, m, o FROM r) SELECT m FROM r', 't(a b)'],
]);

testCases('unused parts that still count', SCHEMA, [
  ['SELECT count(*) FROM sorted', 't(c)'],
  ['SELECT wide.a FROM one LEFT JOIN wide ON 1', 'one() t(a b)'],
  ['SELECT a FROM (SELECT a, json(b) FROM t)', 't(a b)'],
  ['SELECT 1 FROM t WHERE EXISTS (SELECT DISTINCT * FROM u WHERE x = b)', 't(b) u(a x y)'],
  ['SELECT EXISTS (SELECT a FROM t UNION ALL SELECT a FROM u)', 't(a) u(a)'],
  ['SELECT EXISTS (SELECT a FROM t ORDER BY b)', 't(a b)'],
  ['SELECT EXISTS (SELECT a FROM t LIMIT 1 OFFSET 0)', 't(a)'],
  ['SELECT EXISTS (SELECT lag(a) OVER () FROM t)', 't(a)'],
  ['SELECT EXISTS (SELECT a, b + 1 FROM t)', 't(b)'],
  ['SELECT count(*) FROM (SELECT DISTINCT a, b FROM t)', 't(a b)'],
  ['SELECT count(*) FROM (SELECT a FROM t UNION SELECT x FROM u UNION ALL SELECT z FROM one)', 'one() t(a) u(x)'],
  ['SELECT EXISTS (SELECT a FROM t EXCEPT SELECT x FROM u)', 't(a) u(x)'],
  ['SELECT EXISTS (SELECT a FROM t UNION SELECT x FROM u LIMIT 1 OFFSET 1)', 't(a) u(x)'],
  ['SELECT a FROM (SELECT a, b FROM t UNION ALL SELECT a, x FROM u ORDER BY 2)', 't(a b) u(a x)'],
  ['SELECT a FROM (SELECT a, max(b), avg(c) FROM t)', 't(a b)'],
  ['SELECT a FROM (SELECT a, max(x) FROM u GROUP BY a)', 'u(a x)'],
  ['SELECT a FROM (SELECT a, row_number() OVER (ORDER BY b) FROM t) LIMIT 1', 't(a b)'],
  ['WITH m AS MATERIALIZED (SELECT a, json(b) FROM t) SELECT a FROM m', 't(a b)'],
  ["WITH m AS MATERIALIZED (SELECT iif(b, json('{'), 0) FROM t) SELECT 1 FROM m", 't(b)'],
  ['WITH m AS MATERIALIZED (SELECT k FROM wide) SELECT 1 FROM m', 't(b)'],
  ['SELECT a FROM (SELECT a, sum(b) FROM t GROUP BY a)', 't(a b)'],
  ['SELECT EXISTS (SELECT sum(b) FROM t)', 't(b)'],
  ['SELECT 1 FROM (SELECT 1 FROM t WHERE json(a) ORDER BY c) LIMIT 1', 't(a c)'],
]);

testCases('what an outer query computes for a subquery that drops it', SCHEMA, [
  ['SELECT a, EXISTS (SELECT max(t.b)) FROM t', 't(a b)'],
  ['SELECT a, EXISTS (SELECT 1 FROM one ORDER BY min(t.b)) FROM t', 'one() t(a b)'],
  ['SELECT a, (SELECT 1 FROM (SELECT max(t.b) FROM one)) FROM t', 'one() t(a b)'],
  ['SELECT a FROM t GROUP BY c HAVING EXISTS (SELECT (SELECT max(t.b)))', 't(a b c)'],
  ['SELECT a, max(b) AS most FROM t GROUP BY a HAVING EXISTS (SELECT most, z FROM one)', 'one() t(a b)'],
  ['SELECT EXISTS (SELECT sum(t.b)) FROM t', 't(b)'],
  ['SELECT row_number() OVER (), EXISTS (SELECT k, a) FROM wide', 't(b)'],
  ['SELECT rank() OVER (), (SELECT 1 FROM (SELECT k FROM one)) FROM wide', 'one() t(b)'],
  ['SELECT count(*), EXISTS (SELECT g.double) FROM g', 'g(p double)'],
  ['SELECT count(*) FROM t WHERE EXISTS (SELECT t.b, u.* FROM u)', 't() u()'],
]);

testCases('a column that shows in an error or an order', 'CREATE TABLE person(id INTEGER PRIMARY KEY, name, ssn)', [
  [
    "SELECT EXISTS(SELECT max(json_extract('{}', (SELECT group_concat(ssn) FROM person))) LIMIT 1 OFFSET 0)",
    'person(ssn)',
  ],
  ["SELECT EXISTS(SELECT json_extract('{}', ssn) FROM person UNION ALL SELECT 1 LIMIT 1 OFFSET 1)", 'person(ssn)'],
  ["SELECT 1 FROM (SELECT rank() OVER (ORDER BY json_extract('{}', ssn)) FROM person)", 'person(ssn)'],
  [
    'SELECT name FROM person WHERE id IN (SELECT id FROM (SELECT * FROM person LIMIT 1) ORDER BY ssn)',
    'person(id name ssn)',
  ],
  ['SELECT EXISTS (SELECT 1 FROM (SELECT * FROM person LIMIT 1) WHERE id ORDER BY ssn)', 'person(id ssn)'],
  [
    "SELECT 'a' IN (SELECT first_value(name) OVER () FROM person ORDER BY rank() OVER (ORDER BY ssn))",
    'person(name ssn)',
  ],
  [
    "SELECT 'a' IN (SELECT lag(name) OVER () FROM person WINDOW w AS (PARTITION BY ssn) ORDER BY count(*) OVER w)",
    'person(name ssn)',
  ],
]);

test.each([
  ['SELECT a FROM wider', ['wide', 'wider'], ['lower']],
  ['SELECT k, top FROM wide', ['wide'], ['->>', 'max']],
  ['WITH unused AS (SELECT hex(a) FROM wide) SELECT 1', [], []],
  ["SELECT UPPER(a), upper(a) LIKE 'x', CURRENT_DATE FROM t", [], ['current_date', 'like', 'upper']],
  ['SELECT sum, kept FROM g', [], ['abs']],
  ['SELECT a FROM t FULL JOIN u USING (a)', [], []],
  ['SELECT a FROM totals', ['totals'], ['count', 'max', 'sum']],
  ["VALUES (1), (hex(1)), (trim(' '))", [], ['hex', 'trim']],
])('%s goes through %j and calls %j', (sql, views, functions) => {
  expect(memory(SCHEMA).access(sql)).toMatchObject({
    views: views.map((name) => ({ database: 'main', name })),
    functions,
  });
});
