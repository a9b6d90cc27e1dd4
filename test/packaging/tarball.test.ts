// What users get from `npm pack`. Linux only.
import { copyFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/files';
import { attempt, expectMainJob, installed, newProject, pack, pathWithoutCompiler, run } from './support';

const PREBUILD = `prebuilds/linux-${process.arch}/sqlite-origin.glibc.node`;
const INSPECT = ['node', 'binding/scripts/inspect-binary.mjs'];
const tool = (name: string) => join(ROOT, 'node_modules/.bin', name);
let tarball: string;

beforeAll(() => {
  tarball = pack(ROOT);
});

test('it holds the prebuild, the types, the CLI and the sources, but no SQLite source or test', () => {
  const files = run(ROOT, ['tar', 'tzf', tarball]).replaceAll('package/', '').split('\n');
  expect(files).toEqual(
    expect.arrayContaining([PREBUILD, 'dist/lib/index.d.ts', 'dist/lib/cli/main.js', 'CMakeLists.txt', 'LICENSE']),
  );
  expect(files.filter((name) => /sqlite3\.[ch]$|^(test|build|bench)/.test(name))).toEqual([]);
});

test('the prebuild is stripped, has its C++ runtime, and exports nothing of SQLite', () => {
  expect(run(ROOT, [...INSPECT, PREBUILD])).toMatch(/^glibc 2\.\d+$/);
  expect(attempt(ROOT, [...INSPECT, PREBUILD, '2.2'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('newer than 2.2'),
  });
});

test.each([
  ['npm', ['npm', 'install']],
  ['pnpm', ['node', join(ROOT, 'node_modules/pnpm/bin/pnpm.cjs'), 'add']],
])('installed by %s with no scripts and no compiler, it does the main job', (_, install) => {
  const [project, env] = [newProject(), { PATH: pathWithoutCompiler() }];
  run(project, [...install, '--ignore-scripts', tarball], env);
  expectMainJob(project, env);
});

test.each([
  ['publint', ['--strict']],
  ['attw', []],
])('%s passes', (name, flags) => {
  expect(attempt(ROOT, [tool(name), tarball, ...flags])).toMatchObject({ status: 0 });
});

test('its types compile for a strict user who has no types for Node', () => {
  const project = installed(tarball);
  const source = `import { open, type ResultColumn } from 'sqlite-origin'; import { migrate } from 'sqlite-origin/migrate';
    import { diffSchemas } from 'sqlite-origin/diff'; import { generateTypes } from 'sqlite-origin/typegen';
    using db = open('a.db'); const columns: readonly ResultColumn[] = db.describe('').columns;
    // @ts-expect-error
    db.query('', [new Date()]);`;
  for (const name of ['user.mts', 'user.cts']) writeFileSync(join(project, name), source);
  expect(
    run(project, [
      tool('tsc'),
      '--strict',
      '--noEmit',
      '--module',
      'node16',
      '--target',
      'es2022',
      'user.mts',
      'user.cts',
    ]),
  ).toBe('');
});

test('with no matching prebuild, the error names the platform and the command that builds one', () => {
  const project = installed(tarball);
  const prebuild = join(project, 'node_modules/sqlite-origin', PREBUILD);
  renameSync(prebuild, prebuild.replace('glibc', 'musl'));
  const advice = new RegExp(`no prebuilt binary for linux-${process.arch} \\(glibc .*\\n.*: npx sqlite-origin build`);
  expect(attempt(project, ['node', '-e', "require('sqlite-origin')"]).stderr).toMatch(advice);
  expect(attempt(project, ['npx', '--no', 'sqlite-origin', 'schema', 'schema.sql'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(advice),
  });
  const build = attempt(project, ['npx', '--no', 'sqlite-origin', 'build'], { PATH: pathWithoutCompiler() });
  expect(build).toMatchObject({ status: 1, stderr: expect.stringContaining('needs CMake') });
});

test('a binary of another version is refused', () => {
  const project = installed(tarball);
  run(join(project, 'node_modules/sqlite-origin'), ['npm', 'pkg', 'set', 'version=99.0.0']);
  expect(attempt(project, ['node', '-e', "require('sqlite-origin')"]).stderr).toContain('99.0.0 cannot use');
});

test('an app bundled by esbuild finds the binary through SQLITE_ORIGIN_BINARY', () => {
  const project = installed(tarball);
  writeFileSync(
    join(project, 'app.mjs'),
    "import { fromSchema } from 'sqlite-origin'; console.log(fromSchema('').describe('SELECT 1.5').columns[0].types[0])",
  );
  run(project, [tool('esbuild'), 'app.mjs', '--bundle', '--minify', '--platform=node', '--outfile=out/app.cjs']);
  copyFileSync(join(project, 'node_modules/sqlite-origin', PREBUILD), join(project, 'out/origin.node'));
  rmSync(join(project, 'node_modules'), { recursive: true });
  expect(run(project, ['node', 'out/app.cjs'], { SQLITE_ORIGIN_BINARY: 'out/origin.node' })).toBe('real');
  expect(attempt(project, ['node', 'out/app.cjs']).stderr).toContain('set SQLITE_ORIGIN_BINARY');
  expect(attempt(project, ['node', 'out/app.cjs'], { SQLITE_ORIGIN_BINARY: 'nope.node' }).stderr).toMatch(
    /could not load .*nope\.node/,
  );
});
