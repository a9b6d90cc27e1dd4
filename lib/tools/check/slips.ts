// SQL that runs, but cannot be what was meant.
import type { Token } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';
import type { Fault } from './faults.js';

export function slipsIn(tokens: readonly Token[]): Fault[] {
  const slips: Fault[] = [];
  /** The clause at each depth of brackets. */
  const clauses = [''];
  for (const [index, token] of tokens.entries()) {
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    const warn = (message: string) => slips.push({ severity: 'warning', message, offset: token.start });
    if (token.text === '(') clauses.push('');
    else if (token.text === ')') clauses.pop();
    else if (
      isKeyword(
        token,
        'SELECT',
        'SET',
        'FROM',
        'WHERE',
        'ORDER',
        'GROUP',
        'HAVING',
        'LIMIT',
        'RETURNING',
        'ROWS',
        'RANGE',
      ) &&
      !(isKeyword(token, 'FROM') && isKeyword(before, 'DISTINCT'))
    )
      clauses.splice(-1, 1, token.text.toUpperCase());
    const clause = clauses.at(-1);

    if (
      /^(==?|!=|<>)$/.test(token.text) &&
      (isKeyword(after, 'NULL') || (isKeyword(before, 'NULL') && !isKeyword(tokens[index - 2], 'IS', 'NOT')))
    ) {
      const isAssignment = clause === 'SET' && /^(SET|,)$/i.test(tokens[index - 2]?.text ?? '');
      if (!isAssignment)
        warn(`${token.text} NULL is never true: write ${token.text.startsWith('=') ? 'IS NULL' : 'IS NOT NULL'}`);
    }
    const isWholeTerm =
      (isKeyword(before, 'BY') || before?.text === ',') &&
      (!after ||
        after.text === ',' ||
        after.text === ')' ||
        isKeyword(after, 'ASC', 'DESC', 'LIMIT', 'COLLATE', 'NULLS', 'ORDER', 'HAVING'));
    if (token.kind === 'parameter' && isWholeTerm && (clause === 'ORDER' || clause === 'GROUP'))
      warn(`${clause} BY ${token.text} has no effect, since a parameter is a value and cannot name a column`);
  }
  return slips;
}
