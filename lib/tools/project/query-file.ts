// A file of queries: one statement, or several under sqlc's headers, such as `-- name: GetPet :one`.
import { SqliteError, type Token, tokenize } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';
import { blank } from './comments.js';
import { isInsideTrigger } from './script-statements.js';

/** https://docs.sqlc.dev/en/latest/reference/query-annotations.html, and `iter`, which is ours. */
const COMMANDS = ['one', 'many', 'iter', 'exec', 'execresult', 'execrows', 'execlastid'] as const;

export interface Header {
  name: string;
  command: (typeof COMMANDS)[number] | null;
  /** The comments between the header and its statement. */
  comment: string;
  start: number;
}

export interface FileQuery {
  header: Header | null;
  /** Never empty, and without the closing semicolon. Their positions are in the whole file. */
  tokens: Token[];
}

export interface QueryFile {
  queries: FileQuery[];
  /** Headers with no statement under them, as when a query has been commented out. */
  unused: Header[];
}

const COMMENT = /--([^\n]*)|\/\*(.*?)(?:\*\/|$)/gs;
const HEADER = /^name:\s*([^\s:]+)(?:\s*:(\w+))?;?$/;
const MAY_HAVE_HEADER = /(?:--|\/\*)\s*name:\s*[^\s:]+\s*:/;
const BROKEN_HEADER = new RegExp(`^name\\s*:.*:\\s*(?:${COMMANDS.join('|')})\\b`, 'i');

export function parseQueryFile(text: string): QueryFile {
  const { queries, unused } = splitStatements(text);
  return { queries: checkNamed(queries, text), unused };
}

/** sqlc lets one file hold both tables and queries. This blanks the queries, and moves nothing. */
export function withoutNamedQueries(text: string): string {
  if (!MAY_HAVE_HEADER.test(text)) return text;
  let statements: FileQuery[];
  try {
    statements = splitStatements(text).queries;
  } catch (error) {
    // What only looks like a header does not spoil a schema.
    if (error instanceof SqliteError) return text;
    throw error;
  }
  let result = '';
  for (const { header, tokens } of statements) {
    if (!header?.command || !isAboutRows(tokens)) continue;
    const [{ start }, { end }] = [tokens[0], tokens.at(-1)] as [Token, Token];
    result += text.slice(result.length, start) + blank(text.slice(start, end));
  }
  return result + text.slice(result.length);
}

function splitStatements(text: string): QueryFile {
  const tokens = tokenize(text);
  const queries: FileQuery[] = [];
  const unused: Header[] = [];
  let open: FileQuery | undefined;
  let waiting: Header | null = null;
  for (let index = 0; index <= tokens.length; index++) {
    const token = tokens[index];
    for (const { body, start } of commentsIn(text, tokens[index - 1]?.end ?? 0, token?.start ?? text.length)) {
      const header = headerOf(body, text, start);
      // With no command, `-- name: x` inside a statement is only a remark on a column.
      if (header && (header.command || !open)) {
        if (waiting?.command) unused.push(waiting);
        [waiting, open] = [header, undefined];
      } else if (waiting) {
        waiting.comment = `${waiting.comment} ${body}`.replace(/\s+/g, ' ').trim();
      }
    }
    if (!token) break;
    if (token.text === ';' && !(open && isInsideTrigger(open.tokens))) {
      open = undefined;
    } else if (open) {
      open.tokens.push(token);
    } else {
      open = { header: waiting, tokens: [token] };
      queries.push(open);
      waiting = null;
    }
  }
  if (waiting?.command) unused.push(waiting);
  return { queries, unused };
}

/** Whether the statement reads or writes rows, unlike CREATE, PRAGMA or BEGIN. */
export function isAboutRows([first]: readonly Token[]): boolean {
  return isKeyword(first, 'SELECT', 'VALUES', 'WITH', 'INSERT', 'REPLACE', 'UPDATE', 'DELETE');
}

/** Between two tokens there is nothing but white space and comments. */
function commentsIn(text: string, start: number, end: number): { body: string; start: number }[] {
  if (end - start < 2) return [];
  return Array.from(text.slice(start, end).matchAll(COMMENT), ({ 1: line, 2: block = '', index }) => ({
    body: (line ?? block).trim(),
    start: start + index,
  }));
}

function headerOf(comment: string, sql: string, start: number): Header | undefined {
  const fail = (message: string) => new SqliteError(message, 'BAD_ANNOTATION', { sql, offset: start });
  const [, name, word] = HEADER.exec(comment) ?? [];
  if (name === undefined) {
    if (BROKEN_HEADER.test(comment)) throw fail('write this header as `-- name: GetPet :one`, with nothing else in it');
    return undefined;
  }
  const command = COMMANDS.find((known) => known === word) ?? null;
  if (word && !command) throw fail(`:${word} is not supported: use one of :${COMMANDS.join(', :')}`);
  return { name, command, comment: '', start };
}

/**
 * sqlc lets a file define tables above its queries, and between them. A CREATE that follows a named CREATE or DROP is
 * kept, to be refused, since it was probably meant to run with it.
 */
function withoutDefinitions(statements: readonly FileQuery[]): FileQuery[] {
  const kept: FileQuery[] = [];
  for (const statement of statements) {
    const { header, tokens } = statement;
    const previous = kept.at(-1);
    const isDefinition = previous
      ? isKeyword(tokens[0], 'CREATE') && isAboutRows(previous.tokens)
      : !isAboutRows(tokens);
    if (header || !isDefinition) kept.push(statement);
  }
  return kept;
}

function checkNamed(statements: FileQuery[], sql: string): FileQuery[] {
  const [first] = statements;
  // A lone statement is named for its file, whatever a remark above it says.
  if (first && statements.length === 1) return [first.header?.command ? first : { ...first, header: null }];
  const queries = statements.some(({ header }) => header) ? withoutDefinitions(statements) : statements;
  const unnamed = queries.find(({ header }, index) => !header && (index > 0 || queries[1]?.header));
  if (!unnamed) return queries;
  const problem =
    unnamed === queries[0] ? 'this statement has no name' : 'expected one statement, but a second one follows';
  throw new SqliteError(`${problem}: put a header such as \`-- name: GetPet :one\` above each`, 'SQLITE_MISUSE', {
    sql,
    offset: unnamed.tokens[0]?.start,
  });
}
