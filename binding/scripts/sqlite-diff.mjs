// Prints our whole change to SQLite as a unified diff. Needs git.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { patch } from './sqlite-patches.mjs';
import { readAmalgamation } from './sqlite-source.mjs';

const { source } = readAmalgamation();
const versions = { a: source, b: patch(source) };
const cwd = mkdtempSync(join(tmpdir(), 'sqlite-diff-'));
try {
  for (const [side, text] of Object.entries(versions)) {
    mkdirSync(join(cwd, side));
    writeFileSync(join(cwd, side, 'sqlite3.c'), text, 'latin1');
  }
  const args = ['--no-pager', 'diff', '--no-index', '--no-prefix', '--no-ext-diff', 'a/sqlite3.c', 'b/sqlite3.c'];
  const { error, status, signal } = spawnSync('git', args, { cwd, stdio: 'inherit' });
  if (error) throw new Error(`cannot run git, which makes the diff: ${error.message}`);
  // Its status is 1 when the files differ.
  if (status !== 1 && signal !== 'SIGPIPE') process.exitCode = 1;
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
