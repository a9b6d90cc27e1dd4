// What a function returns: its header's command, or else the one that suits its statement.
import { SqliteError } from '../../../index.js';
import type { Header } from '../../project/query-file.js';
import type { Driver } from '../drivers/driver.js';
import type { DescribedQuery } from './describe-query.js';

export type Command = NonNullable<Header['command']>;

/** Throws if the statement or the driver cannot give what the command asks for. */
export function commandOf(query: DescribedQuery, driver: Driver): Command {
  const { file, header, cardinality } = query;
  const command = header?.command ?? (cardinality === 'none' ? 'exec' : cardinality === 'many' ? 'many' : 'one');
  const problem = problemWith(command, query, driver);
  if (problem) throw new SqliteError(problem, 'BAD_ANNOTATION', { sql: file, offset: header?.start });
  return command;
}

export function hasReturning({ columns, readOnly }: DescribedQuery): boolean {
  return columns.length > 0 && !readOnly;
}

function problemWith(command: Command, query: DescribedQuery, { isAsync, write }: Driver): string | undefined {
  if (command === 'execlastid' && !write.lastRowid(hasReturning(query)))
    return 'this driver gives no last rowid for a statement with RETURNING: use :one';
  if (!command.startsWith('exec') && query.columns.length === 0)
    return `:${command} needs rows, and this statement returns none: add RETURNING, or use :exec`;
  if (command === 'iter' && isAsync) return 'this driver fetches all the rows at once, so it has no :iter: use :many';
  if (command === 'iter' && !query.readOnly)
    return 'a write under :iter would not run until its rows were read: use :many';
  return undefined;
}
