import { describe } from 'vitest';
import { testFlows } from './support';

const SCHEMA = `CREATE TABLE s(x, y); CREATE TABLE t(id INTEGER PRIMARY KEY, a, b); CREATE TABLE u(k, m);
  CREATE TABLE log(p, q)`;

let triggers = 0;
const on = (event: string, ...steps: string[]) =>
  `CREATE TRIGGER r${triggers++} ${event} BEGIN ${steps.join('; ')}; END;`;
const log = (values: string) => `INSERT INTO log VALUES (${values})`;
const COPY_U = 'INSERT INTO log(p) SELECT k FROM u';

describe('NEW and OLD', () =>
  testFlows(SCHEMA, [
    [
      'an insert',
      'INSERT INTO t(a) SELECT x FROM s',
      'log.p < s.x; t.a < s.x',
      on('AFTER INSERT ON t', log('new.a, new.b || new.id')),
    ],
    [
      'an update',
      'UPDATE t SET a = ?',
      'log.p < t.a; log.q < t.b ?1; t.a < ?1',
      on('AFTER UPDATE ON t', log('old.a, new.a || new.b')),
    ],
    [
      'a delete',
      'DELETE FROM t WHERE a = ?',
      'log.p < t.id; log.q < t.b',
      on('BEFORE DELETE ON t WHEN old.a', log('old.rowid, old.b')),
    ],
    ['UPDATE OF', 'UPDATE t SET a = ?', 't.a < ?1', on('AFTER UPDATE OF b ON t', log('new.a, 0'))],
    ['REPLACE', 'REPLACE INTO t VALUES (1, ?, 2)', 'log.p < t.a; t.a < ?1', on('AFTER DELETE ON t', log('old.a, 0'))],
    [
      'REPLACE of many rows',
      'REPLACE INTO t VALUES (1, ?, 2), (1, 0, 0)',
      'log.p < t.a ?1; t.a < ?1',
      on('AFTER DELETE ON t', log('old.a, 0')),
    ],
    [
      'an upsert',
      'INSERT INTO t VALUES (1, ?, 2) ON CONFLICT DO UPDATE SET b = excluded.a',
      'log.p < t.b; log.q < ?1; t.a < ?1; t.b < ?1',
      on('AFTER UPDATE ON t', log('old.b, new.b')),
    ],
    [
      'a chain',
      'INSERT INTO s VALUES (?, ?)',
      'log.p < ?1; log.q < ?2; s.x < ?1; s.y < ?2; u.k < ?2; u.m < ?1',
      on('AFTER INSERT ON s', 'INSERT INTO u VALUES (new.y, new.x)') + on('BEFORE INSERT ON u', log('new.m, new.k')),
    ],
    [
      'recursion',
      'INSERT INTO log VALUES (?, 0)',
      'log.p < ?1; log.q < ?1',
      on('AFTER INSERT ON log', log('0, new.p')),
    ],
    [
      'a generated column',
      'UPDATE g SET a = ?',
      'g.a < ?1; g.c < g.b ?1; log.p < g.b ?1',
      `CREATE TABLE g(a, b, c AS (a + b)); ${on('AFTER UPDATE ON g', log('new.c, 0'))}`,
    ],
    [
      'last_insert_rowid',
      'INSERT INTO t(id) VALUES (?)',
      'log.p < ?1; t.id < ?1',
      on('AFTER INSERT ON t', log('last_insert_rowid(), 0')),
    ],
  ]));

describe('what a step can see', () =>
  testFlows(SCHEMA, [
    [
      'an earlier step',
      'INSERT INTO t(a) VALUES (?)',
      'log.p < u.k ?1; t.a < ?1; u.k < ?1',
      on('AFTER INSERT ON t', 'UPDATE u SET k = new.a', COPY_U),
    ],
    [
      'not a later one',
      'INSERT INTO t(a) VALUES (?)',
      'log.p < u.k; t.a < ?1; u.k < ?1',
      on('AFTER INSERT ON t', COPY_U, 'UPDATE u SET k = new.a'),
    ],
    [
      'nor with one row by its key',
      'UPDATE t SET a = ? WHERE id = ?',
      'log.p < u.k; t.a < ?1; u.k < ?1',
      on('AFTER UPDATE ON t', COPY_U, 'UPDATE u SET k = new.a'),
    ],
    [
      'a later one for an earlier row',
      'UPDATE t SET a = ?',
      'log.p < u.k ?1; t.a < ?1; u.k < ?1',
      on('AFTER UPDATE ON t', COPY_U, 'UPDATE u SET k = new.a'),
    ],
    [
      'a later one for an earlier firing',
      'INSERT INTO s(x) VALUES (?)',
      'log.p < u.k ?1; s.x < ?1; t.a < ?1; u.k < ?1',
      on('AFTER INSERT ON s', 'INSERT INTO t(a) VALUES (new.x)', 'INSERT INTO t(b) VALUES (0)') +
        on('AFTER INSERT ON t', COPY_U, 'UPDATE u SET k = new.a'),
    ],
    [
      'the row, after it is stored',
      'INSERT INTO u(k) VALUES (?)',
      'log.p < u.k ?1; u.k < ?1',
      on('AFTER INSERT ON u', COPY_U),
    ],
    ['but not before', 'INSERT INTO u(k) VALUES (?)', 'log.p < u.k; u.k < ?1', on('BEFORE INSERT ON u', COPY_U)],
    [
      'another trigger, whichever was made first',
      'INSERT INTO t(a) VALUES (?)',
      'log.p < u.k ?1; t.a < ?1; u.k < ?1',
      on('AFTER INSERT ON t', 'UPDATE u SET k = new.a') + on('AFTER INSERT ON t', COPY_U),
    ],
    [
      'a swap in a step',
      'INSERT INTO s VALUES (1, 2)',
      'u.k < u.m; u.m < u.k',
      on('AFTER INSERT ON s', 'UPDATE u SET k = m, m = k'),
    ],
    [
      'a swap for each row',
      'DELETE FROM s',
      'u.k < u.k u.m; u.m < u.k u.m',
      on('AFTER DELETE ON s', 'UPDATE u SET k = m, m = k'),
    ],
    [
      'the rows of an INSERT are read first',
      'INSERT INTO t(a) SELECT k FROM u',
      't.a < u.k; u.k < u.m',
      on('AFTER INSERT ON t', 'UPDATE u SET k = m'),
    ],
    [
      'the rows of an UPDATE are not',
      'UPDATE t SET a = b',
      't.a < s.x t.b; t.b < s.x',
      on('AFTER UPDATE OF a ON t', 'UPDATE t SET b = (SELECT x FROM s)'),
    ],
  ]));

describe('views', () =>
  testFlows(
    `${SCHEMA}; CREATE VIEW v(n, both) AS SELECT id, a || b FROM t;
    ${on('INSTEAD OF INSERT ON v', 'INSERT INTO t(id, b) VALUES (new.n, new.both)')}
    ${on('INSTEAD OF UPDATE ON v', log('old.both, new.n'), 'UPDATE t SET a = new.both WHERE id = old.n')}
    ${on('INSTEAD OF DELETE ON v', log('old.both, old.n'))}`,
    [
      ['an insert', 'INSERT INTO v(both) SELECT x FROM s', 't.b < s.x'],
      ['an update', 'UPDATE v SET both = ? WHERE n > ?', 'log.p < t.a t.b; log.q < t.id; t.a < ?1'],
      ['an update with FROM', 'UPDATE v SET n = x FROM s', 'log.p < t.a t.b; log.q < s.x; t.a < t.a t.b'],
      ['a delete', 'DELETE FROM v', 'log.p < t.a t.b; log.q < t.id'],
    ],
  ));

describe('foreign keys', () =>
  testFlows(SCHEMA, [
    [
      'a cascade',
      'UPDATE t SET id = a',
      'c.r < t.a; d.r < t.a; t.id < t.a',
      'CREATE TABLE c(r UNIQUE REFERENCES t ON UPDATE CASCADE); CREATE TABLE d(r REFERENCES c(r) ON UPDATE CASCADE)',
    ],
    [
      'a key in another order than its index',
      'UPDATE u SET k = ?',
      'c.p < u.m; c.q < ?1; u.k < ?1',
      'CREATE UNIQUE INDEX i ON u(k, m); CREATE TABLE c(p, q, FOREIGN KEY (p, q) REFERENCES u(m, k) ON UPDATE CASCADE)',
    ],
    [
      'SET NULL',
      'UPDATE t SET id = ?',
      'log.p < c.r; t.id < ?1',
      `CREATE TABLE c(r REFERENCES t ON UPDATE SET NULL); ${on('AFTER UPDATE ON c', log('old.r, new.r'))}`,
    ],
    [
      'a delete that cascades',
      'DELETE FROM t',
      'log.p < c.n',
      `CREATE TABLE c(r REFERENCES t ON DELETE CASCADE, n); ${on('AFTER DELETE ON c', log('old.n, 0'))}`,
    ],
    [
      'its own table',
      'UPDATE c SET id = ? WHERE id = ?',
      'c.id < ?1; c.up < ?1',
      'CREATE TABLE c(id INTEGER PRIMARY KEY, up REFERENCES c ON UPDATE CASCADE)',
    ],
    [
      'a generated key',
      'UPDATE p SET a = ?',
      'c.r < ?1; p.a < ?1; p.g < ?1',
      'CREATE TABLE p(a, g AS (-a) UNIQUE); CREATE TABLE c(r REFERENCES p(g) ON UPDATE CASCADE)',
    ],
  ]));
