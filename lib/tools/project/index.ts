import { pathIfUrl } from '../../base/arguments.js';
import { checkOptionNames } from '../../base/option-names.js';
import { type Database, SqliteError } from '../../index.js';
import { displayName } from '../../sql/sql-words.js';
import { findAllMissing } from './missing.js';
import * as source from './open-source.js';

export type { ReadOptions, Script, SourceOptions } from './open-source.js';
export { ProjectError } from './project-error.js';

/**
 * Opens a database file read-only, or builds a schema in memory from a `.sql` file, a folder of migrations, or the DDL
 * in a file or folder of source code. `onWarning` is told of what it was unsure of.
 * @example
 * const source = openSource('migrations');
 * source.hasTable('pet'); // true
 * source.close();
 * @throws A `SqliteError` if it cannot be read or its SQL fails, or a `ProjectError` if a folder has no clear order.
 */
export function openSource(location: string | URL, options: source.SourceOptions = {}): Database {
  const path = checkArguments(location, options);
  try {
    return source.openSource(path, options);
  } catch (error) {
    const quiet = { ...options, onWarning: undefined };
    const missing = findAllMissing(error, quiet, (fuller) => source.openSource(path, fuller).close());
    if (!(error instanceof SqliteError) || missing.functions.length + missing.collations.length < 2) throw error;
    const lists = Object.entries(missing).flatMap(([kind, names]: [string, string[]]) =>
      names.length > 0 ? `${kind}: ${names.map(displayName).join(', ')}` : [],
    );
    throw new SqliteError(`${error.message}\nAll that is missing: ${lists.join('; ')}`, error.code, error);
  }
}

/**
 * The up-migrations of a folder, in the order in which their own tool runs them on a new database.
 * @example
 * readScripts('migrations').map(({ name }) => name); // ['1_pet.sql']
 * @throws A `SqliteError` if a file cannot be read, or a `ProjectError` if the folder has no clear order.
 */
export function readScripts(location: string | URL, options: source.ReadOptions = {}): readonly source.Script[] {
  const scripts = source.readScripts(checkArguments(location, options), options);
  return Object.freeze(scripts.map((script) => Object.freeze(script)));
}

function checkArguments(location: unknown, options: source.ReadOptions): string {
  const path = pathIfUrl(location);
  if (typeof path !== 'string') throw new TypeError('the source must be a path or a file URL');
  if (typeof options !== 'object' || options === null) throw new TypeError('the options must be an object');
  checkOptionNames(options, ['onWarning']);
  if (options.onWarning !== undefined && typeof options.onWarning !== 'function')
    throw new TypeError('onWarning must be a function');
  return path;
}
