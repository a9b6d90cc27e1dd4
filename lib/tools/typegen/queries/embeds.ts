// `sqlc.embed(pet)`: the columns of one item of the FROM clause, which a function gathers into a nested row.
import { type Database, type ResultColumn, SqliteError, type Token, tokenize } from '../../../index.js';
import { isKeyword } from '../../../sql/sql-words.js';
import type { Embed } from '../../project/query-file-parameters.js';
import { isSqlError } from '../sql-errors.js';
import type { Edit, RewrittenSql } from './rewritten-sql.js';
import { findStars, outsideBrackets, quoted, type Star, withStarRepeated } from './stars.js';

/** Its `text` lists the columns, each under an alias that no other has. */
export interface NestedRow extends Edit {
  key: string;
  /** `isRequired` says that it is not NULL wherever there is a row. One with no `name` is there only to show that. */
  members: { name: string | undefined; alias: string; isRequired: boolean }[];
  /** Whether an outer join may find no row for it. */
  mayBeMissing: boolean;
}

const JOIN_WORDS = ['NATURAL', 'LEFT', 'RIGHT', 'FULL', 'INNER', 'CROSS', 'OUTER', 'JOIN'];

/** Each as `pet.*`, for SQLite to say which columns that is. */
export function starsFor(embeds: readonly Embed[], tokens: readonly Token[], file: string, willRun: boolean): Edit[] {
  const outer = embeds.length > 0 ? outsideBrackets(tokens) : [];
  return embeds.map(({ start, end, table }) => {
    const fail = (problem: string) =>
      new SqliteError(`sqlc.embed ${problem}`, 'BAD_ANNOTATION', { sql: file, offset: start });
    if (!willRun) throw fail('needs a driver, whose function builds the nested row');
    const position = outer.findIndex((token) => token.start === start);
    const earlier = outer.slice(0, Math.max(position, 0));
    const returns = earlier.some((token) => isKeyword(token, 'RETURNING'));
    const verb = earlier.findIndex((token) => isKeyword(token, 'INTO', 'UPDATE', 'DELETE'));
    const clause = earlier.findLast(
      (token, at) => isKeyword(token, 'SELECT', 'RETURNING', 'FROM', 'BY') && !isKeyword(earlier[at - 1], 'DISTINCT'),
    );
    const startsItem =
      isKeyword(clause, 'SELECT', 'RETURNING') &&
      /^(,|SELECT|DISTINCT|ALL|RETURNING)$/i.test(earlier.at(-1)?.text ?? '');
    if (
      !startsItem ||
      (verb >= 0 && !returns) ||
      !isKeyword(outer[0], 'SELECT', 'WITH', 'INSERT', 'REPLACE', 'UPDATE', 'DELETE')
    )
      throw fail("must be one of the statement's own result columns");
    const target = earlier.slice(verb + 1, verb + 8);
    if (returns && !target.some(({ value }) => value.toLowerCase() === table.toLowerCase()))
      throw fail('in RETURNING must name the table that is written');
    return { start, end, text: returns ? '*' : `${quoted(table)}.*` };
  });
}

/** `withStars` is the statement with the edits of `starsFor`, and has `count` columns. */
export function nestedRowsOf(
  db: Database,
  embeds: readonly Embed[],
  withStars: RewrittenSql,
  count: number,
): NestedRow[] {
  if (embeds.length === 0) return [];
  const { sql } = withStars;
  const tokens = tokenize(sql);
  const stars = findStars(tokens);
  const outer = outsideBrackets(tokens);
  const has = (...words: string[]) => outer.some((token) => isKeyword(token, ...words));
  const isCompound = has('UNION', 'INTERSECT', 'EXCEPT');
  const hasOuterJoin = tokens.some((token) => isKeyword(token, 'LEFT', 'RIGHT', 'FULL'));
  // One more column would change which rows are the same, and what `ORDER BY 3` means.
  const hasOrdinal = outer.some(({ kind }, at) => kind === 'number' && /^(BY|,)$/i.test(outer[at - 1]?.text ?? ''));
  const canAddColumn = !isCompound && !has('DISTINCT') && !hasOrdinal;
  return embeds.map(({ start, end, table, key }, index) => {
    const star = stars.find((each) => each.start === withStars.offsetOfEdit(start)) as Star;
    const names = db
      .describe(withStarRepeated(sql, star))
      .columns.slice(count)
      .map(({ name }) => name);
    const qualified = (name: string) => (star.isReturned ? '' : `${quoted(table)}.`) + quoted(name);
    const alone = (list: string) =>
      isCompound || star.isReturned ? undefined : describeAlone(db, sql, outer, star, list);
    const own = alone(names.map(qualified).join(', '));
    const mayBeMissing = own ? own.isLeftJoined || has('RIGHT', 'FULL') : hasOuterJoin && !star.isReturned;
    const members = names.map((name, position) => ({
      name: name as string | undefined,
      alias: `embed${index + 1}.${name}`,
      isRequired: own?.columns[position]?.nullable === false,
    }));
    const needsRowid = mayBeMissing && canAddColumn && !members.some((each) => each.isRequired);
    if (needsRowid && alone(qualified('_rowid_'))?.columns[0]?.nullable === false)
      members.push({ name: undefined, alias: `embed${index + 1}`, isRequired: true });
    const text = members.map(({ name = '_rowid_', alias }) => `${qualified(name)} AS ${quoted(alias)}`).join(', ');
    return { start, end, text: /\w/.test(sql[star.end] ?? '') ? `${text} ` : text, key, members, mayBeMissing };
  });
}

/** The columns in `list`, read from their own item of the star's FROM clause, with no join to make them NULL. */
function describeAlone(
  db: Database,
  sql: string,
  outer: readonly Token[],
  { headEnd, listEnd, arm }: Star,
  list: string,
): { columns: readonly ResultColumn[]; isLeftJoined: boolean } | undefined {
  const clause = outer.filter(({ start }) => start >= listEnd && start < arm.end);
  const ends = (token: Token) =>
    token.text === ',' || isKeyword(token, 'ON', 'USING', 'WHERE', 'GROUP', 'HAVING', 'WINDOW', ...JOIN_WORDS);
  const isJoinKind = (token: Token) => isKeyword(token, ...JOIN_WORDS);
  for (const [position, token] of clause.entries()) {
    if (token.text !== ',' && !isKeyword(token, 'FROM', 'JOIN')) continue;
    const item = sql.slice(token.end, clause.slice(position + 1).find(ends)?.start ?? arm.end);
    try {
      const { columns } = db.describe(`${sql.slice(0, headEnd)}SELECT ${list} FROM ${item}`);
      const joinWords = clause.slice(
        clause.findLastIndex((each, at) => at < position && !isJoinKind(each)) + 1,
        position,
      );
      // An item in brackets may have an outer join of its own.
      const isLeftJoined = [...joinWords, ...tokenize(item)].some((each) => isKeyword(each, 'LEFT', 'RIGHT', 'FULL'));
      return { columns, isLeftJoined };
    } catch (error) {
      if (!isSqlError(error)) throw error;
    }
  }
  return undefined;
}
