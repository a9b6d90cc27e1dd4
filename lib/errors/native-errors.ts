import type { NativeError } from '../../binding/native.js';
import { SqliteError } from '../base/sqlite-error.js';
import { asciiUpperCase } from '../sql/sql-words.js';
import { tokenize } from '../sql/tokens.js';
import { withRemedy } from './remedies.js';

export function isNativeError(error: unknown): error is NativeError {
  return typeof error === 'object' && error !== null && 'sqliteCode' in error;
}

/** Anything that the addon did not throw is returned as it is. */
export function toPublicError(error: unknown, sql: string | null = null): unknown {
  if (!isNativeError(error)) return error;
  const offset = sql === null ? null : (error.offset ?? findCulprit(error, sql) ?? error.statementOffset ?? null);
  return new SqliteError(withRemedy(error.message, error.sqliteCode), error.sqliteCode, { sql, offset });
}

/** Puts what was being done before the message. */
export function inContext(context: string, thrown: unknown): unknown {
  const error = toPublicError(thrown);
  return error instanceof SqliteError ? new SqliteError(`${context}: ${error.message}`, error.code, error) : error;
}

const NAMES_CULPRIT = /(?:^no such (?:table|column|collation sequence|module|index):|has no column named) (.+)$/s;

/** SQLite gives no position for these, but names the word. */
function findCulprit(error: NativeError, sql: string): number | undefined {
  if (error.message === 'incomplete input') return sql.trimEnd().length;
  const name = NAMES_CULPRIT.exec(error.message)?.[1];
  if (name === undefined) return undefined;
  const start = error.statementOffset ?? 0;
  const wanted = asciiUpperCase(name);
  const tokens = tokenize(sql.slice(start));
  for (const [index, token] of tokens.entries()) {
    if (token.text === ';' && index > 0) break;
    const spellings = [1, 3, 5].map((length) => tokens.slice(index, index + length).map(({ value }) => value));
    const matches = spellings.some((parts) => asciiUpperCase(parts.join('')) === wanted);
    if (matches && token.kind !== 'string') return start + token.start;
  }
  return undefined;
}
