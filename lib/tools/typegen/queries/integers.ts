// Drivers bind the number 2 as the real 2.0. A column's affinity hides that, but `tag ->> 2.0` is NULL.
import type { ColumnRef, Database, Parameter, Token } from '../../../index.js';
import { asciiUpperCase, isKeyword } from '../../../sql/sql-words.js';
import type { Placeholder } from '../../project/query-file-parameters.js';
import { isSqlError } from '../sql-errors.js';
import type { Span } from './rewritten-sql.js';

/** For a driver that takes no bigint. The `+` takes away the CAST's affinity, which a bound value does not have. */
export const CAST_TO_INTEGER = '+CAST(? AS INTEGER)';

/** One place where a parameter is written, and how it is bound there. */
export interface Place extends Placeholder {
  /** A whole number is bound as an integer. */
  asInteger: boolean;
  /** A number that is not whole is refused. */
  isSearchedRowid: boolean;
  /** So are NULL and undefined, whatever the parameter's type says. */
  refusesNull: boolean;
}

const ROWID = /^(rowid|_rowid_|oid)$/i;
const EQUALS = /^(==?|IS|IN)$/i;
const ENDS_OPERAND = /^(,|AND|OR|WHERE|ON|HAVING|SET|GROUP|ORDER|LIMIT|RETURNING|UNION|INTERSECT|EXCEPT|JOIN)$/i;

/** `uses` describes each place apart from its parameter's others. */
export function placesOf(
  db: Database,
  tokens: readonly Token[],
  placeholders: readonly Placeholder[],
  parameters: readonly Parameter[],
  uses: readonly Parameter[],
): Place[] {
  const operands = searchedOperands(db, tokens);
  return placeholders.map((place, position) => {
    const parameter = parameters[place.index - 1] as Parameter;
    const { types } = parameter;
    const use = uses[position] ?? parameter;
    const isSearchedRowid =
      operands !== undefined &&
      types.includes('integer') &&
      (operands.some(({ start, end }) => start < place.end && place.start < end)
        ? !use.origin || isVirtual(db, use.origin)
        : isCarriedTo(db, use.origin, place, tokens));
    // Where a real suits too, as in `total / :n`, an integer would change the result.
    const takesOnlyIntegers =
      types.includes('integer') && !types.includes('real') && use.types.join() !== 'integer,real';
    const refusesNull =
      isSearchedRowid && !((parameter.nullable || place.macro === 'narg') && tokens.some(mayAllowForNull));
    return { ...place, isSearchedRowid, refusesNull, asInteger: isSearchedRowid || takesOnlyIntegers };
  });
}

/** As in `:id IS NULL OR rowid = :id`, or `rowid = coalesce(:id, 1)`. */
function mayAllowForNull({ text }: Token): boolean {
  return /^(OR|CASE|coalesce|ifnull|iif|if)$/i.test(text);
}

/**
 * In `doc MATCH :q AND rowid = :n - 1`, FTS5 ignores the second term unless its operand is an integer, and finds every
 * match. These are the tokens of such operands. The answer is undefined where there is no such term.
 */
function searchedOperands(db: Database, tokens: readonly Token[]): Span[] | undefined {
  const operands = tokens.flatMap(({ kind, value }, position) => {
    if (kind === 'string' || !ROWID.test(value)) return [];
    if (EQUALS.test(tokens[position + 1]?.text ?? '')) return [operandIn(tokens.slice(position + 2), '(')];
    const before = position - (tokens[position - 1]?.text === '.' ? 3 : 1);
    return EQUALS.test(tokens[before]?.text ?? '') ? [operandIn(tokens.slice(0, before).reverse(), ')')] : [];
  });
  if (operands.length === 0) return undefined;
  const matches = tokens.some((token) => isKeyword(token, 'MATCH', 'LIKE', 'GLOB'));
  // `doc = :q` and `doc(:q)` are searches too.
  const isSearched = ({ kind, value }: Token, position: number) =>
    kind === 'name' && (matches || /^[=(]/.test(tokens[position + 1]?.text ?? '')) && isVirtual(db, { table: value });
  return tokens.some(isSearched) ? operands.flat() : undefined;
}

/** `tokens` lead away from the operator. What follows a subquery's FROM only chooses its row. */
function operandIn(tokens: readonly Token[], opening: '(' | ')'): Token[] {
  const levels: Token[][] = [[]];
  for (const token of tokens) {
    const isBracket = token.text === '(' || token.text === ')';
    if (token.text === opening) levels.push([]);
    else if (levels.length === 1 && (isBracket || ENDS_OPERAND.test(token.text))) break;
    else if (!isBracket) levels.at(-1)?.push(token);
    else {
      const inner = levels.pop() as Token[];
      const from = inner.find((each) => isKeyword(each, 'FROM'))?.start ?? Number.POSITIVE_INFINITY;
      for (const each of inner) if (each.start < from) levels.at(-1)?.push(each);
    }
  }
  return levels[0] as Token[];
}

/** As in `WITH p(i) AS (VALUES (:n)) … WHERE doc.rowid = p.i`. A bound, as in `rowid > :n`, may be any number. */
function isCarriedTo(db: Database, origin: ColumnRef | null, place: Placeholder, tokens: readonly Token[]): boolean {
  if (!origin || asciiUpperCase(origin.column) !== 'ROWID' || !isVirtual(db, origin)) return false;
  const before = tokens.findLast(({ end }) => end <= place.start);
  const after = tokens.find(({ start }) => start >= place.end);
  return /^([(,]|SELECT)$/i.test(before?.text ?? '') && !/^[<>]/.test(after?.text ?? '');
}

function isVirtual(db: Database, { table, database }: { table: string; database?: string }): boolean {
  try {
    return db.table(table, { database }).kind === 'virtual';
  } catch (error) {
    if (isSqlError(error)) return false;
    throw error;
  }
}
