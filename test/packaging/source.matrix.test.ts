// The three ways that a user compiles the package, each from the last commit and with the machine's own compiler.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../support/files';
import { attempt, expectMainJob, installed, newProject, pack, run } from './support';

let clone: string;
let tarball: string;

beforeAll(() => {
  clone = join(newProject(), 'clone');
  run(ROOT, ['git', 'clone', '--quiet', ROOT, clone]);
  tarball = pack(clone);
});

test("a clean clone packs this machine's binary, and fetches no cross compiler", () => {
  expectMainJob(installed(tarball));
  expect(existsSync(join(clone, '.cache/tools'))).toBe(false);
});

test('an install from git builds what it needs', () => {
  const user = newProject();
  run(user, ['npm', 'install', `git+${pathToFileURL(ROOT)}#${run(ROOT, ['git', 'rev-parse', 'HEAD'])}`]);
  expectMainJob(user);
});

test('with no prebuild, the command in the error builds one', () => {
  const user = installed(tarball);
  rmSync(join(user, 'node_modules/sqlite-origin/prebuilds'), { recursive: true });
  const [, command] = /: (npx .*)/.exec(attempt(user, ['node', 'smoke.cjs']).stderr);
  run(user, command.split(' '));
  expectMainJob(user);
});
