// SQLite as it comes: the same amalgamation with no patch, and with only the features that the scripts use.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readAmalgamation } from '../../../binding/scripts/sqlite-source.mjs';
import { compiledC } from '../../support/compiler';

/** Whether a statement may have "strings": no, yes, or on a second try. In DDL they are always allowed. */
const MODES = ['strict', 'lenient', 'lenient if refused'] as const;
export type Mode = (typeof MODES)[number];

const FEATURES = ['FTS5', 'UPDATE_DELETE_LIMIT'].map((name) => `-DSQLITE_ENABLE_${name}`);

export function buildReference() {
  const source = readAmalgamation().source + readFileSync(new URL('runner.c', import.meta.url), 'latin1');
  const runner = compiledC(source, ['-O0', '-w', ...FEATURES, '-lm', '-ldl', '-lpthread']);
  return (path: string, statements: { sql: string; mode: Mode }[]) => {
    const input = statements.map(({ sql, mode }) => `${MODES.indexOf(mode)}${sql}\0`).join('');
    const env = { ...process.env, LD_PRELOAD: '' };
    const fields = execFileSync(runner, [path], { input, env, encoding: 'utf8', maxBuffer: 1 << 28 }).split('\0');
    return statements.map((_, index) => {
      const [rows, error, firstRefusal, inTransaction] = fields.slice(4 * index, 4 * index + 4);
      return { rows, error, firstRefusal, inTransaction: inTransaction === '1' };
    });
  };
}
