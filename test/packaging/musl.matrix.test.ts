// The release binaries for musl. npm has no Node for musl, so they run in Bun, on Debian's copy of musl.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files';
import { expectReleaseChecks, installDebianPackages, OFFLINE, program, releaseTarball } from './runtimes';
import { attempt, installed, newProject, run } from './support';

/** What Debian's libstdc++ and Bun expect of glibc, and musl lacks. */
const GLIBC_STAND_INS = `
  char __libc_single_threaded;
  int __cxa_thread_atexit_impl() { return 0; }
  int _dl_find_object() { return -1; }
  int arc4random() { return 4; }
  long __getauxval() { return 0; }`;

/** Bun needs a libstdc++ that works with musl. This links the parts that it uses, out of Debian's static one. */
function folderWithLibstdcxx(compiler: string, bun: string): string {
  const folder = newProject();
  writeFileSync(join(folder, 'stand-ins.c'), GLIBC_STAND_INS);
  const used = run(folder, ['readelf', '--dyn-syms', '--wide', bun]).matchAll(/ ((?:_Z|__cxa|__dynamic_cast)[^@\s]*)/g);
  const wanted = [...used].map(([, name]) => `-Wl,--undefined=${name}`);
  const libraries = ['-l:libstdc++.a', '-lgcc_eh', '-lgcc'];
  run(folder, [
    compiler,
    '-shared',
    '-fPIC',
    '-nodefaultlibs',
    '-o',
    'libstdc++.so.6',
    'stand-ins.c',
    ...wanted,
    ...libraries,
  ]);
  return folder;
}

/** Unpacks Debian's musl for arm64. apt gets lists of its own, so that the system gains no architecture. */
function arm64Root(): string {
  const folder = join(ROOT, '.cache/tools/musl-arm64');
  const root = join(folder, 'root');
  if (existsSync(root)) return root;
  mkdirSync(join(folder, 'lists/partial'), { recursive: true });
  const settings = [
    'APT::Architecture=arm64',
    'APT::Architectures=arm64',
    `Dir::State::Lists=${folder}/lists`,
    `Dir::Cache=${folder}`,
    'Dir::State::status=/dev/null',
  ];
  const apt = ['apt-get', '-qq', ...settings.flatMap((setting) => ['-o', setting])];
  run(folder, [...apt, 'update']);
  run(folder, [...apt, 'download', 'musl']);
  run(folder, ['dpkg', '--extract', readdirSync(folder).find((name) => name.endsWith('.deb')), root]);
  return root;
}

test('x64, which is recognised as musl on a system that is not Alpine', () => {
  installDebianPackages('musl', 'g++');
  const project = installed(releaseTarball('linux-x64-musl'));
  const bun = program('bunMusl');
  const env = { ...OFFLINE, LD_LIBRARY_PATH: folderWithLibstdcxx('gcc', bun) };
  expect(existsSync('/etc/alpine-release')).toBe(false);
  expect(expectReleaseChecks(project, [bun], 'bun:sqlite', env)).toContain('ok: bun');

  const binary = join(project, 'node_modules/sqlite-origin/prebuilds/linux-x64/sqlite-origin.musl.node');
  rmSync(binary);
  expect(attempt(project, [bun, 'smoke.cjs'], env).stderr).toContain('no prebuilt binary for linux-x64 (musl)');
});

test('arm64, under qemu', () => {
  installDebianPackages('qemu-user', 'g++-aarch64-linux-gnu');
  const project = installed(releaseTarball('linux-arm64-musl'));
  const bun = program('bunMuslArm64');
  const libraries = `LD_LIBRARY_PATH=${folderWithLibstdcxx('aarch64-linux-gnu-gcc', bun)}`;
  const runtime = ['qemu-aarch64', '-L', arm64Root(), '-E', libraries, bun];
  expect(expectReleaseChecks(project, runtime, 'bun:sqlite', { OUTSIDE_RUNTIME: program('node22') })).toContain(
    'arm64',
  );
});
