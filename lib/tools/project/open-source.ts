import { readdirSync, statSync } from 'node:fs';
import { type Database, open, type SchemaOptions, SqliteError } from '../../index.js';
import { isSourcePath } from '../source/source-file.js';
import { isDatabaseInDisguise } from './database-probe.js';
import { fromScripts, type Script } from './from-scripts.js';
import { schemaOfCode } from './inferred/infer.js';
import { KnownSchema } from './inferred/known-schema.js';
import { withoutNamedQueries } from './query-file.js';
import { type ReadOptions, readScripts } from './read-scripts.js';
import { isFolder } from './sql-files.js';

export { hasDatabaseHeader } from './database-probe.js';
export { type ReadOptions, readScripts, type Script };

export interface SourceOptions extends SchemaOptions, ReadOptions {}

/** Opens a database file, a `.sql` file, a folder of migrations, or a file or folder of source code. */
export function openSource(path: string, options: SourceOptions): Database {
  const { db, warnings } = openSchema(path, options);
  for (const warning of warnings) options.onWarning?.(warning);
  return db;
}

export function openSchema(path: string, options: SourceOptions): KnownSchema {
  const folder = isFolder(path);
  // A pipe can be read only once, and cannot be a database.
  if (folder || !statSync(path).isFile() || (/\.sql$/i.test(path) && !isDatabaseInDisguise(path))) {
    let scripts: Script[];
    try {
      scripts = readScripts(path, options).map((script) => ({ ...script, sql: withoutNamedQueries(script.sql) }));
    } catch (error) {
      // A folder with .sql files of its own is meant as migrations, unless it is a whole package.
      const names = folder && error instanceof SqliteError ? readdirSync(path) : undefined;
      const mayBeCode = names && (names.includes('package.json') || !names.some((name) => /\.sql$/i.test(name)));
      const schema = mayBeCode ? schemaOfCode(path, options) : undefined;
      if (schema) return schema;
      throw error;
    }
    // Beside the code that has the schema, there may be seeds and queries.
    const inCode =
      folder && !scripts.some(({ sql }) => /\bCREATE\b/i.test(sql)) ? schemaOfCode(path, options) : undefined;
    return (
      inCode ??
      new KnownSchema(
        fromScripts(scripts, options),
        scripts.map((script) => script.path),
      )
    );
  }
  if (isSourcePath(path) && !isDatabaseInDisguise(path)) {
    const schema = schemaOfCode(path, options);
    if (schema) return schema;
    throw new SqliteError(
      `found no CREATE TABLE in ${path}: name the folder that it is in, or the file that has the schema`,
      'SQLITE_CANTOPEN',
    );
  }
  try {
    return new KnownSchema(open(path, { ...options, write: false, create: false }), [path]);
  } catch (error) {
    if (!(error instanceof SqliteError) || error.message !== `cannot open ${path}: file is not a database`) throw error;
    throw new SqliteError(`${error.message}, and its name does not end in .sql`, error.code);
  }
}
