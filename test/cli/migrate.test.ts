import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { databaseFile, opened } from '../support/databases';
import { tempFolder, tempPath } from '../support/files';
import { CLI, cli, startProcess } from '../support/processes';

const FILES = {
  '1_a.sql': 'CREATE TABLE t(a)',
  '2_seed.sql': 'INSERT INTO t VALUES (1)',
  '3_b.sql': 'ALTER TABLE t ADD b',
};

test('it plans without creating the file, then applies, then has nothing to do', () => {
  const [path, folder] = [tempPath(), tempFolder(FILES)];
  const linesOf = (verb) =>
    Object.keys(FILES)
      .map((name) => `${verb} ${name}\n`)
      .join('');
  expect(cli(['migrate', path, folder, '--dry-run']).stdout).toBe(linesOf('would apply'));
  expect(existsSync(path)).toBe(false);
  expect(cli(['migrate', path, folder])).toEqual({ status: 0, stdout: linesOf('applied'), stderr: '' });
  expect(cli(['migrate', path, folder]).stdout).toBe('The database is up to date.\n');
  expect(cli(['diff', path, folder]).status).toBe(0);
});

test.each([
  [{ '1.sql': 'SELECT 1;\n  COMMIT' }, '1.sql:2:3: a migration cannot hold COMMIT'],
  [{}, 'there are no migrations'],
])('the folder %j is refused, and no file is made', (files, message) => {
  const path = tempPath();
  expect(cli(['migrate', path, tempFolder(files)])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(path)).toBe(false);
});

test('it leads through adoption, changing no byte until it is sure', () => {
  const [path, folder] = [databaseFile('CREATE TABLE t(a)'), tempFolder(FILES)];
  const before = readFileSync(path);
  const run = (...flags) => cli(['migrate', path, folder, ...flags]);
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('--adopt') });
  expect(run('--adopt')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/1_a\.sql, 2_seed\.sql.*--adopt-at/),
  });
  expect(readFileSync(path)).toEqual(before);
  expect(run('--adopt-at', '2_seed.sql').stdout).toBe('adopted 1_a.sql\nadopted 2_seed.sql\napplied 3_b.sql\n');
});

describe.each(['WAL', 'DELETE', 'no file yet'])('with journal mode %s', (mode) => {
  const emptyDatabase = () => (mode === 'no file yet' ? tempPath() : databaseFile(`PRAGMA journal_mode = ${mode}`));

  test('eight processes at once apply each migration exactly once', async () => {
    const numbers = Array.from({ length: 20 }, (_, index) => index + 1);
    const steps = numbers.map((number) => [
      `${number}.sql`,
      `INSERT INTO runs(n) VALUES (${number}); ALTER TABLE runs ADD c${number}`,
    ]);
    const [path, folder] = [
      emptyDatabase(),
      tempFolder({ '0.sql': 'CREATE TABLE runs(n)', ...Object.fromEntries(steps) }),
    ];
    const results = await Promise.all(
      Array.from({ length: 8 }, () => startProcess([CLI, 'migrate', path, folder]).ended),
    );
    expect(results.map(({ status, stderr }) => [status, stderr])).toEqual(Array(8).fill([0, '']));
    expect(results.flatMap(({ stdout }) => stdout.match(/^applied .*/gm) ?? [])).toHaveLength(21);
    expect(opened(path).query('SELECT n FROM runs').rows.flat()).toEqual(numbers);
  });

  test('a process killed mid-way leaves the last complete state', async () => {
    const endless = `ALTER TABLE t ADD half; UPDATE t SET a = 2; INSERT INTO t(a) VALUES (zeroblob(30000000));
      WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n`;
    const [path, folder] = [emptyDatabase(), tempFolder({ ...FILES, '4_endless.sql': endless })];
    const { child, ended } = startProcess([CLI, 'migrate', path, folder]);
    const written = mode === 'WAL' ? `${path}-wal` : path;
    await vi.waitFor(() => expect(statSync(written).size).toBeGreaterThan(20_000_000), 120_000);
    child.kill('SIGKILL');
    await ended;

    const rest = tempFolder({ ...FILES, '4_mended.sql': 'ALTER TABLE t ADD half DEFAULT 7' });
    expect(cli(['migrate', path, rest]).stdout).toBe('applied 4_mended.sql\n');
    expect(opened(path).query('SELECT * FROM t, pragma_integrity_check').rows).toEqual([[1, null, 7, 'ok']]);
  });
});

test('it says what it passed over, and warns on the standard error', () => {
  const path = databaseFile('CREATE TABLE t(a); CREATE INDEX i ON t(a); CREATE TABLE audit(a); CREATE TABLE _cf_KV(a)');
  const folder = tempFolder({
    '1.sql': 'CREATE TABLE t(a); CREATE INDEX i ON t(a)',
    '2.sql': 'DROP TABLE t; CREATE TABLE t(b)',
  });
  expect(cli(['migrate', path, folder, '--adopt', '--ignore', 'aud*'])).toEqual({
    status: 0,
    stdout: expect.stringMatching(
      /^adopted 1.sql\napplied 2.sql\npassed over _cf_KV: .*\npassed over audit: it matches aud\*\n$/,
    ),
    stderr: 'warning: 2.sql: t was made anew without the index i\n',
  });
});

test.skipIf(process.platform === 'win32')('a commit that meets a file size limit names its migration', () => {
  const cwd = tempFolder({ 'm/1.sql': 'CREATE TABLE t(a)', 'm/2.sql': 'INSERT INTO t VALUES (zeroblob(500000))' });
  const command = ['-c', 'ulimit -f 100; exec "$@"', 'sh', process.execPath, CLI, 'migrate', 'app.db', 'm'];
  expect(spawnSync('sh', command, { cwd, encoding: 'utf8' })).toMatchObject({
    status: 1,
    stdout: 'applied 1.sql\n',
    stderr: 'error: 2.sql: the commit failed: disk I/O error\n',
  });
  expect(cli(['migrate', 'app.db', 'm'], { cwd }).stdout).toBe('applied 2.sql\n');
});
