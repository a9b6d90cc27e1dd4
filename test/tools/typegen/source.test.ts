import fc from 'fast-check';
import { generateModule } from 'sqlite-origin/typegen';
import { expect, test } from 'vitest';
import { memory } from '../../support/databases';
import { runScript } from '../../support/processes';
import { SCHEMA } from './programs';

function scan(text: string, path = 'app.ts', driver = 'bun:sqlite') {
  const { code, dynamicCalls } = generateModule(memory(SCHEMA), [], { driver, sources: [{ path, text }] });
  const keys = code.match(/(?<=^ {2})".*"(?=: TypedStatement<$)/gm) ?? [];
  return { typed: keys.map((key) => JSON.parse(key)), dynamic: dynamicCalls };
}

test.each([
  ['app.ts', 'this.#db!\n  .prepare(\n    "SELECT 1", // why\n  )'],
  ['app.ts', 'db?.prepare?.((`SELECT 1` as const))'],
  ['app.ts', "db.query<Array<{ a: 1; b: () => void }>, Map<A, B<C>>>('SELECT 1')"],
  ['app.ts', "const half = total! / 2 + db.prepare('SELECT 1').get() / 2"],
  ['app.ts', "const quote = /['`]/; <Row>db.prepare('SELECT 1')"],
  ['app.ts', `\`a \${{ b: db.prepare(\`SELECT 1\`) }.b} db.prepare('SELECT 2')\``],
  ['app.ts', "// db.prepare('SELECT 2')\n/* db.prepare('SELECT 3') */ db.prepare('SELECT 1')"],
  ['app.ts', "function f() { return db.prepare(SQL) }\nexport const SQL = 'SELECT 1'\nf()"],
  ['app.ts', "const sql = 'SELECT 2'; { const sql = `SELECT 1`; db.prepare(sql); }"],
  ['app.js', "#!/usr/bin/env node\n<p>It's ` {db.prepare('SELECT 1').get().a}</p>"],
  ['app.tsx', "const f = <T,>(x: T) => <p>{x}</p>;\ndb.prepare('SELECT 1')"],
  ['app.tsx', "const f = <T,>(x: T) => x;\nconst a = <p>image/*</p>;\ndb.prepare('SELECT 1')"],
  ['app.vue', "<template><p>it's</p></template><script setup lang='ts'>db.prepare('SELECT 1')</script>"],
  ['app.svelte', "<script>db.prepare('SELECT 1')</script>{#if a}<p>`</p>{/if}"],
  ['app.astro', "---\ndb.prepare('SELECT 1')\n---\n<p>'</p>"],
  ['app.ts', `const N = '1'; db.prepare(\`SELECT \${N}\`)`],
  ['app.js', String.raw`db.prepare('SELECT \061')`],
  ['app.tsx', "type F = <T>(x: T) => T;\ndb.prepare('SELECT 1');\nexport {};"],
])('in %s, the SQL of %j is found', (path, text) => {
  expect(scan(text, path)).toEqual({ typed: ['SELECT 1'], dynamic: [] });
});

test.each([
  `db.prepare(\`SELECT * FROM \${table}\`)`,
  "db.prepare('SELECT ' + column)",
  "const sql = 'SELECT nope'; export function f(sql) { db.prepare(sql) }",
  "db.prepare(sql); { const sql = 'SELECT nope' }",
])('%j is counted as built at run time', (text) => {
  expect(scan(text)).toEqual({ typed: [], dynamic: [`app.ts:1:${text.indexOf('prepare(') + 9}`] });
});

test.each([
  "request.query('page'); request.query('order')",
  "client.query('query { pet { name } }'); page.query('div > a')",
  "await app.prepare(); orm.select().prepare('by_id'); class A { prepare(sql) {} }",
  'if (a.query < b && c > (d)) {}',
  "db.prepare('CREATE TABLE pet (a)'); db.prepare('ALTER TABLE pet ADD name'); db.prepare('DROP TABLE old')",
  "db.prepare('PRAGMA journal_mode = WAL'); db.prepare('ATTACH ? AS side'); db.prepare('BEGIN')",
  "// sqlite-origin-ignore: another database\nother.prepare('SELECT nope')",
  "other.prepare('SELECT nope') // sqlite-origin-ignore",
  "// sqlite-origin-ignore\nconst row = db\n  .prepare('SELECT nope')\n  .get()",
  "pool.query('SELECT now()')",
  "import { Client } from 'pg'; const client = new Client(); client.query('SELECT a FROM b')",
  "db.exec('CREATE TEMP TABLE seen (id)'); db.run('DELETE FROM seen')",
])('%j is left to its own types', (text) => {
  expect(scan(text)).toEqual({ typed: [], dynamic: [] });
});

test.each([
  ["db.prepare('SELECT ' + '1')", /^a.ts:1:12: this SQL is checked, but keeps/],
  ["db.run('UPDATE pet SET nope = ?')", /no such column: nope/],
  ["db.all('SELECT nope FROM pet')", /^a.ts:1:16: no such column: nope/],
  ["db.prepare('SELECT id, ' + 'nope FROM pet')", /^a.ts:1:29: no such column: nope/],
  ["db.prepare('SELECT 1'); }", /^a.ts:1:25: this file does not parse/],
])('%j gets a warning, and is not counted as typed', (text, warning) => {
  const module = generateModule(memory(SCHEMA), [], { driver: 'bun:sqlite', sources: [{ path: 'a.ts', text }] });
  expect(module).toMatchObject({ typedCalls: 0, dynamicCalls: [], warnings: [expect.stringMatching(warning)] });
});

test('only Bun has query', () => {
  expect(scan("db.query('SELECT 1')", 'app.ts', 'node:sqlite').typed).toEqual([]);
});

test('a literal is read as JavaScript reads it', () => {
  const pieces = String.raw`a|é|😀|\\|\n|\t|\"|\x41|\u00e9|\u{1F408}|\ud83d\udc08|\q|$|\$|{ |\v|\b`.split('|');
  const body = fc
    .array(fc.constantFrom(...pieces, '\\`', '\\\n', '\\\r\n', '\r\n', '\r', '\n'))
    .map((all) => all.join(''));
  const literals = fc
    .sample(body, { seed: 1, numRuns: 300 })
    .filter((text) => !text.includes('${'))
    .map((text) => `\`SELECT '${text}' AS a\``);
  const values = literals.map((literal) => new Function(`return ${literal}`)());
  expect(scan(literals.map((literal) => `db.prepare(${literal});`).join('\n')).typed).toEqual(
    [...new Set(values)].sort(),
  );
});

test.each([
  ['\uFEFF// 😀\r\nconst a = db.prepare(`\r\n  SELECT id,\r\n    nope FROM pet`);', 'app.ts:4:5: no such column: nope'],
  [String.raw`db.prepare('SELECT \'\u{1F408}\',\n nope')`, 'app.ts:1:37: no such column: nope'],
  [`const C = 'nope'; db.prepare(\`SELECT \${C} FROM pet\`)`, 'app.ts:1:12: no such column: nope'],
  [String.raw`db.prepare('SELECT \U0041')`, 'no such column: U0041'],
  ["db.query('SELEC name FROM pet')", 'app.ts:1:11: near "SELEC": syntax error'],
  ["db.prepare('CREATE TABLE (a)')", 'app.ts:1:26: near "(": syntax error'],
  ["db.prepare('SELECT 1; SELECT 2')", 'app.ts:1:23: expected one statement'],
  ["const SQL = 'SELECT * FROM nope';\ndb.prepare(SQL)", 'app.ts:1:28: no such table: nope'],
  [String.raw`db.prepare('SELECT \0')`, 'app.ts:1:20: the SQL contains a NUL'],
])('bad SQL in %j is reported at its place', (text, message) => {
  expect(() => scan(text)).toThrow(message);
});

test('the parser is loaded only for source files', () => {
  const { stdout } = runScript(`const { generateTypes } = require('sqlite-origin/typegen');
    const db = require('sqlite-origin').fromSchema('');
    for (const sources of [[], [{ path: 'a.ts', text: 'db.prepare("SELECT 1")' }]]) {
      generateTypes(db, [{ name: 'q', sql: 'SELECT 1' }], { driver: 'node:sqlite', sources });
      console.log(Object.keys(require.cache).some((path) => path.includes('@babel')));
    }`);
  expect(stdout).toBe('false\ntrue');
});
