import type { NativeOptions } from '../../binding/native.js';
import { inContext, toPublicError } from '../errors/native-errors.js';
import { Connection } from './connection.js';
import { checkDatabasePath, databaseUri } from './database-file.js';
import { warnOfUnguardedFile } from './lock-guard.js';

/** Opens a connection and loads its schema, so that a bad file fails now. Closes it again on any failure. */
export function connect(options: NativeOptions, setUp?: (connection: Connection) => void): Connection {
  let connection: Connection | undefined;
  try {
    connection = new Connection(options);
    connection.native.refresh();
    setUp?.(connection);
    warnOfUnguardedFile(connection.native);
    return connection;
  } catch (error) {
    connection?.close();
    throw toPublicError(error);
  }
}

export function attachAll(
  connection: Connection,
  attachments: readonly { name: string; path: string }[],
  mode: 'ro' | 'rw' | 'rwc',
): void {
  for (const { name, path } of attachments) {
    try {
      connection.native.attach(name, databaseUri(checkDatabasePath(path, mode === 'rwc'), mode));
    } catch (error) {
      throw inContext(`cannot attach ${path} as ${name}`, error);
    }
  }
}
