// DROP TABLE takes the table's indexes and triggers along, and a rebuild has to make them again.
import { type Database, fromSchema, type SchemaChange, SqliteError, tokenize } from '../../index.js';
import { asciiUpperCase, displayName, displayNames, isKeyword } from '../../sql/sql-words.js';
import { MAIN } from './history.js';
import { hasAutoincrement } from './sequences.js';
import { type StoredObject, sameName, storedObjects } from './stored-objects.js';

/** What `findLosses` needs to know of the time before a script. */
export function objectsAtRisk(db: Database, sql: string): StoredObject[] {
  return /\bDROP\s*(TABLE|VIEW|--|\/\*)/i.test(sql) ? storedObjects(db) : [];
}

/** A warning for each table or view that a script made anew without something that it had and did not DROP. */
export function findLosses(db: Database, before: readonly StoredObject[], changes: readonly SchemaChange[]): string[] {
  const dropped = (type: string, name: string) =>
    changes.some((change) => change.action === 'drop' && change.type === type && sameName(change.name, name));
  const rebuilt = new Set(originsOfDropped(changes));
  return before.flatMap(({ type, name: table, sql }) => {
    if ((type !== 'table' && type !== 'view') || !rebuilt.has(asciiUpperCase(table)) || !db.hasTable(table, MAIN))
      return [];
    const now = storedObjects(db, 'tbl_name = ? COLLATE NOCASE', [table]);
    const isKept = (old: StoredObject) =>
      now.some((kept) => kept.type === old.type && (sameName(kept.name, old.name) || bodyOf(kept) === bodyOf(old)));
    const lost = before
      .filter((old) => old.type !== type && sameName(old.table, table) && !dropped(old.type, old.name) && !isKept(old))
      .map((old) => `the ${/^CREATE UNIQUE/i.test(old.sql) ? 'UNIQUE ' : ''}${old.type} ${displayName(old.name)}`);
    if (type === 'table') lost.push(...lostUniqueKeys(db, table, sql));
    if (hasAutoincrement(sql) && !now.some((kept) => hasAutoincrement(kept.sql))) lost.push('AUTOINCREMENT');
    return lost.length > 0 ? `${displayName(table)} was made anew without ${lost.join(', ')}` : [];
  });
}

/** The names that the dropped tables had before any rename. */
function originsOfDropped(changes: readonly SchemaChange[]): string[] {
  const origins = new Map<string, string>();
  return changes.flatMap(({ action, type, name, table }) => {
    const key = asciiUpperCase(name);
    if ((type !== 'table' && type !== 'view') || (action !== 'rename' && action !== 'drop')) return [];
    const origin = origins.get(key) ?? key;
    origins.delete(key);
    if (action === 'rename') origins.set(asciiUpperCase(table), origin);
    return action === 'drop' ? origin : [];
  });
}

/** All but its name. SQLite stores CREATE [UNIQUE] INDEX or CREATE TRIGGER, and then the name. */
function bodyOf({ sql }: StoredObject): string {
  const tokens = tokenize(sql);
  const name = tokens.findIndex((token) => isKeyword(token, 'INDEX', 'TRIGGER')) + 1;
  return tokens.map(({ value }, index) => (index === name ? '' : asciiUpperCase(value))).join(' ');
}

function lostUniqueKeys(db: Database, table: string, oldSql: string): string[] {
  if (!/\bUNIQUE\b/i.test(oldSql)) return [];
  const kept = uniqueKeysOf(db, table);
  const isKept = (key: readonly string[]) =>
    kept.some((other) => other.every((name) => key.some((own) => sameName(own, name))));
  return formerUniqueKeys(table, oldSql)
    .filter((key) => key.every((column) => db.hasColumn(table, column, MAIN)) && !isKept(key))
    .map((key) => `UNIQUE ${displayNames(key)}`);
}

function formerUniqueKeys(table: string, sql: string): string[][] {
  try {
    const scratch = fromSchema(sql);
    try {
      return uniqueKeysOf(scratch, table, 'u');
    } finally {
      scratch.close();
    }
  } catch (error) {
    // It needs a function or collation of the application's.
    if (error instanceof SqliteError) return [];
    throw error;
  }
}

function uniqueKeysOf(db: Database, table: string, origin: 'u' | null = null): string[][] {
  const sql = `SELECT json_group_array(coalesce(keys.name, '')) FROM pragma_index_list(?1, 'main') AS list,
      pragma_index_info(list.name, 'main') AS keys
    WHERE list."unique" AND NOT list.partial AND list.origin = coalesce(?2, list.origin) GROUP BY list.name
    UNION ALL SELECT json_group_array(name) FROM pragma_table_info(?1, 'main') WHERE pk AND ?2 IS NULL HAVING count(*)`;
  return db.query(sql, [table, origin]).rows.map(([names]) => JSON.parse(String(names)));
}
