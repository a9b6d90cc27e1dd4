import { type Schema, type Token, tokenize } from '../index.js';
import { asciiUpperCase, isKeyword } from '../sql-words.js';

const SYNONYMS = new Map([
  ['==', '='],
  ['!=', '<>'],
]);

/** Reduces SQL from one schema to a form in which case, quoting, comments and white space make no difference. */
export class Spelling {
  readonly #names: Set<string>;

  constructor({ tables }: Schema) {
    const names = tables.flatMap((table) => [table.name, ...table.columns.map(({ column }) => column)]);
    this.#names = new Set([...names, 'rowid', 'oid', '_rowid_'].map(asciiUpperCase));
  }

  of(sql: string): string[] {
    return this.ofTokens(withoutOuterParentheses(tokenize(sql)));
  }

  ofTokens(tokens: readonly Token[]): string[] {
    const ownNames = new Set(
      tokens.filter((_, index) => mustBeName(tokens, index)).map(({ value }) => asciiUpperCase(value)),
    );
    return tokens.map(({ kind, text, value }) => {
      const upper = asciiUpperCase(value);
      // SQLite reads "text" as a string, whose case matters, where it names nothing.
      const isString = kind === 'string' || (text.startsWith('"') && !this.#names.has(upper) && !ownNames.has(upper));
      if (isString) return `'${value}`;
      // Bare, these are values; quoted, they are columns.
      if (kind === 'keyword' && /^(NULL|CURRENT_\w+)$/.test(upper)) return upper;
      return kind === 'name' || kind === 'keyword' ? `"${upper}` : (SYNONYMS.get(upper) ?? upper);
    });
  }
}

function mustBeName(tokens: readonly Token[], index: number): boolean {
  const [previous, token, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  if (token?.kind !== 'name' && token?.kind !== 'keyword') return false;
  if (!token.text.startsWith('"') || previous?.text === '.' || next?.text === '.' || next?.text === '(') return true;
  // Straight after a value it is an alias. After these keywords, no string can stand.
  if (previous && (previous.text === ')' || !['keyword', 'operator'].includes(previous.kind))) return true;
  const isFrom = isKeyword(previous, 'FROM') && !isKeyword(tokens[index - 2], 'DISTINCT');
  return isFrom || isKeyword(previous, 'AS', 'COLLATE', 'JOIN', 'INTO', 'UPDATE', 'OVER', 'WINDOW', 'WITH');
}

/** The index of the parenthesis that closes the one at `open`. */
export function closingOf(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const text = tokens[index]?.text;
    depth += text === '(' ? 1 : text === ')' ? -1 : 0;
    if (depth === 0) return index;
  }
  return tokens.length;
}

function withoutOuterParentheses(tokens: readonly Token[]): readonly Token[] {
  let inner = tokens;
  while (inner[0]?.text === '(' && closingOf(inner, 0) === inner.length - 1) inner = inner.slice(1, -1);
  return inner;
}
