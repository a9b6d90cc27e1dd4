// What the tokens round a parameter say of it, beyond its descriptor.
import type { Database, Parameter, Token } from '../../../index.js';
import { isKeyword } from '../../../sql/sql-words.js';
import type { Placeholder } from '../../project/query-file-parameters.js';
import { describeIfValid } from '../sql-errors.js';

/** The three tokens on each side of a place, in upper case, with spaces between them. */
function surroundingsOf({ start, end }: Placeholder, tokens: readonly Token[]): [before: string, after: string] {
  const textOf = (some: Token[]) => some.map(({ kind, text }) => (kind === 'string' ? "''" : text.toUpperCase()));
  return [
    ` ${textOf(tokens.filter((token) => token.end <= start).slice(-3)).join(' ')}`,
    `${textOf(tokens.filter((token) => token.start >= end).slice(0, 3)).join(' ')} `,
  ];
}

/** Whether each of its places is a whole condition, as in `WHERE :all OR …`, or a `CAST(:on AS BOOLEAN)`. */
export function isCondition(
  { index, types }: Parameter,
  placeholders: readonly Placeholder[],
  tokens: readonly Token[],
): boolean {
  if (!types.includes('integer')) return false;
  const places = placeholders.filter((place) => place.index === index);
  const tests = places.map((place) => {
    const [before, after] = surroundingsOf(place, tokens);
    if (isNullTest(after)) return undefined;
    if (before.endsWith(' CAST (')) return /^AS BOOL(EAN)? /.test(after);
    if (before.endsWith(' IIF (')) return after.startsWith(', ');
    if (before.endsWith(' (')) return /^(AND|OR) /.test(after);
    const earlier = tokens.filter(({ end }) => end <= place.start);
    const starts =
      / (WHERE|HAVING|OR)$|(?<! IS) NOT$/.test(before) ||
      (before.endsWith(' WHEN') && !hasCaseOperand(earlier)) ||
      (before.endsWith(' AND') && !endsBetween(earlier));
    return starts && /^(AND|OR|THEN|ORDER|GROUP|LIMIT|RETURNING|\)|) /.test(after);
  });
  return tests.includes(true) && !tests.includes(false);
}

/** Whether the innermost CASE that `tokens` leave open compares a value, as `CASE kind WHEN` does. */
function hasCaseOperand(tokens: readonly Token[]): boolean {
  const open: boolean[] = [];
  for (const [position, token] of tokens.entries()) {
    if (isKeyword(token, 'CASE')) open.push(!isKeyword(tokens[position + 1], 'WHEN'));
    else if (isKeyword(token, 'END')) open.pop();
  }
  return open.at(-1) ?? true;
}

/** Whether the AND that ends `tokens` is that of a BETWEEN. */
function endsBetween(tokens: readonly Token[]): boolean {
  let depth = 0;
  for (const token of tokens.slice(0, -1).reverse()) {
    if (token.text === ')' || isKeyword(token, 'END')) depth++;
    else if (token.text === '(' || isKeyword(token, 'CASE')) depth--;
    if (depth < 0 || (depth === 0 && isKeyword(token, 'AND', 'BETWEEN'))) return isKeyword(token, 'BETWEEN');
  }
  return false;
}

/** Each place as a parameter of its own, where `bareSql` has a bare `?` in each. Empty if it does not compile so. */
export function usesOf(db: Database, bareSql: string): readonly Parameter[] {
  return describeIfValid(db, bareSql)?.parameters ?? [];
}

/**
 * The index of each parameter for which SQLite turns the text `'7'` into a number, in every place. It does so for
 * `id = ?` and `LIMIT ?`, but `count(*) > ?` compares text as it is.
 */
export function looseIndexes(
  db: Database,
  uses: readonly Parameter[],
  placeholders: readonly Placeholder[],
  tokens: readonly Token[],
): Set<number> {
  const verdicts = placeholders.map((place, position) => {
    const [use, [before, after]] = [uses[position], surroundingsOf(place, tokens)];
    return {
      index: place.index,
      converts: isNullTest(after)
        ? undefined
        : !!use && convertsText(db, use, before, after) && !isComparedAsItIs(place, tokens),
    };
  });
  const loose = new Set(verdicts.filter(({ converts }) => converts).map(({ index }) => index));
  for (const { index, converts } of verdicts) if (converts === false) loose.delete(index);
  return loose;
}

function isNullTest(after: string): boolean {
  return /^IS (NOT )?NULL /.test(after);
}

/** In `SET n = max(n, :a)`, the column's affinity comes too late: any text is greater than any number. */
function isComparedAsItIs(place: Placeholder, tokens: readonly Token[]): boolean {
  const calls: string[] = [];
  for (const [position, { text, start }] of tokens.entries()) {
    if (start >= place.start) break;
    if (text === '(') calls.push(tokens[position - 1]?.value ?? '');
    else if (text === ')') calls.pop();
  }
  return calls.some((name) => /^(min|max|nullif)$/i.test(name));
}

function convertsText(db: Database, { origin, types }: Parameter, before: string, after: string): boolean {
  if (types.includes('text') || types.includes('blob')) return false;
  if (before.endsWith(' CAST (') && after.startsWith('AS ')) return true;
  if (/ (LIMIT|OFFSET|LIMIT \S+ ,|[-*/%]|[\w)?] \+)$/.test(before) || /^[-+*/%] /.test(after)) return true;
  // A virtual table compares as it likes.
  return origin !== null && db.table(origin.table, { database: origin.database }).kind !== 'virtual';
}
