// What users get from `npm pack`. Linux only.
import { appendFileSync, cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/files';
import { attempt, devTool, expectMainJob, installed, newProject, pack, pathWithoutCompiler, run } from './support';

const PREBUILD = `prebuilds/linux-${process.arch}/sqlite-origin.glibc.node`;
const INSPECT = ['node', 'binding/scripts/inspect-binary.mjs'];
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
  expect(attempt(ROOT, [devTool(name), tarball, ...flags])).toMatchObject({ status: 0 });
});

test('its types compile for a strict user who has no types for Node', () => {
  const project = installed(tarball);
  const source = `import { open, type ResultColumn } from 'sqlite-origin'; import { migrate } from 'sqlite-origin/migrate';
    import { diffSchemas } from 'sqlite-origin/diff'; import { generateTypes } from 'sqlite-origin/typegen';
    import { check } from 'sqlite-origin/check'; import { openSource } from 'sqlite-origin/project';
    const status: 'ok' | 'error' | 'unchecked' = check(['.'], { exclude: [] }).statements[0].status;
    using db = open('a.db'); const columns: readonly ResultColumn[] = db.describe('').columns;
    using rows = db.iterate('SELECT 1');
    // @ts-expect-error
    db.query('', [new Date()]);`;
  for (const name of ['user.mts', 'user.cts']) writeFileSync(join(project, name), source);
  expect(
    run(project, [
      devTool('tsc'),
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

test.each([
  ['nothing', undefined, true],
  ['the TypeScript', 'binding/index.ts', true],
  ['the C++', 'native/addon/addon.cpp', false],
  ["SQLite's patches", 'binding/scripts/patches/new.mjs', false],
  ['the binary itself', PREBUILD, false],
])('after a change to %s, the prebuild is kept for packing only if it is still current', (_, changed, isKept) => {
  const copy = newProject();
  for (const name of ['native', 'binding', 'prebuilds', 'CMakeLists.txt', 'package.json']) {
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  }
  if (changed) appendFileSync(join(copy, changed), '\n');
  const script = "import('./binding/scripts/prebuild-stamps.mjs').then((m) => m.keepCurrent(m.hashSources()))";
  run(copy, ['node', '-e', script]);
  expect(existsSync(join(copy, PREBUILD))).toBe(isKept);
});
