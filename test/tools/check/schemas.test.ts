// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the cases are source code
import { openSource } from 'sqlite-origin/project';
import { expect, test } from 'vitest';
import { tempFolder } from '../../support/files';
import { reportOn, SCHEMA, startingWith, verdictsOn } from './projects';

const CREATE = 'CREATE TABLE pet (id INTEGER PRIMARY KEY)';
const ADD = 'ALTER TABLE pet ADD COLUMN age INTEGER';
const USES =
  "db.prepare('SELECT age FROM pet'); db.prepare('SELECT nope FROM pet'); db.prepare('SELECT 1 FROM nowhere')";

test.each([
  { 'migrations/2_a.sql': `${CREATE};\n-- Down\nDROP TABLE pet`, 'migrations/10_b.sql': ADD },
  { 'db/1.sql': `${CREATE}; ${ADD}`, 'db/2.sql': 'ALTER TABLE pet ALTER COLUMN "age" TO "age" text' },
  { 'db/1_a.up.sql': CREATE, 'db/1_a.down.sql': 'DROP TABLE pet', 'db/2_b.up.sql': ADD },
  { 'prisma/migrations/20_a/migration.sql': CREATE, 'prisma/migrations/21_b/migration.sql': ADD },
  { 'db.ts': `db.exec(\`${CREATE}; ${ADD}\`)` },
  { 'a.ts': `try { db.exec('${ADD}') } catch {}`, 'z.ts': `export const SCHEMA = '${CREATE}'` },
  {
    'db.ts': `db.exec('${CREATE}'); if (!has('age')) db.exec('${ADD}'); export function reset() { db.exec('DROP TABLE pet') }`,
  },
  {
    'db.ts': `export default [{ up: '${CREATE}', down: 'DROP TABLE pet' }, { up: ['${ADD}'], down: ['ALTER TABLE pet DROP age'] }]`,
  },
  {
    'migrations/1.ts': `export function up(db) { db.exec('${CREATE}') } export function down(db) { db.exec('DROP TABLE pet') }`,
    'migrations/2.ts': `exports.up = (db) => db.exec('${ADD}')`,
  },
  {
    'db.ts': `db.exec('${CREATE}'); function add(t, c, type) { db.exec(\`ALTER TABLE \${t} ADD \${c} \${type}\`) } add('pet', 'age', 'INT')`,
  },
  {
    'db.ts': `import { add } from './h'; db.exec('${CREATE}'); add(db, 'pet', 'age')`,
    'h.ts': 'export const add = (db, t, c) => db.exec(`ALTER TABLE ${t} ADD ${c}`)',
  },
  {
    'db.ts': `db.exec('${CREATE}'); for (const [c, t] of Object.entries({ age: 'INT' })) db.exec(\`ALTER TABLE pet ADD \${c} \${t}\`)`,
  },
  {
    'db.ts': `db.exec('${CREATE}'); if (version < 2) db.exec('CREATE TABLE p2 (id, age); DROP TABLE pet; ALTER TABLE p2 RENAME TO pet')`,
  },
  {
    'schema.sql': `${CREATE}; ${ADD}`,
    'db.ts': "db.exec(readFileSync('schema.sql', 'utf8'))",
    'postgres/schema.sql': 'CREATE TABLE pet (id SERIAL, nope TEXT)',
  },
  {
    'schema.sql': `DROP TABLE IF EXISTS pet; ${CREATE}; ${ADD}`,
    'schema_v2.sql': `DROP TABLE IF EXISTS pet; ${CREATE}`,
  },
  { 'migrations.json': JSON.stringify([{ up: CREATE, down: ['DROP TABLE pet'] }, { up: ADD }]) },
])('the schema of %j is found', (files) => {
  const project = { ...files, 'use.ts': USES };
  expect(verdictsOn(project)).toMatch(startingWith('ok', 'error: no such column: nope', 'error: no such table'));
  expect(reportOn(project).schemas).toMatchObject([{ tables: ['pet'] }]);
});

test.each([
  ['ALTER TABLE pet DROP COLUMN age', 'error: no such column: age…migrations/2.sql:1'],
  ['ALTER TABLE pet RENAME age TO years', 'error: no such column: age'],
  ['ALTER TABLE pet RENAME TO animal', 'error: no such table: pet…migrations/2.sql:1'],
  ['DROP TABLE pet', 'error: no such table: pet'],
  [
    'CREATE TABLE p (id); INSERT INTO p SELECT id FROM pet; DROP TABLE pet; ALTER TABLE p RENAME TO pet',
    'error: no such column: age',
  ],
])('the migration %j shows which queries it breaks', (sql, verdict) => {
  const use = "db.prepare('SELECT age FROM pet'); db.prepare('SELECT max(age) FROM pet')";
  expect(verdictsOn({ 'migrations/1.sql': SCHEMA, 'migrations/2.sql': sql, 'a.ts': use })).toMatch(
    startingWith(verdict, verdict),
  );
  const inCode = `export const migrations = [{ up: \`${SCHEMA}\` }, { up: '${sql}' }]`;
  expect(reportOn({ 'db.ts': inCode, 'a.ts': use }).statements.slice(0, 2)).toMatchObject([
    { status: 'error' },
    { status: 'error' },
  ]);
});

test('each statement is checked on its own database', () => {
  const app = (column) =>
    `const db = new Database('${column}'); db.exec('CREATE TABLE item (${column})'); db.prepare('SELECT a FROM item')`;
  const project = { 'a.ts': app('a'), 'b.ts': app('b') };
  expect(verdictsOn(project)).toMatch(startingWith('ok', 'error: no such column: a'));
  expect(reportOn(project).schemas.map(({ files }) => files)).toEqual([['a.ts'], ['b.ts']]);
});

test('a statement need suit only one of the databases that it may be for', () => {
  const project = {
    'a.sql': 'CREATE TABLE t (a, b NOT NULL)',
    'b.sql': 'CREATE TABLE t (a)',
    'a.ts': "db.prepare('INSERT INTO t (a) VALUES (1)')",
  };
  expect(verdictsOn(project, { schema: ['a.sql', 'b.sql'] })).toBe('ok');
});

test('the schema option names the sources instead', () => {
  const project = {
    'a.sql': SCHEMA,
    'b.ts': "db.exec('CREATE TABLE b (b)')",
    'c.sql': 'CREATE TABLE c (c)',
    'use.ts': "run('SELECT age FROM pet'); run('SELECT b FROM b'); run('SELECT c FROM c')",
  };
  expect(verdictsOn(project, { schema: ['a.sql', 'b.ts'] })).toMatch(
    startingWith('ok', 'ok', 'error: no such table: c'),
  );
});

test('the functions and collations that the code registers are known', () => {
  const code = `db.function('slug', f); db.aggregate('product', {}); db.createCollation('natural_order', f); db.function('regexp', f);
    db.prepare('SELECT slug(name), product(age) FROM pet WHERE name REGEXP ? ORDER BY name COLLATE natural_order'); db.prepare('SELECT slugg(1)')`;
  expect(verdictsOn(code)).toMatch(startingWith('ok', 'error: no such function: slugg'));
});

test.each([
  ["import pg from 'pg'; const pool = new pg.Pool(); pool.query('SELECT nope FROM pet')", 'it is for Postgres'],
  ["pool.query('SELECT now()')", 'it is for Postgres'],
  ["import postgres from 'postgres'; const sql = postgres(); sql`SELECT nope FROM pet`", 'it is for Postgres'],
  ["if (isPostgres) run('SELECT nope FROM pet')", 'it is for Postgres'],
  ["db.exec(`ALTER TABLE pet ADD ${column}`); db.prepare('SELECT nope FROM pet')", '…pet is altered at…--schema'],
  ["db.exec(`ALTER TABLE pet ${change}`); db.prepare('SELECT nope FROM pet')", '…pet is altered at…--schema'],
  ["db.exec(`CREATE TABLE log_${year} (a)`); db.prepare('SELECT a FROM log_2020')", '…a table is created at'],
  ["function migrate() { db.prepare('SELECT nope FROM pet') }", 'it runs in the middle of a migration'],
  ["db.loadExtension(path); db.prepare('SELECT vec_version()')", 'it may need an extension'],
  ["db.prepare('SELECT vec_distance_cosine(?, ?)')", 'it may need an extension'],
  ["db.exec('CREATE VIRTUAL TABLE v USING vec0(e float[4])'); db.prepare('SELECT e FROM v')", '…no such module: vec0'],
  ["db.exec(`ATTACH '${path}' AS old`); db.prepare('SELECT a FROM old.pet')", '…--attach old=path'],
  [
    "const own = new Database('a'), theirs = new Database(path); theirs.prepare('SELECT url FROM moz_places')",
    '…another database',
  ],
])('%j is unchecked', (code, reason) => {
  expect(verdictsOn(code)).toMatch(startingWith(`unchecked: ${reason}`));
});

test('a missing table is an error however often it is used, if nothing else could make it', () => {
  const code = "db.prepare('SELECT a FROM gone'); db.prepare('SELECT b FROM gone'); db.prepare('SELECT c FROM gone')";
  expect(verdictsOn(code)).toMatch(startingWith('error', 'error', 'error'));
  expect(verdictsOn({ 'schema.sql': SCHEMA, 'a.ts': code, 'load.py': '' })).toMatch(
    startingWith('unchecked', 'unchecked', 'unchecked'),
  );
});

test('a filter that suits one of the tables that it is built for is no error on another', () => {
  const code = `db.exec('CREATE TABLE toy (id)');
    function filter(by) { const all = ['1']; if (by.age) all.push('age = 1'); return all.join(' AND ') }
    export function find(by) { run('SELECT 1 FROM pet WHERE ' + filter(by)); delete by.age; run('SELECT 1 FROM toy WHERE ' + filter(by)) }`;
  expect(verdictsOn(code)).toMatch(startingWith('ok', 'unchecked: it fails on a way through the code'));
});

test("a file that reads another program's database is unchecked, though a table has the name of ours", () => {
  const code =
    "const db = new Database(path, { readonly: true }); run('SELECT url FROM visits'); run('SELECT url FROM pet')";
  const project = { 'db.ts': `new Database('app.db').exec('${CREATE}')`, 'import.ts': code };
  expect(verdictsOn(project)).toMatch(startingWith('unchecked', 'unchecked: …another database'));
});

test('without a schema, only syntax is judged', () => {
  const files = { 'a.ts': "db.prepare('SELECT a FROM b'); db.prepare('SELECT a FORM b c')" };
  expect(verdictsOn(files)).toMatch(startingWith('unchecked: no schema…--schema', 'error: near'));
});

test.each(['db.ts', ''])('openSource takes source code, as %j, and says what it was unsure of', (name) => {
  const folder = tempFolder({
    'seed.sql': 'INSERT INTO pet DEFAULT VALUES',
    'db.ts': `db.exec('${CREATE}'); db.exec('${ADD}'); db.exec(\`ALTER TABLE pet ADD \${a}\`)`,
  });
  const warnings = [];
  using db = openSource(`${folder}/${name}`, { onWarning: (warning) => warnings.push(warning) });
  expect(db.table('pet').columns.map(({ column }) => column)).toEqual(['id', 'age']);
  expect(warnings).toEqual([expect.stringMatching(/^pet is altered at .*db.ts:1 by SQL that is built at run time/)]);
});

test('a table stays that is set aside only in an old database, above where it is created', () => {
  const code = `if (isOld) db.exec('ALTER TABLE pet RENAME TO pet_old'); else db.exec('${CREATE}; ${ADD}')`;
  expect(verdictsOn({ 'db.ts': code, 'use.ts': USES })).toMatch(startingWith('ok', 'error', 'error'));
});

test("a misspelling among the project's own queries is an error, though their file also reads a backup", () => {
  const code = `new Database('a').exec('${CREATE}'); new Database(backup, { readonly: true });
    ${"db.prepare('SELECT id FROM pet');".repeat(10)} db.prepare('SELECT 1 FROM nowhere')`;
  expect(verdictsOn({ 'db.ts': code })).toMatch(startingWith(...Array(10).fill('ok'), 'error: no such table'));
});
