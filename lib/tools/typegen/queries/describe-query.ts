import type { Cardinality, Database, Parameter, ResultColumn, Token } from '../../../index.js';
import type { FileQuery } from '../../project/query-file.js';
import { findPlaceholders, type Placeholder } from '../../project/query-file-parameters.js';
import type { Driver } from '../drivers/driver.js';
import { isForAnotherMoment, isSqlError, movedTo } from '../sql-errors.js';
import { CAST_TO_INTEGER, isSearchedRowid, takesOnlyIntegers } from './integers.js';
import { RewrittenSql, type Span } from './rewritten-sql.js';
import { withDistinctNames } from './row-keys.js';
import { type WrittenStar, writeStarsOut } from './stars.js';

export interface QueryParameter extends Parameter {
  /** Where it is in `params`: its name if all have names, and otherwise its position. */
  key: string | number;
  isList: boolean;
  /** Whether a number that is not whole must be refused. */
  isSearchedRowid: boolean;
}

export interface DescribedQuery extends FileQuery {
  file: string;
  span: Span;
  placeholders: readonly Placeholder[];
  /** The stars that a function replaces with their columns. Undefined if it should, and cannot. */
  stars: readonly WrittenStar[] | undefined;
  /** What a function sends, with one item in each list and its stars as they are written. */
  sent: RewrittenSql;
  cardinality: Cardinality;
  readOnly: boolean;
  /** Named as the keys of a row. */
  columns: readonly ResultColumn[];
  /** Whether a driver would give a row other keys than those. */
  hasOwnKeys: boolean;
  parameters: readonly QueryParameter[];
}

const NO_ROWS = { cardinality: 'none', readOnly: false, columns: [], parameters: [] } as const;

/** Given a `driver`, the statement is for a generated function. Errors have their place in `file`. */
export function describeQuery(
  db: Database,
  file: string,
  query: FileQuery,
  driver: Driver | undefined,
): DescribedQuery {
  const willRun = driver !== undefined;
  const { header, tokens } = query;
  const own = { start: (tokens[0] as Token).start, end: (tokens.at(-1) as Token).end };
  // Users who send the whole file to their driver get its last comment in the name of its last column.
  const span = willRun || header ? own : { start: 0, end: file.length };
  const command = willRun ? header?.command : undefined;
  const { placeholders, isRenumbered } = findPlaceholders(tokens, file, Boolean(command));
  const describe = (write: (placeholder: Placeholder) => string) => {
    const rewritten = new RewrittenSql(file, span, placeholders, write);
    try {
      return { ...db.describe(rewritten.sql), rewritten };
    } catch (error) {
      if (!isSqlError(error)) throw error;
      const needsNoDescriptor = header && placeholders.length === 0 && command !== 'one' && command !== 'many';
      if (needsNoDescriptor && isForAnotherMoment(error, tokens)) return { ...NO_ROWS, rewritten };
      throw movedTo(file, error, own.start, (offset) => rewritten.offsetInFile(offset));
    }
  };

  const count = placeholders.reduce((highest, { index }) => Math.max(highest, index), 0);
  const described = describe((each) => (isRenumbered ? standIn(each, count) : file.slice(each.start, each.end)));
  // A column with no alias is named by its own text, so its name changes where a parameter is rewritten.
  const named = described.columns.map((column) =>
    isRenumbered ? { ...column, name: described.rewritten.asInFile(column.name) } : column,
  );
  const columns = withDistinctNames(named, query, file, willRun);
  // A function sends a bare `?` in each place. That can rename columns, and two of them never count as the same
  // expression, as those in a compound's ORDER BY must.
  const mayDiffer =
    new Set(placeholders.map(({ index }) => index)).size < placeholders.length ||
    described.columns.some(({ name }) => /[?:@$#]/.test(name));
  const asSent = ({ index, macro }: Placeholder) => {
    const isCast = !driver?.hasBigInts && takesOnlyIntegers(described.parameters[index - 1] as Parameter);
    const mark = isCast ? CAST_TO_INTEGER : '?';
    return macro === 'slice' ? `(${mark})` : mark;
  };
  const sentColumns = (willRun && mayDiffer ? describe(asSent) : described).columns;
  const sent = new RewrittenSql(file, span, placeholders, asSent);
  // better-sqlite3 assigns each key, which for `__proto__` sets the row's prototype.
  const hasOwnKeys = columns.some(({ name }, index) => name !== sentColumns[index]?.name || name === '__proto__');
  const { cardinality, readOnly } = described;
  const parameters = keyed(described.parameters.slice(0, count), placeholders, isRenumbered).map((parameter) => ({
    ...parameter,
    isSearchedRowid: willRun && isSearchedRowid(db, parameter, tokens, placeholders),
  }));
  const returnsRows = willRun && columns.length > 0 && !command?.startsWith('exec');
  const stars = returnsRows
    ? writeStarsOut(db, tokens, described.rewritten.sql, hasOwnKeys || driver.keepsColumnNames === true)
    : [];
  return {
    header,
    tokens,
    file,
    span,
    placeholders,
    stars,
    sent,
    cardinality,
    readOnly,
    columns,
    hasOwnKeys,
    parameters,
  };
}

/**
 * A list is described as a subquery with any number of rows, of its own parameter and a spare one, so that what is
 * inferred holds for every length.
 */
function standIn({ index, macro }: Placeholder, count: number): string {
  if (macro !== 'slice') return `?${index}`;
  return `(SELECT ?${index} FROM sqlite_master UNION ALL SELECT ?${count + index} FROM sqlite_master)`;
}

function keyed(
  parameters: readonly Parameter[],
  placeholders: readonly Placeholder[],
  isRenumbered: boolean,
): Omit<QueryParameter, 'isSearchedRowid'>[] {
  const places = parameters.map((): Placeholder[] => []);
  for (const placeholder of placeholders) places[placeholder.index - 1]?.push(placeholder);
  const names = parameters.map(({ name }, position) => (isRenumbered ? places[position]?.[0]?.name : name) ?? '?');
  const bareNames = names.map((name) => name.slice(1));
  const keys = new Set(bareNames).size === names.length ? bareNames : names;
  const isTuple = names.some((name) => name.startsWith('?'));
  return parameters.map((parameter, position) => {
    const macros = (places[position] ?? []).map(({ macro }) => macro);
    return {
      ...parameter,
      key: isTuple ? position : (keys[position] as string),
      nullable: parameter.nullable || macros.includes('narg'),
      isList: macros.includes('slice'),
    };
  });
}
