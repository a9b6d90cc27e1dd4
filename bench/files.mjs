import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'sqlite-origin-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

let files = 0;
export const newPath = () => join(folder, `${files++}.db`);

export const range = (length, make) => Array.from({ length }, (_, index) => make(index));

export function fileOf(sql, path = newPath()) {
  const db = new Database(path);
  db.exec(sql);
  db.close();
  return path;
}

/** Each side gets a copy of its own. */
export function copyOf(path) {
  const copy = newPath();
  copyFileSync(path, copy);
  return copy;
}

const CHINOOK = join(process.env.SQLITE_ORIGIN_SAMPLES ?? here('../../shared/data'), 'chinook.sqlite');
export const hasChinook = existsSync(CHINOOK);

/** Chinook, or where that is missing, made-up rows in four tables like its own. */
export function musicStore(journalMode) {
  const path = newPath();
  if (hasChinook) writeFileSync(path, readFileSync(CHINOOK));
  else fileOf(readFileSync(here('stand-in.sql'), 'utf8'), path);
  return fileOf(`PRAGMA journal_mode = ${journalMode}`, path);
}

const TYPES = ['TEXT NOT NULL', 'INTEGER DEFAULT 0', 'DECIMAL(10,2)', 'VARCHAR(80)', 'DATETIME', 'REAL'];
export const tableName = (index) => `generated_application_table_${index}`;

/** Each table has a key, a foreign key, a UNIQUE constraint, an index and a CHECK. Its other columns' names are its own. */
export function manyTables(tableCount, columnCount = 20) {
  const columnsOf = (table) => range(columnCount - 3, (index) => `col${table}_${index} ${TYPES[index % TYPES.length]}`);
  const tableOf = (index) => `CREATE TABLE ${tableName(index)}(id INTEGER PRIMARY KEY, code TEXT UNIQUE,
      parent_id INTEGER REFERENCES ${tableName(index >> 1)}(id), ${columnsOf(index).join(', ')}, CHECK (id <> parent_id));
    CREATE INDEX by_parent_${index} ON ${tableName(index)}(parent_id);`;
  return fileOf(`BEGIN; ${range(tableCount, tableOf).join('\n')} COMMIT; PRAGMA journal_mode = WAL`);
}
