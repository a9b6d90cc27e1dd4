import { statSync } from 'node:fs';
import { SqliteError } from '../base/sqlite-error.js';

const LIBRARY_NAME = /\.(so(\.\d+)*|dylib|bundle|dll|node)$/i;
const SMALLEST_PAGE_BYTES = 512;

/**
 * Refuses what could be a database. The system's loader would open and close it, which drops the locks of every
 * other driver in the process, and so would a look at its header.
 */
export function checkExtensionPath(path: string): string {
  if (LIBRARY_NAME.test(path) || !holdsWholePages(path)) return path;
  const reason = 'it looks like a database. If it is a library, end its name in .so, .dylib or .dll';
  throw new SqliteError(`cannot load the extension ${path}: ${reason}`, 'SQLITE_ERROR');
}

function holdsWholePages(path: string): boolean {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size % SMALLEST_PAGE_BYTES === 0;
  } catch {
    // SQLite goes on to try the path with a suffix.
    return false;
  }
}
