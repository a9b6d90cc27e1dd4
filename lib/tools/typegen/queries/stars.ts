// A `*` stands for whatever columns its table has when the statement runs. Written out, it keeps those that were typed.
import { type Database, type ResultColumn, type Token, tokenize } from '../../../index.js';
import { isKeyword } from '../../../sql/sql-words.js';
import { isSqlError } from '../sql-errors.js';
import type { Edit, Span } from './rewritten-sql.js';

/** A `*` or `pet.*` among the statement's own result columns. */
export interface Star extends Span {
  /** Where the WITH clause ends, if there is one. For RETURNING, where all that comes before it ends. */
  headEnd: number;
  /** Its arm of a compound, or its RETURNING clause, without ORDER BY and LIMIT. */
  arm: Span;
  listEnd: number;
  isFirst: boolean;
  isReturned: boolean;
  /** The `pet` of `pet.*`. */
  table: string | undefined;
}

export const STAR_WARNING =
  'not every column of * has a name of its own, so a change to a table could mix them up: list the columns instead';

const ENDS_ARM = ['UNION', 'INTERSECT', 'EXCEPT', 'ORDER', 'LIMIT'];
const ENDS_LIST = ['FROM', 'WHERE', 'GROUP', 'HAVING', ...ENDS_ARM];

/**
 * The columns of each star in `tokens`, by name, if a change to a table could otherwise put a value under the wrong key.
 * `sql` is the same statement as SQLite can compile it, and `byPosition` says that keys are matched to values by their
 * order. The answer is undefined if the columns cannot be named, as where an expression has no alias.
 */
export function writeStarsOut(
  db: Database,
  tokens: readonly Token[],
  sql: string,
  byPosition: boolean,
): Edit[] | undefined {
  const inFile = findStars(tokens);
  if (inFile.length === 0) return [];
  const { columns } = db.describe(sql);
  // Of two columns with one name, a row keeps the later. So a column that is added under a leading `pet.*` hides nothing.
  const leads = inFile.every(({ isFirst }) => isFirst) && !byPosition;
  if (leads && columns.every(({ from }) => from === columns[0]?.from)) return [];
  try {
    const stars = findStars(tokenize(sql));
    const covered = stars.map((star) => db.describe(withStarRepeated(sql, star)).columns.slice(columns.length));
    if (leads && covered.every((each) => each.every(({ from }) => from === each[0]?.from))) return [];
    // A subquery's column with no alias is named by its text, in which a function writes each parameter another way.
    const parameters = tokenize(sql).filter(({ kind }) => kind === 'parameter');
    if (covered.flat().some(({ name }) => parameters.some(({ text }) => name.includes(text)))) return undefined;
    const texts = stars.map((star, index) => ` ${covered[index]?.map((each) => itemOf(each, star)).join(', ')} `);
    const written = stars.reduceRight(
      (text, { start, end }, index) => text.slice(0, start) + texts[index] + text.slice(end),
      sql,
    );
    if (summaryOf(db.describe(written).columns) !== summaryOf(columns)) return undefined;
    return inFile.map(({ start, end }, index) => {
      // `SELECT*FROM` needs the spaces.
      const touches = (edge: 'start' | 'end', place: number) =>
        tokens.some((token) => token[edge] === place && token.text !== ',');
      const text = (texts[index] as string).slice(
        touches('end', start) ? 0 : 1,
        touches('start', end) ? undefined : -1,
      );
      return { start, end, text };
    });
  } catch (error) {
    if (!isSqlError(error)) throw error;
    return undefined;
  }
}

export function findStars(tokens: readonly Token[]): Star[] {
  const outer = outsideBrackets(tokens);
  const returning = outer.findIndex((token) => isKeyword(token, 'RETURNING'));
  const isQuery =
    isKeyword(outer[0], 'SELECT', 'VALUES', 'WITH') &&
    !outer.some((token) => isKeyword(token, 'INTO', 'UPDATE', 'DELETE'));
  if (!isQuery && returning < 0) return [];
  const first = isQuery ? outer.findIndex((token) => isKeyword(token, 'SELECT', 'VALUES')) : returning;
  const endBefore = (words: readonly string[], from: number) => {
    const isEnd = (token: Token, index: number) =>
      index > from && isKeyword(token, ...words) && !isKeyword(outer[index - 1], 'DISTINCT');
    return outer.find(isEnd)?.start ?? (outer.findLast(({ text }) => text !== ';') as Token).end;
  };
  return outer.flatMap((token, index): Star[] => {
    if (token.text !== '*' || index < first) return [];
    const start = outer[index - 1]?.text === '.' ? index - 2 : index;
    const isFirst = isKeyword(outer[start - 1], 'SELECT', 'DISTINCT', 'ALL', 'RETURNING');
    if (!isFirst && outer[start - 1]?.text !== ',') return [];
    const opening = outer.slice(0, index).findLast((each) => isKeyword(each, 'SELECT', 'RETURNING')) as Token;
    return [
      {
        start: (outer[start] as Token).start,
        end: token.end,
        headEnd: (outer[first] as Token).start,
        arm: { start: opening.start, end: endBefore(ENDS_ARM, index) },
        listEnd: endBefore(ENDS_LIST, index),
        isFirst,
        isReturned: !isQuery,
        table: start < index ? outer[start]?.value : undefined,
      },
    ];
  });
}

/** The brackets themselves are kept. */
export function outsideBrackets(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ text }) => (text === '(' ? depth++ : text === ')' ? --depth : depth) === 0);
}

/** The star's arm alone, with the star once more at the end of its list, where its columns can be told from the rest. */
export function withStarRepeated(sql: string, { start, end, headEnd, arm, listEnd }: Star): string {
  const list = `${sql.slice(arm.start, listEnd)}, ${sql.slice(start, end)}`;
  return `${sql.slice(0, headEnd)}${list} ${sql.slice(listEnd, arm.end)}`;
}

/** With AS, since ORDER BY takes the columns of a star for aliases. */
function itemOf({ name, from }: ResultColumn, { isReturned, table }: Star): string {
  const qualifier = isReturned ? null : (table ?? from);
  return `${qualifier === null ? '' : `${quoted(qualifier)}.`}${quoted(name)} AS ${quoted(name)}`;
}

/** Not in double quotes, which some drivers read as a string once the column is gone. */
export function quoted(name: string): string {
  const isPlain = /^[a-z_]\w*$/i.test(name) && tokenize(name)[0]?.kind === 'name';
  return isPlain ? name : `\`${name.replaceAll('`', '``')}\``;
}

function summaryOf(columns: readonly ResultColumn[]): string {
  return JSON.stringify(columns.map(({ name, sources }) => [name, sources]));
}
