import type { NativeError } from '../../binding/native.js';
import { SqliteError } from '../base/sqlite-error.js';
import type { Table } from '../types/schema.js';
import { findCulprit, tokensOfFirst } from './culprit.js';
import { suggestName } from './nearest-name.js';
import { withRemedy } from './remedies.js';

/** What a connection can be asked, once a call has failed, to explain the failure. */
export interface Witness {
  compile(sql: string): void;
  tables(): readonly Table[];
}

export function isNativeError(error: unknown): error is NativeError {
  return typeof error === 'object' && error !== null && 'sqliteCode' in error;
}

/** Anything that the addon did not throw is returned as it is. */
export function toPublicError(error: unknown, sql: string | null = null, witness?: Witness): unknown {
  if (!isNativeError(error)) return error;
  const { message, sqliteCode: code, statementOffset = 0 } = error;
  const statement = sql?.slice(statementOffset) ?? '';
  const suggestion = suggestName(
    message,
    () => tokensOfFirst(statement),
    () => tablesOf(witness),
  );
  const offset = sql === null ? null : (error.offset ?? findOffset(error, sql, witness));
  return new SqliteError(suggestion ? `${message} (${suggestion})` : withRemedy(message, code), code, { sql, offset });
}

/** Puts what was being done before the message. */
export function inContext(context: string, thrown: unknown): unknown {
  const error = toPublicError(thrown);
  return error instanceof SqliteError ? new SqliteError(`${context}: ${error.message}`, error.code, error) : error;
}

function findOffset({ message, statementOffset }: NativeError, sql: string, witness?: Witness): number | null {
  if (message === 'incomplete input') return sql.trimEnd().length;
  const messageOfCompiling = (trial: string) => {
    try {
      witness?.compile(trial);
      return undefined;
    } catch (error) {
      return (error as Error).message;
    }
  };
  const start = statementOffset ?? 0;
  const culprit = findCulprit(message, sql.slice(start), messageOfCompiling);
  return culprit === undefined ? (statementOffset ?? null) : start + culprit;
}

/** A failure here must not hide the one that is being explained. */
function tablesOf(witness?: Witness): readonly Table[] {
  try {
    return witness?.tables() ?? [];
  } catch {
    return [];
  }
}
