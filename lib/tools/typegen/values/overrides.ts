import {
  type ColumnRef,
  type Database,
  type DeclaredType,
  parseDeclaredType,
  SqliteError,
  tokenize,
} from '../../../index.js';
import type { Driver } from '../drivers/driver.js';

/** The types that the user has chosen for columns and declared types. */
export class Overrides {
  readonly #byColumn = new Map<string, string>();
  readonly #byDeclaredType = new Map<string, string>();
  /** Declared types that no column has, which are likely to be misspelt. */
  readonly unmatched: string[] = [];

  constructor(db: Database, types: Readonly<Record<string, string>>) {
    for (const [target, text] of Object.entries(types)) {
      const type = asOperand(text.trim());
      const column = columnNamed(db, target);
      if (column) {
        this.#byColumn.set(columnKey(column), type);
      } else {
        const key = declaredKey(parseDeclaredType(target));
        this.#byDeclaredType.set(key, type);
        if (!hasDeclaredType(db, key)) this.unmatched.push(target);
      }
    }
  }

  /** A column comes before `DECIMAL(8,2)`, and that before `DECIMAL`. */
  find(origin: ColumnRef | null, declaredType: DeclaredType | null): string | undefined {
    const ofColumn = origin && this.#byColumn.size > 0 ? this.#byColumn.get(columnKey(origin)) : undefined;
    if (ofColumn || !declaredType) return ofColumn;
    return this.#byDeclaredType.get(declaredKey(declaredType)) ?? this.#byDeclaredType.get(declaredType.name);
  }
}

/** Booleans, dates, objects and arrays. A brand, as in `string & { brand: 'id' }`, is none of them. */
const NEEDS_CONVERSION = /(^|\|)\s*((boolean|true|false|Date|Record|Map|Set|(Readonly)?Array)\b(?!\.)|[{[])|\[\]/;

/** For each chosen type that plainly is not what the driver returns. An imported type cannot be judged. */
export function conversionWarnings(types: Readonly<Record<string, string>>, { blob }: Driver): string[] {
  const effect = 'rows still hold what SQLite stores, such as 1 or text, and the driver may refuse to bind it';
  return Object.entries(types)
    .filter(([, type]) => NEEDS_CONVERSION.test(type.replace(/(["'`]).*?\1|&.*/gs, '_').replace(blob.read, '_')))
    .map(([target, type]) => `${target} is given the type ${type.trim()}, but no value is converted: ${effect}`);
}

/** A function type or a conditional type would swallow the `| null` that follows it. */
function asOperand(type: string): string {
  return /=>|\bextends\b/.test(type) ? `(${type})` : type;
}

function columnKey({ database, table, column }: ColumnRef): string {
  return `${database}\0${table}\0${column}`;
}

function declaredKey({ name, size, scale }: DeclaredType): string {
  return size === null ? name : `${name}(${size},${scale ?? ''})`;
}

function hasDeclaredType(db: Database, key: string): boolean {
  return db
    .databases()
    .flatMap(({ name }) => db.schema({ database: name }).tables)
    .flatMap(({ columns }) => columns)
    .some(({ declaredType }) => declaredType && [declaredType.name, declaredKey(declaredType)].includes(key));
}

/** `table.column` or `database.table.column`, quoted as in SQL. With no dot, it is a declared type. */
function columnNamed(db: Database, target: string): ColumnRef | undefined {
  const tokens = tokenize(target);
  if (!tokens.some(({ text }) => text === '.')) return undefined;
  const fail = (reason: string, code = 'NO_SUCH_COLUMN') =>
    new SqliteError(`cannot override the type of ${target}: ${reason}`, code);
  const [column, table, database] = tokens.flatMap(({ value }, index) => (index % 2 ? [] : [value])).reverse();
  const isPath =
    [3, 5].includes(tokens.length) && tokens.every(({ text }, index) => (text === '.') === (index % 2 === 1));
  if (!isPath || column === undefined || table === undefined) throw fail('write it as table.column, quoted as in SQL');
  try {
    if (db.table(table, { database }).kind !== 'view') return db.columnMetadata(table, column, { database });
  } catch (error) {
    throw error instanceof SqliteError && error.code !== 'CLOSED' ? fail(error.message, error.code) : error;
  }
  throw fail(`${table} is a view, so name the table's column that it shows`);
}
