/** Control characters, line separators, and the marks that reorder text. */
export const INVISIBLE = /[\p{Cc}\u2028\u2029\p{Bidi_Control}]/gu;

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
