import type { Cardinality, Database, Parameter, ResultColumn, Token } from '../../../index.js';
import type { FileQuery } from '../../project/query-file.js';
import { findEmbeds, findPlaceholders, type Placeholder } from '../../project/query-file-parameters.js';
import type { Driver } from '../drivers/driver.js';
import { describeIfValid, isForAnotherMoment, isSqlError, movedTo } from '../sql-errors.js';
import { isCondition, looseIndexes, usesOf } from '../values/parameter-uses.js';
import { truthAliases, withBooleansOf, withoutFallbacks } from '../values/truth-columns.js';
import { type NestedRow, nestedRowsOf, starsFor } from './embeds.js';
import { CAST_TO_INTEGER, type Place, placesOf } from './integers.js';
import { keyed, type QueryParameter, standIn } from './query-parameters.js';
import { type Edit, RewrittenSql, type Span } from './rewritten-sql.js';
import { withDistinctNames } from './row-keys.js';
import { writeStarsOut } from './stars.js';

export interface DescribedQuery extends FileQuery {
  file: string;
  span: Span;
  placeholders: readonly Place[];
  /** The stars that a function replaces with their columns. Undefined if it should, and cannot. */
  stars: readonly Edit[] | undefined;
  /** One for each `sqlc.embed`. */
  nestedRows: readonly NestedRow[];
  /** What a function sends, with one item in each list and its stars as they are written. */
  sent: RewrittenSql;
  cardinality: Cardinality;
  readOnly: boolean;
  /** Named as the keys of a row. */
  columns: readonly (ResultColumn & { isCondition?: boolean })[];
  /** Whether a driver would give a row other keys than those. */
  hasOwnKeys: boolean;
  parameters: readonly QueryParameter[];
}

const NO_ROWS = { cardinality: 'none', readOnly: false, columns: [], parameters: [] } as const;

export interface QuerySettings {
  /** Given one, the statement is for a generated function. */
  driver: Driver | undefined;
  decode: boolean;
  looseParameters: boolean;
}

/** Errors have their place in `file`. */
export function describeQuery(
  db: Database,
  file: string,
  query: FileQuery,
  { driver, decode, looseParameters }: QuerySettings,
): DescribedQuery {
  const willRun = driver !== undefined;
  const { header, tokens } = query;
  const own = { start: (tokens[0] as Token).start, end: (tokens.at(-1) as Token).end };
  // Users who send the whole file to their driver get its last comment in the name of its last column.
  const span = willRun || header ? own : { start: 0, end: file.length };
  const command = willRun ? header?.command : undefined;
  const { placeholders, isRenumbered } = findPlaceholders(tokens, file, Boolean(command));
  const rewrite = (write: (placeholder: Placeholder, position: number) => string, others: readonly Edit[]) => {
    const edits = placeholders.map((each, at) => ({ start: each.start, end: each.end, text: write(each, at) }));
    return new RewrittenSql(file, span, [...edits, ...others]);
  };
  const describe = (rewritten: RewrittenSql) => {
    try {
      return { ...db.describe(rewritten.sql), rewritten };
    } catch (error) {
      if (!isSqlError(error)) throw error;
      const needsNoDescriptor = header && placeholders.length === 0 && (!command || command.startsWith('exec'));
      if (needsNoDescriptor && isForAnotherMoment(error, tokens)) return { ...NO_ROWS, rewritten };
      throw movedTo(file, error, own.start, (offset) => rewritten.offsetInFile(offset));
    }
  };

  const count = placeholders.reduce((highest, { index }) => Math.max(highest, index), 0);
  const asDescribed = (each: Placeholder) => (isRenumbered ? standIn(each, count) : file.slice(each.start, each.end));
  const embeds = findEmbeds(tokens, file);
  const withStars = describe(rewrite(asDescribed, starsFor(embeds, tokens, file, willRun)));
  const nestedRows = nestedRowsOf(db, embeds, withStars.rewritten, withStars.columns.length);
  const described = embeds.length > 0 ? describe(rewrite(asDescribed, nestedRows)) : withStars;
  // A column with no alias is named by its own text, so its name changes where a parameter is rewritten.
  const named = described.columns.map((column) =>
    isRenumbered ? { ...column, name: described.rewritten.asInFile(column.name) } : column,
  );
  const truths = decode ? truthAliases(tokens) : [];
  const isTruth = ({ name, types }: ResultColumn) =>
    truths.includes(name) && !types.includes('text') && named.filter((each) => each.name === name).length === 1;
  const fallbacks = decode && named.length > 0 ? withoutFallbacks(tokens) : [];
  const bare =
    fallbacks.length > 0 ? describeIfValid(db, rewrite(asDescribed, [...nestedRows, ...fallbacks]).sql) : undefined;
  const marked = named.map((column, at) =>
    isTruth(column) ? { ...column, isCondition: true } : withBooleansOf(column, bare?.columns[at]),
  );
  const columns = withDistinctNames(marked, query, file, willRun);

  const repeats = new Set(placeholders.map(({ index }) => index)).size < placeholders.length;
  const markOf = ({ macro }: Placeholder, mark = '?') => (macro === 'slice' ? `(${mark})` : mark);
  const uses = repeats
    ? usesOf(db, rewrite((each) => markOf(each), nestedRows).sql)
    : placeholders.map(({ index }) => described.parameters[index - 1] as Parameter);
  const places = placesOf(db, tokens, placeholders, described.parameters, uses);
  const loose = looseParameters ? looseIndexes(db, uses, placeholders, tokens) : undefined;
  const parameters = keyed(described.parameters.slice(0, count), placeholders, isRenumbered).map((parameter) => ({
    ...parameter,
    isLoose:
      loose?.has(parameter.index) && !places.some((each) => each.index === parameter.index && each.isSearchedRowid),
    isCondition: decode && isCondition(parameter, placeholders, tokens),
    origins: uses.flatMap(({ origin }, at) => (origin && placeholders[at]?.index === parameter.index ? [origin] : [])),
  }));
  // A function binds only an integer as a searched rowid, so it finds as few rows as a literal would.
  const isWhole = ({ index, macro }: Placeholder, at: number) =>
    willRun &&
    places[at]?.isSearchedRowid &&
    macro !== 'slice' &&
    parameters[index - 1]?.types.join() === 'integer' &&
    !parameters[index - 1]?.nullable;
  const { cardinality, readOnly } = placeholders.some(isWhole)
    ? describe(rewrite((each, at) => (isWhole(each, at) ? '(1)' : asDescribed(each)), nestedRows))
    : described;

  // A function sends a bare `?` in each place. That can rename columns, and two of them never count as the same
  // expression, as those in a compound's ORDER BY must.
  const mayDiffer = repeats || described.columns.some(({ name }) => /[?:@$#]/.test(name));
  const sent = rewrite(
    (each, at) => markOf(each, !driver?.hasBigInts && places[at]?.asInteger ? CAST_TO_INTEGER : '?'),
    nestedRows,
  );
  const sentColumns = (willRun && mayDiffer ? describe(sent) : described).columns;
  // better-sqlite3 assigns each key, which for `__proto__` sets the row's prototype.
  const hasOwnKeys = columns.some(({ name }, index) => name !== sentColumns[index]?.name || name === '__proto__');
  const returnsRows = willRun && columns.length > 0 && !command?.startsWith('exec');
  const stars = returnsRows
    ? writeStarsOut(db, tokens, described.rewritten.sql, hasOwnKeys || driver.keepsColumnNames === true)
    : [];
  return {
    header,
    tokens,
    file,
    span,
    placeholders: places,
    stars,
    nestedRows,
    sent,
    cardinality,
    readOnly,
    columns,
    hasOwnKeys,
    parameters,
  };
}
