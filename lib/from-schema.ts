import { checkSql, wrongType } from './base/arguments.js';
import { attachAll, connect } from './connection/connect.js';
import { OpenDatabase } from './connection/database.js';
import { attachmentsOf, sealedOptions } from './connection/options.js';
import type { Database } from './types/database.js';
import type { SchemaOptions } from './types/options.js';

/** The sqlite3 shell turns foreign keys off only to load a dump's rows, and never on again. */
const START_OF_DUMP = /^PRAGMA foreign_keys=OFF;\s+BEGIN TRANSACTION;/m;

/**
 * A writable in-memory database built by running the DDL scripts in order. Its SQL can touch no file.
 * @example
 * fromSchema('CREATE TABLE pet (name TEXT)').hasColumn('pet', 'name'); // true
 * @throws {SqliteError} For the first statement that fails, with its script as `sql` and the `offset` of the fault.
 */
export function fromSchema(sql: string | readonly string[], options?: SchemaOptions): Database {
  if (typeof sql !== 'string' && !Array.isArray(sql))
    throw wrongType('the schema', 'a string or an array of strings', sql);
  const scripts = Array.from(typeof sql === 'string' ? [sql] : sql, checkSql);
  const attachments = attachmentsOf(options);
  const connection = connect(sealedOptions(options), (opened) => {
    for (const script of scripts) opened.runScript(script, (native) => native.load(script));
    if (scripts.some((script) => START_OF_DUMP.test(script))) opened.native.exec('PRAGMA foreign_keys = ON');
    attachAll(opened, attachments, 'ro');
  });
  return new OpenDatabase({ connection });
}
