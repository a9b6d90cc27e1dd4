import { getLoadablePath } from 'sqlite-vec';
import { expect, test } from 'vitest';
import { memory, otherDriver } from '../../support/databases';

const ALL = 'integer,real,text,blob';
const SCHEMA = `
  CREATE TABLE post(id INTEGER PRIMARY KEY, ref INTEGER, body TEXT NOT NULL, size AS (length(body)), picture BLOB);
  INSERT INTO post(id, ref, body) VALUES (1, NULL, 'word one'), (2, 1, 'word two');
  CREATE TABLE link(id INTEGER PRIMARY KEY, doc_id INTEGER NOT NULL) STRICT;
  CREATE VIRTUAL TABLE doc USING fts5(body); INSERT INTO doc SELECT body FROM post;
  CREATE VIRTUAL TABLE gram USING fts5(body, tokenize = trigram); INSERT INTO gram SELECT body FROM post;
  CREATE VIRTUAL TABLE old USING fts4(body);
  CREATE VIRTUAL TABLE box USING rtree(id, low, high);
  CREATE VIRTUAL TABLE shape USING geopoly(); INSERT INTO shape(rowid, _shape) VALUES (0, geopoly_regular(0, 0, 1, 3));
  CREATE VIEW hit AS SELECT rowid AS id FROM doc('word');
  CREATE VIEW twice AS SELECT * FROM post UNION ALL SELECT * FROM post;
  CREATE VIRTUAL TABLE of_post USING fts5(body, size, picture, content = 'post', content_rowid = 'id');
  CREATE VIRTUAL TABLE old_of_post USING fts4(body, content="post");
  CREATE VIRTUAL TABLE of_twice USING fts5(body, cont=twice, content_r=id);
  CREATE VIRTUAL TABLE by_ref USING fts5(body, content = post, content_rowid = ref);
  CREATE VIRTUAL TABLE bare USING fts5(body, content = '');
  CREATE VIRTUAL TABLE deletable USING fts5(body, content = '', contentless_delete = 1);`;

function rowsOnDriver(sql: string) {
  const driver = otherDriver(':memory:', { returnArrays: true });
  driver.exec(SCHEMA);
  return driver.prepare(sql).all();
}

test.each([
  "SELECT * FROM doc WHERE doc MATCH 'word' AND rowid = ?",
  "SELECT * FROM doc WHERE doc = 'word' AND rowid IN (?)",
  "SELECT * FROM doc('word') WHERE (rowid, 1) = (?, 1)",
  "SELECT * FROM gram WHERE body LIKE '%word%' AND rowid = ?",
  "SELECT * FROM (SELECT rowid AS id, body FROM gram) WHERE body GLOB 'word*' AND id = ?",
  'SELECT * FROM hit WHERE id = ?',
  'SELECT * FROM of_twice WHERE rowid = ?',
  'SELECT * FROM post CROSS JOIN hit ON hit.id = post.ref WHERE post.id = ?',
])('%s can give several rows', (sql) => {
  const rows = rowsOnDriver(sql.replace('?', '1.0'));
  expect([memory(SCHEMA).describe(sql).cardinality, rows.length]).toEqual(['many', 2]);
});

test.each([
  'SELECT * FROM doc WHERE rowid = ? AND body LIKE ?',
  'SELECT * FROM doc WHERE doc MATCH ? AND rowid = 2',
  'SELECT * FROM post LEFT JOIN doc ON doc.rowid = post.id AND doc MATCH ? WHERE post.id = ?',
  'SELECT * FROM link JOIN doc ON doc.rowid = link.doc_id WHERE doc MATCH ? AND link.id = ?',
  'SELECT * FROM post JOIN of_post ON of_post.rowid = post.id WHERE of_post MATCH ? AND post.id = ?',
  'SELECT * FROM of_post WHERE rowid = ?',
  'SELECT * FROM old WHERE old MATCH ? AND docid = ?',
  'SELECT * FROM shape WHERE rowid = ?',
])('%s gives one row at most', (sql) => {
  expect(memory(SCHEMA).describe(sql).cardinality).toBe('at most one');
});

test.each([
  ['SELECT ref FROM post CROSS JOIN hit ON hit.id = ref', true],
  ["SELECT ref FROM post CROSS JOIN doc ON ref = doc.rowid WHERE doc MATCH 'word' GROUP BY ref", true],
  ["SELECT p.id FROM (SELECT 1) LEFT JOIN post p ON p.ref = 7 CROSS JOIN doc('word') ON doc.rowid = p.id", true],
  ['SELECT ref FROM post CROSS JOIN shape ON shape.rowid = ref', true],
  ["SELECT ref FROM post CROSS JOIN pragma_table_info('post') ON schema = ref WHERE id = 1", true],
  ['SELECT ref FROM post CROSS JOIN doc ON doc.rowid = ref', false],
  ["SELECT ref FROM post CROSS JOIN json_each('[1]') ON value = ref", false],
  ['SELECT ref FROM post CROSS JOIN box ON low <= ref', false],
  ['SELECT hit.id FROM post LEFT JOIN hit ON hit.id = post.id WHERE hit.id > 0', false],
])('%s can give NULL: %s', (sql, expected) => {
  const hasNull = rowsOnDriver(sql).some(([value]) => value === null);
  expect([memory(SCHEMA).describe(sql).columns[0].nullable, hasNull]).toEqual([expected, expected]);
});

test("no term on a column of an extension's table is trusted", () => {
  const db = memory(`${SCHEMA} CREATE VIRTUAL TABLE near USING vec0(e float[2], kind text)`, {
    extensions: [getLoadablePath()],
  });
  const { columns } = db.describe('SELECT ref, kind FROM post JOIN near ON kind = ref');
  expect(columns.map(({ nullable }) => nullable)).toEqual([true, true]);
});

test.each([
  ['SELECT doc.body, post.id FROM doc(?) JOIN post ON post.id = doc.rowid', true],
  [
    'SELECT post.body, doc.rowid FROM doc(?) LEFT JOIN link ON link.id = doc.rowid JOIN post ON post.id = doc.rowid',
    true,
  ],
  ['SELECT doc.body, post.ref FROM doc(?) JOIN post ON post.ref = doc.rowid', false],
  ['SELECT post.body, doc.rowid FROM doc(?) JOIN post ON post.id = doc.rowid WHERE doc.rowid = ?', false],
  ['SELECT body, rowid FROM doc(?) WHERE rowid = ?', true],
  ['SELECT body, rowid FROM deletable', true],
  ...['of_post', 'old_of_post', 'of_twice', 'by_ref', 'bare'].map((table) => [
    `SELECT body, rowid FROM ${table}`,
    false,
  ]),
])('the first column of %s has a key: %s', (sql, expected) => {
  expect(memory(SCHEMA).describe(sql).columns[0].rowKey !== null).toBe(expected);
});

test("an external-content table has its content's types, without the guarantee, and can be NULL", () => {
  const { columns } = memory(SCHEMA).describe(
    'SELECT of_post.*, old_of_post.*, bare.* FROM of_post, old_of_post, bare',
  );
  expect(columns.map(({ types }) => types.join())).toEqual(['text', 'integer', ALL, 'text', ALL]);
  expect([columns[0].typesGuaranteed, columns[0].nullable]).toEqual([false, true]);
});

test.each([
  ['PRAGMA optimize', false],
  ['PRAGMA main.OPTIMIZE(0x10002)', false],
  ['SELECT * FROM pragma_optimize(0x10002)', false],
  ['SELECT 1 WHERE EXISTS (SELECT 1 FROM Pragma_Optimize)', false],
  ['SELECT count(*) FROM tuned', false],
  ['SELECT optimize(old) FROM old LIMIT 1', false],
  ['PRAGMA wal_checkpoint', false],
  ['PRAGMA incremental_vacuum', false],
  ['PRAGMA integrity_check', true],
  ["SELECT 'optimize' FROM pragma_table_list", true],
])('%s is readOnly: %s', (sql, expected) => {
  expect(memory(`${SCHEMA} CREATE VIEW tuned AS SELECT * FROM pragma_optimize`).describe(sql).readOnly).toBe(expected);
});
