// The checks of a pending migration that need nothing to run, so a dry run makes them too.
import { type Database, SqliteError } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';
import { errorInFile } from '../project/file-errors.js';
import { findGooseVariable } from '../project/placeholders.js';
import { findColumnsNeedingEmptyTable, trackStrictTables } from './added-columns.js';
import { asInvalid } from './migration-error.js';
import type { Migration } from './migrations.js';
import { checkScript } from './run-script.js';
import { readAlter, type Statement, statementsOf } from './statements.js';
import { storedObjects } from './stored-objects.js';

/** Throws for what cannot be applied, and returns warnings. */
export function preflight(db: Database, pending: readonly Migration[]): string[] {
  if (pending.length === 0) return [];
  // Not pragma_table_list, which compiles every view.
  const candidates = storedObjects(db, "type = 'table' AND sql LIKE '%STRICT%'");
  const strict = new Set<string>();
  for (const { sql } of candidates) trackStrictTables({ offset: 0, sql }, strict);
  return pending.flatMap((migration) => checkOne(db, migration, strict));
}

function checkOne(db: Database, migration: Migration, strict: Set<string>): string[] {
  checkScript(db, migration);
  const variable = findGooseVariable(migration.sql);
  if (variable) {
    const fault = `goose would replace ${variable.text} from the environment, but migrate would store it as it is`;
    refuseAt(migration, variable.offset, `${fault}. Put its value in its place`);
  }
  const statements = /\b(ALTER|STRICT|DROP)\b/i.test(migration.sql) ? statementsOf(migration.sql) : [];
  refuseLibsqlAlter(migration, statements);
  return findColumnsNeedingEmptyTable(statements, strict).map((warning) => `${migration.name}: ${warning}`);
}

export function refuseLibsqlAlter(migration: Migration, statements: readonly Statement[]): void {
  const found = statements.find((statement) => {
    const [verb, column, , to] = readAlter(statement)?.action ?? [];
    return isKeyword(verb, 'ALTER') && isKeyword(column, 'COLUMN') && isKeyword(to, 'TO');
  });
  if (!found) return;
  const fault = "ALTER COLUMN … TO is libSQL's, and SQLite cannot run it";
  refuseAt(migration, found.offset, `${fault}. Apply this folder with libSQL, or rebuild the table instead`);
}

function refuseAt({ name, sql }: Migration, offset: number, fault: string): never {
  throw asInvalid(errorInFile(name, new SqliteError(fault, 'SQLITE_ERROR', { sql, offset })) as SqliteError, [name]);
}
