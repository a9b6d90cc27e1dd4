// Ways of writing an application that are easily misread.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are source code
import { expect, test } from 'vitest';
import { SCHEMA, startingWith, verdictsOn } from './projects';

const LIBSQL = "import { createClient } from '@libsql/client'; const store = createClient({});";
const SQLITE3 = "const sqlite3 = require('sqlite3'); const db = new sqlite3.Database('a');";

test.each([
  ["ask('SELECT name FORM pet')", ['error: near "pet"']],
  ["ask('INSERT pet (name) VALUES (?)')", ['error: near "pet"']],
  ['sql`SELEC name FROM pet WHERE id = ${id}`', ['error: near "SELEC"']],
  ["label('DELETE ALL FROM'); label('SELECT a plan')", []],
  ["db.write('DELETE FROM pet WHERE nope'); out.write('DELETE FROM pet WHERE nope')", ['error: no such column']],
  [`${LIBSQL} store.execute(text); store.execute('SELECT name FROM')`, ['unchecked: …text', 'error: incomplete']],
  ["db.batch(['DELETE FROM pet', other])", ['ok', 'unchecked: it is built at run time']],
  ['db.prepare(`SELECT name FROM pet WHERE id IN (${marks}) ORDER name`)', ['error: near "name"']],
  ['db.prepare(`SELECT id FROM pet, pet b LIMIT ${n}`)', ['error: ambiguous']],
  ['sql`SELECT name FROM pet WHERE id ${operator} 1`', ['unchecked: part of it is built']],
  [
    "const set = []; for (const key of ['name', 'age']) if (body[key]) set.push(`${key} = ?`); db.prepare(`UPDATE pet SET ${set.join()}`)",
    ['ok'],
  ],
  ['db.prepare(`INSERT INTO pet (age) VALUES (${age})`)', ['error: pet.name is NOT NULL']],
  ["db.prepare(`INSERT INTO pet (age${more.map(() => ', id').join('')}) VALUES (${marks})`)", ['ok']],
  [`db.exec("ATTACH 'zoo.db' AS zoo"); db.prepare('SELECT * FROM keeper')`, ['unchecked: …--attach']],
  [`${SQLITE3} db.all('SELECT * FROM pet WHERE id = ?', 1, respond)`, ['ok']],
  ["db.prepare('UPDATE pet SET name = ?, age = ?').run('done', done)", ['ok']],
  [`${SQLITE3} db.all('SELECT * FROM pet WHERE id = ?', 1, replyTo(response))`, ['ok']],
  [`${SQLITE3} db.all('SELECT * FROM pet WHERE id = ?', 1, other, () => {})`, ['error: …2 are given']],
  ["env.DB.prepare('SELECT * FROM pet WHERE id = ? AND age = ?').bind(key).all()", ['error: …1 is given']],
  ["db.prepare('SELECT * FROM pet WHERE id = :id').get()", ['error: …0 are given']],
  ["db.prepare(x ? 'SELECT ? FROM pet' : 'SELECT ?').get(1, 2)", ['error: …2 are given']],
])('%s', (code, verdicts) => {
  expect(verdictsOn(code)).toMatch(startingWith(...verdicts));
});

test.each([
  ["SELECT 1 FROM pet WHERE kind COLLATE NOCASE = 'CAT' OR kind COLLATE NOCASE IN ('DOG')", 'ok'],
  ['UPDATE pet SET name = age IS DISTINCT FROM 1, age = NULL', 'ok'],
  ["SELECT 1 FROM pet WHERE kind IS 'cow' UNION SELECT 2", "warning: pet.kind is never 'cow'"],
  ["SELECT CASE kind WHEN 'cow' THEN 1 END FROM pet", "warning: pet.kind is never 'cow'"],
  ['INSERT INTO vote VALUES (-1), (1)', 'ok'],
  ['INSERT INTO vote VALUES (-2)', 'error: vote.score is never -2'],
  ['SELEC name FROM pet', 'error: near "SELEC"'],
])('in a query file, %j is %j', (sql, verdict) => {
  const schema = `${SCHEMA} CREATE TABLE vote (score INTEGER CHECK (score IN (-1, 1)));`;
  expect(verdictsOn({ 'schema.sql': schema, 'query.sql': sql })).toMatch(startingWith(verdict));
});

test('what a down step does through a helper or a constant is not replayed', () => {
  const migration = `
    function rebuild(db, more) { db.exec(\`CREATE TABLE next (id, name\${more}); DROP TABLE pet; ALTER TABLE next RENAME TO pet\`); }
    function strip(db) { db.exec('ALTER TABLE pet DROP COLUMN name'); }
    const BACK = 'ALTER TABLE pet DROP COLUMN id';
    export function up(db) { rebuild(db, ', chip'); }
    export function down(db) { rebuild(db, ''); strip(db); db.exec(BACK); }`;
  const app = "db.prepare('SELECT id, name, chip FROM pet'); db.prepare('SELECT age FROM pet')";
  expect(verdictsOn({ 'schema.sql': SCHEMA, 'migrations/2_chip.js': migration, 'app.js': app })).toMatch(
    startingWith('ok', 'error: no such column: age'),
  );
});

test("a customer's upgrade is no migration, nor is what follows a reset", () => {
  const upgrade = "export function upgradePlan() { db.prepare('UPDATE pet SET nope = 1'); }";
  const reset = `function reset() { db.exec('DROP TABLE pet'); db.exec(\`${SCHEMA}\`); db.prepare('SELECT nope FROM pet'); }`;
  expect(verdictsOn({ 'schema.sql': SCHEMA, 'routes/upgrade.js': upgrade, 'reset.js': reset })).toMatch(
    startingWith('error: no such column', 'error: no such column'),
  );
});

test('a column that several files store and read may have been added by hand', () => {
  const verdicts = verdictsOn({
    'a.js':
      "db.prepare('UPDATE pet SET chip = ?'); db.prepare('SELECT chip FROM pet'); db.prepare('SELECT nope FROM pet')",
    'b.js': "db.prepare('DELETE FROM pet WHERE chip = ?')",
    'db.js': `db.exec(\`${SCHEMA}\`); ${"db.prepare('SELECT name FROM pet');".repeat(6)}`,
  });
  const doubt = 'unchecked: …3 statements store or read it';
  expect(verdicts).toMatch(startingWith(doubt, doubt, 'error: no such column: nope', doubt, ...Array(6).fill('ok')));
});

test.each([
  [
    "another program's database",
    "const other = new Database(path, { readonly: true }); other.prepare('SELECT url FROM visits')",
    ['unchecked: …may use another database'],
  ],
  [
    'a fallback for an older schema',
    "try { db.prepare('SELECT age FROM pet') } catch { db.prepare('SELECT born FROM pet'); db.prepare('UPDATE pet SET nope = 1') }",
    ['ok', 'unchecked: …older schema', 'error: no such column'],
  ],
  [
    'a trigger that does not suit the schema',
    `db.exec('CREATE TABLE log (id); CREATE TRIGGER t AFTER INSERT ON pet BEGIN INSERT INTO log (name) VALUES (1); END');
     db.prepare('INSERT INTO pet (name) VALUES (?)')`,
    ['unchecked: …trigger'],
  ],
  ['EXPLAIN', "db.prepare('EXPLAIN QUERY PLAN SELECT nope FROM pet')", ['error: no such column']],
  ['unknown bounds', 'db.prepare(`SELECT 1 FROM pet WHERE age BETWEEN ${low} AND ${high}`)', ['ok']],
])('beside a sound statement, %s', (_, code, verdicts) => {
  const project = { 'schema.sql': SCHEMA, 'a.js': "db.prepare('SELECT name FROM pet')", 'b.js': code };
  expect(verdictsOn(project)).toMatch(startingWith('ok', ...verdicts));
});

test('a bundle that holds SQL and an index that cannot be built are each warned of', () => {
  const bundle = `var __toESM = 1;\n${'//'.padEnd(10_000)}\ndb.prepare('SELECT nope FROM pet')`;
  const project = { 'schema.sql': SCHEMA, 'worker.js': bundle, 'db.js': "db.exec('CREATE INDEX i ON pet (nope)')" };
  const warnings = [];
  expect(verdictsOn(project, { onWarning: (message) => warnings.push(message) })).toBe('');
  expect(warnings).toEqual([
    expect.stringContaining('worker.js looks like build output'),
    expect.stringMatching(/the index i could not be built .* no such column: nope/),
  ]);
});

test.each([
  ["jobs.push('SELECT nmae FROM pet')", ['error: no such column']],
  ["new Query('SELECT nmae FROM pet')", ['error: no such column']],
  ["page({ rows: 'SELECT name FROM pet', total: 'SELECT count(*) FROM pets' })", ['ok', 'error: no such table']],
  ["examples.push('SELECT total FROM invoice')", ['unchecked: no call is seen to run it']],
  [
    SQLITE3.concat('db.get(`SELECT age FROM pet WHERE name = "${a}"`); db.run(`UPDATE pet SET nope = "${a}"`)'),
    ['ok', 'error: no such column: nope'],
  ],
  ['db.prepare(`SELECT 1 FROM pet WHERE name = "${column}"`)', ['unchecked: part of it is built']],
  ["class Base { table = ''; all() { return db.prepare(`SELECT 1 FROM ${this.table} WHERE id`) } }", ['unchecked']],
  [
    "knex.schema.alterTable('pet', (t) => t.timestamps()); db.prepare('SELECT created_at FROM pet'); db.prepare('SELECT nope FROM pet')",
    ['unchecked: …may define it', 'error: no such column'],
  ],
  [
    `${SQLITE3} db.exec('CREATE TABLE toy (owner REFERENCES pet (name))'); db.run('INSERT INTO toy VALUES (1)'); db.run('INSERT INTO toy (nope) VALUES (1)')`,
    ['warning: it fails if foreign keys are turned on', 'error: table toy has no column'],
  ],
])('the verdicts on %j', (code, verdicts) => {
  expect(verdictsOn(code)).toMatch(startingWith(...verdicts));
});

test('where several much used tables are missing, only a misspelt one is an error', () => {
  const uses = (...tables) => tables.map((table) => `db.prepare('SELECT 1 FROM ${table}');`).join('');
  const thrice = (table) => uses(table, table, table);
  expect(verdictsOn(thrice('invoice'))).toMatch(startingWith('error', 'error', 'error'));
  expect(verdictsOn(thrice('invoice') + thrice('customer') + uses('supplier', 'pett'))).toMatch(
    startingWith(...Array(7).fill('unchecked: …only part of the schema'), 'error: no such table: pett'),
  );
});

test('what `types` generated is left out', () => {
  const code = 'export const run = (db) => db.prepare(next());';
  expect(verdictsOn(code)).toMatch(/^unchecked/);
  expect(verdictsOn(`// Generated by sqlite-origin. Do not edit.\n${code}`)).toBe('');
});
