import { checkOptionNames } from '../../base/option-names.js';
import { DRIVERS, type DriverName } from './drivers/index.js';
import { CODEC } from './values/codecs.js';

export interface Query {
  /** Names a query that has no `-- name:` header: `users/by-id.sql` gives `UsersByIdRow` and `usersById`. */
  name: string;
  /** The text of a query file: one statement, or several under headers such as `-- name: GetPet :one`. */
  sql: string;
  /** What errors call it. Default: `name`. */
  path?: string;
}

export interface SourceFile {
  /** What errors call it. Its extension says whether it can hold JSX. */
  path: string;
  /** TypeScript or JavaScript. */
  text: string;
}

export interface TypegenOptions {
  /** Adds a function for each query, which runs it on this driver, and gives values the types that the driver uses. */
  driver?: DriverName;
  /** Adds `TypedDatabase`, which types the SQL that these files pass to the driver. */
  sources?: readonly SourceFile[];
  /** Integers are `bigint`, not `number`. */
  bigint?: boolean;
  /** TypeScript types for columns, declared types and one query's values: `{ 'users.id': 'UserId', DATETIME: 'string' }`. */
  types?: Readonly<Record<string, string>>;
  /** The functions convert booleans, and parse JSON that the query builds. Needs a driver. */
  decode?: boolean;
  /** Your own `{ decode, encode }`, for the same targets as `types`: `{ DATETIME: './codecs.js#date' }`. Implies `decode`. */
  codecs?: Readonly<Record<string, string>>;
  /** A parameter takes text for a number, where SQLite converts it. */
  looseParameters?: boolean;
  /** Leaves bad queries out, in place of throwing. `generateModule` returns them as `errors`. */
  keepGoing?: boolean;
  /** Globs, as in `.gitignore`, for the paths of queries and sources to pass over. */
  exclude?: readonly string[];
  /** Adds a row type for each table and view of `main`, and an insert type for each table. */
  tables?: boolean;
  /** Patterns of more tables for `tables` to pass over, in which `*` is any text and `?` one character. */
  ignore?: readonly string[];
}

export function checkArguments(queries: readonly Query[], options: TypegenOptions): void {
  if (!isArrayOf(queries, 'name', 'sql')) throw new TypeError('the queries must be an array of { name, sql }');
  if (typeof options !== 'object' || options === null) throw new TypeError('the options must be an object');
  checkOptionNames(options, [
    ...['driver', 'sources', 'bigint', 'types', 'decode', 'codecs'],
    ...['looseParameters', 'keepGoing', 'exclude', 'tables', 'ignore'],
  ]);
  const { sources = [], types = {}, codecs = {}, exclude = [] } = options;
  if (!isArrayOf(sources, 'path', 'text')) throw new TypeError('sources must be an array of { path, text }');
  if (!isRecordOf(types, /\S/))
    throw new TypeError("types must be an object of TypeScript types, such as { DATETIME: 'string' }");
  if (!isRecordOf(codecs, CODEC))
    throw new TypeError("codecs must be an object of module#name, such as { DATETIME: './codecs.js#date' }");
  if (!Array.isArray(exclude) || exclude.some((glob) => typeof glob !== 'string'))
    throw new TypeError('exclude must be an array of globs');
  const problem = driverProblem(options, sources.length > 0);
  if (problem) throw new TypeError(problem);
}

export function decodes({ decode, codecs = {} }: Pick<TypegenOptions, 'decode' | 'codecs'>): boolean {
  return decode === true || Object.keys(codecs).length > 0;
}

/** Why the driver cannot do what is asked, in words that suit both the command and the function. */
export function driverProblem(options: TypegenOptions, hasSources: boolean): string | undefined {
  const { driver, bigint } = options;
  const names = Object.keys(DRIVERS);
  const oneOf = `the driver must be one of ${names.join(', ')}`;
  if (driver !== undefined && !names.includes(driver)) return `${oneOf}, not ${driver}`;
  if (driver) return bigint && !DRIVERS[driver].hasBigInts ? `${driver} neither takes nor returns a bigint` : undefined;
  if (hasSources) return `to type the SQL in source files, ${oneOf}`;
  return decodes(options) ? `to convert values, ${oneOf}` : undefined;
}

function isRecordOf(value: object, pattern: RegExp): boolean {
  return (
    Object.prototype.toString.call(value) === '[object Object]' &&
    Object.values(value).every((text) => typeof text === 'string' && pattern.test(text.trim()))
  );
}

function isArrayOf(value: unknown, ...keys: string[]): boolean {
  return Array.isArray(value) && value.every((item) => keys.every((key) => typeof item?.[key] === 'string'));
}
