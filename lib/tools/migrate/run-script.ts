import { type Database, type ScriptEffects, SqliteError } from '../../index.js';
import { quoteName } from '../../sql/sql-words.js';
import { errorInFile } from '../project/file-errors.js';
import { asInvalid } from './migration-error.js';
import type { Migration } from './migrations.js';

/** Refuses, with nothing run, a script that would end the transaction around it or not work inside one. */
export function checkScript(db: Database, migration: Migration): void {
  execContained(db, migration, true);
}

/** Leaves the connection as it was, so that a migration works the same whether or not the last ran just before. */
export function runScript(db: Database, migration: Migration): ScriptEffects {
  const temporary = () =>
    db.query("SELECT type, name FROM temp.sqlite_master WHERE name NOT GLOB 'sqlite_*'").rows as [string, string][];
  const existing = new Set(temporary().map(String));
  const effects = execContained(db, migration, false);
  const made = effects.changes.some(({ database }) => database === 'temp') ? temporary() : [];
  for (const [type, name] of made.filter((entry) => !existing.has(String(entry)))) {
    db.exec(`DROP ${type} IF EXISTS temp.${quoteName(name)}`);
  }
  return { ...effects, changes: effects.changes.filter(({ database }) => database === 'main') };
}

function execContained(db: Database, { name, sql }: Migration, dryRun: boolean): ScriptEffects {
  try {
    return db.execContained(sql, { dryRun });
  } catch (error) {
    if (!(error instanceof SqliteError) || error.code !== 'NOT_CONTAINED') throw errorInFile(name, error);
    error.message = error.message.replace('a contained script', 'a migration');
    throw asInvalid(errorInFile(name, error) as SqliteError, [name]);
  }
}
