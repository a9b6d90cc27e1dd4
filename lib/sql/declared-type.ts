import { checkText } from '../base/arguments.js';
import { BoundedCache } from '../base/bounded-cache.js';
import type { Affinity, DeclaredType } from '../types/results.js';
import { asciiUpperCase, numberOf } from './sql-words.js';
import { tokenize } from './tokens.js';

const parsed = new BoundedCache<DeclaredType>(1 << 19, (text) => 128 + text.length);

/** Splits a column's type as it is written, and gives the affinity that SQLite derives from it. */
export function parseDeclaredType(text: string): DeclaredType {
  return parsed.get(text) ?? parsed.set(checkText(text, 'the declared type'), parse(text));
}

function parse(text: string): DeclaredType {
  // SQLite stores the type [varchar](50) without its first and last character.
  const tokens = tokenize(text.replace(/^([^[]*)\]\s*(\([^)]*)$/, '$1$2)'));
  const open = tokens.findIndex((token) => token.text === '(');
  const words = open < 0 ? tokens : tokens.slice(0, open);
  const name = words.map(({ value, start }, index) => (start > (words[index - 1]?.end ?? start) ? ` ${value}` : value));
  const inside = tokens.slice(words.length).map((token) => token.text);
  const [, size, scale] = /^\(([^,()]+)(?:,([^,()]+))?\)/.exec(inside.join('')) ?? [];
  return Object.freeze({
    text,
    name: asciiUpperCase(name.join('')),
    size: finiteNumber(size),
    scale: finiteNumber(scale),
    affinity: affinityOf(asciiUpperCase(text)),
  });
}

function finiteNumber(literal: string | undefined): number | null {
  const number = literal === undefined ? Number.NaN : numberOf(literal);
  return Number.isFinite(number) ? number : null;
}

/** https://sqlite.org/datatype3.html#determination_of_column_affinity */
function affinityOf(type: string): Affinity {
  if (type.includes('INT')) return 'integer';
  if (/CHAR|CLOB|TEXT/.test(type)) return 'text';
  if (type.includes('BLOB') || type === '') return 'blob';
  return /REAL|FLOA|DOUB/.test(type) ? 'real' : 'numeric';
}
