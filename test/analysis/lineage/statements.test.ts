import { describe } from 'vitest';
import { testFlows } from './support';

const SCHEMA = `CREATE TABLE s(x, y, z); CREATE TABLE t(id INTEGER PRIMARY KEY, a, b DEFAULT 5); CREATE TABLE bare(a);
  CREATE TABLE made(a, twice AS (a || a) STORED, b, both AS (twice || b));
  CREATE VIEW v AS SELECT x || y AS joined, z FROM s`;

describe('INSERT', () =>
  testFlows(SCHEMA, [
    ['by position', 'INSERT INTO t SELECT z, y, x FROM s', 't.id < s.z; t.a < s.y; t.b < s.x'],
    ['by name', 'INSERT INTO t(B, a) SELECT x, y FROM s', 't.a < s.y; t.b < s.x'],
    ['a star', 'INSERT INTO t SELECT * FROM s', 't.id < s.x; t.a < s.y; t.b < s.z'],
    ['parameters', 'INSERT INTO t(a, b) VALUES (?2 || :n || ?2, ?1)', 't.a < ?2 ?3; t.b < ?1'],
    ['many rows', 'INSERT INTO t(a, b) VALUES (?, 1), (?, -?), (2, ?)', 't.a < ?1 ?2; t.b < ?3 ?4'],
    [
      'rows of both kinds',
      'INSERT INTO bare VALUES (?), (?), ((SELECT x FROM s)), (?), (?)',
      'bare.a < s.x ?1 ?2 ?3 ?4',
    ],
    [
      'two lists',
      'INSERT INTO t(a, b) SELECT q.column1, p.column2 FROM (VALUES (?, ?), (?, ?)) p, (VALUES (?), (?)) q',
      't.a < ?5 ?6; t.b < ?2 ?4',
    ],
    [
      'filters',
      'INSERT INTO bare SELECT x FROM s WHERE y = ? GROUP BY z HAVING max(y) ORDER BY y LIMIT ?',
      'bare.a < s.x',
    ],
    ['a condition', 'INSERT INTO bare SELECT iif(y = ?, x, 0) FROM s', 'bare.a < s.x s.y ?1'],
    [
      "a window's frame",
      'INSERT INTO bare SELECT sum(x) OVER (ORDER BY y ROWS BETWEEN ? PRECEDING AND ? + 1 FOLLOWING) FROM s',
      'bare.a < s.x s.y ?1 ?2',
    ],
    ['a view', 'INSERT INTO bare SELECT joined FROM v', 'bare.a < s.x s.y'],
    ['compound arms', 'INSERT INTO bare SELECT x FROM s UNION SELECT ? EXCEPT SELECT z FROM s', 'bare.a < s.x ?1'],
    [
      'a recursive CTE',
      'WITH c(p, q) AS (SELECT x, ? FROM s UNION SELECT q, q FROM c) INSERT INTO t(a, b) SELECT * FROM c',
      't.a < s.x ?1; t.b < ?1',
    ],
    ['a CTE named as the target', 'WITH bare AS (SELECT x FROM s) INSERT INTO bare SELECT * FROM bare', 'bare.a < s.x'],
    [
      'a table-valued function',
      'INSERT INTO bare SELECT value FROM s, json_each(x, ?)',
      'bare.a < json_each.value s.x ?1',
    ],
    ['its own table, as it was', 'INSERT INTO t(a, b) SELECT b, id FROM t', 't.a < t.b; t.b < t.id'],
    ['a rowid by its alias', 'INSERT INTO t(rowid, a) SELECT rowid, oid FROM s', 't.id < s.rowid; t.a < s.rowid'],
    ['an undeclared rowid', 'INSERT INTO bare(oid, a) VALUES (?, ?)', 'bare.a < ?2; bare.rowid < ?1'],
    [
      'rowids that are copied with whole records',
      'INSERT INTO q SELECT * FROM p',
      'q.k < p.k; q.rowid < p.rowid',
      'CREATE TABLE p(k UNIQUE); CREATE TABLE q(k UNIQUE)',
    ],
    [
      'AUTOINCREMENT',
      'INSERT INTO p VALUES (?)',
      'p.id < ?1; sqlite_sequence.seq < ?1',
      'CREATE TABLE p(id INTEGER PRIMARY KEY AUTOINCREMENT)',
    ],
    ['REPLACE', 'REPLACE INTO t(id, a) VALUES (?, (SELECT b FROM t))', 't.id < ?1; t.a < t.b'],
    ['RETURNING', 'INSERT INTO bare VALUES (?) RETURNING a || ?', 'bare.a < ?1'],
    ['another database', 'INSERT INTO temp.s SELECT x FROM main.s', 'temp.s.x < s.x', 'CREATE TEMP TABLE s(x)'],
  ]));

describe('UPDATE', () =>
  testFlows(SCHEMA, [
    ['a swap', 'UPDATE t SET a = b, b = a WHERE id > ?', 't.a < t.b; t.b < t.a'],
    ['a column that is set twice', 'UPDATE t SET a = ?, a = ?', 't.a < ?2'],
    ['a row value', 'UPDATE t SET (a, b) = (?, a)', 't.a < ?1; t.b < t.a'],
    [
      'a row of a subquery',
      'UPDATE t SET (b, a) = (SELECT x, y || id FROM s WHERE z = a)',
      't.a < s.y t.id; t.b < s.x',
    ],
    [
      'FROM',
      'UPDATE t AS o SET a = joined, b = o.a FROM v JOIN bare ON z = bare.a WHERE z = id',
      't.a < s.x s.y; t.b < t.a',
    ],
    ['FROM its own table', 'UPDATE t SET a = o.b, b = ? FROM t o WHERE o.id = t.id - 1', 't.a < t.b; t.b < ?1'],
    ['FROM a list', 'UPDATE t SET a = column2 FROM (VALUES (?, ?), (?, ?)) WHERE id = column1', 't.a < ?2 ?4'],
    [
      'a subquery sees earlier rows',
      'UPDATE t SET a = (SELECT b FROM t o WHERE o.id = t.id - 1), b = ?',
      't.a < t.b ?1; t.b < ?1',
    ],
    [
      'unless there is one row',
      'UPDATE t SET a = (SELECT b FROM t o WHERE o.id = t.id - 1), b = ? WHERE id = ?',
      't.a < t.b; t.b < ?1',
    ],
    ['or it is computed once', 'UPDATE t SET a = (SELECT max(b) FROM t), b = ?', 't.a < t.b; t.b < ?1'],
    [
      'a row that moves ahead',
      'UPDATE OR REPLACE t SET id = id + 1, a = b, b = ?',
      't.id < t.id; t.a < t.b ?1; t.b < ?1',
    ],
    ['a row that cannot', 'UPDATE t SET id = id + 1, a = b, b = ?', 't.id < t.id; t.a < t.b; t.b < ?1'],
    ['ORDER BY and LIMIT', 'UPDATE t SET a = ? ORDER BY b LIMIT ?', 't.a < ?1'],
  ]));

describe('upserts', () =>
  testFlows(SCHEMA, [
    [
      'excluded',
      'INSERT INTO t VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET b = excluded.a WHERE excluded.b',
      't.id < ?1; t.a < ?2; t.b < ?2 ?3',
    ],
    [
      'the old row',
      'INSERT INTO t(id, a) VALUES (?, ?) ON CONFLICT DO UPDATE SET b = a, a = excluded.rowid',
      't.id < ?1; t.a < ?1 ?2; t.b < t.a',
    ],
    [
      'a row that it has just written',
      'INSERT INTO t(id, a) SELECT x, y FROM s WHERE true ON CONFLICT DO UPDATE SET b = a',
      't.id < s.x; t.a < s.y; t.b < s.y t.a',
    ],
    ['an excluded default', 'INSERT INTO t(id) VALUES (?) ON CONFLICT DO UPDATE SET a = excluded.b', 't.id < ?1'],
    ['a conflict that cannot arise', 'INSERT INTO t(a) VALUES (?) ON CONFLICT(id) DO UPDATE SET b = ?', 't.a < ?1'],
    [
      'after a virtual column',
      'INSERT INTO p(k, a) VALUES (?, ?) ON CONFLICT DO UPDATE SET b = excluded.a, c = excluded.g',
      'p.g < ?1; p.k < ?1; p.a < ?2; p.b < ?2; p.c < ?1',
      'CREATE TABLE p(g AS (-k), k UNIQUE, a, b, c)',
    ],
  ]));

describe('generated columns', () =>
  testFlows(SCHEMA, [
    ['an insert', 'INSERT INTO made VALUES (?, ?)', 'made.a < ?1; made.twice < ?1; made.b < ?2; made.both < ?1 ?2'],
    ['an update', 'UPDATE made SET a = ?', 'made.a < ?1; made.twice < ?1; made.both < made.b ?1'],
    ['one that is read', 'INSERT INTO bare SELECT twice FROM made', 'bare.a < made.a made.twice'],
  ]));

describe('CREATE TABLE AS', () =>
  testFlows(SCHEMA, [
    [
      'names',
      'CREATE TABLE n AS SELECT y AS why, s.x, x, z + ? FROM s',
      'n.why < s.y; n.x < s.x; n.x:1 < s.x; n.z + ? < s.z ?1',
    ],
    ['in temp, over a name', 'CREATE TEMP TABLE s AS SELECT * FROM v', 'temp.s.joined < s.x s.y; temp.s.z < s.z'],
    [
      'a CTE and arms',
      'CREATE TABLE IF NOT EXISTS n AS WITH c AS (SELECT x FROM s) SELECT * FROM c UNION SELECT a FROM t',
      'n.x < s.x t.a',
    ],
    ['VALUES', 'CREATE TABLE n AS VALUES (?, 1), (?, ?)', 'n.column1 < ?1 ?2; n.column2 < ?3'],
  ]));

describe('virtual tables', () =>
  testFlows(
    `${SCHEMA}; CREATE VIRTUAL TABLE ft USING fts5(p, q); CREATE VIRTUAL TABLE old USING fts4(p);
    CREATE VIRTUAL TABLE box USING rtree(id, low, high); CREATE VIRTUAL TABLE words USING fts5vocab(ft, row);
    CREATE VIRTUAL TABLE ext USING fts5(a, b, content=t, content_rowid=id)`,
    [
      ['an insert', 'INSERT INTO ft(rowid, q) SELECT x, y FROM s', 'ft.q < s.y; ft.rowid < s.x'],
      ['an update', 'UPDATE ft SET p = q, q = ? WHERE ft MATCH ?', 'ft.p < ft.q; ft.q < ?1'],
      ['docid', 'INSERT INTO old(rowid, p) VALUES (?, ?)', 'old.p < ?2; old.docid < ?1'],
      ['R*Tree', 'INSERT INTO box SELECT * FROM s', 'box.id < s.x; box.low < s.y; box.high < s.z'],
      ['a command', "INSERT INTO ext(ext, rowid, a, b) VALUES ('delete', ?, ?, ?)", ''],
      ['rebuild', "INSERT INTO ext(ext) VALUES ('rebuild')", 'ext.a < t.a; ext.b < t.b; ext.rowid < t.id'],
      ['external content', 'INSERT INTO bare SELECT b FROM ext', 'bare.a < ext.b t.b'],
      ['highlight', "INSERT INTO bare SELECT highlight(ft, 0, '', '') FROM ft", 'bare.a < ft.p ft.q ft.ft'],
      ['a vocabulary', 'INSERT INTO bare SELECT term FROM words', 'bare.a < ft.p ft.q words.term'],
      ['a shadow table', 'INSERT INTO bare SELECT c0 FROM ft_content', 'bare.a < ft.p ft.q ft.rowid ft_content.c0'],
    ],
  ));
