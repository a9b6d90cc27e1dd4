import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { type Database, fromSchema, open, type SchemaOptions, SqliteError } from '../../index.js';
import { accessing, errorInFile } from './file-errors.js';
import { isFolder, listSqlFiles, readSqlFile } from './sql-files.js';

const DATABASE_HEADER = 'SQLite format 3\0';

/**
 * Opens a database file, a `.sql` file or a folder of them. Only for the command line: it reads a file's header
 * itself, which would drop the locks of any other driver in the process.
 */
export function openSource(path: string, options: SchemaOptions): Database {
  if (isFolder(path)) {
    const files = listSqlFiles(path);
    if (files.length === 0) throw new SqliteError(`${path} holds no .sql files`, 'SQLITE_CANTOPEN');
    return fromFiles(files, options);
  }
  // A pipe can be read only once, and cannot be a database.
  if (!statSync(path).isFile()) return fromFiles([path], options);
  if (hasDatabaseHeader(path)) return open(path, options);
  if (/\.sql$/i.test(path)) return fromFiles([path], options);
  // SQLite writes no header until a database has something in it.
  if (statSync(path).size === 0) return open(path, options);
  throw new SqliteError(
    `cannot open ${path}: file is not a database, and its name does not end in .sql`,
    'SQLITE_NOTADB',
  );
}

export function hasDatabaseHeader(path: string): boolean {
  const header = Buffer.alloc(DATABASE_HEADER.length);
  const file = accessing(path, () => openSync(path, 'r'));
  try {
    readSync(file, header);
  } finally {
    closeSync(file);
  }
  return header.toString('latin1') === DATABASE_HEADER;
}

function fromFiles(paths: readonly string[], options: SchemaOptions): Database {
  const files = paths.map(readSqlFile);
  try {
    return fromSchema(
      files.map(({ text }) => text),
      options,
    );
  } catch (error) {
    // Of two files with the same text, it is the second that fails.
    const culprit = files.findLast(({ text }) => error instanceof SqliteError && error.sql === text);
    throw culprit ? errorInFile(culprit.path, error) : error;
  }
}
