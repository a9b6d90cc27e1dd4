import { addon } from '../../binding/index.js';
import { checkSql } from '../base/arguments.js';

const KINDS = ['keyword', 'name', 'string', 'number', 'blob', 'parameter', 'operator', 'illegal'] as const;

export interface Token {
  /** Many keywords can also serve as names; only the parser knows which they are in a given place. */
  kind: (typeof KINDS)[number];
  /** As written. */
  text: string;
  /** A name or string without its quotes; otherwise `text`. */
  value: string;
  /** String indexes. */
  start: number;
  end: number;
}

/** Splits SQL with SQLite's own tokenizer. White space and comments are left out. */
export function tokenize(sql: string): readonly Token[] {
  const packed = addon.tokenize(checkSql(sql));
  const tokens: Token[] = [];
  for (let index = 0; index < packed.length; index += 3) {
    const kind = KINDS[packed[index] as number] as Token['kind'];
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
