import { asciiUpperCase, displayName, isKeyword } from '../sql/sql-words.js';
import type { Token } from '../sql/tokens.js';
import type { Table } from '../types/schema.js';

const NO_TABLE = /^no such (?:table|view): (.+)$/s;
const NO_COLUMN =
  /^(?:no such column: "(.+)"(?: - should this be .*)?|no such column: (.+)|table .+ has no column named (.+))$/s;
const LONGEST_NAME = 200;

export interface KnownTable {
  name: string;
  /** Compiles a view. */
  columns(): Table['columns'];
}

/** "did you mean …?" for a message about a missing table or column, if the schema has a name that is close. */
export function suggestName(
  message: string,
  statement: () => readonly Token[],
  tables: () => readonly KnownTable[],
): string | undefined {
  const table = NO_TABLE.exec(message)?.[1];
  const missing = table ?? NO_COLUMN.exec(message)?.slice(1).find(Boolean);
  if (missing === undefined) return undefined;
  const path = missing.split('.');
  const tokens = statement();
  const known = table === undefined ? columnsInReach(path, tokens, tables()) : tables().map(({ name }) => name);
  const nearest = nearestTo(path.at(-1) as string, [...known, ...namesDefinedIn(tokens, table !== undefined)]);
  return nearest === undefined ? undefined : `did you mean ${displayName(nearest)}?`;
}

const STRING_HINT = /(?<=no such column: "(.+)") - should this be a string literal in single-quotes\?$/s;

/**
 * SQLite asks whether any unknown "name" should be a string. In `INSERT INTO new_a (y) SELECT "y" FROM a`, that would
 * fill the column with its own name, so the question is left out where the statement's tables have such a column.
 */
export function withoutFalseHint(
  message: string,
  statement: () => readonly Token[],
  tables: () => readonly KnownTable[],
): string {
  const word = STRING_HINT.exec(message)?.[1];
  if (word === undefined) return message;
  const tokens = statement();
  const nearby = [...columnsInReach([word], tokens, tables()), ...namesDefinedIn(tokens, false)];
  const isColumn = nearby.some((name) => asciiUpperCase(name) === asciiUpperCase(word));
  return isColumn ? message.replace(STRING_HINT, '') : message;
}

/** Those of the table that qualifies the name, or else of every table that the statement names. */
function columnsInReach(path: readonly string[], tokens: readonly Token[], tables: readonly KnownTable[]): string[] {
  const words = tokens.filter((token) => !isKeyword(token, 'AS')).map(({ value }) => asciiUpperCase(value));
  const named = (names: readonly string[]) => {
    const wanted = new Set(names);
    return tables.filter(({ name }) => wanted.has(asciiUpperCase(name)));
  };
  const qualifier = asciiUpperCase(path.at(-2) ?? '');
  const qualified = named([qualifier, ...words.filter((_, index) => words[index + 1] === qualifier)]);
  return (qualified.length > 0 ? qualified : named(words)).flatMap(({ columns }) =>
    columns().map(({ column }) => column),
  );
}

/** `name AS (` starts a common table expression, and `AS name` ends a result column. */
function namesDefinedIn(tokens: readonly Token[], ofTables: boolean): string[] {
  const defines = (index: number) =>
    ofTables
      ? isKeyword(tokens[index + 1], 'AS') && tokens[index + 2]?.text === '('
      : isKeyword(tokens[index - 1], 'AS');
  return tokens.filter(({ kind }, index) => kind === 'name' && defines(index)).map(({ value }) => value);
}

/** Within one edit for each three letters. Case and underscores are free, so `authorId` finds `author_id`. */
function nearestTo(name: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string) => text.toLowerCase().replaceAll('_', '');
  const wanted = plain(name);
  if (wanted.length > LONGEST_NAME) return undefined;
  let nearest: string | undefined;
  let limit = Math.min(Math.floor(wanted.length / 3), 3);
  for (const candidate of candidates) {
    // The name exists, but not where it was looked for. A neighbour of it would mislead.
    if (asciiUpperCase(candidate) === asciiUpperCase(name)) return undefined;
    const distance = editDistance(wanted, plain(candidate), limit);
    if (distance > limit) continue;
    nearest = candidate;
    limit = distance - 1;
  }
  return nearest;
}

/**
 * Inserting, deleting or replacing a letter, or swapping two neighbours, each counts as one. Infinity if it is over
 * `limit`.
 */
function editDistance(first: string, second: string, limit: number): number {
  if (Math.abs(first.length - second.length) > limit) return Number.POSITIVE_INFINITY;
  if (first === second) return 0;
  let same = 0;
  while (first[same] === second[same]) same++;
  const after = (inFirst: number, inSecond: number) =>
    editDistance(first.slice(same + inFirst), second.slice(same + inSecond), limit - 1);
  const isSwap = first[same] === second[same + 1] && first[same + 1] === second[same];
  return 1 + Math.min(after(1, 1), after(1, 0), after(0, 1), isSwap ? after(2, 2) : Number.POSITIVE_INFINITY);
}
