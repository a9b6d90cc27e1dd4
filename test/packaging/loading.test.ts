// Where the installed package finds its binary, and what it says when it cannot load one. Linux with glibc only.
import { chmodSync, cpSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../support/files';
import { APP, attempt, devTool, installed, newProject, pack, pathWithoutCompiler, run } from './support';

const PREBUILD = `prebuilds/linux-${process.arch}/sqlite-origin.glibc.node`;
const IN_PACKAGE = 'node_modules/sqlite-origin';
const VERSION = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version;
let original: string;

beforeAll(() => {
  original = installed(pack(ROOT));
});

function freshInstall() {
  const project = newProject();
  cpSync(join(original, 'node_modules'), join(project, 'node_modules'), { recursive: true, verbatimSymlinks: true });
  return { project, prebuild: join(project, IN_PACKAGE, PREBUILD) };
}

/** The cause, and on the next line the remedy. */
function loadFailure(project: string, { flags = [], env = {}, first = '' } = {}): string {
  const script = `${first}; try { require('sqlite-origin') } catch (error) { console.log(error.code, error.message) }`;
  const [, code, message] = /^(\S*) ?(.*)/s.exec(run(project, ['node', ...flags, '-e', script], env));
  expect(code).toBe('ERR_SQLITE_ORIGIN_BINARY');
  return message;
}

test('a load that goes well needs one module of the loader, and no report', () => {
  const script = `process.report.getReport = () => process.exit(1); require('sqlite-origin');
    console.log(Object.keys(require.cache).filter((path) => /load-|system|node-gyp-build/.test(path)))`;
  expect(run(original, ['node', '-e', script])).toBe('[]');
});

test.each([
  ['a build from source', `${IN_PACKAGE}/build/Release/sqlite_origin.node`, {}],
  ['a debug build', `${IN_PACKAGE}/build/Debug/sqlite_origin.node`, {}],
  ['a file that SQLITE_ORIGIN_BINARY names', 'lib/größe.bin', { SQLITE_ORIGIN_BINARY: 'lib/größe.bin' }],
])('%s is used', (_, path, env) => {
  const { project, prebuild } = freshInstall();
  mkdirSync(dirname(join(project, path)), { recursive: true });
  renameSync(prebuild, join(project, path));
  expect(run(project, ['node', 'smoke.cjs'], env)).toMatch(/^ok/);
});

describe('a failure names its cause and the remedy', () => {
  test('no prebuild for the platform', () => {
    const { project, prebuild } = freshInstall();
    renameSync(prebuild, prebuild.replace('glibc', 'musl'));
    const advice = new RegExp(`no prebuilt binary for linux-${process.arch} \\(glibc .*\\n.*: npx sqlite-origin build`);
    expect(loadFailure(project)).toMatch(advice);
    const command = ['npx', '--no', 'sqlite-origin'];
    expect(attempt(project, [...command, 'schema', 'schema.sql'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(advice),
    });
    expect(attempt(project, [...command, 'build'], { PATH: pathWithoutCompiler() })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('needs CMake'),
    });
  });

  test('a deployment that left the binary out', () => {
    const { project } = freshInstall();
    for (const name of ['prebuilds', 'CMakeLists.txt']) rmSync(join(project, IN_PACKAGE, name), { recursive: true });
    expect(loadFailure(project)).toMatch(
      /has none\.\nOnly part of the package was deployed.*outputFileTracingIncludes/,
    );
  });

  test('a path that leads nowhere', () => {
    const env = { SQLITE_ORIGIN_BINARY: 'nope.node' };
    expect(loadFailure(original, { env })).toMatch(/could not load .*nope\.node.* no such file\.\nUnset the variable/);
  });

  const overwrite = (offset: number, bytes: number[]) => (binary: Buffer) => binary.set(bytes, offset);
  const [otherArch, otherMachine] = process.arch === 'x64' ? ['arm64', 183] : ['x64', 62];
  test.each([
    [
      'another processor',
      overwrite(18, [otherMachine]),
      `another platform, linux-${otherArch} \\(glibc\\)\\.\nReinstall`,
    ],
    ['macOS', overwrite(0, [0xcf, 0xfa, 0xed, 0xfe, 12, 0]), 'another platform, darwin-arm64\\.\nReinstall'],
    ['a file that is no binary', (binary) => binary.write('version https'), 'not a binary.*\nReinstall'],
    [
      'another version',
      (binary) => binary.write('x', binary.indexOf(`${VERSION}\0`)),
      `${VERSION} cannot use .*, which is of version x.*\nReinstall`,
    ],
    [
      'an old glibc',
      (binary) => binary.write('99', binary.toString('latin1').search(/(?<=GLIBC_2\.)\d\d\0/)),
      'on linux-\\w+ \\(glibc 2\\.\\d+\\): it needs glibc 2\\.99 or later\\.\nMove to a newer system',
    ],
  ])('%s', (_, edit, expected) => {
    const { project, prebuild } = freshInstall();
    const binary = readFileSync(prebuild);
    edit(binary);
    writeFileSync(prebuild, binary);
    expect(loadFailure(project)).toMatch(new RegExp(expected));
  });

  test('the wrong file, whose remedy is to undo what chose it', () => {
    const { project, prebuild } = freshInstall();
    expect(loadFailure(project, { env: { LIBC: 'musl' } })).toMatch(/\nLIBC is set to musl.* Unset the variable/);
    const built = join(project, IN_PACKAGE, 'build/Release/sqlite_origin.node');
    mkdirSync(dirname(built), { recursive: true });
    const binary = readFileSync(prebuild);
    overwrite(18, [otherMachine])(binary);
    writeFileSync(built, binary);
    expect(loadFailure(project)).toMatch(/another platform.*\nDelete it/);
    const env = { SQLITE_ORIGIN_BINARY: built };
    expect(loadFailure(project, { env })).toMatch(/another platform.*\nUnset SQLITE_ORIGIN_BINARY/);
  });

  test("Node's permission model, which the flag in the remedy satisfies", () => {
    const model = process.allowedNodeEnvironmentFlags.has('--permission') ? 'permission' : 'experimental-permission';
    const flags = [`--${model}`, `--allow-fs-read=${original}/*`];
    expect(loadFailure(original, { flags })).toMatch(/has no permission to load .*\n.*--allow-addons/);
    run(original, ['node', ...flags, '--allow-addons', '-e', "require('sqlite-origin')"]);
  });

  test('a file that the user may not read', () => {
    const { project, prebuild } = freshInstall();
    for (const folder of [project, dirname(project)]) chmodSync(folder, 0o755);
    chmodSync(prebuild, 0);
    const first = 'if (process.getuid() === 0) process.setuid(65534)';
    expect(loadFailure(project, { first })).toMatch(/has no permission to load .*\nLet this user read the file/);
  });
});

describe.each([
  ['CommonJS', 'out/app.cjs', []],
  [
    'an ES module',
    'out/app.mjs',
    [
      '--format=esm',
      "--banner:js=import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
    ],
  ],
])('an app that esbuild bundles to %s', (_, bundle, flags) => {
  let project: string;
  beforeAll(() => {
    ({ project } = freshInstall());
    writeFileSync(join(project, 'app.mjs'), APP);
    run(project, [
      devTool('esbuild'),
      'app.mjs',
      '--bundle',
      '--minify',
      '--platform=node',
      `--outfile=${bundle}`,
      ...flags,
    ]);
    renameSync(join(project, IN_PACKAGE, 'prebuilds'), join(project, 'prebuilds'));
    rmSync(join(project, 'node_modules'), { recursive: true });
  });

  test('says that it is bundled, if the binary is left behind', () => {
    expect(attempt(project, ['node', bundle]).stderr).toMatch(
      /Error: sqlite-origin has been bundled.*\nMark it as external.*set SQLITE_ORIGIN_BINARY/,
    );
  });

  test('finds the binary through SQLITE_ORIGIN_BINARY', () => {
    expect(run(project, ['node', bundle], { SQLITE_ORIGIN_BINARY: PREBUILD })).toBe('real');
  });

  test('finds a copy of prebuilds beside it, from any working folder and through a link', () => {
    const deployed = newProject();
    cpSync(join(project, bundle), join(deployed, bundle));
    cpSync(join(project, 'prebuilds'), join(deployed, 'out/prebuilds'), { recursive: true });
    expect(run('/', ['node', join(deployed, bundle)])).toBe('real');
    symlinkSync(bundle, join(deployed, 'command'));
    expect(run(deployed, ['node', 'command'])).toBe('real');
  });
});
