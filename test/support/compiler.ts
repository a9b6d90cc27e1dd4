import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './files';

/** Compiles C into `.cache/`, unless the same text and flags have been compiled before. Returns the file's path. */
export function compiledC(source: string, flags: string[]): string {
  const folder = join(ROOT, '.cache/test-programs');
  const key = [process.platform, process.arch, ...flags, source].join('\n');
  const path = join(folder, createHash('sha256').update(key).digest('hex').slice(0, 16));
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  const unfinished = `${path}.${process.pid}`;
  execFileSync(process.env.CC ?? 'cc', ['-x', 'c', '-', '-o', unfinished, ...flags], {
    input: Buffer.from(source, 'latin1'),
    // The sanitized run preloads its runtime, which is not for the compiler.
    env: { ...process.env, LD_PRELOAD: '' },
  });
  renameSync(unfinished, path);
  return path;
}
