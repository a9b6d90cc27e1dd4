import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from './files';

export const CLI = join(ROOT, 'dist/lib/cli/main.js');

export function cli(args: string[], options: { input?: string | Buffer; cwd?: string } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', ...options });
  return { status, stdout, stderr };
}

/** Runs CommonJS source, in which `require('sqlite-origin')` works. */
export function runScript(source: string, { flags = [] as string[], env = {} } = {}) {
  const options = { cwd: ROOT, encoding: 'utf8', env: { ...process.env, ...env }, timeout: 280_000 } as const;
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, [...flags, '-e', source], options);
  return { status, signal, stdout: stdout.trim(), stderr };
}

export function startProcess(args: string[]) {
  const child = spawn(process.execPath, args, { cwd: ROOT });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].on('data', (chunk) => {
      output[name] += chunk;
    });
  }
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, ended };
}
