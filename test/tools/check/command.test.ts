import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tempFolder } from '../../support/files';
import { CLI, cli } from '../../support/processes';
import { SCHEMA } from './projects';

const project = (code) => tempFolder({ 'schema.sql': SCHEMA, 'src/a,b.ts': code });
const BAD = "db.prepare('SELECT nmae FROM pet');\ndb.prepare(sql);";

function run(cwd, args = [], env = {}) {
  const options = { cwd, encoding: 'utf8', env: { ...process.env, GITHUB_ACTIONS: '', GITHUB_WORKSPACE: cwd, ...env } };
  return spawnSync(process.execPath, [CLI, 'check', ...args], options);
}

test('prints each finding with a caret, then a summary, and writes nothing', () => {
  const cwd = project(BAD);
  const { status, stdout, stderr } = run(cwd);
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  expect(stdout.split('\n')).toEqual([
    expect.stringMatching(/^src\/a,b.ts:2:12: unchecked: it is built at run time, from sql/),
    '  db.prepare(sql);',
    '             ^',
    '',
    'src/a,b.ts:1:20: error: no such column: nmae (did you mean name?)',
    "  db.prepare('SELECT nmae FROM pet');",
    '                     ^',
    '',
    'Schema: 1 table, from schema.sql',
    'Checked 1 of 2 statements: 1 error, 0 warnings, 1 unchecked.',
    '',
  ]);
  expect(readdirSync(cwd)).toEqual(['schema.sql', 'src']);
});

test.each([
  ["db.prepare('SELECT 1')", 0],
  ['db.prepare(sql)', 1],
  ["db.prepare('SELECT 1 WHERE 1 = NULL')", 1],
])('%j passes, and with --strict exits with %i', (code, status) => {
  const cwd = project(code);
  expect([run(cwd).status, run(cwd, ['--strict']).status]).toEqual([0, status]);
});

test('--json prints the report alone, even under GitHub Actions', () => {
  const { status, stdout } = run(project("db.prepare('SELECT 1')"), ['--json'], { GITHUB_ACTIONS: 'true' });
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    schemas: [{ files: ['schema.sql'], tables: ['pet'] }],
    statements: [{ file: 'src/a,b.ts', line: 1, column: 12, status: 'ok', message: null, warnings: [] }],
  });
});

test('annotates under GitHub Actions', () => {
  const { stdout } = run(project(BAD), [], { GITHUB_ACTIONS: 'true' });
  expect(stdout.match(/^::.*/gm)).toEqual([
    '::error file=src/a%2Cb.ts,line=1,col=20::no such column: nmae (did you mean name?)',
  ]);
});

test('takes paths, --schema and --exclude, and refuses an unknown driver', () => {
  const cwd = project(BAD);
  expect(run(cwd, ['src', '--schema', 'schema.sql']).stdout).toContain('1 error');
  expect(run(cwd, ['--exclude', 'src/*.ts'])).toMatchObject({ status: 0, stdout: expect.stringContaining('no SQL') });
  expect(run(cwd, ['--driver', 'pg'])).toMatchObject({ status: 2, stderr: expect.stringContaining('must be one of') });
});

test('every command but migrate takes code as its schema, and says what it was unsure of', () => {
  const code = `db.exec(\`${SCHEMA}\`); db.exec('ALTER TABLE pet ADD ' + column)`;
  const cwd = tempFolder({ 'src/db.ts': code, 'schema.sql': SCHEMA });
  const stderr = expect.stringContaining('warning: pet is altered at src/db.ts:2');
  for (const args of [
    ['describe', 'src/db.ts', 'SELECT age FROM pet'],
    ['schema', 'src'],
    ['types', 'src', '--tables'],
    ['diff', 'src/db.ts', 'schema.sql'],
  ])
    expect(cli(args, { cwd })).toMatchObject({ status: 0, stderr });
  expect(cli(['migrate', 'app.db', 'src', '--dry-run'], { cwd }).status).toBe(1);
});

test('types leaves out the scripts among the sources', () => {
  const seed = "INSERT INTO pet (name) VALUES ('a'); INSERT INTO pet (name) VALUES ('b');";
  const cwd = tempFolder({
    'a.sql': SCHEMA,
    'src/schema.sql': SCHEMA,
    'src/data.sql': seed,
    'src/a.ts': "db.prepare('SELECT 1')",
  });
  const { status, stderr } = cli(['types', 'a.sql', 'src', '--driver', 'node:sqlite'], { cwd });
  expect([status, stderr.match(/is left out/g)?.length]).toEqual([0, 2]);
});

test.each(['check', 'describe', 'schema', 'types', 'diff', 'migrate'])('help %s has an example', (name) => {
  expect(cli(['help', name]).stdout).toContain(`Example: sqlite-origin ${name} `);
});
