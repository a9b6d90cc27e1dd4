// The schemas that a project's files add up to.
import { type Database, fromSchema, type SchemaOptions, SqliteError } from '../../../index.js';
import { findAllMissing } from '../missing.js';
import { groupUnits } from './databases.js';
import type { KnownSchema } from './known-schema.js';
import { placeText, replay } from './replay.js';
import { Scan } from './scan.js';
import { type Unit, unitsOf } from './units.js';

/** Of several databases, the one with the most tables. Undefined if there is no source code, or no table. */
export function schemaOfCode(path: string, options: SchemaOptions): KnownSchema | undefined {
  const scan = new Scan([path]);
  if (scan.program.files.length === 0) return undefined;
  const { units, warnings } = unitsOf(scan);
  const sizeOf = ({ db }: KnownSchema) => db.schema().tables.length;
  const [schema, ...others] = inferSchemas(scan, units, withRegistered(scan, options)).sort(
    (left, right) => sizeOf(right) - sizeOf(left),
  );
  for (const { db, files } of others) {
    warnings.push(
      `another database is left out, as it has different tables of the same names: ${[...files].join(', ')}`,
    );
    db.close();
  }
  const problems = scan.problems.map(({ place, message }) => `${placeText(place)}: ${message}`);
  if (!schema || sizeOf(schema) === 0) {
    const [cause] = [...problems, ...(schema?.warnings ?? [])];
    schema?.db.close();
    if (cause) throw new SqliteError(cause, 'SQLITE_CANTOPEN');
    return undefined;
  }
  for (const warning of [...warnings, ...problems]) schema.warnings.add(warning);
  return schema;
}

/** Adds the functions and collations that the code registers. */
export function withRegistered<Options extends SchemaOptions>({ found }: Scan, options: Options): Options {
  const named = (...kinds: string[]) => found.registered.filter(({ kind, name }) => name && kinds.includes(kind));
  const functions = named('function', 'aggregate').map(({ kind, name }) => [name, { aggregate: kind === 'aggregate' }]);
  const collations = named('collation').map(({ name }) => name as string);
  return {
    ...options,
    functions: { ...Object.fromEntries(functions), ...options.functions },
    collations: [...new Set([...collations, ...(options.collations ?? [])])],
  };
}

/** The caller closes each database. */
export function inferSchemas(scan: Scan, units: readonly Unit[], options: SchemaOptions): KnownSchema[] {
  return groupUnits(units, (path) => scan.packageOf(path)).map((group) =>
    declaringMissing(options, (settings) => closingOnError(fromSchema([], settings), (db) => replay(db, group))),
  );
}

/** A function or collation that a schema's own DDL uses must come from somewhere, so it is taken on trust. */
export function declaringMissing<Options extends SchemaOptions>(
  options: Options,
  build: (options: Options) => KnownSchema,
): KnownSchema {
  try {
    return build(options);
  } catch (error) {
    const { functions, collations } = findAllMissing(error, options, (fuller) => build(fuller).db.close());
    if (functions.length + collations.length === 0) throw error;
    const schema = build({
      ...options,
      functions: { ...options.functions, ...Object.fromEntries(functions.map((name) => [name, {}])) },
      collations: [...(options.collations ?? []), ...collations],
    });
    schema.warnings.add(
      `the schema uses ${[...functions, ...collations].join(', ')}, which nothing here is seen to register`,
    );
    return schema;
  }
}

function closingOnError<Result>(db: Database, use: (db: Database) => Result): Result {
  try {
    return use(db);
  } catch (error) {
    db.close();
    throw error;
  }
}
