import { execFileSync, spawnSync } from 'node:child_process';
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { ROOT } from '../support/files';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'sqlite-origin-packaging-')));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

// What `npm run` and vitest add would point every command back at this checkout.
const OUTSIDE = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|command|config_local_prefix)|NODE_ENV$|INIT_CWD$|VITEST)/.test(name),
  ),
);

export const devTool = (name: string) => join(ROOT, 'node_modules/.bin', name);

export function attempt(cwd: string, [program, ...args]: string[], env = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    env: { ...OUTSIDE, ...env },
    maxBuffer: 1 << 28,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

export function run(cwd: string, command: string[], env = {}): string {
  const { status, stdout, stderr } = attempt(cwd, command, env);
  expect(status, `${command.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout.trim();
}

/** An empty project outside the checkout, with this folder's programs and an example schema. */
export function newProject(): string {
  const folder = mkdtempSync(join(scratch, 'project-'));
  writeFileSync(join(folder, 'package.json'), '{ "name": "user", "private": true }');
  for (const name of readdirSync(import.meta.dirname).filter((each) => each.endsWith('.cjs'))) {
    copyFileSync(join(import.meta.dirname, name), join(folder, name));
  }
  copyFileSync(join(ROOT, 'examples/schema.sql'), join(folder, 'schema.sql'));
  return folder;
}

export function installed(spec: string): string {
  const project = newProject();
  run(project, ['npm', 'install', '--ignore-scripts', '--force', '--no-audit', spec]);
  return project;
}

export function pack(checkout: string): string {
  const destination = mkdtempSync(join(scratch, 'pack-'));
  run(checkout, ['npm', 'pack', '--pack-destination', destination]);
  return join(destination, readdirSync(destination)[0]);
}

/** A PATH with Node, npm and the shell tools that their launchers use, but no compiler, CMake, make or Python. */
export function pathWithoutCompiler(): string {
  const folder = join(mkdtempSync(join(scratch, 'path-')), 'bin');
  mkdirSync(folder);
  for (const name of ['node', 'npm', 'npx', 'sh', 'dirname', 'sed', 'uname']) {
    symlinkSync(execFileSync('which', [name], { encoding: 'utf8' }).trim(), join(folder, name));
  }
  return folder;
}

export function expectMainJob(project: string, env = {}): void {
  expect(run(project, ['node', 'smoke.cjs'], env)).toMatch(/^ok/);
  const imports = `import { fromSchema } from 'sqlite-origin'; import { diffSchemas } from 'sqlite-origin/diff';
    import { migrate } from 'sqlite-origin/migrate'; import { generateTypes } from 'sqlite-origin/typegen';
    console.log(fromSchema('CREATE TABLE t(a)').describe('SELECT a FROM t').columns[0].origin.table)`;
  expect(run(project, ['node', '--input-type=module', '-e', imports], env)).toBe('t');
  const described = run(
    project,
    ['npx', '--no', 'sqlite-origin', 'describe', 'schema.sql', 'SELECT id FROM author'],
    env,
  );
  expect(described).toMatch(/main\.author\.id .*AUTOINCREMENT/);
}

/** An ES module that prints `real`. */
export const APP = `import { fromSchema } from 'sqlite-origin';
console.log(fromSchema('').describe('SELECT 1.5').columns[0].types[0]);`;
