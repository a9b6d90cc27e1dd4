import { SqliteError } from '../../index.js';

export interface Position {
  /** Both from 1. The column counts characters. */
  line: number;
  column: number;
}

export function positionOf(text: string, offset: number): Position {
  const before = text.slice(0, offset);
  let line = 1;
  for (let end = before.indexOf('\n'); end >= 0; end = before.indexOf('\n', end + 1)) line++;
  const last = before.slice(before.lastIndexOf('\n') + 1);
  return { line, column: last.replace(/[\u{10000}-\u{10ffff}]/gu, ' ').length + 1 };
}

/** An error about a file of SQL, whose message starts with where in it: `path:line:column: `. */
export function errorInFile(path: string, error: unknown): unknown {
  if (!(error instanceof SqliteError)) return error;
  const position = error.sql !== null && error.offset !== null ? positionOf(error.sql, error.offset) : undefined;
  const where = position ? `${path}:${position.line}:${position.column}` : path;
  return new SqliteError(`${where}: ${error.message}`, error.code, error);
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'it is not a folder',
  EACCES: 'permission denied',
};

/** Runs a file system call, and words its failure for people. */
export function accessing<Result>(path: string, call: () => Result, verb = 'read'): Result {
  try {
    return call();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new SqliteError(`cannot ${verb} ${path}: ${FILE_FAULTS[code] ?? message}`, 'SQLITE_CANTOPEN', {
      cause: error,
    });
  }
}
