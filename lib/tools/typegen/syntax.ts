// TypeScript source, written so that users' text cannot become code.
import { INVISIBLE, unicodeEscape } from '../wording/invisible-text.js';

export interface Property {
  name: string;
  type: string;
  optional?: boolean;
  comment?: string;
}

/** `@` is escaped because tags such as `@ts-ignore` and `@internal` act on the compiler. */
export function docComment(text: string): string {
  return `/** ${text.replace(INVISIBLE, unicodeEscape).replaceAll('*/', '*\\/').replaceAll('@', '\\@')} */`;
}

function keyOf(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name).replace(INVISIBLE, unicodeEscape);
}

export function objectType(properties: readonly Property[]): string {
  const lines = properties.flatMap(({ name, type, optional, comment }) => [
    ...(comment ? [`  ${docComment(comment)}`] : []),
    `  ${keyOf(name)}${optional ? '?' : ''}: ${type};`,
  ]);
  return ['{', ...lines, '}'].join('\n');
}

/** Hands out PascalCase stems for type names. A stem that is taken gets a number. */
export class TypeNames {
  readonly #taken = new Set<string>();

  claim(text: string): string {
    // Below U+10000, so that the name is an identifier for every target of the compiler.
    const words = text.normalize().match(/(?:(?![\u{10000}-\u{10ffff}])(?=\p{ID_Continue})[\p{L}\p{M}\p{Nd}])+/gu) ?? [
      'unnamed',
    ];
    const stem = words
      .map((word) => word.replace(/^[a-z]/, (first) => first.toUpperCase()))
      .join('')
      .replace(/^\P{ID_Start}/u, '_$&');
    let name = stem;
    for (let number = 2; this.#taken.has(name); number++) name = `${stem}_${number}`;
    this.#taken.add(name);
    return name;
  }
}
