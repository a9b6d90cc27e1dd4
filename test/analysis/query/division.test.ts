import { expect, test } from 'vitest';
import { memory } from '../../support/databases';

const SCHEMA = `CREATE TABLE t(n INT NOT NULL, m INT, r REAL NOT NULL) STRICT; CREATE TABLE loose(n INT NOT NULL);
  INSERT INTO t VALUES (0, NULL, 0), (0, 0, 0.5), (1, 1, 1e-200), (-1, 2, -2); INSERT INTO loose VALUES (0), (1), ('a');`;

// Each case is run too: it is nullable exactly if one of these rows gives NULL.
test.each([
  ['CASE WHEN n = 0 THEN 0 ELSE 9 / n END FROM t', false],
  ['CASE n WHEN 0 THEN 0 ELSE 9 % n END FROM t', false],
  ['iif(m > 0, 9 / m, 0) FROM t', false],
  ['iif(0 <> r, 9 / -abs(r), 0) FROM t', false],
  ['iif(n BETWEEN 1 AND 5, 9 / CAST(n AS REAL), 0) FROM t', false],
  ['CASE WHEN m IS NULL OR m <= 0 THEN 0 ELSE 9 / (m * 1.0) END FROM t', false],
  ['CASE WHEN coalesce(m, 0) = 0 THEN 0 ELSE 9 / m END FROM t', false],
  ['CASE WHEN n - m <> 0 THEN 9 / (n - m) ELSE 0 END FROM t', false],
  ['9 / CASE WHEN n = 0 THEN 1 ELSE n END FROM t', false],
  ['9 / coalesce(nullif(m, 0), 1) FROM t', false],
  ['9 / max(n, 1) FROM t', false],
  ['9 / n FROM t WHERE n <> 0', false],
  ['9 / sum(n) FROM t GROUP BY m HAVING sum(n) > 0', false],
  ['CASE WHEN count(*) = 0 THEN 0 ELSE total(n) / count(*) END FROM t WHERE 0', false],
  ['9 / c FROM (SELECT count(n) AS c FROM t GROUP BY m)', false],
  ['9 / count(*) OVER () FROM t', false],
  ['n / pow(10, 2) / (1 + 2) FROM t', false],
  ['CASE WHEN nullif(m, 0) IS NULL THEN 0 ELSE 9 / m END FROM t', false],
  ['CASE WHEN NOT n THEN 0 ELSE 9 / n END FROM loose', false],
  ['iif(abs(n) > 0.1, 9 / n, 0) FROM loose', false],
  ['iif(n, 9 / n, 0) FROM loose', false],
  ['iif(n + 0 > 0, 9 / (n + 0), 0) FROM loose', false],

  ['9 / nullif(n, 0) FROM t', true],
  ['iif(n >= 0, 9 / n, 0) FROM t', true],
  ['iif(n > 0 OR m = 0, 9 / n, 0) FROM t', true],
  ['CASE WHEN m = 0 THEN 0 ELSE 9 / m END FROM t', true],
  ['iif(r > 0, 9 % r, 0) FROM t', true],
  ['iif(r > 0, 9 / CAST(r AS INT), 0) FROM t', true],
  ['iif(r > 0, 9 / (r * r), 0) FROM t', true],
  ['iif(n > 0, 9 / lag(n, 1, 1) OVER (), 0) FROM t', true],
  ['9 / min(n, 1) FROM t', true],
  ['9 / count(m) FROM t GROUP BY m', true],
  ['9 / count(*) FILTER (WHERE n > 0) FROM t GROUP BY m', true],
  ['iif(nullif(n, 1) IS NULL, 0, 9 / n) FROM t', true],
  ['iif(abs(n) < 1, 9 / n, 0) FROM t', true],
  ['iif(nullif(n, 0) IS NULL, 0, 9 / n) FROM loose WHERE n <> 0', true],
  ['iif(n > 0, 9 / n, 0) FROM loose', true],
  ['9 / coalesce(nullif(n, 0), 1) FROM loose', true],
])('SELECT %s is nullable: %s', (rest, nullable) => {
  const { rows, columns } = memory(SCHEMA).query(`SELECT ${rest}`);
  expect([columns[0].nullable, rows.some(([value]) => value === null)]).toEqual([nullable, nullable]);
});
