// Drivers bind the number 2 as the real 2.0. A column's affinity hides that, but `tag ->> 2.0` is NULL.
import type { Database, Parameter, Token } from '../../../index.js';
import { asciiUpperCase, isKeyword } from '../../../sql/sql-words.js';
import type { Placeholder } from '../../project/query-file-parameters.js';

/** For a driver that takes no bigint. The `+` takes away the CAST's affinity, which a bound value does not have. */
export const CAST_TO_INTEGER = '+CAST(? AS INTEGER)';

/** Whether a whole number is bound as an integer. Where a real suits too, as in `total / :n`, that would change results. */
export function takesOnlyIntegers({ types }: Parameter): boolean {
  return types.includes('integer') && !types.includes('real');
}

/** In `doc MATCH :q AND rowid = :id`, FTS5 ignores the second term unless `:id` is an integer, and finds every match. */
export function isSearchedRowid(
  db: Database,
  parameter: Parameter,
  tokens: readonly Token[],
  placeholders: readonly Placeholder[],
): boolean {
  const { origin, index } = parameter;
  if (!origin || !takesOnlyIntegers(parameter) || asciiUpperCase(origin.column) !== 'ROWID') return false;
  const isEquals = (token?: Token) => /^(==?|IS|IN)$/i.test(token?.text ?? '');
  const isCompared = ({ start, end }: Placeholder) =>
    isEquals(
      tokens.findLast((token) => token.end <= start && !/^[(,]$/.test(token.text) && token.kind !== 'parameter'),
    ) || isEquals(tokens.find((token) => token.start >= end));
  // `doc = :q` and `doc(:q)` are searches too.
  const searches = (token: Token, position: number) =>
    isKeyword(token, 'MATCH', 'LIKE', 'GLOB') ||
    (asciiUpperCase(token.value) === asciiUpperCase(origin.table) && /^[=(]/.test(tokens[position + 1]?.text ?? ''));
  return (
    placeholders.some((each) => each.index === index && isCompared(each)) &&
    tokens.some(searches) &&
    db.table(origin.table, { database: origin.database }).kind === 'virtual'
  );
}
