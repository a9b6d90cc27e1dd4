import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { open, SqliteError } from '../../index.js';
import { accessing } from './file-errors.js';

/**
 * SQLite is asked, and the file is never opened through `fs`: closing it again would drop the locks that any other
 * driver in the process holds on it.
 */
export function hasDatabaseHeader(path: string): boolean {
  const stats = accessing(path, () => statSync(path));
  if (!stats.isFile() || stats.size === 0) return false;
  try {
    open(resolve(path), { busyTimeoutMs: 0 }).close();
    return true;
  } catch (error) {
    if (!(error instanceof SqliteError) || error.code === 'SQLITE_CANTOPEN') throw error;
    // One that is locked or damaged is a database still.
    return error.code !== 'SQLITE_NOTADB';
  }
}

/** For a file that is most likely text. SQLite is asked only if its size is a whole number of pages. */
export function isDatabaseInDisguise(path: string): boolean {
  if (accessing(path, () => statSync(path)).size % 512 !== 0) return false;
  try {
    return hasDatabaseHeader(path);
  } catch (error) {
    // Only `fs` can see into Electron's app.asar and the like. If it cannot read the file either, it will say why.
    if (error instanceof SqliteError && error.code === 'SQLITE_CANTOPEN') return false;
    throw error;
  }
}
