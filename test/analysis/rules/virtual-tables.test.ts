import { expect, test } from 'vitest';
import { contradictions } from '../../soundness/contradictions';
import { typesNotation } from '../../support/cases';
import { memory } from '../../support/databases';

const FUNCTIONS = ['json_each', 'json_tree', 'jsonb_each', 'jsonb_tree'];
const DOCUMENT = `'{"":[1,2.5,"x",null,true,{}],"a b":{"c":1e400,"d":99999999999999999999}}'`;
const ARGUMENTS = [DOCUMENT, `jsonb(${DOCUMENT})`, `${DOCUMENT}, '$.""[2]'`, `${DOCUMENT}, '$."a b"'`, '1.5', "'null'"];

test.each(FUNCTIONS)('%s has the types that its rows have', (name) => {
  const db = memory();
  const { columns } = db.describe(`SELECT * FROM ${name.toUpperCase()}('[]')`);
  const value = name.startsWith('jsonb') ? 'irtb?' : 'irt?';
  expect(columns.map((column) => `${column.name}:${typesNotation(column)}`).join(' ')).toBe(
    `key:it? value:${value} type:t atom:irt? id:i parent:i? fullkey:t path:t`,
  );
  for (const given of ARGUMENTS) {
    const sql = `SELECT * FROM ${name}(${given})`;
    const seen = db.observe(sql);
    expect(seen.rows).toBeGreaterThan(0);
    expect(contradictions(db.describe(sql), seen)).toEqual([]);
  }
});

test('the types of a key are not guaranteed, since malformed JSONB can have a real for a label', () => {
  const { rows, columns } = memory().query("SELECT key FROM json_each(x'9c35312e354731323334')");
  expect([rows, columns[0].typesGuaranteed]).toEqual([[[1.5]], false]);
});

test.each(['fts3(a)', 'fts4(a, b, languageid=lang)'])('the docid of %s is an integer', (module) => {
  const db = memory(`CREATE VIRTUAL TABLE old USING ${module}; INSERT INTO old(a) VALUES ('x')`);
  const { rows, columns } = db.query('SELECT docid, a FROM old');
  expect([rows, columns.map(typesNotation)]).toEqual([[[1, 'x']], ['i', 'irtb?']]);
});

test('a table of the same name is described by its own declaration', () => {
  const { columns } = memory('CREATE TABLE json_each(id TEXT, type)').describe('SELECT * FROM json_each');
  expect(columns.map(typesNotation)).toEqual(['t?', 'irtb?']);
});

// These write, so they cannot be observed. The pragma returns rows only with its debugging bit set.
test.each(['SELECT * FROM pragma_optimize(-1)', 'SELECT optimize(f) FROM f'])('%s gives text', (sql) => {
  const db = memory(`CREATE TABLE t(a UNIQUE); INSERT INTO t VALUES (1);
    CREATE VIRTUAL TABLE f USING fts4(a); INSERT INTO f VALUES ('a')`);
  expect(db.describe(sql).columns[0].types).toEqual(['text']);
  expect(db.query(sql).rows[0]).toEqual([expect.any(String)]);
});

test('every pragma function has one type in each column, and its rows agree', () => {
  const db = memory(`PRAGMA foreign_keys = OFF; CREATE TABLE p(k PRIMARY KEY) WITHOUT ROWID;
    CREATE TABLE t(a PRIMARY KEY DEFAULT 1 REFERENCES p, b REFERENCES p(k)) WITHOUT ROWID; CREATE TABLE u(a REFERENCES p);
    CREATE INDEX i ON t(a, b + 1); INSERT INTO t VALUES (1, 2); INSERT INTO u VALUES (1)`);
  const argumentOf = (name: string) =>
    /^index_x?info/.test(name) ? "('i')" : /^table_x?info|^index_list|key_list/.test(name) ? "('t')" : '';
  // These are only in a build with SQLITE_DEBUG.
  const names =
    "SELECT name FROM pragma_pragma_list WHERE name NOT IN ('lock_status', 'stats') AND name NOT GLOB '*_trace' AND name NOT GLOB 'vdbe_*'";
  const functions = db.query(names).rows.flatMap(([name]: string[]) => {
    if (name === 'optimize') return [];
    const sql = `SELECT * FROM pragma_${name}${argumentOf(name)}`;
    try {
      return [{ sql, described: db.describe(sql) }];
    } catch (error) {
      expect(error.message).toMatch(/no such table/);
      return [];
    }
  });
  expect(functions.length).toBeGreaterThan(45);
  for (const { sql, described } of functions) {
    const seen = db.observe(sql);
    expect([sql, seen.rows > 0, contradictions(described, seen)]).toEqual([sql, true, []]);
    const claims = described.columns.map(({ types, nullable }) => [types.length, nullable]);
    expect([sql, claims]).toEqual([sql, seen.columns.map(({ nulls }) => [1, nulls > 0])]);
  }
});

test.each([
  ["SELECT rank FROM doc WHERE doc MATCH 'a' ORDER BY rank", 'r'],
  ["SELECT rank FROM doc WHERE body MATCH 'a' AND rank MATCH 'bm25(2.0)'", 'r'],
  ["SELECT rank FROM doc WHERE doc = 'a'", 'r'],
  ["SELECT rank FROM doc('a')", 'r'],
  ["SELECT min(rank) FROM t JOIN doc ON doc.rowid = t.id AND doc MATCH 'a' GROUP BY id", 'r'],
  ["SELECT score FROM t, (SELECT rank AS score FROM doc('a'))", 'r'],
  ["WITH hit AS MATERIALIZED (SELECT rank FROM doc('a', 'bm25(0)')) SELECT rank FROM t, hit", 'r'],
  ["SELECT rank FROM (SELECT rank FROM doc('a') UNION SELECT rank FROM doc('b'))", 'ir'],
  ["SELECT bm25(doc, 2.0, NULL) FROM doc WHERE doc MATCH 'a'", 'r'],
  ['SELECT bm25(doc) FROM doc', 'r'],
  ["SELECT rank FROM doc WHERE doc MATCH 'a' OR body MATCH 'b' AND rowid > 1 OR note MATCH 'c'", 'r'],
  ["SELECT rank FROM doc WHERE doc MATCH 'a' OR rowid = 2", 'r?'],
  ["SELECT rank FROM doc WHERE doc MATCH 'a' OR doc MATCH '*id'", 'r?'],
  ['SELECT rank FROM doc', 'r?'],
  ["SELECT rank FROM doc WHERE body = 'a'", 'r?'],
  ["SELECT rank FROM doc('*id')", 'r?'],
  ["SELECT rank FROM t LEFT JOIN doc ON doc.rowid = t.id AND doc MATCH 'a'", 'r?'],
  ["SELECT b.rank FROM doc a, doc b WHERE a.doc MATCH 'a'", 'r?'],
  [`SELECT rank FROM doc('a', 'highlight(1, ''['', '']'')')`, 'r?'],
])('%s is %s', (sql, expected) => {
  const db = memory(`CREATE VIRTUAL TABLE doc USING fts5(body, note); INSERT INTO doc(body) VALUES ('a'), ('b');
    CREATE TABLE t(id INTEGER PRIMARY KEY); INSERT INTO t VALUES (1), (2)`);
  const { rows, columns } = db.query(sql);
  expect(typesNotation(columns[0])).toBe(expected);
  expect(contradictions(db.describe(sql), db.observe(sql))).toEqual([]);
  expect([rows.length > 0, rows.some(([value]) => value === null)]).toEqual([true, columns[0].nullable]);
});
