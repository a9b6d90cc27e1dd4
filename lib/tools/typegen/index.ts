import type { Database } from '../../index.js';
import { ignoredTables } from '../bookkeeping/ignored-tables.js';
import { matcherOf } from './globs.js';
import { type GeneratedModule, ModuleWriter } from './module-writer.js';
import { checkArguments, type Query, type TypegenOptions } from './options.js';

export type { DriverName } from './drivers/index.js';
export type { SourceFile } from './options.js';
export type { GeneratedModule, Query, TypegenOptions };

/**
 * A TypeScript module with a row type and a parameter type for each query and, given a driver, a function that runs it.
 * @example
 * const code = generateTypes(db, [{ name: 'names', sql: 'SELECT name FROM pet' }], { driver: 'libsql' });
 * code.includes('export async function names('); // true
 * @throws An `AggregateError` if any query is bad, with a `SqliteError` for each, whose message starts with its path,
 * line and column.
 */
export function generateTypes(db: Database, queries: readonly Query[], options: TypegenOptions = {}): string {
  return generateModule(db, queries, options).code;
}

/**
 * Like `generateTypes`, with a summary of what was typed and what was not.
 * @example
 * generateModule(db, [{ name: 'q.sql', sql: '-- nothing yet' }]).warnings; // ['q.sql holds no statement']
 * @throws As `generateTypes` does.
 */
export function generateModule(db: Database, queries: readonly Query[], options: TypegenOptions = {}): GeneratedModule {
  checkArguments(queries, options);
  const writer = new ModuleWriter(db, options);
  // Tables first, so that a new query never takes a table's name.
  if (options.tables) {
    const schema = db.schema();
    const ignored = new Set(ignoredTables(schema, options.ignore).map(({ name }) => name));
    for (const table of schema.tables) if (!ignored.has(table.name)) writer.addTable(table);
  }
  const isExcluded = matcherOf(options.exclude ?? []);
  for (const query of queries) if (!isExcluded(query.path ?? query.name)) writer.addQueryFile(query);
  writer.addSourceFiles((options.sources ?? []).filter(({ path }) => !isExcluded(path)));
  return writer.finish();
}
