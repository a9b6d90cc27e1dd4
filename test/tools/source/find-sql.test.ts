// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the cases are source code

import { check } from 'sqlite-origin/check';
import { expect, test } from 'vitest';
import { tempFolder } from '../../support/files';
import { reportOn, SCHEMA, startingWith, verdictsOn } from '../check/projects';

const Q = "'SELECT COL FROM pet'";

test.each([
  `db.all(${Q}, (error, rows) => {})`,
  `await myOwnHelper(connection, ${Q})`,
  "fetchAll('select COL from pet')",

  `client.execute({ sql: ${Q}, args: [] })`,
  `client.batch([${Q}], 'write')`,
  `client.batch([{ sql: ${Q}, args: [] }])`,
  `env.DB.batch([env.DB.prepare(${Q})])`,
  `const batch = []; batch.push({ sql: ${Q} }); client.batch(batch)`,
  `const batch = []; for (const id of ids) batch.push(db.prepare(${Q})); db.batch(batch)`,
  `client.batch(ids.map((id) => ({ sql: ${Q}, args: [] })))`,

  `repository.add(${Q})`,
  `const sql = ${Q}; console.log(sql); db.prepare(sql)`,
  "db.prepare('SELECT COL ' + 'FROM pet')",
  "const COLUMNS = 'id, COL'; db.prepare(`SELECT ${COLUMNS} FROM pet`)",
  "const COLUMNS = ['id', 'COL']; db.prepare(`SELECT ${COLUMNS.join(', ')} FROM pet`)",
  "db.prepare(['SELECT COL', 'FROM pet'].join('\\n'))",
  "enum T { Pet = 'pet' } db.prepare(`SELECT COL FROM ${T.Pet}`)",
  `const SQL = { one: ${Q} } as const; db.prepare(SQL.one)`,
  `class A { static SQL = ${Q}; f() { this.db.prepare(A.SQL) } }`,
  `db.prepare(a ? 'SELECT id FROM pet' : ${Q})`,
  "db.prepare(`SELECT id FROM pet ORDER BY ${a ? 'id' : 'COL'}`)",
  "let sql = 'SELECT id FROM pet WHERE 1'; if (a) sql += ' AND age = ?'; if (b) sql += ' AND COL = ?'; db.prepare(sql)",
  "const set = []; if (a) set.push('age = ?'); if (b) set.push('COL = ?'); db.prepare(`UPDATE pet SET ${set.join(', ')} WHERE id = ?`)",
  "const marks = ids.map(() => '?').join(','); db.prepare(`SELECT COL FROM pet WHERE id IN (${marks})`).all(...ids)",
  'export const f = (placeholders) => db.prepare(`SELECT COL FROM pet WHERE id IN (${placeholders})`).all(1, 2)',
  "db.prepare(`INSERT INTO pet (name, COL) VALUES ${rows.map(() => '(?, ?)').join(', ')}`)",
  'export const f = (rows) => db.prepare(`INSERT INTO pet (name, COL) VALUES ${rows}`)',
  'export const f = (marks) => db.prepare(`INSERT INTO pet (name, COL) VALUES (${marks})`)',
  'export const f = (way) => db.prepare(`SELECT id FROM pet ORDER BY COL ${way === 1 ? "ASC" : "DESC"} LIMIT ${way}`)',
  'await sql`SELECT COL FROM pet WHERE id = ${id}`',
  'prisma.$queryRaw`SELECT COL FROM pet WHERE id IN (${join(ids)})`',
  'db.all(sql`SELECT COL FROM pet WHERE id = ${id}`)',
  'db.prepare(/* sql */ String.raw`-- why\nSELECT COL FROM pet`)',
  `function all(sql, ...values) { return db.prepare(sql).all(...values) } all(${Q})`,
  "db.exec('BEGIN; UPDATE pet SET COL = 1; COMMIT')",
  `const f = <T,>(x: T) => x; @dec class A { @dec() f(@dec a) { db.prepare(${Q}) } }`,
])('the SQL of %j is found', (code) => {
  expect(verdictsOn(code.replace('COL,', 'age,').replace(/COL\b/, 'age'))).toBe('ok');
  expect(verdictsOn(code.replace(/COL\b/, 'nope'))).toMatch(startingWith('error: …nope'));
});

test.each([
  { 'sql.ts': `export const ONE = ${Q}`, 'a.ts': "import { ONE as A } from './sql.js'; run(A)" },
  { 'sql.js': `module.exports = { ONE: ${Q} }`, 'a.js': "const { ONE } = require('./sql'); run(ONE)" },
  {
    'src/q/b.ts': `export const B = ${Q}`,
    'src/q/index.ts': "export * from './b'",
    'src/a.ts': "import * as q from '@/q'; run(q.B)",
  },
  { 'c.ts': "export const C = 'COL'", 'a.ts': "import { C } from './c'; db.prepare(`SELECT ${C} FROM pet`)" },
  { 'q.ts': `export function sql() { return ${Q} }`, 'a.ts': "import { sql } from './q'; run(sql())" },
  { 'a.ts': `function open() { db.exec('ALTER TABLE pet ADD a'); return db.prepare(${Q}) }` },
  { 'a.tsx': `const f = <T,>(x: T) => <p>image/*</p>;\ndb.prepare(${Q})` },
  { 'a.js': `const a = <p>It's</p>; db.prepare(${Q})` },
  { 'a.js': `function f(a: number) { db.prepare(${Q}) }` },
  { 'a.vue': `<template><p>it's</p></template>\n<script setup lang="ts">db.select<A[]>(${Q})</script>` },
  { 'a.svelte': `<script module></script><script>db.select(${Q})</script>{#if a}{/if}` },
  { 'a.astro': `---\ndb.prepare(${Q})\n---\n<p>it's</p>` },
  { 'q.sql': '-- name: One :one\nSELECT COL FROM pet WHERE id = sqlc.arg(id);' },
  { 'q.sql': 'SELECT COL FROM pet', 'a.ts': "import sql from './q.sql?raw'; db.prepare(sql)" },
  { 'q.sql': 'SELECT COL FROM pet', 'a.ts': "db.prepare(readFileSync('q.sql', 'utf8'))" },
])('the SQL of %j is found', (files) => {
  expect(verdictsOn({ ...files, 'schema.sql': SCHEMA })).toMatch(startingWith('error: no such column: COL'));
});

test.each([
  'db.prepare(sql)',
  'export const f = (table) => db.prepare(`SELECT * FROM ${table}`)',
  'export const f = (where) => db.prepare(`SELECT * FROM pet WHERE ${where}`)',
  "const sql = 'SELECT nope FROM pet'; export function f(sql) { db.prepare(sql) }",
  'export const f = (order) => db.all("SELECT * FROM pet ORDER BY " + order)',
  'db.exec(request.body.sql)',
])('%j is listed as unchecked', (code) => {
  expect(verdictsOn(code)).toMatch(startingWith('unchecked: it is built at run time'));
});

test('a fault is an error if no unknown part could mend it', () => {
  expect(verdictsOn('export const f = (a) => db.prepare(`SELECT nope FROM pet WHERE ${a}`)')).toMatch(/^error/);
  expect(verdictsOn('export const f = (a) => db.prepare(`SELECT nope FROM pet ${a}`)')).toMatch(/^unchecked/);
});

test.each([
  "alert('Select a file from the list'); show('Delete from history?'); label('select one from the list')",
  "throw new Error('SELECT nope FROM pet failed')",
  "console.log('SELECT nope FROM pet'); request.query('page'); client.get(url); cache.get(key); /a/.exec(text)",
  "// db.prepare('SELECT nope FROM pet')",
  "db.exec('PRAGMA journal_mode = WAL'); db.prepare('BEGIN').run()",
  "// sqlite-origin-ignore\nconst row = db\n  .prepare('SELECT nope FROM pet')\n  .get();",
  "function f() {\n  // sqlite-origin-ignore: why\n  return db.batch([\n db.prepare('SELECT nope FROM pet'),\n db.prepare(sql)]);\n}",
  "// sqlite-origin-ignore\nconst sql = 'SELECT nope FROM pet';\n\n\ndb.prepare(sql)",
])('%j has no statement', (code) => {
  expect(verdictsOn(code)).toBe('');
});

test('the ignore comment covers only one statement', () => {
  const code = "// sqlite-origin-ignore\ndb.prepare('SELECT a FROM pet');\ndb.prepare('SELECT b FROM pet');";
  expect(verdictsOn(code)).toMatch(startingWith('error: no such column: b'));
});

test('an error is placed where its text is written', () => {
  const { statements } = reportOn({
    'schema.sql': SCHEMA,
    'a.ts':
      "\uFEFFimport { C } from './c';\r\ndb.prepare(`SELECT ${C}\r\nFROM pet`);\r\ndb.prepare('SELECT \\'\\u{1F408}\\',\\n nope FROM pet')",
    'c.ts': "\nexport const C = 'id, nope';",
  });
  expect(statements).toMatchObject([
    { file: 'a.ts', line: 4, column: 37 },
    { file: 'c.ts', line: 2, column: 23 },
  ]);
});

test('tests, build output, what git ignores and what is excluded are left out', () => {
  const paths = [
    'a.test.ts',
    'test/a.ts',
    'src/__tests__/a.ts',
    'dist/a.js',
    'build/a.js',
    '.next/a.js',
    'node_modules/a/a.js',
    'made/a.ts',
    'src/old/a.ts',
    'src/a.gen.ts',
    'src/build/a.ts',
  ];
  const files = Object.fromEntries(paths.map((path) => [path, `db.prepare(${Q})`]));
  const { statements } = reportOn({ ...files, '.gitignore': 'made/' }, { exclude: ['src/old/**', '**/*.gen.{js,ts}'] });
  expect(statements.map(({ file }) => file)).toEqual(['src/build/a.ts']);
});

test('each statement that a helper takes is found', () => {
  expect(verdictsOn(`page('SELECT id FROM pet', ${Q})`)).toMatch(startingWith('ok', 'error'));
});

test('a folder of tests is read if it is named', () => {
  const folder = tempFolder({ 'schema.sql': SCHEMA, 'test/a.test.ts': `db.prepare(${Q})` });
  expect(check([folder, `${folder}/test`]).statements).toMatchObject([{ status: 'error' }]);
});

test('a file that does not parse is reported, and the rest goes on', () => {
  const files = { 'schema.sql': SCHEMA, 'a.ts': `db.prepare(${Q}); }{`, 'b.ts': `db.prepare(${Q})` };
  expect(verdictsOn(files)).toMatch(startingWith('unchecked: this file does not parse', 'error'));
});

test('code that refers to itself or doubles a string comes to an end', () => {
  const doubling = Array.from({ length: 60 }, (_, index) => `const a${index + 1} = a${index} + a${index};`).join('');
  const code = `const a0 = 'x'; ${doubling} const b = c, c = b; db.prepare('SELECT id FROM pet WHERE ' + a60); db.prepare(b)`;
  expect(verdictsOn(code)).toMatch(startingWith('unchecked', 'unchecked'));
});
