// The parameters of a query in a file: SQLite's own, and sqlc's macros for them.
import { SqliteError, type Token } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';

/** https://docs.sqlc.dev/en/latest/reference/macros.html */
const MACROS = ['arg', 'narg', 'slice'] as const;

/** One place where a parameter is written. That of a list includes its brackets, if it has any. */
export interface Placeholder {
  start: number;
  end: number;
  /** With its prefix; null for a bare `?`. A macro's name has the prefix `:`, unless the query also writes it with another. */
  name: string | null;
  /** From 1. Places that take the same value have the same index. */
  index: number;
  macro: (typeof MACROS)[number] | null;
}

export interface Embed {
  start: number;
  end: number;
  /** The table's name or alias in the FROM clause. */
  table: string;
  /** Its key in a row. */
  key: string;
}

type Place = Omit<Placeholder, 'index'>;

/**
 * `sql` is the text that the tokens' positions refer to. With `atIsMacro`, `@id` is short for `sqlc.arg(id)`, as it is
 * to sqlc. `isRenumbered` says that SQLite cannot be left to number the parameters.
 */
export function findPlaceholders(
  tokens: readonly Token[],
  sql: string,
  atIsMacro: boolean,
): { placeholders: Placeholder[]; isRenumbered: boolean } {
  const places = tokens.flatMap((token, position): Place[] => {
    const { kind, text, start, end } = token;
    if (kind === 'parameter') return [{ start, end, name: text === '?' ? null : text, macro: null }];
    const word = macroAt(tokens, position);
    return word && word !== 'embed' ? [readMacro(tokens, position, sql)] : [];
  });
  const hasName = (pattern: RegExp) => places.some(({ name }) => pattern.test(name ?? ''));
  const isRenumbered = places.some(({ macro }) => macro) || (atIsMacro && hasName(/^@/) && hasName(/^\?\d/));
  const placeholders = numbered(places, isRenumbered);
  const lists = new Set(placeholders.filter(({ macro }) => macro === 'slice').map(({ index }) => index));
  const clash = placeholders.find(({ macro, index }) => macro !== 'slice' && lists.has(index));
  if (clash)
    throw badMacro(`${clash.name?.slice(1)} is a list elsewhere in this query, but one value here`, sql, clash);
  return { placeholders, isRenumbered };
}

function badMacro(message: string, sql: string, { start }: { start: number }): SqliteError {
  return new SqliteError(message, 'BAD_ANNOTATION', { sql, offset: start });
}

/** The `arg` of `sqlc.arg(`. */
function macroAt(tokens: readonly Token[], position: number): string | undefined {
  const isMacro =
    tokens[position + 1]?.text === '.' &&
    tokens[position + 3]?.text === '(' &&
    /^sqlc$/i.test(tokens[position]?.text ?? '');
  return isMacro ? tokens[position + 2]?.text.toLowerCase() : undefined;
}

/** The name may be in any number of brackets. `last` is the position of the one that ends the macro. */
function argumentOf(tokens: readonly Token[], position: number, sql: string): { name: string; last: number } {
  let at = position + 3;
  while (tokens[at]?.text === '(') at++;
  const [argument, depth] = [tokens[at], at - position - 3];
  const closes = tokens.slice(at + 1, at + 1 + depth).filter(({ text }) => text === ')');
  if (argument?.value && ['name', 'keyword', 'string'].includes(argument.kind) && closes.length === depth)
    return { name: argument.value, last: at + depth };
  const word = macroAt(tokens, position);
  const example = `sqlc.${word}(${word === 'embed' ? 'pet' : 'id'})`;
  throw badMacro(`sqlc.${word} takes one name, as in ${example}`, sql, tokens[position] as Token);
}

/** Each `sqlc.embed(table)`, which stands for a table's columns as one nested row. */
export function findEmbeds(tokens: readonly Token[], sql: string): Embed[] {
  return tokens.flatMap(({ start }, position) => {
    if (macroAt(tokens, position) !== 'embed') return [];
    const { name, last } = argumentOf(tokens, position, sql);
    const alias = isKeyword(tokens[last + 1], 'AS') ? tokens[last + 2] : undefined;
    return [{ start, end: (alias ?? (tokens[last] as Token)).end, table: name, key: alias?.value ?? name }];
  });
}

function readMacro(tokens: readonly Token[], position: number, sql: string): Place {
  const first = tokens[position] as Token;
  const macro = MACROS.find((known) => known === macroAt(tokens, position));
  if (!macro) {
    const known = [...MACROS, 'embed'].join(', sqlc.');
    throw badMacro(`sqlc.${tokens[position + 2]?.text} is not supported, only sqlc.${known}`, sql, first);
  }
  const { name, last } = argumentOf(tokens, position, sql);
  const next = tokens[last + 1];
  const place = { start: first.start, end: (tokens[last] as Token).end, name: `:${name}`, macro };
  const before = tokens[position - 1];
  if (macro !== 'slice' || isKeyword(before, 'IN')) return place;
  if (isKeyword(tokens[position - 2], 'IN') && before?.text === '(' && next?.text === ')')
    return { ...place, start: before.start, end: next.end };
  throw badMacro('sqlc.slice must be the whole of a list, as in IN (sqlc.slice(ids))', sql, first);
}

/** As SQLite numbers them, except that `asSqlc`, a name never takes the number of a later `?2`. */
function numbered(places: readonly Place[], asSqlc: boolean): Placeholder[] {
  const numberOf = (name: string | null) => (name?.startsWith('?') ? Number(name.slice(1)) : undefined);
  const reserved = new Set(asSqlc ? places.map(({ name }) => numberOf(name)) : []);
  const written = places.flatMap(({ name, macro }) => (name && !macro && !name.startsWith('?') ? [name] : []));
  const indexes = new Map<string | null, number>();
  let highest = 0;
  const nextIndex = () => {
    do highest++;
    while (reserved.has(highest));
    return highest;
  };
  return places.map((place) => {
    const name = (place.macro && written.find((other) => other.slice(1) === place.name?.slice(1))) || place.name;
    const index = numberOf(name) ?? indexes.get(name) ?? nextIndex();
    highest = Math.max(highest, index);
    if (name !== null) indexes.set(name, index);
    return { ...place, name, index };
  });
}
