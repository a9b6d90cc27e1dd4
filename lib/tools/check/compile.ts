// Compiles a statement on the schemas that it may be for.
import { type ResultDescriptor, SqliteError, tokenize } from '../../index.js';
import type { KnownSchema } from '../project/inferred/known-schema.js';
import type { Fault } from './faults.js';
import { NO_TABLE } from './messages.js';
import type { ProjectDriver } from './project-driver.js';
import type { Candidates } from './reach.js';

export interface Attempt {
  schema: KnownSchema;
  /** As the driver reads it. Nothing has moved. */
  sql: string;
  result: ResultDescriptor | SqliteError;
  faults: Fault[];
}

/** These are built without the misfeature that reads an unknown "name" as a string. */
const REFUSE_DOUBLE_QUOTES: ProjectDriver[] = ['better-sqlite3', 'node:sqlite', undefined];
/** Until the application turns them on. */
const IGNORE_FOREIGN_KEYS: ProjectDriver[] = ['bun:sqlite', 'other'];

/** Those on which it compiles come first, then those that have its tables. There is at least one. */
export function compileOnEach(sql: string, { near, far }: Candidates, driver: ProjectDriver): Attempt[] {
  const rankOf = ({ result }: Attempt) => (result instanceof SqliteError ? (NO_TABLE.test(result.message) ? 2 : 1) : 0);
  const attempts = near.map((schema) => compile(sql, schema, driver));
  if (attempts.every((attempt) => rankOf(attempt) === 2))
    for (const schema of far) attempts.push(compile(sql, schema, driver));
  return attempts.sort((left, right) => rankOf(left) - rankOf(right));
}

function compile(given: string, schema: KnownSchema, driver: ProjectDriver): Attempt {
  const faults: Fault[] = [];
  for (let sql = given; ; ) {
    try {
      return { schema, sql, result: schema.db.describe(sql), faults };
    } catch (error) {
      if (!(error instanceof SqliteError)) throw error;
      if (error.message.startsWith('foreign key mismatch') && IGNORE_FOREIGN_KEYS.includes(driver))
        return withoutForeignKeys(schema, error, () => compile(given, schema, driver));
      const mayBeString =
        error.message.includes('should this be a string literal') && !REFUSE_DOUBLE_QUOTES.includes(driver);
      const token = mayBeString
        ? tokenize(sql).find(({ start, text }) => start === error.offset && text.startsWith('"'))
        : undefined;
      if (!token) return { schema, sql, result: error, faults };
      const message = `${token.text} names no column, so it is read as a string. If one is meant, write it in single quotes`;
      faults.push({ severity: 'warning', message, offset: token.start });
      sql = `${sql.slice(0, token.start)}'${token.text.slice(1, -1).replaceAll("'", ' ')}'${sql.slice(token.end)}`;
    }
  }
}

function withoutForeignKeys({ db }: KnownSchema, { message }: SqliteError, retry: () => Attempt): Attempt {
  db.exec('PRAGMA foreign_keys = OFF');
  try {
    const attempt = retry();
    attempt.faults.push({ severity: 'warning', message: `it fails if foreign keys are turned on: ${message}` });
    return attempt;
  } finally {
    db.exec('PRAGMA foreign_keys = ON');
  }
}
