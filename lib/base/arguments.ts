import { fileURLToPath } from 'node:url';
import { SqliteError } from './sqlite-error.js';

export function wrongType(what: string, expected: string, actual: unknown): TypeError {
  const kind = actual === null ? 'null' : Array.isArray(actual) ? 'an array' : typeof actual;
  return new TypeError(`${what} must be ${expected}, not ${kind}`);
}

/** For SQL, names and paths. SQLite would cut them at a NUL, and UTF-8 has no form for half a surrogate pair. */
export function checkText(value: unknown, what: string, isSql = false): string {
  if (typeof value !== 'string') throw wrongType(what, 'a string', value);
  const nul = value.indexOf('\0');
  if (nul < 0 && value.isWellFormed()) return value;
  const fault = nul < 0 ? 'half of a surrogate pair' : 'a NUL character';
  const offset = nul < 0 ? value.search(/\p{Surrogate}/u) : nul;
  throw new SqliteError(`${what} contains ${fault}`, 'SQLITE_MISUSE', isSql ? { sql: value, offset } : {});
}

export function checkSql(value: unknown): string {
  return checkText(value, 'the SQL', true);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function optionalRecord(value: unknown, what: string): Record<string, unknown> {
  if (value === undefined) return {};
  if (!isRecord(value)) throw wrongType(what, 'a plain object', value);
  return value;
}

export function optionalArray(value: unknown, what: string): unknown[] {
  if (value === undefined) return [];
  if (!Array.isArray(value)) throw wrongType(what, 'an array', value);
  return Array.from(value);
}

export function optionalFlag(value: unknown, what: string): boolean | undefined {
  if (value !== undefined && typeof value !== 'boolean') throw wrongType(what, 'a boolean', value);
  return value;
}

export function optionalCount(value: unknown, what: string): number | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== 'number') throw wrongType(what, 'a number', value);
  if (value < 0 || Math.trunc(value) !== value)
    throw new TypeError(`${what} must be a whole number from 0, not ${value}`);
  return value;
}

export function databaseOf(scope: unknown): string | undefined {
  if (scope === undefined) return undefined;
  const { database } = optionalRecord(scope, 'the options');
  return database === undefined ? undefined : checkText(database, 'the database name');
}

/** An array whose buffer was transferred, or has shrunk, looks empty. Unlike a truly empty one, its `at` throws. */
export function checkBytes(bytes: Uint8Array, what: string): Uint8Array {
  try {
    if (bytes.byteLength === 0) Uint8Array.prototype.at.call(bytes, 0);
    return bytes;
  } catch {
    throw new TypeError(`${what} has lost its bytes: its ArrayBuffer is detached, or has shrunk`);
  }
}

/** The path that a file URL names, or else `value` itself. A URL of jsdom or another realm is no `instanceof` ours. */
export function pathIfUrl(value: unknown): unknown {
  return Object.prototype.toString.call(value) === '[object URL]' ? fileURLToPath(String(value)) : value;
}
