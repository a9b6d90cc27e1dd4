import { expect, test } from 'vitest';
import { memory } from '../../support/databases';

const SCHEMA = `CREATE TABLE t(secret TEXT, n INT); INSERT INTO t VALUES ('["hush","hush"]', 1);
  CREATE TABLE plain(a TEXT); INSERT INTO plain VALUES ('x');
  CREATE VIEW v AS SELECT a FROM plain; CREATE VIRTUAL TABLE doc USING fts5(a);
  CREATE TRIGGER add_v INSTEAD OF INSERT ON v BEGIN SELECT 1; END;
  CREATE TRIGGER set_v INSTEAD OF UPDATE ON v BEGIN SELECT 1; END;`;

function run(sql: string, secret?: string) {
  const db = memory(SCHEMA);
  if (secret) db.query('UPDATE t SET secret = ?', [secret]);
  const { rows, columns } = db.query(sql);
  return { rows, sources: columns[0].sources.map(({ column }) => column) };
}

test.each([
  'SELECT value FROM (SELECT value, j.json = secret AS ok FROM t, json_each j) WHERE ok',
  'SELECT value FROM (SELECT value, j.json IN (secret, secret) AS ok FROM t, json_each j) WHERE ok',
  "SELECT value FROM t, json_each j WHERE (j.json, j.root) = (secret, '$')",
  'SELECT value FROM t, json_each j WHERE likely(j.json = secret)',
  'SELECT value FROM json_each j WHERE j.json IN (SELECT secret FROM t)',
  'SELECT value FROM (SELECT secret AS json FROM t) JOIN json_each USING (json)',
  'SELECT value FROM t, (SELECT value, json AS j FROM json_each) WHERE j = secret',

  'SELECT (SELECT count(*) FROM json_each(secret)) FROM t',
  'SELECT (SELECT count(*) FROM json_each WHERE json = secret) FROM t',
  'SELECT (SELECT 1 FROM json_each(secret) LIMIT 1 OFFSET 1) FROM t',
  "SELECT EXISTS (SELECT 1 FROM json_each(secret) WHERE value = 'hush') FROM t",
  "SELECT 1 IN (SELECT 1 FROM json_each(secret) WHERE value = 'hush') FROM t",
  'SELECT sum(n) FROM t, json_each(secret)',
  'SELECT count(*) OVER () FROM t, json_each(secret) LIMIT 1',
  'WITH c AS (SELECT 1 FROM t, json_each(secret) UNION ALL SELECT 2) SELECT count(*) FROM c',
  'WITH RECURSIVE c(k) AS (SELECT 0 UNION ALL SELECT 1 FROM c, t, json_each(secret) WHERE NOT k) SELECT count(*) FROM c',

  'INSERT INTO v SELECT secret FROM t RETURNING a',
  "INSERT INTO v VALUES ('x'), ((SELECT secret FROM t)) RETURNING upper(a)",
  'INSERT INTO v(a) VALUES ((SELECT secret FROM t)) RETURNING (SELECT a)',
  'UPDATE v SET a = (SELECT secret FROM t) RETURNING a',
  'UPDATE v SET a = secret FROM t RETURNING a',
  'INSERT INTO doc SELECT secret FROM t RETURNING a',
])('%s depends on the secret, and says so', (sql) => {
  const { rows, sources } = run(sql);
  expect(rows).not.toEqual(run(sql, '["other"]').rows);
  expect(sources).toContain('secret');
});

test.each([
  'SELECT n FROM t, json_each(secret)',
  "SELECT count(*) FROM t WHERE EXISTS (SELECT 1 FROM json_each(secret) WHERE value = 'hush')",
  "SELECT value FROM t, json_each('[1]') WHERE value <> secret",
])('%s only filters by it', (sql) => {
  expect(run(sql).sources).not.toContain('secret');
});
