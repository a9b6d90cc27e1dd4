import {
  type ColumnRef,
  type Database,
  type DeclaredType,
  parseDeclaredType,
  SqliteError,
  tokenize,
} from '../../../index.js';
import type { Driver } from '../drivers/driver.js';
import { typeStem } from '../names.js';
import { columnKey } from './stored-values.js';

/** A TypeScript type, or a codec as `module#name`. */
export type Override = { type: string; codec?: undefined } | { codec: string; type?: undefined };

/** Where a value is in a query: the stem of the query's types, then each key that leads to it. */
export type Path = readonly string[];

export interface Subject {
  origin: ColumnRef | null;
  declaredType: DeclaredType | null;
}

interface QueryTarget {
  target: string;
  path: Path;
  override: Override;
  /** Why it is no table's column. */
  error: SqliteError;
  isFound: boolean;
}

/** The types and codecs that the user has chosen for columns, declared types and the values of single queries. */
export class Overrides {
  readonly #byColumn = new Map<string, Override>();
  readonly #byDeclaredType = new Map<string, Override>();
  readonly #byPath = new Map<string, QueryTarget>();
  /** Declared types that no column has, which are likely to be misspelt. */
  readonly unmatched: string[] = [];

  constructor(db: Database, types: Readonly<Record<string, string>>, codecs: Readonly<Record<string, string>>) {
    for (const [target, type] of Object.entries(types)) this.#add(db, target, { type: asOperand(type.trim()) });
    for (const [target, codec] of Object.entries(codecs)) this.#add(db, target, { codec: codec.trim() });
  }

  /** A query's own value comes before a column, that before `DECIMAL(8,2)`, and that before `DECIMAL`. */
  find({ origin, declaredType }: Subject, path?: Path): Override | undefined {
    const own = path && this.#byPath.size > 0 ? this.#byPath.get(path.join('\0')) : undefined;
    if (own) own.isFound = true;
    const nearest = own?.override ?? (origin && this.#byColumn.size > 0 && this.#byColumn.get(columnKey(origin)));
    if (nearest || !declaredType) return nearest || undefined;
    return this.#byDeclaredType.get(declaredKey(declaredType)) ?? this.#byDeclaredType.get(declaredType.name);
  }

  isOfQuery(target: string): boolean {
    return [...this.#byPath.values()].some((each) => each.target === target);
  }

  /** Throws for a target that names nothing. `queries` says, by its stem, whether each query could be typed. */
  checkFound(queries: ReadonlyMap<string, boolean>): void {
    for (const { target, path, error, isFound } of this.#byPath.values()) {
      const [stem = '', ...keys] = path;
      if (!queries.has(stem)) throw error;
      if (!isFound && queries.get(stem))
        throw badTarget(target, `the query ${stem} has no value or parameter named ${keys.join('.')}`);
    }
  }

  #add(db: Database, target: string, override: Override): void {
    const set = (map: Map<string, Override>, key: string) => {
      checkAlone(target, map.get(key), override);
      map.set(key, override);
    };
    const names = namesIn(target);
    if (!names) {
      const key = declaredKey(parseDeclaredType(target));
      set(this.#byDeclaredType, key);
      if (!hasDeclaredType(db, key)) this.unmatched.push(target);
      return;
    }
    const column = columnNamed(db, target, names);
    if (column instanceof SqliteError) {
      const path = names.with(0, typeStem(names[0] as string));
      checkAlone(target, this.#byPath.get(path.join('\0'))?.override, override);
      this.#byPath.set(path.join('\0'), { target, path, override, error: column, isFound: false });
    } else {
      set(this.#byColumn, columnKey(column));
    }
  }
}

function checkAlone(target: string, earlier: Override | undefined, { codec }: Override): void {
  if (earlier && codec) throw badTarget(target, 'it has a type or a codec already', 'SQLITE_MISUSE');
}

/** Booleans, dates, objects and arrays. A brand, as in `string & { brand: 'id' }`, is none of them. */
const NEEDS_CONVERSION = /(^|\|)\s*((boolean|true|false|Date|Record|Map|Set|(Readonly)?Array)\b(?!\.)|[{[])|\[\]/;

/** For each chosen type that plainly is not what the driver returns. An imported type cannot be judged. */
export function conversionWarnings(types: readonly [target: string, type: string][], { blob }: Driver): string[] {
  const effect = 'rows still hold what SQLite stores, such as 1 or text, and the driver may refuse to bind it';
  return types
    .filter(([, type]) => NEEDS_CONVERSION.test(type.replace(/(["'`]).*?\1|&.*/gs, '_').replace(blob.read, '_')))
    .map(([target, text]) => {
      const type = text.trim();
      const remedy = type === 'boolean' ? 'Use the `decode` option' : 'Give it a codec';
      return `${target} is given the type ${type}, but no value is converted: ${effect}. ${remedy}`;
    });
}

/** A function type or a conditional type would swallow the `| null` that follows it. */
function asOperand(type: string): string {
  return /=>|\bextends\b/.test(type) ? `(${type})` : type;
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

function badTarget(target: string, reason: string, code = 'NO_SUCH_COLUMN'): SqliteError {
  return new SqliteError(`cannot override the type of ${target}: ${reason}`, code);
}

/** Names between dots, quoted as in SQL. With no dot, it is a declared type. */
function namesIn(target: string): string[] | undefined {
  const tokens = tokenize(target);
  if (!tokens.some(({ text }) => text === '.')) return undefined;
  if (tokens.length % 2 === 0 || tokens.some(({ text }, index) => (text === '.') !== (index % 2 === 1)))
    throw badTarget(target, 'write it as table.column or Query.column, quoted as in SQL');
  return tokens.flatMap(({ value }, index) => (index % 2 ? [] : [value]));
}

/** `table.column` or `database.table.column`, or else why it is neither. */
function columnNamed(db: Database, target: string, names: readonly string[]): ColumnRef | SqliteError {
  if (names.length > 3) return badTarget(target, `no query is named ${names[0]}`);
  const [column, table, database] = names.toReversed() as [string, string, string?];
  try {
    if (db.table(table, { database }).kind !== 'view') return db.columnMetadata(table, column, { database });
  } catch (error) {
    if (!(error instanceof SqliteError) || error.code === 'CLOSED') throw error;
    return badTarget(target, error.message, error.code);
  }
  return badTarget(target, `${table} is a view, so name the table's column that it shows`);
}
