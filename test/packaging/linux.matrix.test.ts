// The release binaries for Linux with glibc.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../support/files';
import { refusingLocksUnder } from '../support/refused-locks';
import { expectReleaseChecks, installDebianPackages, OFFLINE, program, releaseTarball } from './runtimes';
import { APP, attempt, devTool, installed, run } from './support';

describe('x64', () => {
  let project: string;
  beforeAll(() => {
    project = installed(releaseTarball());
  });

  test.each([
    ['node20', undefined, 'node 20.'],
    ['node22', 'node:sqlite', 'node 22.'],
    ['node24', 'node:sqlite', 'node 24.'],
    ['bun', 'bun:sqlite', 'bun'],
  ] as const)('on %s', (runtime, driver, says) => {
    expect(expectReleaseChecks(project, [program(runtime)], driver)).toContain(`ok: ${says}`);
  });

  test('on Deno', () => {
    expect(expectReleaseChecks(project, [program('deno'), 'run', '--allow-all'], 'node:sqlite')).toContain('ok: deno');
  });

  test('Deno needs three permissions, and the error names them', () => {
    writeFileSync(join(project, 'app.mjs'), APP);
    const deno = (...flags) => attempt(project, [program('deno'), 'run', ...flags, 'app.mjs'], OFFLINE);
    expect(deno('--allow-ffi', '--allow-read', '--allow-env').stdout.trim()).toBe('real');
    const advice = /sqlite-origin has no permission.*\nRun Deno with --allow-ffi --allow-read --allow-env/;
    expect(deno('--allow-read', '--allow-env').stderr).toMatch(advice);
    expect(deno('--allow-read', '--allow-ffi').stderr).toMatch(advice);
  });

  test('the sharing check fails with the lock guard off', () => {
    const env = refusingLocksUnder('/');
    expect(attempt(project, [program('node22'), 'sharing.cjs', 'node:sqlite'], env).stderr).toContain('AssertionError');
  });

  test('the whole suite', () => {
    const env = { SQLITE_ORIGIN_BINARY: join(ROOT, 'prebuilds/linux-x64/sqlite-origin.glibc.node') };
    console.log(
      run(ROOT, [devTool('vitest'), 'run', '--project', 'suite'], env)
        .split('\n')
        .slice(-5)
        .join('\n'),
    );
  });
});

test('arm64, on Node 22 under qemu', () => {
  installDebianPackages('qemu-user', 'libstdc++6-arm64-cross');
  const project = installed(releaseTarball('linux-arm64'));
  const node = ['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', program('nodeArm64')];
  expect(expectReleaseChecks(project, node, 'node:sqlite', { OUTSIDE_RUNTIME: program('node22') })).toContain('arm64');
});
