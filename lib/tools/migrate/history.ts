import type { Database } from '../../index.js';
import { CREATE_HISTORY, FORMAT_MARK, HISTORY_TABLE, isHistoryTable } from '../bookkeeping/history-format.js';
import { MigrationError, type MigrationErrorCode } from './migration-error.js';
import { checksumOf, type Migration, namesOf } from './migrations.js';

const MAIN = { database: 'main' };

/** Checksums by name. */
export function readHistory(db: Database): Map<string, string> {
  if (!db.hasTable(HISTORY_TABLE, MAIN)) return new Map();
  const table = db.table(HISTORY_TABLE, MAIN);
  if (!isHistoryTable(table)) {
    throw new MigrationError(
      'HISTORY_FOREIGN',
      `${table.name} belongs to another tool. To take over, save and drop that table, then migrate with --adopt`,
    );
  }
  if (table.primaryKey?.name !== FORMAT_MARK) {
    throw new MigrationError('HISTORY_FOREIGN', `${HISTORY_TABLE} was written by a later version of sqlite-origin`);
  }
  return new Map(db.query(`SELECT name, checksum FROM main.${HISTORY_TABLE}`).rows as [string, string][]);
}

export function record(db: Database, migration: Migration): void {
  db.exec(CREATE_HISTORY);
  const values = [migration.name, checksumOf(migration), new Date().toISOString()];
  db.query(`INSERT INTO main.${HISTORY_TABLE} (name, checksum, applied_at) VALUES (?, ?, ?)`, values);
}

/** Throws unless the history is the start of `migrations`, unchanged. */
export function checkHistory(history: ReadonlyMap<string, string>, migrations: readonly Migration[]): void {
  const refuseAny = (code: MigrationErrorCode, names: string[], fault: string) => {
    if (names.length > 0) throw new MigrationError(code, `${names.join(', ')}: ${fault}`, names);
  };
  const known = new Set(namesOf(migrations));
  refuseAny(
    'MIGRATION_MISSING',
    [...history.keys()].filter((name) => !known.has(name)),
    'applied to this database, but now missing',
  );

  const upToLast = migrations.slice(0, migrations.findLastIndex(({ name }) => history.has(name)) + 1);
  refuseAny(
    'MIGRATION_OUT_OF_ORDER',
    namesOf(upToLast).filter((name) => !history.has(name)),
    `new, but sorts before ${upToLast.at(-1)?.name}, which is already applied. Give it a later number`,
  );
  refuseAny(
    'MIGRATION_EDITED',
    namesOf(upToLast.filter((migration) => history.get(migration.name) !== checksumOf(migration))),
    'edited since it was applied. Restore it, and put the change in a new migration',
  );
}
