import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Database, fromSchema, open, type SchemaOptions, SqliteError } from '../../index.js';
import { isDatabaseInDisguise } from './database-probe.js';
import { errorInFile } from './file-errors.js';
import { fileAt, type Layout, layoutOf, scriptOf } from './layout.js';
import { readFolder } from './read-folder.js';
import { isFolder } from './sql-files.js';

export { hasDatabaseHeader } from './database-probe.js';

export interface ReadOptions {
  /** Told of a file that is not run, though it may look like a migration, and of a placeholder in a string. */
  onWarning?(message: string): void;
}

export interface SourceOptions extends SchemaOptions, ReadOptions {}

export interface Script {
  /** The file's name, after that of its folder where each migration has one. */
  name: string;
  path: string;
  /** Its up section. Every line is where it is in the file. */
  sql: string;
}

/** Opens a database file, a `.sql` file or a folder of migrations. */
export function openSource(path: string, options: SourceOptions): Database {
  // A pipe can be read only once, and cannot be a database.
  if (isFolder(path) || !statSync(path).isFile() || (/\.sql$/i.test(path) && !isDatabaseInDisguise(path)))
    return fromScripts(readScripts(path, options), options);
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

function fromScripts(scripts: readonly Script[], options: SchemaOptions): Database {
  // Most tools run a file in a transaction, and some files end it for a while, to switch foreign keys off.
  const needTransaction = new Set<string>();
  for (;;) {
    try {
      const texts = scripts.flatMap(({ sql }) =>
        needTransaction.has(sql) ? ['BEGIN', sql, 'SAVEPOINT s; COMMIT'] : sql,
      );
      return fromSchema(texts, options);
    } catch (error) {
      // Of two files with the same text, it is the second that fails.
      const culprit = scripts.findLast(({ sql }) => error instanceof SqliteError && error.sql === sql);
      if (!culprit) throw error;
      const endsTransaction = (error as Error).message === 'cannot commit - no transaction is active';
      if (!endsTransaction || needTransaction.has(culprit.sql)) throw errorInFile(culprit.path, error);
      needTransaction.add(culprit.sql);
    }
  }
}
