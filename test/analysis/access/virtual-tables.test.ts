import { expect, test } from 'vitest';
import { databaseFile, memory, opened } from '../../support/databases';
import { readsOf, testCases } from './support';

const SCHEMA = `
  CREATE VIRTUAL TABLE f USING fts5(a, b, url UNINDEXED);
  CREATE VIRTUAL TABLE words USING fts5vocab(f, row);
  CREATE VIRTUAL TABLE old USING fts4(a, b, url, notindexed=url);
  CREATE VIRTUAL TABLE terms USING fts4aux(old);
  CREATE VIRTUAL TABLE bare USING fts5(a, content='');
  CREATE TABLE doc(id INTEGER PRIMARY KEY, title, body, live, secret);
  CREATE VIRTUAL TABLE e USING fts5(title, body, content=doc, content_rowid=id);
  CREATE VIRTUAL TABLE e4 USING fts4(title, content="doc");
  CREATE VIEW "live's" AS SELECT id AS n, title || body AS text, secret FROM doc WHERE live;
  CREATE VIRTUAL TABLE ev USING fts5(text, cont = [live's], content_rowid = 'n');
  CREATE TABLE own_content(a, b);
  CREATE VIRTUAL TABLE own USING fts5(a, content=own_content);
  CREATE VIRTUAL TABLE r USING rtree(id, x0, x1, y0, y1, +label);
  CREATE VIRTUAL TABLE shapes USING geopoly(name);
  CREATE VIRTUAL TABLE tokens USING fts3tokenize(simple);`;

testCases('reads', SCHEMA, [
  ['SELECT a FROM f', 'f(a)'],
  ["SELECT rowid FROM f WHERE f MATCH 'x'", 'f(a b rowid)'],
  ["SELECT 1 FROM f WHERE f = 'x'", 'f(a b)'],
  ["SELECT 1 FROM f('x')", 'f(a b)'],
  ['SELECT 1 FROM f WHERE a MATCH ?', 'f(a)'],
  ["SELECT highlight(f, 2, '', '') FROM f WHERE a MATCH 'x'", 'f(a url)'],
  ["SELECT snippet(f, -1, '', '', '', 9) FROM f WHERE a MATCH 'x'", 'f(a b url)'],
  ["SELECT bm25(f) FROM f WHERE a MATCH 'x'", 'f(a b)'],
  ["SELECT rank FROM f WHERE a MATCH 'x'", 'f(a b url)'],
  ["SELECT 1 FROM old WHERE a MATCH 'x'", 'old(a)'],
  ["SELECT 1 FROM old WHERE a MATCH 'b:x'", 'old(a b)'],
  ['SELECT 1 FROM (SELECT a FROM old) WHERE a MATCH ?', 'old(a b)'],
  ['SELECT rowid FROM old', 'old(docid)'],
  ['SELECT term FROM words', 'f(a b) words(term)'],
  ['SELECT term FROM terms', 'old(a b) terms(term)'],
  ["SELECT 1 FROM bare('x')", 'bare(a)'],
  ['SELECT count(*) FROM e', 'doc(id) e()'],
  ['SELECT title FROM e', 'doc(id title) e(title)'],
  ["SELECT 1 FROM e('x')", 'doc(id title body) e(title body)'],
  ['SELECT title FROM e4', 'doc(id title) e4(title)'],
  ['SELECT text FROM ev', 'doc(id title body live) ev(text)'],
  ['SELECT c0 FROM f_content', 'f(a b url rowid)'],
  ['SELECT count(*) FROM r_node', 'r(id x0 x1 y0 y1 label)'],
  ['SELECT b FROM own_content', 'own_content(b)'],
  ['SELECT rowid FROM r WHERE x0 > 1', 'r(id x0)'],
  ['SELECT name FROM shapes WHERE geopoly_overlap(_shape, ?)', 'shapes(_shape name)'],
  ['SELECT token FROM tokens, doc WHERE input = title', 'doc(title)'],
]);

testCases('writes', SCHEMA, [
  ["INSERT INTO f(a) VALUES ('x')", '', 'insert f'],
  ["REPLACE INTO f(rowid, a) VALUES (1, 'x')", 'f(rowid)', 'insert f, delete f by replace'],
  ["UPDATE f SET a = 'x' WHERE url", 'f(url)', 'update f(a)'],
  ['UPDATE OR REPLACE old SET rowid = 1', 'old(docid)', 'update old(docid), delete old by replace'],
  ["INSERT INTO f(f) VALUES ('optimize')", '', 'update f(a b url rowid)'],
  ["INSERT INTO f(f) VALUES ('integrity-check')", 'f(a b url rowid)'],
  ["INSERT INTO e(rowid, title) VALUES (1, 'x')", '', 'insert e'],
  ["INSERT INTO e(e, rowid, title) VALUES ('delete', 1, 'x')", 'e(title body)', 'delete e'],
  ["INSERT INTO e(e) VALUES ('rebuild')", 'doc(id title body) e(title body rowid)', 'insert e, delete e'],
  ['INSERT INTO bare(bare) VALUES (?)', 'bare(a rowid)', 'insert bare, update bare(a rowid), delete bare'],
  ['DELETE FROM e WHERE rowid = 1', 'doc(id title body) e(title body rowid)', 'delete e'],
  ['SELECT optimize(old) FROM old LIMIT 1', 'old(a b url docid)', 'update old(a b url docid)'],
  ['UPDATE r SET id = doc.id FROM doc', 'doc(id) r(id)', 'insert r, update r(id)'],
  ['UPDATE r SET x0 = 1', 'r(x1)', 'update r(x0)'],
  ['REPLACE INTO r(id) VALUES (1)', 'r(id)', 'insert r, delete r by replace'],
]);

test('the view behind a full-text table is among the views', () => {
  expect(memory(SCHEMA).access('SELECT text FROM ev').views).toEqual([{ database: 'main', name: "live's" }]);
});

test('the functions that compress a full-text table are called', () => {
  const db = memory('CREATE VIRTUAL TABLE z USING fts4(a, compress=hex, uncompress="unhex")');
  expect(db.access('SELECT a FROM z').functions).toEqual(['unhex']);
  expect(db.access('INSERT INTO z VALUES (1)').functions).toEqual(['hex']);
});

test('a full-text table that is its own content ends', () => {
  const db = memory('CREATE VIRTUAL TABLE z USING fts5(a, content=v); CREATE VIEW v AS SELECT rowid, a FROM z');
  expect(readsOf(db.access('SELECT a FROM z'))).toBe('z(a rowid)');
});

test.each([
  ['', 'SELECT name FROM dbstat'],
  ['', "SELECT name FROM pragma_table_info('doc')"],
  ['', 'SELECT optimize(handle) FROM (SELECT old AS handle FROM old)'],
  ['', "SELECT rtreecheck('r')"],
  ['', 'SELECT * FROM pragma_optimize(0x10002)'],

  ['CREATE VIRTUAL TABLE lost USING fts5(a, content=nowhere)', 'SELECT a FROM lost'],
  ['CREATE VIRTUAL TABLE lost USING fts5vocab(nowhere, row)', 'SELECT term FROM lost'],
  ['CREATE TABLE note(id REFERENCES f_content ON DELETE CASCADE)', 'DELETE FROM f'],
])('it cannot see all: %s %s', (more, sql) => {
  expect(memory(SCHEMA + more).access(sql).complete).toBe(false);
});

test.each([
  "SELECT highlight(k.rowid, 1, '', '') FROM e, e k WHERE k.rowid = ?",
  "SELECT snippet(f.a, 1, '', '', '', 9) FROM e, f",
  'SELECT fts5_get_locale(f.rowid, 1) FROM e, f',
  'SELECT (SELECT bm25(n) FROM (SELECT rowid AS n FROM f)) FROM e',
])('a full-text function that is given some other value than a handle can read any cursor: %s', (sql) => {
  const access = memory(SCHEMA).access(sql);
  expect(readsOf(access)).toContain('doc(id title body)');
  expect(access.complete).toBe(false);
});

test('an R*Tree that is first used by access still sets off the foreign keys on its shadow tables', () => {
  const path = databaseFile(`
    CREATE VIRTUAL TABLE r USING rtree(id, x0, x1);
    CREATE TABLE note(id REFERENCES r_rowid ON DELETE CASCADE);
    INSERT INTO r VALUES (1, 0, 0);
    INSERT INTO note VALUES (1)`);
  const db = opened(path, { write: true });
  db.access('SELECT id FROM r');
  db.exec('DELETE FROM r');
  expect(db.query('SELECT id FROM note').rows).toEqual([]);
});

testCases('an aggregate that makes a row of no match', 'CREATE VIRTUAL TABLE f USING fts5(a); CREATE TABLE t(b)', [
  ['UPDATE f SET a = (SELECT max(t.b)) FROM t', 'f() t(b)', 'insert f, update f(a)'],
]);
