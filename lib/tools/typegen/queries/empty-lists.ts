// sqlc's Go code sends `NOT IN (NULL)` for an empty list, which no row matches. Here, as in SQL, every row does.
import { isKeyword } from '../../../sql/sql-words.js';
import type { DescribedQuery } from './describe-query.js';

const EFFECT = 'NOT IN an empty list is true for every row';

function negatesList({ placeholders, tokens }: DescribedQuery): boolean {
  return placeholders.some(({ macro, start }) => {
    if (macro !== 'slice') return false;
    const position = tokens.findIndex((token) => token.start === start);
    return isKeyword(tokens[position - 2], 'NOT');
  });
}

/** For the function's comment. */
export function emptyListNote(query: DescribedQuery): string | undefined {
  return negatesList(query) ? `(${EFFECT}.)` : undefined;
}

/** For a write, which could lose rows that it kept under sqlc, until its comment shows that the user knows. */
export function emptyListWarning(query: DescribedQuery): string | undefined {
  const { header, readOnly } = query;
  if (!header?.command || readOnly || /\bempty\b/i.test(header.comment) || !negatesList(query)) return undefined;
  const remedy = 'If that is what you want, write a comment with the word "empty" under its header';
  return `in ${header.name}, ${EFFECT}, but for none in sqlc's Go code. ${remedy}`;
}
