import type { Token } from '../../../index.js';
import { isKeyword } from '../../../sql/sql-words.js';
import { outsideBrackets } from '../queries/stars.js';

const TRUTH = /^(TRUE|FALSE|CAST \( .* AS BOOL(EAN)? \)|(coalesce|ifnull) \( .* , (TRUE|FALSE) \))$/is;

/**
 * The aliases of the result columns that the SQL itself writes as truth values, though SQLite sees any number:
 * `TRUE`, `CAST(n AS BOOLEAN)` and `coalesce(done, FALSE)`.
 */
export function truthAliases(tokens: readonly Token[]): string[] {
  const outer = outsideBrackets(tokens);
  // Another arm may give other numbers.
  if (outer.some((token) => isKeyword(token, 'UNION'))) return [];
  const opening = outer.findLastIndex((token) => isKeyword(token, 'SELECT', 'RETURNING'));
  const list = outer.slice(opening + (isKeyword(outer[opening + 1], 'DISTINCT', 'ALL') ? 2 : 1));
  const end = list.findIndex((token, at) => isKeyword(token, 'FROM', 'WHERE') && !isKeyword(list[at - 1], 'DISTINCT'));
  const items: Token[][] = [[]];
  for (const token of end < 0 ? list : list.slice(0, end)) {
    if (token.text === ',') items.push([]);
    else if (token.text !== ';' && !isKeyword(token, 'AS')) items.at(-1)?.push(token);
  }
  return items.flatMap((item) => {
    // A word or a call, and then the alias.
    if (item.length !== 2 && item.length !== 4) return [];
    const [first, last, alias] = [item[0], item.at(-2), item.at(-1)] as [Token, Token, Token];
    const expression = tokens.filter(({ start }) => start >= first.start && start < last.end);
    return TRUTH.test(expression.map(({ text }) => text).join(' ')) ? [alias.value] : [];
  });
}
