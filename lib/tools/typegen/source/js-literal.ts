import type { JsToken } from './tokenize-js.js';

const ESCAPE = /\\(?:u\{([\da-f]+)\}|u([\da-f]{4})|x([\da-f]{2})|(.))/gis;
const ESCAPED: Record<string, string> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  0: '\0',
  // A backslash at the end of a line joins it to the next.
  '\n': '',
  '\u2028': '',
  '\u2029': '',
};

function unescaped([, braced, unit, byte, character = '']: readonly (string | undefined)[]): string {
  const hex = braced ?? unit ?? byte;
  return hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : (ESCAPED[character] ?? character);
}

export function literalValue({ text }: JsToken): string {
  return text.slice(1, -1).replace(ESCAPE, (...match: string[]) => unescaped(match));
}

/** Where in the source file the character at `offset` of the literal's value is written. */
export function offsetInSource({ text, start }: JsToken, offset: number): number {
  let written = offset;
  for (const match of text.slice(1, -1).matchAll(ESCAPE)) {
    const { length } = unescaped(match);
    if (match.index + length > written) break;
    written += match[0].length - length;
  }
  return start + 1 + written;
}
