import { type Table, type Token, tokenize } from '../../index.js';
import { asciiUpperCase, displayNames, isKeyword } from '../../sql/sql-words.js';
import { closingOf } from './spelling.js';

/**
 * A table's ON CONFLICT clauses, as `UNIQUE (EMAIL) ON CONFLICT REPLACE`, sorted. The catalog does not have them,
 * but two tables that differ in one do not behave alike.
 */
export function conflictClausesOf(table: Table): string[] {
  if (table.kind !== 'table' || !/conflict/i.test(table.sql)) return [];
  const tokens = tokenize(table.sql);
  const clauses: string[] = [];
  const start = tokens.findIndex(({ text }) => text === '(') + 1;
  let firstOfItem = start;
  let constraint = '';
  for (let index = start; index < tokens.length; index = closingOf(tokens, index) + 1) {
    const token = tokens[index];
    if (token?.text === ',') firstOfItem = index + 1;
    if (isKeyword(token, 'PRIMARY')) constraint = 'PRIMARY KEY';
    if (isKeyword(token, 'CHECK')) constraint = '';
    if (isKeyword(token, 'NULL'))
      constraint = isKeyword(tokens[index - 1], 'NOT') ? `NOT NULL ${columnsOf(tokens, firstOfItem)}` : '';
    if (isKeyword(token, 'UNIQUE'))
      constraint = `UNIQUE ${columnsOf(tokens, tokens[index + 1]?.text === '(' ? index + 1 : firstOfItem)}`;
    const action =
      isKeyword(token, 'ON') && isKeyword(tokens[index + 1], 'CONFLICT') && tokens[index + 2]?.text.toUpperCase();
    // ABORT is the default, and SQLite ignores the clause on CHECK and NULL.
    if (constraint && action && action !== 'ABORT') clauses.push(`${constraint} ON CONFLICT ${action}`);
  }
  return clauses.sort();
}

/** The column whose name is at `index`, or the list that opens there. */
function columnsOf(tokens: readonly Token[], index: number): string {
  const span = tokens.slice(index, closingOf(tokens, index) + 1);
  const names =
    span.length === 1 ? span : span.filter((_, position) => ['(', ','].includes(span[position - 1]?.text ?? ''));
  return displayNames(names.map(({ value }) => asciiUpperCase(value)));
}
