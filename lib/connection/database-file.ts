import { accessSync, constants, statSync } from 'node:fs';
import { dirname, isAbsolute, resolve, sep } from 'node:path';
import { SqliteError } from '../base/sqlite-error.js';
import { MEMORY } from './options.js';

/**
 * The path to hand to SQLite, whose own error would not say what is wrong with it. This must never open the
 * file: closing it would drop the locks of every other driver in the process.
 */
export function checkDatabasePath(path: string, create: boolean): string {
  if (path === MEMORY) return path;
  if (path === '') throw cannotOpen('the path is empty');
  // Not resolve(), except on Windows: it would collapse `link/..` without following the link.
  const absolute = sep === '\\' ? resolve(path) : isAbsolute(path) ? path : `${process.cwd()}/${path}`;
  const stats = statOf(absolute);
  if (!stats && !create) throw cannotOpen('no such file');
  if (!stats && !statOf(dirname(absolute))) throw cannotOpen('its folder does not exist');
  if (stats && !stats.isFile()) throw cannotOpen(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  // SQLite takes a file of one byte for an empty database, and would write over it.
  if (stats?.size === 1) throw new SqliteError('file is not a database', 'SQLITE_NOTADB');
  return absolute;
}

/** https://sqlite.org/uri.html */
export function databaseUri(path: string, mode: 'ro' | 'rw' | 'rwc'): string {
  if (path === MEMORY) return path;
  const escaped = path.replace(/[%?#]/g, encodeURIComponent);
  return `file:${escaped.startsWith('/') ? '//' : ''}${escaped}?mode=${mode}`;
}

function statOf(path: string) {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isFile()) accessSync(path, constants.R_OK);
    return stats;
  } catch (error) {
    throw cannotOpen((error as Error).message);
  }
}

function cannotOpen(reason: string): SqliteError {
  return new SqliteError(reason, 'SQLITE_CANTOPEN');
}
