import { checkOptionNames } from '../../base/option-names.js';
import { DRIVERS, type DriverName } from './drivers/index.js';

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
  /** Adds `TypedDatabase`, which types the SQL that these files pass to `prepare`. Needs a synchronous driver. */
  sources?: readonly SourceFile[];
  /** Integers are `bigint`, not `number`. */
  bigint?: boolean;
  /** TypeScript types for columns and declared types: `{ 'users.id': 'UserId', DATETIME: 'string' }`. */
  types?: Readonly<Record<string, string>>;
  /** Adds a row type for each table and view of `main`, and an insert type for each table. */
  tables?: boolean;
  /** Patterns of more tables for `tables` to pass over, in which `*` is any text and `?` one character. */
  ignore?: readonly string[];
}

export function checkArguments(queries: readonly Query[], options: TypegenOptions): void {
  if (!isArrayOf(queries, 'name', 'sql')) throw new TypeError('the queries must be an array of { name, sql }');
  if (typeof options !== 'object' || options === null) throw new TypeError('the options must be an object');
  checkOptionNames(options, ['driver', 'sources', 'bigint', 'types', 'tables', 'ignore']);
  const { sources = [], types = {} } = options;
  if (!isArrayOf(sources, 'path', 'text')) throw new TypeError('sources must be an array of { path, text }');
  const isRecord = Object.prototype.toString.call(types) === '[object Object]';
  if (!isRecord || Object.values(types).some((type) => typeof type !== 'string' || !type.trim()))
    throw new TypeError("types must be an object of TypeScript types, such as { DATETIME: 'string' }");
  const problem = driverProblem(options, sources.length > 0);
  if (problem) throw new TypeError(problem);
}

/** Why the driver cannot do what is asked, in words that suit both the command and the function. */
export function driverProblem(options: { driver?: string; bigint?: boolean }, hasSources: boolean): string | undefined {
  const names = Object.keys(DRIVERS) as DriverName[];
  const name = names.find((known) => known === options.driver);
  if (options.driver !== undefined && !name)
    return `the driver must be one of ${names.join(', ')}, not ${options.driver}`;
  if (name && options.bigint && !DRIVERS[name].hasBigInts) return `${name} neither takes nor returns a bigint`;
  const synchronous = names.filter((known) => DRIVERS[known].statements);
  if (hasSources && !(name && synchronous.includes(name)))
    return `to type the SQL in source files, the driver must be one of ${synchronous.join(', ')}`;
  return undefined;
}

function isArrayOf(value: unknown, ...keys: string[]): boolean {
  return Array.isArray(value) && value.every((item) => keys.every((key) => typeof item?.[key] === 'string'));
}
