import type { Token } from './tokens.js';

/** SQLite ignores the case of ASCII letters only. */
export function asciiUpperCase(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

export function isKeyword(token: Token | undefined, ...words: string[]): boolean {
  return token?.kind === 'keyword' && words.includes(token.text.toUpperCase());
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

// Not a literal, for which V8 would load Unicode's tables as soon as the package is required.
const PLAIN_NAME = '^[\\p{L}_][\\p{L}\\p{N}_$]*$';

/** For people: quoted only where it would be unclear where the name ends. */
export function displayName(name: string): string {
  return new RegExp(PLAIN_NAME, 'u').test(name) ? name : quoteName(name);
}

export function displayNames(names: readonly string[]): string {
  return `(${names.map(displayName).join(', ')})`;
}

/** The value of a number token, perhaps with a sign before it. */
export function numberOf(literal: string): number {
  const isNegative = literal.startsWith('-');
  const magnitude = Number(literal.slice(isNegative || literal.startsWith('+') ? 1 : 0).replaceAll('_', ''));
  return isNegative ? 0 - magnitude : magnitude;
}
