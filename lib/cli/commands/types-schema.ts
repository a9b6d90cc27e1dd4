// The schema that `types` is given: one source, or like sqlc's, several that make one database.
import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import type { Database, SchemaOptions } from '../../index.js';
import { accessing } from '../../tools/project/file-errors.js';
import { fromScripts } from '../../tools/project/from-scripts.js';
import { readScripts } from '../../tools/project/open-source.js';
import { withoutNamedQueries } from '../../tools/project/query-file.js';
import { isFolder } from '../../tools/project/sql-files.js';
import { UsageError, withOpened, withSource } from '../command.js';
import { reportWarning } from '../report-error.js';
import { filesMatching, isUpScript } from './types-paths.js';

/** Diesel's `down.sql`, Flyway's `U1__a.sql` and Postgrator's `1.undo.sql`. */
const UNDOING = /^(down\.sql$|U\d[\d._]*__|\d[^.]*\.undo\.)/;

/** In the order given, and each only once. */
export function schemaPaths(given: readonly string[]): string[] {
  const paths = given.flatMap((path) => {
    const matches = filesMatching(path)?.filter((each) => isUpScript(each) && !UNDOING.test(basename(each))) ?? [path];
    if (matches.length === 0) throw new Error(`no .sql file to run matches ${path}`);
    return matches;
  });
  if (paths.length === 1) return paths;
  const real = paths.map((path) => accessing(path, () => realpathSync(path)));
  return paths.filter((_, index) => real.indexOf(real[index] as string) === index);
}

/** As `withSource`, which it is for one path. */
export function withSchema<Result>(
  paths: readonly string[],
  options: SchemaOptions,
  use: (db: Database) => Result,
): Result {
  if (paths.length === 1) return withSource(paths[0] as string, options, use);
  const other = paths.find((path) => !isFolder(path) && !/\.sql$/i.test(path));
  if (other) throw new UsageError(`a schema of several paths takes only .sql files and folders, not ${other}`);
  const scripts = paths
    .flatMap((path) => readScripts(path, { onWarning: reportWarning }))
    .map((script) => ({ ...script, sql: withoutNamedQueries(script.sql) }));
  return withOpened((settings) => fromScripts(scripts, settings), options, use);
}
