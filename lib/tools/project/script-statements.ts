import { type Token, tokenize } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';

export type Tokens = readonly [Token, ...Token[]];

/** Each statement's tokens, without its semicolon. What SQLite cannot be handed, such as a NUL, is an illegal token. */
export function statementsOf(script: string): Tokens[] {
  const statements: [Token, ...Token[]][] = [];
  let open: Token[] | undefined;
  for (const token of tokenize(script.toWellFormed().replaceAll('\0', '\x01'))) {
    if (token.text === ';' && !(open && isInsideTrigger(open))) open = undefined;
    else if (open) open.push(token);
    else open = statements[statements.push([token]) - 1];
  }
  return statements;
}

export function textOf(tokens: readonly Token[], script: string): string {
  return script.slice(tokens[0]?.start, tokens.at(-1)?.end);
}

/** The rule of sqlite3_complete(): a trigger ends only at `; END`. */
export function isInsideTrigger(tokens: readonly Token[]): boolean {
  const kind = tokens[isKeyword(tokens[1], 'TEMP', 'TEMPORARY') ? 2 : 1];
  const isTrigger = isKeyword(tokens[0], 'CREATE') && isKeyword(kind, 'TRIGGER');
  return isTrigger && !(isKeyword(tokens.at(-1), 'END') && tokens.at(-2)?.text === ';');
}

/** The items of the list whose `(` is at `open`. */
export function listAt(tokens: readonly Token[], open: number): Token[][] {
  const items: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens.slice(open + 1)) {
    depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
    if (depth < 0) break;
    if (depth === 0 && token.text === ',') items.push([]);
    else items.at(-1)?.push(token);
  }
  return items;
}
