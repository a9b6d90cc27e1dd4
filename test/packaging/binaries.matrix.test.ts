// Reads each release binary out of the tarball. For macOS and Windows arm64, no more can be done on Linux.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { byVersion, readBinary } from '../../binding/scripts/binary-facts.mjs';
import { ROOT } from '../support/files';
import { installDebianPackages, releaseTarball } from './runtimes';
import { attempt, installed } from './support';

const ENTRY_POINTS = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];
const GLIBC = /^(lib(c|m)\.so\.6|libdl\.so\.2|libpthread\.so\.0|ld-linux-(x86-64\.so\.2|aarch64\.so\.1))$/;
const MUSL = /^libc\.so$/;
const MACOS = /^\/usr\/lib\/libSystem\.B\.dylib$/;
/** The Universal C Runtime is part of Windows 10. */
const WINDOWS = /^(KERNEL32|api-ms-win-crt-[a-z]+-l1-1-0)\.dll$/;
const X86_64 = 'Advanced Micro Devices X86-64';

const BINARIES = [
  { path: 'darwin-arm64/sqlite-origin.node', machine: 'ARM64', libraries: MACOS, floor: 'macOS 11.0' },
  { path: 'darwin-x64/sqlite-origin.node', machine: 'X86_64', libraries: MACOS, floor: 'macOS 11.0' },
  { path: 'linux-arm64/sqlite-origin.glibc.node', machine: 'AArch64', libraries: GLIBC, floor: 'glibc 2.28' },
  { path: 'linux-arm64/sqlite-origin.musl.node', machine: 'AArch64', libraries: MUSL, floor: 'no glibc' },
  { path: 'linux-x64/sqlite-origin.glibc.node', machine: X86_64, libraries: GLIBC, floor: 'glibc 2.28' },
  { path: 'linux-x64/sqlite-origin.musl.node', machine: X86_64, libraries: MUSL, floor: 'no glibc' },
  { path: 'win32-arm64/sqlite-origin.node', machine: 'ARM64', libraries: WINDOWS },
  { path: 'win32-x64/sqlite-origin.node', machine: 'AMD64', libraries: WINDOWS },
];

let project: string;
let prebuilds: string;

beforeAll(() => {
  installDebianPackages('binutils', 'llvm');
  project = installed(releaseTarball('all'));
  prebuilds = join(project, 'node_modules/sqlite-origin/prebuilds');
});

test("the tarball has the eight release binaries, and none from this machine's own compiler", () => {
  const files = readdirSync(prebuilds, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.node'));
  expect(files.sort()).toEqual(BINARIES.map(({ path }) => path));
  const stamps = JSON.parse(readFileSync(join(ROOT, 'prebuilds/stamps.json'), 'utf8'));
  expect(files.filter((path) => !stamps[path].triple)).toEqual([]);
});

describe.each(BINARIES)('$path', ({ path, machine, libraries, floor }) => {
  const [platform, arch] = path.split(/[-/]/);
  let facts: ReturnType<typeof readBinary>;
  beforeAll(() => {
    facts = readBinary(join(prebuilds, path));
  });

  test('is for its platform and processor, and is stripped', () => {
    expect(facts).toMatchObject({ platform, machine, stripped: true });
  });

  // A Windows binary's header says 6.0 whatever it needs, so there is nothing to check.
  test.runIf(floor)(`runs on ${floor ?? 'its oldest system'}`, () => {
    expect(facts.oldestSystem.split(' ')[0]).toBe(floor.split(' ')[0]);
    expect(byVersion(facts.oldestSystem, floor)).toBeLessThanOrEqual(0);
  });

  test("needs only the system's C library", () => {
    expect(facts.libraries).not.toEqual([]);
    expect(facts.libraries.filter((name) => !libraries.test(name))).toEqual([]);
  });

  // musl's symbols name no library, and Windows binaries look Node-API up themselves.
  test.runIf(libraries === GLIBC || libraries === MACOS)('takes only Node-API from the program', () => {
    expect(facts.fromHost).toContain('napi_create_function');
    expect(facts.fromHost.filter((name) => !/^(napi|node_api)_/.test(name))).toEqual([]);
  });

  test('exports only its entry points', () => {
    expect(facts.exports).toEqual(ENTRY_POINTS);
  });

  test.runIf(platform !== 'win32')('has the lock guard, and outlives the worker that loads it', () => {
    const binary = readFileSync(join(prebuilds, path));
    // Only the guard lists the process's open files, and no variable turns it off.
    expect(binary.includes(platform === 'darwin' ? '/dev/fd' : '/proc/self/fd')).toBe(true);
    expect(binary.includes('NO_LOCK_GUARD')).toBe(false);
    expect(facts.staysLoaded).toBe(true);
  });

  test.runIf(platform === 'darwin')('is signed if it must be, and can be signed again', () => {
    expect(facts.signed).toBe(arch === 'arm64');
    expect(facts.headerRoom).toBeGreaterThanOrEqual(16);
  });

  test.runIf(path !== 'linux-x64/sqlite-origin.glibc.node')('is named as such when Linux x64 tries to load it', () => {
    const { stderr } = attempt(project, ['node', 'smoke.cjs'], { SQLITE_ORIGIN_BINARY: join(prebuilds, path) });
    expect(stderr).toContain(`it is for another platform, ${platform}-${arch}`);
  });
});
