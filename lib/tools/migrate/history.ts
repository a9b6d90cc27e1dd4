import type { Database } from '../../index.js';
import {
  createHistory,
  FORMAT_MARK,
  HISTORY_TABLE,
  isHistoryTable,
  OTHER_HISTORY_TABLE,
} from '../bookkeeping/history-format.js';
import type { Layout } from '../project/layout.js';
import type { ProjectFile } from '../project/project-file.js';
import { compareNaturally } from '../project/sql-files.js';
import { MigrationError, type MigrationErrorCode } from './migration-error.js';
import { checksumOf, namesOf } from './migrations.js';

export const MAIN = { database: 'main' };

export interface History {
  /** Where it is, or is to be. */
  table: string;
  /** By name. */
  checksums: Map<string, string>;
}

export function readHistory(db: Database): History {
  const table = [OTHER_HISTORY_TABLE, HISTORY_TABLE]
    .filter((name) => db.hasTable(name, MAIN))
    .map((name) => db.table(name, MAIN))
    .find(isHistoryTable);
  if (!table)
    return { table: db.hasTable(HISTORY_TABLE, MAIN) ? OTHER_HISTORY_TABLE : HISTORY_TABLE, checksums: new Map() };
  if (table.primaryKey?.name !== FORMAT_MARK) {
    throw new MigrationError('HISTORY_FOREIGN', `${table.name} was written by a later version of sqlite-origin`);
  }
  const rows = db.query(`SELECT name, checksum FROM main.${table.name}`).rows as [string, string][];
  return { table: table.name, checksums: new Map(rows) };
}

export function record(db: Database, { table, checksums }: History, file: ProjectFile): void {
  if (checksums.size === 0) db.exec(createHistory(table));
  const checksum = checksumOf(file);
  const values = [file.name, checksum, new Date().toISOString()];
  db.query(`INSERT INTO main.${table} (name, checksum, applied_at) VALUES (?, ?, ?)`, values);
  checksums.set(file.name, checksum);
}

export function isIntact(db: Database, { checksums }: History): boolean {
  const stored = readHistory(db).checksums;
  return stored.size === checksums.size && [...checksums].every(([name, checksum]) => stored.get(name) === checksum);
}

/** The migrations that the history lacks. Throws unless they all come after those that it has, which are unchanged. */
export function findPending({ checksums }: History, layout: Layout): ProjectFile[] {
  const refuseAny = (code: MigrationErrorCode, names: string[], fault: string) => {
    if (names.length > 0) throw new MigrationError(code, `${names.join(', ')}: ${fault}`, names);
  };
  const isApplied = ({ name }: ProjectFile) => checksums.has(name);
  const { migrations } = layout;
  // A history may also hold files that are no longer taken for migrations.
  const applied = [...migrations, ...layout.before, ...layout.after, ...layout.passedOver].filter(isApplied);
  const present = new Set(namesOf(applied));
  refuseAny(
    'MIGRATION_MISSING',
    [...checksums.keys()].filter((name) => !present.has(name)),
    'applied to this database, but now missing',
  );

  // A history that was made in the natural order of the names may go on in it.
  const isNaturallyLast = ({ name }: ProjectFile) =>
    layout.kind !== 'folders' && applied.every((other) => compareNaturally(other.name, name) < 0);
  const upToLast = migrations.slice(0, migrations.findLastIndex(isApplied) + 1);
  refuseAny(
    'MIGRATION_OUT_OF_ORDER',
    namesOf(upToLast.filter((file) => !isApplied(file) && !isNaturallyLast(file))),
    `new, but sorts before ${upToLast.at(-1)?.name}, which is already applied. Give it a later number`,
  );
  refuseAny(
    'MIGRATION_EDITED',
    namesOf(applied.filter((file) => checksums.get(file.name) !== checksumOf(file))),
    'edited since it was applied. Restore it, and put the change in a new migration',
  );
  return migrations.filter((file) => !isApplied(file));
}
