import type { NativeError } from '../binding/native.js';
import { checkSql, wrongType } from './base/arguments.js';
import { attachAll, connect } from './connection/connect.js';
import type { Connection } from './connection/connection.js';
import { OpenDatabase } from './connection/database.js';
import { attachmentsOf, sealedOptions } from './connection/options.js';
import { isNativeError, toPublicError } from './errors/native-errors.js';
import { isKeyword } from './sql/sql-words.js';
import { tokenize } from './sql/tokens.js';
import type { Database } from './types/database.js';
import type { SchemaOptions } from './types/options.js';

/** A writable in-memory database built by running the DDL scripts in order. Its SQL can touch no file. */
export function fromSchema(sql: string | readonly string[], options?: SchemaOptions): Database {
  if (typeof sql !== 'string' && !Array.isArray(sql))
    throw wrongType('the schema', 'a string or an array of strings', sql);
  const scripts = Array.from(typeof sql === 'string' ? [sql] : sql, checkSql);
  const attachments = attachmentsOf(options);
  const connection = connect(sealedOptions(options), (opened) => {
    for (const script of scripts) runScript(opened, script);
    attachAll(opened, attachments, 'ro');
  });
  return new OpenDatabase({ connection });
}

function runScript(connection: Connection, script: string): void {
  for (let done = 0; done < script.length; ) {
    try {
      // Padded, so that offsets still refer to the whole script.
      connection.native.exec(' '.repeat(done) + script.slice(done));
      return;
    } catch (error) {
      const end = isNativeError(error) ? endOfRedundantTable(connection, error, script) : undefined;
      if (end === undefined) throw toPublicError(error, script);
      done = end;
    }
  }
}

/** The output of the sqlite3 shell's `.schema` has tables that SQLite makes by itself, and then refuses. */
function endOfRedundantTable(connection: Connection, error: NativeError, script: string): number | undefined {
  const name = /^object name reserved for internal use: (.+)$/s.exec(error.message)?.[1];
  if (name === undefined) return undefined;
  const start = error.statementOffset ?? 0;
  const tokens = tokenize(script.slice(start));
  const isRedundant =
    /^sqlite_(sequence|stat\d)$/.test(name) || connection.ask((native) => native.hasTable(name, undefined));
  if (!isRedundant || !isKeyword(tokens[1], 'TABLE')) return undefined;
  return start + (tokens.find(({ text }) => text === ';')?.end ?? script.length);
}
