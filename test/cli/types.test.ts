import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { databaseFile, LEAGUE, opened, otherDriver } from '../support/databases';
import { ROOT, tempFolder } from '../support/files';
import { CLI, cli, startProcess } from '../support/processes';

describe('the command', () => {
  const project = () =>
    tempFolder({ 'schema.sql': LEAGUE, 'q/teams.sql': 'SELECT id FROM team', 'q/fans/all.sql': 'SELECT * FROM fan' });
  const OUT = ['types', 'schema.sql', 'q', '--out', 'made/types.ts'];

  test('writes what it would print, and --check notices a change', () => {
    const cwd = project();
    const statusOfCheck = () => cli([...OUT, '--check'], { cwd }).status;
    expect(statusOfCheck()).toBe(1);
    expect(cli(OUT, { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
    const written = readFileSync(join(cwd, 'made/types.ts'), 'utf8');
    expect(written).toBe(cli(['types', join(cwd, 'schema.sql'), join(cwd, 'q')]).stdout);
    expect(written.match(/(?<=^export \w+ )\w+/gm)).toEqual(['FansAllRow', 'FansAllParams', 'TeamsRow', 'TeamsParams']);
    writeFileSync(join(cwd, 'made/types.ts'), written.replaceAll('\n', '\r\n'));
    expect(statusOfCheck()).toBe(0);
    writeFileSync(join(cwd, 'schema.sql'), `${LEAGUE} ALTER TABLE fan ADD since TEXT`);
    expect(cli([...OUT, '--check'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('made/types.ts is out of date'),
    });
    expect(statusOfCheck()).toBe(1);
  });

  test('reports every bad query, and writes nothing', () => {
    const cwd = tempFolder({
      'schema.sql': LEAGUE,
      'q/a.sql': '-- 😀\nSELECT nope FROM team',
      'q/b.sql': 'SELECT t.id, p.id FROM team t, player p',
      'q/c.sql': '\n  SELECT 1 UNION SELECT 1, 2',
      'q/d.sql': Buffer.from("SELECT 'é'", 'latin1'),
      'q/good.sql': 'SELECT 1',
      'made/types.ts': 'kept',
    });
    const { status, stderr } = cli(OUT, { cwd });
    expect(stderr.replaceAll('\\', '/').match(/^error: .*/gm)).toEqual([
      expect.stringContaining('cannot tell the encoding of q/d.sql'),
      expect.stringContaining('error: q/a.sql:2:8: no such column: nope'),
      'error: q/b.sql:1:16: two columns are named id: alias one of them with AS',
      expect.stringContaining('error: q/c.sql:2:3: SELECTs to the left and right'),
    ]);
    expect([status, readFileSync(join(cwd, 'made/types.ts'), 'utf8')]).toEqual([1, 'kept']);
  });

  test.each([[[]], [['q', '--check']], [['q', '--out', 'schema.sql']]])('types schema.sql %j is bad usage', (args) => {
    const cwd = project();
    expect(cli(['types', 'schema.sql', ...args], { cwd }).status).toBe(2);
    expect(readFileSync(join(cwd, 'schema.sql'), 'utf8')).toBe(LEAGUE);
  });
});

test.each(['db', 'db/pets.sql'])('%s can be both the schema and the queries, as in sqlc', (path) => {
  const cwd = tempFolder({
    'db/owners.sql': 'CREATE TABLE owner (name TEXT); CREATE INDEX by_name ON owner (name);',
    'db/pets.sql': `CREATE TABLE pet (name TEXT NOT NULL); -- 😀
      -- name: AddPet :exec
      INSERT INTO pet VALUES (sqlc.arg(name));
      -- name: MakeToys :exec
      CREATE TABLE IF NOT EXISTS toy (name TEXT);
      -- name: ListToys :many
      SELECT name FROM toy WHERE name = ?;`,
  });
  const { stdout, stderr } = cli(['types', path, path, '--driver', 'd1'], { cwd });
  expect([stderr, stdout.match(/(?<=^export async function )\w+/gm)]).toEqual([
    '',
    ['addPet', 'makeToys', 'listToys', 'batch'],
  ]);
});

describe('several paths and globs', () => {
  const project = () =>
    tempFolder({
      'db/2_pet.sql': 'CREATE TABLE pet (id INTEGER PRIMARY KEY);',
      'db/10_name.sql': 'ALTER TABLE pet ADD name TEXT;',
      'db/10_name.down.sql': 'DROP TABLE pet;',
      'more/toy.sql': 'CREATE TABLE toy (pet REFERENCES pet);\n-- name: Toys :many\nSELECT * FROM toy;',
      'undo/11_next/down.sql': 'DROP TABLE pet;',
      'undo/U2__pet.sql': 'DROP TABLE pet;',
      'routes/[id]/pet.sql': 'SELECT id FROM pet',
      'q/names.sql': 'SELECT name FROM pet',
      'q/old/bad.sql': 'SELECT nope FROM pet',
      'q/app.ts': "db.prepare('SELECT id FROM pet');",
    });
  const SCHEMA = ['--schema', 'db/*.sql', '--schema', 'more'];

  test('--keep-going reports the bad queries along with a file that is out of date', () => {
    const { stderr } = cli(['types', 'db', 'q', '--keep-going', '--check', '--out', 'db.ts'], { cwd: project() });
    expect(stderr).toMatch(/no such column: nope.*db.ts is out of date/s);
  });

  const rowsOf = (code: string) => code.match(/(?<=^export \w+ )\w+(?=Row\b)/gm);

  test.each([
    [['db/*.sql', 'q/*.sql'], ['Names']],
    [
      [...SCHEMA, '--schema', 'db/2_pet.sql', '{q,more}/*.sql', '--driver', 'd1'],
      ['Toys', 'QNames'],
    ],
    [['{db,undo}/**/*.sql', 'routes/[id]/*.sql'], ['Pet']],
    [['db', 'q', '--exclude', 'old'], ['Names']],
    [['db', 'q/**/*.sql', '--exclude', 'q/old/*.sql'], ['Names']],
  ])('%j gives %j', (args, rows) => {
    const { stdout, stderr } = cli(['types', ...args], { cwd: project() });
    expect([stderr, rowsOf(stdout)]).toEqual(['', rows]);
  });

  test.each([
    [['db', 'nope/*.sql'], 'no file matches nope/*.sql'],
    [['db', 'q', '--exclude', '*.sql', '--exclude', '*.ts'], '--exclude leaves no file to read'],
    [['--schema', 'db', '--schema', 'q/app.ts', 'q'], 'takes only .sql files and folders, not q/app.ts'],
    [['db', 'q', '--driver', 'd1', '--codec', 'TEXT=./a.js'], '--codec takes target=module#name'],
  ])('%j is refused', (args, message) => {
    expect(cli(['types', ...args], { cwd: project() }).stderr).toContain(message);
  });

  test('on D1, code beside query files is read only if it is named', () => {
    const isTyped = (...paths: string[]) =>
      cli(['types', 'db', ...paths, '--driver=d1', '--exclude=old'], { cwd: project() }).stdout.includes(
        'TypedDatabase',
      );
    expect([isTyped('q'), isTyped('q', 'q/**/*.ts')]).toEqual([false, true]);
  });

  test('--keep-going writes the rest, reports the bad query, and fails', () => {
    const cwd = project();
    const { status, stderr } = cli(['types', 'db', 'q', '--keep-going', '--out', 'out.ts'], { cwd });
    expect([status, rowsOf(readFileSync(join(cwd, 'out.ts'), 'utf8'))]).toEqual([1, ['Names']]);
    expect(stderr).toMatch(/bad.sql:1:8: no such column: nope.*Typed 1 query/s);
  });
});

test('--out never replaces a database, whatever its name', () => {
  const [cwd, database] = [tempFolder({ 'schema.sql': LEAGUE }), databaseFile(LEAGUE, 'app.data')];
  expect(cli(['types', 'schema.sql', '--tables', '--out', database], { cwd }).status).toBe(2);
  expect(opened(database).hasTable('team')).toBe(true);
});

test.skipIf(process.platform === 'win32')('an --out that is cut short keeps the old file', () => {
  const cwd = tempFolder({ 'schema.sql': LEAGUE, 'made/types.ts': 'kept' });
  const command = [process.execPath, CLI, 'types', 'schema.sql', '--tables', '--out', 'made/types.ts'];
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', ...command], {
    cwd,
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('cannot write made/types.ts')]);
  expect(readdirSync(join(cwd, 'made'))).toEqual(['types.ts']);
  expect(readFileSync(join(cwd, 'made/types.ts'), 'utf8')).toBe('kept');
});

describe('with a driver', () => {
  const APP = "db.prepare('SELECT name FROM team');\ndb.prepare(built);";
  const project = () =>
    tempFolder({
      'schema.sql': LEAGUE,
      'src/teams.sql': 'SELECT id FROM team',
      'src/app.ts': APP,
      'src/wide.js': Buffer.from("\uFEFFdb.prepare('SELECT id AS é FROM team')", 'utf16le'),
      'node_modules/other/index.js': "db.prepare('SELECT nope')",
    });
  const ALL = ['types', 'schema.sql', '.', '--driver', 'node:sqlite', '--type', 'team.id = TeamId'];

  test('a folder gives its queries and source files, but not the schema or the output', () => {
    const cwd = project();
    if (process.platform !== 'win32') symlinkSync('..', join(cwd, 'src/up'));
    const { status, stderr } = cli([...ALL, '--out', 'src/db.ts'], { cwd });
    expect([status, stderr.replaceAll('\\', '/')]).toEqual([
      0,
      "Typed 1 query and 2 calls in source files. 1 call has SQL that is built at run time, and so only the driver's own types:\n  src/app.ts:2:12\n",
    ]);
    expect(readFileSync(join(cwd, 'src/db.ts'), 'utf8')).toContain('"é": TeamId;');
    expect(cli([...ALL, '--out', 'src/db.ts', '--check'], { cwd }).status).toBe(0);
    writeFileSync(join(cwd, 'src/app.ts'), APP.replace('name', 'id'));
    expect(cli([...ALL, '--out', 'src/db.ts', '--check'], { cwd }).status).toBe(1);
  });

  test.each([
    [['src', '--driver', 'node:sqlite', '--out', 'src/app.ts'], 'one of the files to read'],
    [['src', '--driver', 'd1', '--out', 'db.d.ts'], '--out needs a .ts file'],
    [['src/app.ts'], 'to type the SQL in source files, the driver must be'],
    [['src', '--type', 'TEXT'], '--type takes'],
    [['src', '--watch'], '--watch needs --out'],
  ])('%j is bad usage', (args, message) => {
    const cwd = project();
    expect(cli(['types', 'schema.sql', ...args], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readFileSync(join(cwd, 'src/app.ts'), 'utf8')).toBe(APP);
  });

  test("the example service's generated file is current", () => {
    const cwd = join(ROOT, 'examples/service');
    const { scripts } = JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8'));
    expect(cli([...scripts.types.split(' ').slice(1), '--check'], { cwd }).status).toBe(0);
  });
});

describe('--watch', () => {
  const eventually = (read: () => string) => expect.poll(read, { timeout: 120_000 });

  function start(folder: string, source: string) {
    const out = join(folder, 'q/db.ts');
    const { output } = startProcess([
      CLI,
      'types',
      source,
      join(folder, 'q'),
      '--driver=node:sqlite',
      '--watch',
      '--out',
      out,
    ]);
    return { code: () => readFileSync(out, 'utf8'), messages: () => output.stderr };
  }

  test('follows the schema, queries and source files, and outlives errors', async () => {
    const folder = tempFolder({ 'migrations/1.sql': 'CREATE TABLE t (a);', 'q/all.sql': 'SELECT added FROM t' });
    const save = (name: string, text: string) => {
      writeFileSync(join(folder, 'draft'), text);
      renameSync(join(folder, 'draft'), join(folder, name));
    };
    const { code, messages } = start(folder, join(folder, 'migrations'));
    await eventually(messages).toContain('no such column: added');
    save('migrations/2.sql', 'ALTER TABLE t ADD added TEXT;');
    await eventually(code).toContain('added: string | null');
    save('migrations/3.sql', 'ALTER TABEL');
    await eventually(messages).toContain('syntax error');
    expect(code()).toContain('function all(');
    rmSync(join(folder, 'migrations/3.sql'));
    save('q/app.ts', 'db.prepare("SELECT a FROM t")');
    await eventually(code).toContain('"SELECT a FROM t": TypedStatement');
    rmSync(join(folder, 'q/all.sql'));
    await eventually(code).not.toContain('function all(');
  });

  test('sees a change to a database that is only in its log', async () => {
    const path = databaseFile('PRAGMA journal_mode = WAL; CREATE TABLE t (a INT)');
    const { code } = start(tempFolder({ 'q/all.sql': 'SELECT * FROM t' }), path);
    await eventually(code).toContain('a: number | null');
    otherDriver(path).exec('ALTER TABLE t ADD b TEXT');
    await eventually(code).toContain('b: string | null');
  });
});
