import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { normalizeText } from '../sources/decode.js';
import { compareNaturally, listSqlFiles, readSqlFile } from '../sources/sql-files.js';
import { MigrationError } from './migration-error.js';

export interface Migration {
  /** Has a number in it, such as `012_add_email.sql`. */
  name: string;
  sql: string;
}

/** A folder of `.sql` files, or a list of migrations or of their files' paths. */
export type MigrationSource = string | URL | readonly (Migration | string)[];

export function checksumOf({ sql }: Migration): string {
  return createHash('sha256').update(normalizeText(sql)).digest('hex');
}

/** In the order in which they run. */
export function loadMigrations(source: MigrationSource): Migration[] {
  const folder = source instanceof URL ? fileURLToPath(source) : source;
  const entries: unknown = typeof folder === 'string' ? listSqlFiles(folder) : folder;
  if (!Array.isArray(entries)) throw new TypeError('the migrations must be a folder or an array');
  const migrations = Array.from(entries, toMigration).sort((first, second) =>
    compareNaturally(first.name, second.name),
  );
  for (const [index, { name }] of migrations.entries()) {
    if (!/\d/.test(name)) {
      throw new MigrationError(
        'MIGRATION_INVALID',
        `${name} has no number to give its order: rename it, or move it away`,
        [name],
      );
    }
    if (name === migrations[index - 1]?.name)
      throw new MigrationError('MIGRATION_INVALID', `two migrations are named ${name}`, [name]);
  }
  return migrations;
}

function toMigration(entry: Partial<Migration> | string | null): Migration {
  if (typeof entry === 'string') return { name: basename(entry), sql: readSqlFile(entry).text };
  const { name, sql } = entry ?? {};
  if (typeof name !== 'string' || typeof sql !== 'string')
    throw new TypeError('a migration must be { name, sql }, or the path of a file');
  return { name, sql };
}
