import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { patch } from '../../binding/scripts/sqlite-patches.mjs';
import { readAmalgamation } from '../../binding/scripts/sqlite-source.mjs';
import { ROOT, tempFolder } from '../support/files';

test.skipIf(process.platform === 'win32')('the printed diff turns SQLite into what we compile', () => {
  const { source } = readAmalgamation();
  const cwd = tempFolder({ 'sqlite3.c': Buffer.from(source, 'latin1') });
  const input = execFileSync(process.execPath, [join(ROOT, 'binding/scripts/sqlite-diff.mjs')]);
  execFileSync('git', ['apply', '--whitespace=nowarn'], { cwd, input });
  expect(readFileSync(join(cwd, 'sqlite3.c'), 'latin1') === patch(source)).toBe(true);
});
