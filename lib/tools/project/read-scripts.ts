import { basename } from 'node:path';
import { SqliteError } from '../../index.js';
import type { Script } from './from-scripts.js';
import { fileAt, type Layout, layoutOf, scriptOf } from './layout.js';
import { readFolder } from './read-folder.js';
import { isFolder } from './sql-files.js';

export interface ReadOptions {
  /** Told of a file that is not run, though it may look like a migration, of a placeholder in a string, and of DDL in source code that could not be read. */
  onWarning?: (message: string) => void;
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
