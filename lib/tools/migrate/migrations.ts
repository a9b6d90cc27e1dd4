import { createHash } from 'node:crypto';
import { basename, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { normalizeText } from '../project/decode.js';
import { compareNaturally, listSqlFiles, readSqlFile } from '../project/sql-files.js';
import { MigrationError } from './migration-error.js';

export interface Migration {
  /** Has a number in it, such as `012_add_email.sql`. */
  name: string;
  sql: string;
}

/** A folder of `.sql` files, or a list of migrations or of their files' paths. */
export type MigrationSource = string | URL | readonly (Migration | string)[];

export function namesOf(migrations: readonly Migration[]): string[] {
  return migrations.map(({ name }) => name);
}

export function checksumOf({ sql }: Migration): string {
  return createHash('sha256').update(sql).digest('hex');
}

/** In the order in which they run. */
export function loadMigrations(source: MigrationSource): Migration[] {
  const folder = source instanceof URL ? fileURLToPath(source) : source;
  const entries: unknown = typeof folder === 'string' ? filesIn(folder) : folder;
  if (!Array.isArray(entries)) throw new TypeError('the migrations must be a folder or an array');
  const migrations = Array.from(entries, toMigration).sort((first, second) =>
    compareNaturally(first.name, second.name),
  );
  checkNames(migrations);
  return migrations;
}

function toMigration(entry: Partial<Migration> | string | null): Migration {
  if (typeof entry === 'string') return readMigration(entry);
  const { name, sql } = entry ?? {};
  if (typeof name !== 'string' || typeof sql !== 'string')
    throw new TypeError('a migration must be { name, sql }, or the path of a file');
  return { name, sql: normalizeText(sql) };
}

function readMigration(path: string): Migration {
  const name = basename(path);
  // Before it is read: reading a live database would drop the locks of every other driver in the process.
  if (!/\.sql$/i.test(name)) refuse(name, 'is not a .sql file');
  return { name, sql: readSqlFile(path).text };
}

function refuse(name: string, fault: string): never {
  throw new MigrationError('MIGRATION_INVALID', `${name} ${fault}`, [name]);
}

function filesIn(folder: string): string[] {
  const paths = listSqlFiles(folder, { recursive: true }).map((path) => relative(folder, path));
  const nested = paths.find((path) => /^\d/.test(path) && path !== basename(path));
  if (nested) refuse(nested, 'would be skipped, as only the folder itself is read: move it up, or away');
  return paths.filter((path) => path === basename(path)).map((name) => join(folder, name));
}

/** Two files may share a number, unless one looks like a copy of the other or its undoing. */
function checkNames(migrations: readonly Migration[]): void {
  const byNumber = new Map<string, Migration[]>();
  for (const migration of migrations) {
    const number = /\d+(?:[._-]\d+)*/.exec(migration.name)?.[0];
    if (!number) refuse(migration.name, 'has no number to give its order: rename it, or move it away');
    const others = byNumber.get(number) ?? [];
    byNumber.set(number, [...others, migration]);
    for (const { name, sql } of others) {
      if (name === migration.name) refuse(name, 'is given twice');
      if (sql === migration.sql) refuse(migration.name, `has the same number and text as ${name}: remove the copy`);
      const undoing = [name, migration.name].find((each) => /[._-](down|undo|rollback)[._-]/i.test(each));
      if (undoing) refuse(undoing, 'would run too, and looks like it undoes another: end its name in .down.sql');
    }
  }
}
