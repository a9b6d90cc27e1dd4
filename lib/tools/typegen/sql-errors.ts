import { type Database, type ResultDescriptor, SqliteError, type Token } from '../../index.js';
import { isAboutRows } from '../project/query-file.js';

export function isSqlError(error: unknown): error is SqliteError {
  return error instanceof SqliteError && error.code !== 'CLOSED';
}

/**
 * Whether a statement such as CREATE or PRAGMA failed only because it is meant for another moment, before its table
 * exists, or because it would act if it were compiled.
 */
export function isForAnotherMoment(error: SqliteError, tokens: readonly Token[]): boolean {
  const isMalformed = /syntax error|incomplete input|unrecognized token/.test(error.message);
  return !isAboutRows(tokens) && !isMalformed && error.code !== 'SQLITE_MISUSE';
}

/** The same error, about the text that its SQL was taken from. With no place of its own, it is at `start`. */
export function movedTo(
  text: string,
  error: SqliteError,
  start: number,
  toText: (offset: number) => number,
): SqliteError {
  return new SqliteError(error.message, error.code, {
    sql: text,
    offset: error.offset === null ? start : toText(error.offset),
  });
}

/** For a rewritten statement, which need not compile. */
export function describeIfValid(db: Database, sql: string): ResultDescriptor | undefined {
  try {
    return db.describe(sql);
  } catch (error) {
    if (isSqlError(error)) return undefined;
    throw error;
  }
}
