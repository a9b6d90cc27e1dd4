// What a driver's SQLite has and ours lacks. Only libSQL adds anything.
import type { Database, Environment } from '../../index.js';
import type { Driver } from './lacks.js';

type Functions = NonNullable<Environment['functions']>;

const each = (names: string, signature: Functions[string]): Functions =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, signature]));

export const LIBSQL_FUNCTIONS: Functions = {
  ...each('vector vector8 vector16 vectorb16 vector32 vector64 vector1bit', { types: ['blob'], nullable: false }),
  vector_extract: { types: ['text'], nullable: false },
  // The cosine distance to a vector of zeros is NULL.
  ...each('vector_distance_cos vector_distance_l2', { types: ['real'] }),
  ...each('regexp regexpi', { types: ['integer'] }),
  uuid: { types: ['text'], nullable: false },
  ...each('libsql_vector_idx uuid_str uuid_blob sha3 reverse', {}),
  ...each('stdev variance mode lower_quartile upper_quartile', { aggregate: true }),
};

/** The options to open a schema with. A function that the user has declared keeps its signature. */
export function withDriverFunctions<Options extends Environment>(
  driver: Driver | undefined,
  options: Options,
): Options {
  return driver === 'libsql' ? { ...options, functions: { ...LIBSQL_FUNCTIONS, ...options.functions } } : options;
}

/** Lets an open schema compile the driver's table-valued function. Only its `temp` database changes. */
export function declareDriver(driver: Driver | undefined, db: Database): void {
  if (driver !== 'libsql' || db.hasTable('vector_top_k')) return;
  // A virtual table's hidden columns take the arguments of a call. An FTS4 table has three, and the first takes text.
  db.exec('CREATE VIRTUAL TABLE temp.vector_top_k USING fts4(id)');
}
