import { type Database, type ScriptEffects, SqliteError } from '../../index.js';
import { quoteName } from '../../sql/sql-words.js';
import { blank } from '../project/comments.js';
import { errorInFile } from '../project/file-errors.js';
import { asInvalid } from './migration-error.js';
import type { Migration } from './migrations.js';

/** Refuses, with nothing run, a script that would end the transaction around it or not work inside one. */
export function checkScript(db: Database, migration: Migration): void {
  execContained(db, migration, true);
}

const WAL_SWITCH = /^PRAGMA\s+(main\.)?journal_mode\s*=\s*(['"]?)wal\2(?=\s*(;|$))/i;

/** The script without a switch to WAL mode, if that is what it would be refused for. */
export function withoutWalSwitch(db: Database, migration: Migration): string | undefined {
  const { sql } = migration;
  try {
    if (/journal_mode/i.test(sql)) checkScript(db, migration);
    return undefined;
  } catch (error) {
    const offset = error instanceof SqliteError ? error.offset : null;
    if (offset === null || !WAL_SWITCH.test(sql.slice(offset))) return undefined;
    return sql.slice(0, offset) + sql.slice(offset).replace(WAL_SWITCH, blank);
  }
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
