import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Database, open, type SchemaOptions, SqliteError } from '../../index.js';
import { isDatabaseInDisguise } from './database-probe.js';
import { fromScripts, type Script } from './from-scripts.js';
import { fileAt, type Layout, layoutOf, scriptOf } from './layout.js';
import { withoutNamedQueries } from './query-file.js';
import { readFolder } from './read-folder.js';
import { isFolder } from './sql-files.js';

export { hasDatabaseHeader } from './database-probe.js';
export type { Script };

export interface ReadOptions {
  /** Told of a file that is not run, though it may look like a migration, and of a placeholder in a string. */
  onWarning?(message: string): void;
}

export interface SourceOptions extends SchemaOptions, ReadOptions {}

/** Opens a database file, a `.sql` file or a folder of migrations. */
export function openSource(path: string, options: SourceOptions): Database {
  // A pipe can be read only once, and cannot be a database.
  if (isFolder(path) || !statSync(path).isFile() || (/\.sql$/i.test(path) && !isDatabaseInDisguise(path))) {
    const scripts = readScripts(path, options).map((script) => ({ ...script, sql: withoutNamedQueries(script.sql) }));
    return fromScripts(scripts, options);
  }
  try {
    return open(path, { ...options, write: false, create: false });
  } catch (error) {
    if (!(error instanceof SqliteError) || error.message !== `cannot open ${path}: file is not a database`) throw error;
    throw new SqliteError(`${error.message}, and its name does not end in .sql`, error.code);
  }
}

/** What builds the schema of a `.sql` file or a folder, in order. */
export function readScripts(path: string, { onWarning }: ReadOptions): Script[] {
  const layout: Layout = isFolder(path)
    ? readFolder(path)(new Set())
    : layoutOf('files', { migrations: [fileAt(path, basename(path), path)] });
  const files = [...layout.before, ...layout.migrations, ...layout.after];
  if (files.length === 0) throw new SqliteError(`${path} holds no .sql files to run`, 'SQLITE_CANTOPEN');
  const scripts = files.map((file) => ({ file, ...scriptOf(file, layout.kind) }));
  for (const warning of [layout, ...scripts].flatMap(({ warnings }) => warnings)) onWarning?.(warning);
  return scripts.map(({ file, sql }) => ({ name: file.name, path: file.label, sql }));
}
