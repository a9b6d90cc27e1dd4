import { createClient } from '@libsql/client';
import { ignoredTables } from 'sqlite-origin/diff';
import { getLoadablePath } from 'sqlite-vec';
import { expect, test } from 'vitest';
import { memory, opened } from '../../support/databases';
import { tempPath } from '../../support/files';

const namesIn = (db, patterns?) => ignoredTables(db.schema(), patterns).map(({ name }) => name);
const keptIn = (db) =>
  db
    .schema()
    .tables.map(({ name }) => name)
    .filter((name) => !namesIn(db).includes(name));

test.each([
  ['_prisma_migrations(id)', true],
  ['SCHEMA_MIGRATIONS(version, dirty)', true],
  ['_cf_KV(key, value)', true],
  ['_litestream_seq(id, seq)', true],
  ['migrations(id, name, up, down)', true],
  ['migrations(id, species, applied_at)', false],
  ['changelog(id, applied_at, description, author)', false],
  ['schema_version(version int4 not null)', true],
  ['schema_version(version INTEGER)', false],
  ['acf_fields(id)', false],
  ['pet_shadow(id)', false],
])('%s is bookkeeping: %s', (table, expected) => {
  expect(namesIn(memory(`CREATE TABLE ${table}`))).toHaveLength(expected ? 1 : 0);
});

test('in a pattern, only * and ? are special', () => {
  const db = memory('CREATE TABLE "a.b"(x); CREATE TABLE axb(x); CREATE TABLE "[c]"(x); CREATE VIEW v_1 AS SELECT 1');
  expect(namesIn(db, ['A.B', '[c]', 'v_*', '(', 'a'])).toEqual(['[c]', 'a.b', 'v_1']);
  expect(() => namesIn(db, 'a*')).toThrow(TypeError);
});

test("sqlite-vec's shadow tables are passed over, loaded or not", () => {
  const path = tempPath();
  const loaded = opened(path, { create: true, extensions: [getLoadablePath()] });
  loaded.exec('CREATE VIRTUAL TABLE v USING vec0(e float[2], tag text, +note text); CREATE TABLE v_notes(a)');
  expect([keptIn(loaded), keptIn(opened(path))]).toEqual([
    ['v', 'v_notes'],
    ['v', 'v_notes'],
  ]);
});

test("the shadow tables of libSQL's vector indexes are passed over", async () => {
  const client = createClient({ url: ':memory:' });
  await client.executeMultiple('CREATE TABLE doc(e F32_BLOB(2)); CREATE INDEX near ON doc(libsql_vector_idx(e))');
  const { rows } = await client.execute('SELECT sql FROM sqlite_master WHERE sql NOT NULL');
  client.close();
  const db = memory(rows.map(({ sql }) => sql).join(';'), { functions: { libsql_vector_idx: {} } });
  expect([namesIn(db), keptIn(db)]).toEqual([['libsql_vector_meta_shadow', 'near_shadow'], ['doc']]);
});
