import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { databaseFile, LEAGUE, memory } from '../support/databases';
import { sample, tempFolder } from '../support/files';
import { CLI, cli, runScript } from '../support/processes';

const SCHEMA = '-- größe\nCREATE TABLE t(\n  größe TEXT NOT NULL\n);\n';
const QUERY = '-- all\nSELECT größe ||\n  größe FROM t -- of it\n';

test('it prints an aligned table', () => {
  const sql = 'SELECT id, city AS "名前", upper(name) AS "a\nb" FROM team WHERE id = :id';
  expect(cli(['describe', databaseFile(LEAGUE), sql])).toEqual({
    status: 0,
    stderr: '',
    stdout: `name  types    guaranteed  nullable  declared     origin          constraints                from  sources         row key
id    integer  yes         no        INTEGER      main.team.id    PRIMARY KEY AUTOINCREMENT  team                  id
名前  text     no          yes       VARCHAR(40)  main.team.city                             team                  id
a\\nb  text     yes         no                                                                      main.team.name

parameter  types    nullable
:id        integer  no

It returns at most one row.
`,
  });
});

test('it indents the parts of JSON under their column', () => {
  const sql = `SELECT json_group_array(json_object('id', id, 'a\nb', j, 'p', json_array(city))) AS teams
    FROM (SELECT *, json(name) AS j FROM team)`;
  const { stdout } = cli(['describe', databaseFile(LEAGUE), sql]);
  expect(stdout.split('\n').map((line) => line.slice(0, 55).trimEnd())).toMatchInlineSnapshot(`
    [
      "name       types    json         guaranteed  nullable",
      "teams      text     array        yes         no",
      "  [*]      text     object       yes         no",
      "    id     integer               yes         no",
      "    a\\nb   text     any, quoted  yes         no",
      "    p      text     tuple        yes         no",
      "      [0]  text                  no          yes",
      "",
      "It returns one row.",
      "",
    ]
  `);
});

test('it shows value sets, and where a key is held under another name', () => {
  const schema = databaseFile("CREATE TABLE t(id INTEGER PRIMARY KEY, size TEXT CHECK (size IN ('s', 'it''s')))");
  const { stdout } = cli(['describe', schema, 'SELECT a.id AS n, a.size, b.id, b.id FROM t a, t b WHERE b.size = ?']);
  expect(stdout).toMatch(/^size .* id as n +'s', 'it''s'$/m);
  expect(stdout).toMatch(/^id .* id in column 3$/m);
  expect(stdout).toMatch(/^\?1 +text +no +'s', 'it''s'\n\nIt may return many rows.$/m);
});

test('--json prints the descriptor, for SQL as an argument, a file or standard input', () => {
  const cwd = tempFolder({ 'schema.sql': SCHEMA, 'query.sql': QUERY });
  for (const argument of [QUERY, '@query.sql', '-']) {
    const { stdout } = cli(['describe', 'schema.sql', argument, '--json'], { cwd, input: QUERY });
    expect(JSON.parse(stdout)).toEqual(memory(SCHEMA).describe(QUERY));
  }
});

test('a database is told by its header, whatever its name', () => {
  expect(cli(['describe', databaseFile(LEAGUE, 'really.sql'), 'SELECT id FROM team']).status).toBe(0);
});

test('a folder runs in natural order, without its down files', () => {
  const folder = tempFolder({
    '10_c.sql': 'ALTER TABLE t ADD c',
    '2_b.up.sql': 'ALTER TABLE t ADD b',
    '2_b.down.sql': 'DROP TABLE t',
    '1_a.SQL': 'CREATE TABLE t(a)',
    'notes.txt': 'not SQL',
  });
  const { columns } = JSON.parse(cli(['describe', folder, 'SELECT * FROM t', '--json']).stdout);
  expect(columns.map(({ name }) => name)).toEqual(['a', 'b', 'c']);
});

test('--attach and --function work with either kind of source', () => {
  const options = ['--attach', `league=${databaseFile(LEAGUE)}`, '--function', 'slug'];
  for (const source of [databaseFile(SCHEMA), join(tempFolder({ 's.sql': SCHEMA }), 's.sql')]) {
    expect(cli(['describe', source, 'SELECT slug(name) FROM team', ...options]).stdout).toContain('league.team.name');
  }
});

describe('SQL files', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const describeSaved = (save) => {
    const cwd = tempFolder({ 'schema.sql': save(SCHEMA), 'query.sql': save(QUERY) });
    return cli(['describe', 'schema.sql', '@query.sql', '--json'], { cwd });
  };

  test.each([
    ['with a BOM', (text) => `\ufeff${text}`],
    ['with CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['with CR', (text) => text.replaceAll('\n', '\r')],
    ['with CR and one last CRLF', (text) => `${text.replaceAll('\n', '\r')}\n`],
    ['in UTF-16LE', (text) => utf16(`\ufeff${text}`)],
    ['in UTF-16BE', (text) => utf16(`\ufeff${text}`).swap16()],
    ['in UTF-16LE with no BOM', utf16],
    ['in UTF-16BE with no BOM', (text) => utf16(text).swap16()],
  ])('read the same %s', (_, save) => {
    expect(JSON.parse(describeSaved(save).stdout)).toEqual(memory(SCHEMA).describe(QUERY));
  });

  test('with a non-breaking space outside quotes and comments are refused, with the place', () => {
    const { stderr } = describeSaved((text) => `/* \u00a0 */ ${text.replace(' größe TEXT', '\u00a0größe TEXT')}`);
    expect(stderr).toContain('error: schema.sql:3:2: this is a non-breaking');
  });

  test('in a legacy code page are refused, with the line', () => {
    expect(describeSaved((text) => Buffer.from(text, 'latin1'))).toMatchObject({
      status: 1,
      stderr: 'error: cannot tell the encoding of query.sql: line 2 is not valid UTF-8. Save it as UTF-8.\n',
    });
  });
});

test('a SQL error shows its line with a caret', () => {
  const cwd = tempFolder({ 'good.sql': SCHEMA, 'bad.sql': "SELECT 1;\n\tSELECT '名', nope;\n" });
  const excerpt = "no such column: nope\n      SELECT '名', nope;\n                   ^\n";
  expect(cli(['describe', 'bad.sql', 'SELECT 1'], { cwd })).toEqual({
    status: 1,
    stdout: '',
    stderr: `error: bad.sql:2:14: ${excerpt}`,
  });
  expect(cli(['describe', 'good.sql', "\n\tSELECT '名', nope;"], { cwd }).stderr).toBe(`error: ${excerpt}`);
});

test.each([
  [['describe', 'nope.db', 'SELECT 1'], 1, 'cannot read nope.db: no such file'],
  [['describe', 'notes.txt', 'SELECT 1'], 1, 'cannot open notes.txt: file is not a database'],
  [['describe', 'empty', 'SELECT 1'], 1, 'empty holds no .sql files'],
  [['describe', 's.sql', '@nope.sql'], 1, 'cannot read nope.sql'],
  [[], 2, 'missing a command'],
  [['constructor'], 2, 'unknown command: constructor'],
  [['describe', 's.sql'], 2, 'missing <sql>'],
  [['describe', 's.sql', 'SELECT', '1'], 2, 'unexpected argument: 1'],
  [['describe', 's.sql', 'SELECT 1', '--jsno'], 2, "Unknown option '--jsno'"],
  [['describe', 's.sql', 'SELECT 1', '--attach', 'x'], 2, '--attach takes name=path'],
])('%j exits with %i', (args, status, message) => {
  const cwd = tempFolder({ 's.sql': SCHEMA, 'notes.txt': 'some notes', 'empty/.keep': '' });
  const result = cli(args, { cwd });
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(`error: ${message}`) });
  expect(result.stderr).not.toMatch(/\n\s+at /);
});

test('--help and --version succeed', () => {
  expect(cli(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('describe <source>') });
  expect(cli(['describe', '--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('--attach') });
  expect(cli(['--version']).stdout).toMatch(/^sqlite-origin \d+\.\d+\.\d+ \(SQLite 3\.\d+\.\d+\)\n$/);
});

test('it uses colour on a terminal only', () => {
  const argv = JSON.stringify(['node', CLI, 'describe', databaseFile(LEAGUE), 'SELECT 1']);
  const printed = (isTTY) =>
    runScript(
      `Object.assign(process.stdout, { isTTY: ${isTTY}, hasColors: () => true }); process.argv = ${argv}; require(process.argv[1])`,
      { env: { FORCE_COLOR: '1' } },
    ).stdout;
  expect([printed(true).includes('\x1b[1m'), printed(false).includes('\x1b')]).toEqual([true, false]);
});

test("Chinook's key is AUTOINCREMENT", ({ skip }) => {
  const { stdout } = cli(['describe', sample('chinook.sqlite', skip), 'select TrackId as id, UnitPrice from Track']);
  expect(stdout).toMatch(/^id .* main\.Track\.TrackId .*AUTOINCREMENT.*\nUnitPrice .* NUMERIC\(10,2\) /m);
});
