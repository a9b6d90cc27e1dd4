import type { NativeError } from '../../binding/native.js';
import { SqliteError } from '../base/sqlite-error.js';
import { findCulprit, tokensOfFirst } from './culprit.js';
import { type KnownTable, suggestName, withoutFalseHint } from './nearest-name.js';
import { withRemedy } from './remedies.js';

/** What a connection can be asked, once a call has failed, to explain the failure. */
export interface Witness {
  compile(sql: string): void;
  tables(): readonly KnownTable[];
}

/** Each question can take as long as a compile may, so no more are asked once this much CPU time has gone. */
const MOST_MICROSECONDS = 200_000;

export function isNativeError(error: unknown): error is NativeError {
  return typeof error === 'object' && error !== null && 'sqliteCode' in error;
}

/** Anything that the addon did not throw is returned as it is. */
export function toPublicError(error: unknown, sql: string | null = null, witness?: Witness): unknown {
  if (!isNativeError(error)) return error;
  const { message, sqliteCode: code, statementOffset = 0 } = error;
  const statement = sql?.slice(statementOffset) ?? '';
  const brief = witness && briefly(witness);
  const offset = sql === null ? null : (error.offset ?? findOffset(error, sql, brief));
  const tokens = () => tokensOfFirst(statement);
  const tables = () => brief?.tables() ?? [];
  const text = withoutFalseHint(message, tokens, tables);
  const suggestion = suggestName(message, tokens, tables);
  return new SqliteError(suggestion ? `${text} (${suggestion})` : withRemedy(text, code), code, { sql, offset });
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

/** Once the time is up, it compiles nothing and lists no columns. */
function briefly(witness: Witness): Witness {
  let start: NodeJS.CpuUsage | undefined;
  const hasTime = () => {
    start ??= process.cpuUsage();
    const { user, system } = process.cpuUsage(start);
    return user + system < MOST_MICROSECONDS;
  };
  return {
    compile(sql) {
      if (hasTime()) witness.compile(sql);
    },
    tables: () =>
      orNone(witness.tables).map(({ name, columns }) => ({ name, columns: () => (hasTime() ? orNone(columns) : []) })),
  };
}

/** A failure here must not hide the one that is being explained. */
function orNone<Element>(ask: () => readonly Element[]): readonly Element[] {
  try {
    return ask();
  } catch {
    return [];
  }
}
