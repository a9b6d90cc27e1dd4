import { expect, test } from 'vitest';
import { memory } from '../../support/databases';

const SCHEMA = "CREATE TABLE t(s TEXT); INSERT INTO t VALUES (NULL), (''), ('a')";

// Each case is run too: it is nullable exactly if one of these rows gives NULL.
test.each([
  ["s FROM t WHERE coalesce(s, '') <> ''", false],
  ["CASE WHEN ifnull(s, '') = '' THEN 'none' ELSE s END FROM t", false],
  ["s FROM t WHERE max('', 'b', s) > ''", false],

  ["s FROM t WHERE coalesce(s, '') = ''", true],
  ["s FROM t WHERE coalesce(s, 'b') <> ''", true],
  ["s FROM t WHERE coalesce(s, 1) <> '1'", true],
  ["iif(coalesce(s, '') <> '', 'some', s) FROM t", true],
])('SELECT %s is nullable: %s', (rest, nullable) => {
  const { rows, columns } = memory(SCHEMA).query(`SELECT ${rest}`);
  expect([columns[0].nullable, rows.some(([value]) => value === null)]).toEqual([nullable, nullable]);
});
