// The release binary for Windows x64, under Wine.
import { copyFileSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { targetsNamed } from '../../binding/scripts/targets.mjs';
import { zigBuild } from '../../binding/scripts/zig.mjs';
import { ROOT } from '../support/files';
import { expectReleaseChecks, expectSameAnswers, installDebianPackages, program, releaseTarball } from './runtimes';
import { attempt, installed, run } from './support';

const WINE = {
  WINEPREFIX: join(ROOT, '.cache/tools/wine'),
  WINEDEBUG: '-all',
  // Or Wine offers to download its .NET and its browser.
  WINEDLLOVERRIDES: 'mscoree,mshtml=',
};

/** Node under Wine cannot write to a Unix pipe, so its output goes by way of files. */
const THROUGH_FILES = 'wine "$@" </dev/null >.stdout 2>.stderr; status=$?; cat .stdout; cat .stderr >&2; exit $status';
const underWine = (executable: string) => ['sh', '-c', THROUGH_FILES, 'sh', executable];

let project: string;

beforeAll(() => {
  installDebianPackages('wine', 'wine64');
  project = installed(releaseTarball('win32-x64'));
  run(project, [...underWine('winecfg'), '-v', 'win10'], WINE);
});

afterAll(() => void attempt(ROOT, ['wineserver', '--kill'], WINE));

test('on Node 22', () => {
  expect(expectReleaseChecks(project, underWine(program('nodeWindows')), 'node:sqlite', WINE)).toContain('win32-x64');
});

test('in a host that is not named node.exe', () => {
  copyFileSync(program('nodeWindows'), join(project, 'My App.exe'));
  expect(run(project, [...underWine('My App.exe'), 'smoke.cjs', 'node:sqlite'], WINE)).toContain('win32-x64');
});

// Under Wine, Bun itself can neither start a worker nor remove a folder, which the other checks do.
test('on Bun, it gives the same answers', () => {
  expectSameAnswers(project, underWine(program('bunWindows')), WINE);
});

/** A copy of the checkout whose node_modules are those of Windows. They are kept until the lock file changes. */
function windowsCheckout(): string {
  const folder = join(ROOT, '.cache/tools/windows-checkout');
  const lock = join(ROOT, 'package-lock.json');
  const installedFrom = join(folder, 'node_modules/installed-from.json');
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) if (name !== 'node_modules') rmSync(join(folder, name), { recursive: true });
  const files = run(ROOT, ['git', 'ls-files', '--cached', '--others', '--exclude-standard']).split('\n');
  for (const name of [...files, 'dist', 'prebuilds/win32-x64']) {
    if (name !== 'node_modules' && existsSync(join(ROOT, name))) {
      cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    }
  }
  if (!existsSync(installedFrom) || !readFileSync(installedFrom).equals(readFileSync(lock))) {
    run(folder, ['npm', 'ci', '--ignore-scripts', '--no-audit', '--os=win32', '--cpu=x64']);
    copyFileSync(lock, installedFrom);
  }
  return folder;
}

/** vitest and libSQL have parts in Rust, which gets its random bytes from a DLL that Wine 8 lacks. */
function supplyRandomBytes(): void {
  const source = `int SystemFunction036(void* bytes, unsigned long count);
    __declspec(dllexport) int ProcessPrng(void* bytes, unsigned long long count) { return SystemFunction036(bytes, count) & 1; }`;
  writeFileSync(join(project, 'random.c'), source);
  const compiler = zigBuild(targetsNamed('win32-x64')[0]).defines.CMAKE_C_COMPILER;
  const library = join(WINE.WINEPREFIX, 'drive_c/windows/system32/bcryptprimitives.dll');
  run(project, [compiler, '-O2', '-shared', '-o', library, 'random.c', '-ladvapi32']);
}

test('the whole suite', () => {
  supplyRandomBytes();
  const vitest = [...underWine(program('nodeWindows')), 'node_modules/vitest/vitest.mjs', 'run', '--project', 'suite'];
  console.log(run(windowsCheckout(), vitest, WINE).split('\n').slice(-5).join('\n'));
});
