import { addon } from '../../binding/index.js';
import { checkSql } from '../base/arguments.js';

import type { Token } from '../types/token.js';

export type { Token };

/** In the order of the addon's TokenKind. */
export const TOKEN_KINDS: readonly Token['kind'][] = [
  'keyword',
  'name',
  'string',
  'number',
  'blob',
  'parameter',
  'operator',
  'illegal',
];

/**
 * Splits SQL with SQLite's own tokenizer. White space and comments are left out.
 * @example
 * tokenize('SELECT "a b"').map((token) => token.value); // ['SELECT', 'a b']
 * @throws {SqliteError} `SQLITE_MISUSE` for a NUL character or half of a surrogate pair.
 */
export function tokenize(sql: string): readonly Token[] {
  const packed = addon.tokenize(checkSql(sql));
  const tokens: Token[] = [];
  for (let index = 0; index < packed.length; index += 3) {
    const kind = TOKEN_KINDS[packed[index] as number] as Token['kind'];
    const start = packed[index + 1] as number;
    const end = packed[index + 2] as number;
    const text = sql.slice(start, end);
    tokens.push(
      Object.freeze({ kind, text, value: kind === 'name' || kind === 'string' ? unquote(text) : text, start, end }),
    );
  }
  return Object.freeze(tokens);
}

function unquote(text: string): string {
  const quote = text.charAt(0);
  if (quote === '[') return text.slice(1, -1);
  return '"\'`'.includes(quote) ? text.slice(1, -1).replaceAll(quote + quote, quote) : text;
}
