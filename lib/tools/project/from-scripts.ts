import { type Database, fromSchema, type SchemaOptions, SqliteError } from '../../index.js';
import { errorInFile } from './file-errors.js';
import { numberOf } from './sql-files.js';

export interface Script {
  /** The file's name, after that of its folder where each migration has one. */
  name: string;
  path: string;
  /** Its up section. Every line is where it is in the file. */
  sql: string;
}

/** A write to a child whose parent table is missing fails with the last of these. */
const MAY_BE_FOREIGN_KEYS = /^(FOREIGN KEY|foreign key mismatch|Cannot add a REFERENCES|no such table: main\.)/;
const MAY_BE_ORDER = /already exists|^no such (table|column|index)|^duplicate column/;

/** Builds the schema in memory. No file says how its tool sets up the connection, so some errors lead to a retry. */
export function fromScripts(scripts: readonly Script[], options: SchemaOptions): Database {
  // Most tools run a file in a transaction, and some files end it for a while, to switch foreign keys off.
  const needTransaction = new Set<string>();
  // Many tools leave foreign keys off, as migrate does, and their files rebuild tables that have rows.
  let withoutKeys = false;
  for (;;) {
    const texts = scripts.flatMap(({ sql }) => [
      ...(withoutKeys ? ['PRAGMA foreign_keys = OFF'] : []),
      ...(needTransaction.has(sql) ? ['BEGIN', sql, 'SAVEPOINT s; COMMIT'] : [sql]),
    ]);
    try {
      // As `open` has them, whatever the last file left.
      return fromSchema([...texts, 'PRAGMA foreign_keys = ON'], options);
    } catch (error) {
      if (!(error instanceof SqliteError)) throw error;
      // Of two files with the same text, it is the second that fails.
      const culprit = scripts.findLast(({ sql }) => error.sql === sql);
      if (!culprit) throw error;
      if (error.message === 'cannot commit - no transaction is active' && !needTransaction.has(culprit.sql))
        needTransaction.add(culprit.sql);
      else if (MAY_BE_FOREIGN_KEYS.test(error.message) && !withoutKeys) withoutKeys = true;
      else throw errorInFile(culprit.path, withCause(error, culprit, scripts));
    }
  }
}

/** A schema.sql beside the migrations that it sums up, or beside its seeds and queries, fails in a puzzling way. */
function withCause(error: SqliteError, culprit: Script, scripts: readonly Script[]): SqliteError {
  const unnumbered = scripts.filter(({ name }) => !numberOf(name) && !/^R__|^(before|after)[A-Z]/.test(name));
  const named =
    unnumbered.find(({ name }) => /schema|structure/i.test(name)) ?? unnumbered.find((each) => each === culprit);
  if (!named || scripts.length === 1 || !MAY_BE_ORDER.test(error.message)) return error;
  const cause = `${named.name} has no number, and the folder's files ran in the order of their names`;
  const remedy =
    'If one file is the whole schema, give that file alone. Otherwise number them, or move away any that is no migration';
  return new SqliteError(`${error.message}\n${cause}. ${remedy}`, error.code, error);
}
