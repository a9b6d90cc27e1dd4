import { type Table, type Token, tokenize } from '../../index.js';
import { asciiUpperCase, isKeyword } from '../../sql/sql-words.js';

const SYNONYMS = new Map([
  ['==', '='],
  ['!=', '<>'],
]);

/** Reduces SQL to a form in which case, quoting, comments and white space make no difference. */
export class Spelling {
  readonly #names: Set<string>;

  /** `tables` are those that the SQL can refer to. */
  constructor(tables: readonly Table[]) {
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
    return tokens.map(({ kind, text, value }, index) => {
      const upper = asciiUpperCase(value);
      if (kind === 'string' && followsNameKeyword(tokens, index)) return `"${upper}`;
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
  // Straight after a value it is an alias.
  if (previous && (previous.text === ')' || !['keyword', 'operator'].includes(previous.kind))) return true;
  return followsNameKeyword(tokens, index) || isInCteHeading(tokens, index);
}

/** Where even single quotes make a name. */
function followsNameKeyword(tokens: readonly Token[], index: number): boolean {
  const [earlier, previous] = [tokens[index - 2], tokens[index - 1]];
  if (isKeyword(previous, 'FROM')) return !isKeyword(earlier, 'DISTINCT');
  if (isKeyword(previous, 'ON')) return isKeyword(earlier, 'INSERT', 'UPDATE', 'DELETE');
  if (isKeyword(previous, 'BY')) return isKeyword(earlier, 'INDEXED');
  return isKeyword(previous, 'AS', 'COLLATE', 'JOIN', 'INTO', 'UPDATE', 'OVER', 'WINDOW', 'WITH');
}

/** In `name AS (` or `(a, b) AS (`. */
function isInCteHeading(tokens: readonly Token[], index: number): boolean {
  let last = index;
  while (tokens[last + 1]?.text === ',' && tokens[last + 2]?.kind === 'name') last += 2;
  const as = tokens[last + 1]?.text === ')' ? last + 2 : index + 1;
  return (
    isKeyword(tokens[as], 'AS') && (tokens[as + 1]?.text === '(' || isKeyword(tokens[as + 1], 'NOT', 'MATERIALIZED'))
  );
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
