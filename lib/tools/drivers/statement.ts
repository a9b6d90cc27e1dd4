// A statement's tokens, nested by their brackets. That is all the structure that the drivers' rules need.
import type { Token } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';

/** What lies inside a pair of brackets, or the whole statement. */
export interface Group {
  parts: Part[];
}

export type Part = Token | Group;

export interface Call {
  /** In lower case. */
  name: string;
  token: Token;
  args: Part[][];
}

export function isGroup(part: Part | undefined): part is Group {
  return part !== undefined && 'parts' in part;
}

/** Those outside any further brackets. */
export function tokensOf(parts: readonly Part[]): Token[] {
  return parts.filter((part): part is Token => !isGroup(part));
}

export function isWord(part: Part | undefined, ...keywords: string[]): boolean {
  return !isGroup(part) && isKeyword(part, ...keywords);
}

export function isComma(part: Part): boolean {
  return !isGroup(part) && part.text === ',';
}

export function nested(tokens: readonly Token[]): Group {
  const open: Group[] = [{ parts: [] }];
  for (const token of tokens) {
    const { parts } = open.at(-1) as Group;
    if (token.text === '(') {
      const group = { parts: [] };
      parts.push(group);
      open.push(group);
    } else if (token.text !== ')') parts.push(token);
    else if (open.length > 1) open.pop();
  }
  return open[0] as Group;
}

/** The statement and every group in it. There is no recursion, since brackets can nest to any depth. */
export function groupsIn(statement: Group): Group[] {
  const groups = [statement];
  for (const { parts } of groups) for (const part of parts) if (isGroup(part)) groups.push(part);
  return groups;
}

export function split(parts: readonly Part[], isSeparator: (part: Part, index: number) => boolean): Part[][] {
  const pieces: Part[][] = [[]];
  for (const [index, part] of parts.entries()) {
    if (isSeparator(part, index)) pieces.push([]);
    else pieces.at(-1)?.push(part);
  }
  return pieces;
}

/** The keyword that says what the statement does, after any WITH clause. */
export function verbOf({ parts }: Group): Token | undefined {
  const outer = tokensOf(parts);
  if (!isKeyword(outer[0], 'WITH')) return outer[0];
  return outer.find((token) => isKeyword(token, 'SELECT', 'VALUES', 'INSERT', 'REPLACE', 'UPDATE', 'DELETE'));
}

const BEFORE_TABLE = ['INTO', 'TABLE', 'VIEW', 'EXISTS', 'REFERENCES', 'USING', 'AS', 'FROM', 'JOIN', 'PRAGMA'];

/** Each name before a bracket, but for those of tables, as in `INSERT INTO power (…)` and `WITH mod(a) AS (…)`. */
export function callsIn(statement: Group): Call[] {
  const isIndex = statement.parts.slice(1, 3).some((part) => isWord(part, 'INDEX'));
  return groupsIn(statement).flatMap(({ parts }, depth) =>
    parts.flatMap((token, index): Call[] => {
      const group = parts[index + 1];
      if (isGroup(token) || !isGroup(group) || !['name', 'keyword'].includes(token.kind)) return [];
      const [before, after, next] = [parts[index - 1], parts[index + 2], parts[index + 3]];
      const namesTable =
        (isWord(before, ...BEFORE_TABLE) && !isWord(parts[index - 2], 'DISTINCT')) ||
        (!isGroup(before) && before?.text === '.') ||
        (isIndex && depth === 0 && isWord(before, 'ON')) ||
        (isWord(after, 'AS') && (isGroup(next) || isWord(next, 'MATERIALIZED', 'NOT')));
      // The ORDER BY of an aggregate has commas of its own.
      const order = group.parts.findIndex((part) => isWord(part, 'ORDER'));
      const args = group.parts.length > 0 ? split(group.parts.slice(0, order < 0 ? undefined : order), isComma) : [];
      return namesTable ? [] : [{ name: token.value.toLowerCase(), token, args }];
    }),
  );
}
