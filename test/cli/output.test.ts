import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { replaceFile } from '../../lib/cli/output-file';
import { ROOT, tempFolder } from '../support/files';
import { CLI } from '../support/processes';

const TABLES = Array.from({ length: 400 }, (_, index) => `CREATE TABLE t${index}(a, b, c);`).join('\n');
const REPLACE = `const { replaceFile } = require(${JSON.stringify(join(ROOT, 'dist/lib/cli/output-file.js'))});
  if (process.env.AS_NOBODY && process.getuid() === 0) process.seteuid(65534);
  try { replaceFile(process.argv[1], 'x'.repeat(9000)); }
  catch (error) { console.error(error.message); process.exitCode = 1; }
  process.seteuid(process.getuid());`;
const isLinux = process.platform === 'linux';

/** In the script, `cli` is the command, and `replace` puts 9,000 bytes in a path. */
function shell(script: string, cwd: string) {
  const prelude = 'cli() { "$NODE" "$CLI" "$@"; }; replace() { "$NODE" -e "$REPLACE" "$1"; };';
  const env = { ...process.env, NODE: process.execPath, CLI, REPLACE };
  const { status, stdout, stderr } = spawnSync('bash', ['-c', prelude + script], { cwd, env, encoding: 'utf8' });
  return { status, stdout, stderr };
}

describe.runIf(isLinux)('standard output', () => {
  const run = (script: string) => shell(script, tempFolder({ 'a.sql': TABLES, 'b.sql': '' }));

  test.each([
    ['cli --help > /dev/full', 1, 'no space left on device'],
    ['ulimit -f 1; cli schema a.sql --json > out', 1, 'file too large'],
    ['ulimit -f 1; cli types a.sql --tables > out', 1, 'file too large'],
    ['ulimit -f 1; cli diff a.sql b.sql > out', 2, 'file too large'],
  ])('that is cut short fails: %s', (script, status, reason) => {
    expect(run(script)).toMatchObject({ status, stderr: `error: cannot write all of the output: ${reason}\n` });
  });

  test('diff exits with 2 also when the error cannot be written', () => {
    expect(run('cli diff a.sql b.sql > /dev/full 2>&1').status).toBe(2);
  });

  test('a reader that leaves early is no failure', () => {
    const result = run('set -o pipefail; cli schema a.sql --json | head -c 1');
    expect(result).toEqual({ status: 0, stdout: '{', stderr: '' });
  });

  test('a slow reader gets everything', () => {
    const { stdout } = run('cli schema a.sql --json | (read -r first; sleep 0.2; tail -n 3)');
    expect(stdout).toMatch(/\]\n}\n$/);
  });
});

describe('replaceFile', () => {
  const read = (...parts: string[]) => fs.readFileSync(join(...parts), 'utf8');

  test('makes the file and its folders, then replaces it, and leaves nothing else', () => {
    const folder = join(tempFolder(), 'a/b');
    for (const text of ['longer é', 'new']) replaceFile(join(folder, 'out'), text);
    expect([fs.readdirSync(folder), read(folder, 'out')]).toEqual([['out'], 'new']);
  });

  test('names a folder that is in the way', () => {
    const folder = tempFolder();
    expect(() => replaceFile(folder, '')).toThrow(`cannot write ${folder}: `);
  });

  describe.runIf(isLinux)('on Linux', () => {
    test('a reader of the old file keeps all of it, and the new one has its permissions', () => {
      const path = join(tempFolder({ out: 'old' }), 'out');
      fs.chmodSync(path, 0o640);
      const reader = fs.openSync(path, 'r');
      replaceFile(path, 'new');
      expect([fs.readFileSync(reader, 'utf8'), read(path), fs.statSync(path).mode & 0o777]).toEqual([
        'old',
        'new',
        0o640,
      ]);
      fs.closeSync(reader);
    });

    test.runIf(process.getuid?.() === 0)("another user's file is replaced whole too", () => {
      const folder = tempFolder({ out: 'old' });
      const script = 'chmod 777 .; chmod 666 out; exec 3< out; AS_NOBODY=1 replace out; cat <&3; stat -c " %s %a" out';
      expect(shell(script, folder)).toEqual({ status: 0, stdout: 'old 9000 666\n', stderr: '' });
    });

    test.each(['there', 'missing'])('writes through a link to a file that is %s', (name) => {
      const folder = tempFolder({ 'real/there': 'old' });
      fs.symlinkSync(`real/${name}`, join(folder, 'link'));
      replaceFile(join(folder, 'link'), 'new');
      expect([fs.readlinkSync(join(folder, 'link')), read(folder, 'real', name)]).toEqual([`real/${name}`, 'new']);
    });

    test('refuses a loop of links', () => {
      const link = join(tempFolder(), 'link');
      fs.symlinkSync('link', link);
      expect(() => replaceFile(link, '')).toThrow('too many symbolic links');
    });

    test.each([
      ['ulimit -f 1; replace out', 'file too large'],
      ['chmod 555 .; chmod 666 out; ulimit -f 1; AS_NOBODY=1 replace out', 'file too large'],
      ['chmod 777 .; chmod 444 out; AS_NOBODY=1 replace out', 'permission denied'],
    ])('a failure leaves the old file and no other: %s', (script, reason) => {
      const folder = tempFolder({ out: 'old' });
      const result = shell(script, folder);
      fs.chmodSync(folder, 0o700);
      expect(result).toMatchObject({ status: 1, stderr: `cannot write out: ${reason}\n` });
      expect([fs.readdirSync(folder), read(folder, 'out')]).toEqual([['out'], 'old']);
    });

    test.each([
      ['replace /dev/stdout', ''],
      ['replace /dev/stdout >> out; cat out', 'old'],
      ['mkfifo pipe; replace pipe & cat pipe; wait; test -p pipe', ''],
      ['chmod 555 .; chmod 666 out; AS_NOBODY=1 replace out; chmod 700 .; cat out', ''],
    ])('writes in place where there is no name to replace: %s', (script, before) => {
      const result = shell(script, tempFolder({ out: 'old' }));
      expect(result).toEqual({ status: 0, stdout: before + 'x'.repeat(9000), stderr: '' });
    });
  });
});
