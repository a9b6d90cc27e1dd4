import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '../..');

export const fixturePath = (name: string) => join(ROOT, 'test/fixtures', name);
export const fixture = (name: string) => readFileSync(fixturePath(name), 'utf8');

function removeFolder(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch (error) {
    // Windows deletes no open file, and other drivers keep theirs open until their statements are collected.
    if (process.platform !== 'win32' || !/^(EBUSY|EPERM|ENOTEMPTY)$/.test(error.code)) throw error;
  }
}

/** A folder that lasts for the current test, holding the given files. */
export function tempFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sqlite-origin-')));
  onTestFinished(() => removeFolder(folder));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const tempPath = (name = 'test.db') => join(tempFolder(), name);

const SAMPLES = process.env.SQLITE_ORIGIN_SAMPLES ?? join(ROOT, '../shared/data');

/** Chinook and Sakila are not part of the project, so the tests that use them skip where they are missing. */
export function sample(name: string, skip: (note: string) => never): string {
  const path = join(SAMPLES, name);
  return existsSync(path) ? path : skip(`${name} is missing: set SQLITE_ORIGIN_SAMPLES to a folder that has it`);
}
