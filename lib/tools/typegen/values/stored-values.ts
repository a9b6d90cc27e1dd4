// What the schema says of the values that a table's column can hold, whatever query reads it.
import {
  type ColumnMetadata,
  type ColumnRef,
  type Database,
  type ResultColumn,
  type Table,
  tokenize,
} from '../../../index.js';
import { quoteName } from '../../../sql/sql-words.js';
import { isSqlError } from '../sql-errors.js';

type Values = NonNullable<ResultColumn['values']>;

interface StoredColumn {
  values: Values;
  isGenerated: boolean;
  /** Its values follow from a CHECK's range, and are not all written out. */
  isRange: boolean;
}

/** A parameter has no `sources`. */
export type Listed = Pick<ResultColumn, 'origin' | 'values'> & Partial<Pick<ResultColumn, 'sources'>>;

/** Both `typeof` and `json_type` can give these. */
const TYPE_NAMES = ['null', 'integer', 'real', 'text'];

export function columnKey({ database, table, column }: ColumnRef): string {
  return `${database}\0${table}\0${column}`;
}

export function isZeroOrOne(value: string | number): boolean {
  return value === 0 || value === 1;
}

export class StoredValues {
  readonly #db: Database;
  #external: Set<string> | undefined;
  #found: Map<string, StoredColumn> | undefined;

  constructor(db: Database) {
    this.#db = db;
  }

  of(column: ColumnRef): Values | undefined {
    return this.#columns.get(columnKey(column))?.values;
  }

  /** Whether a full-text table reads this column from another table. */
  hasExternalContent(column: ColumnRef): boolean {
    this.#external ??= new Set(
      this.#tables
        .filter(({ module }) => module?.arguments.some((each) => /^content\s*=/i.test(each)))
        .flatMap(({ columns }) => columns.filter(({ hidden }) => !hidden).map(columnKey)),
    );
    return this.#external.has(columnKey(column));
  }

  /** The columns whose value an expression such as `max(at)` or `coalesce(seen, made)` may hand on unchanged. */
  carriedBy({ origin, declaredType, sources = [] }: Listed & Pick<ResultColumn, 'declaredType'>): ColumnMetadata[] {
    if (origin || !declaredType) return [];
    return sources.flatMap(({ database, table, column }) => {
      try {
        const source = this.#db.columnMetadata(table, column, { database });
        return source.declaredType?.name === declaredType.name ? [source] : [];
      } catch (error) {
        // A table-valued function has no declared types.
        if (isSqlError(error)) return [];
        throw error;
      }
    });
  }

  /**
   * Whether `values` are names that the SQL lists, as in `kind IN ('cat', 'dog')`, and so make a union. Those of
   * `stars BETWEEN 1 AND 5` and of `typeof(x)` do not: programs compute them, and pass a plain number or string.
   */
  areListed({ origin, values, sources }: Listed): boolean {
    if (!values) return false;
    const stored = origin && this.#columns.get(columnKey(origin));
    const isStored = origin && !stored?.isGenerated;
    if (!isStored && TYPE_NAMES.every((name) => values.includes(name))) return false;
    if (!origin && sources && values.every(isZeroOrOne)) return true;
    const inputs = isStored ? [origin] : origin ? undefined : sources;
    const columns = inputs?.map((each) => this.#columns.get(columnKey(each))) ?? [...this.#columns.values()];
    const has = (value: string | number) => values.includes(value) || values.includes(String(value));
    // A filter may list a part of a result's range.
    return !columns.some((each) => each?.isRange && (sources ? each.values.every(has) : each.values.some(has)));
  }

  get #columns(): Map<string, StoredColumn> {
    this.#found ??= new Map(this.#tables.flatMap((table) => columnsWithValues(this.#db, table)));
    return this.#found;
  }

  get #tables(): Table[] {
    return this.#db.databases().flatMap(({ name }) => this.#db.schema({ database: name }).tables);
  }
}

function columnsWithValues(db: Database, table: Table): [string, StoredColumn][] {
  const generated = table.columns.filter((column) => column.generated).map(({ column }) => column);
  if (table.checks.length + generated.length === 0) return [];
  try {
    const { columns } = db.describe(`SELECT * FROM ${quoteName(table.database)}.${quoteName(table.name)}`);
    return columns.flatMap(({ origin, values }): [string, StoredColumn][] => {
      if (!origin || !values) return [];
      const isGenerated = generated.includes(origin.column);
      const isRange = table.strict && !isGenerated && hasUnwritten(values, table, origin.column);
      return [[columnKey(origin), { values, isGenerated, isRange }]];
    });
  } catch (error) {
    // A query that reads this table reports it.
    if (isSqlError(error)) return [];
    throw error;
  }
}

/** Whether the CHECKs on a column bound it, and have some of its values only as a bound or not at all. */
function hasUnwritten(values: Values, { checks }: Table, column: string): boolean {
  const text = checks
    .map(({ sql }) => tokenize(sql))
    .filter((tokens) => tokens.some(({ value }) => value.toLowerCase() === column.toLowerCase()))
    .map((tokens) => ` ${tokens.map(({ value }) => value).join(' ')} `)
    .join('');
  const rest = text.replace(/ BETWEEN .*? AND (- )?\S+|\S+ [<>]=? (- )?\S+/gi, ' ');
  const written = rest.replaceAll('- ', '-').split(' ').filter(Boolean).map(Number);
  return rest !== text && values.some((value) => typeof value === 'number' && !written.includes(value));
}
