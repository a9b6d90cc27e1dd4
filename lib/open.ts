import { isUint8Array } from 'node:util/types';
import { checkBytes, checkText, optionalFlag, pathIfUrl, wrongType } from './base/arguments.js';
import { attachAll, connect } from './connection/connect.js';
import { OpenDatabase } from './connection/database.js';
import { checkDatabasePath } from './connection/database-file.js';
import { attachmentsOf, sealedOptions } from './connection/options.js';
import { inContext } from './errors/native-errors.js';
import type { Database } from './types/database.js';
import type { OpenOptions } from './types/options.js';

/**
 * Opens a database, read-only unless `write` is set. A Uint8Array is a database image, copied into memory.
 *
 * Beside your driver in WAL mode, close this first: a read-only connection that closes last cannot merge the `-wal`
 * file, so a copy of the database file alone lacks rows. While this is open, the driver cannot leave WAL mode.
 * @example
 * const db = open('pets.db', { create: true });
 * db.schema().tables; // []
 * @throws {SqliteError} `SQLITE_CANTOPEN`, `SQLITE_NOTADB` or `SQLITE_CORRUPT`, with the path in its message.
 */
export function open(source: string | URL | Uint8Array, options?: OpenOptions): Database {
  const location = isUint8Array(source) ? source : pathOf(source);
  const environment = sealedOptions(options);
  const attachments = attachmentsOf(options);
  const create = optionalFlag(options?.create, 'create') ?? false;
  const write = (optionalFlag(options?.write, 'write') ?? false) || create;
  if (typeof location !== 'string') checkBytes(location, 'the database image');
  try {
    const where = typeof location === 'string' ? { path: checkDatabasePath(location, create) } : { image: location };
    const connection = connect({ ...environment, ...where, write, create, mayTouchFiles: true }, (opened) =>
      attachAll(opened, attachments, create ? 'rwc' : write ? 'rw' : 'ro'),
    );
    return new OpenDatabase({ connection });
  } catch (error) {
    throw inContext(`cannot open ${typeof location === 'string' ? location : 'the database image'}`, error);
  }
}

function pathOf(source: unknown): string {
  const path = pathIfUrl(source);
  if (typeof path !== 'string') throw wrongType('the source', 'a path, a file URL or a Uint8Array', source);
  return checkText(path, 'the path');
}
