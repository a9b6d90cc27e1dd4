// Which tables break a foreign key after a script, looking only where the script could have caused that.
import type { Database, ScriptEffects, TouchedTable } from '../../index.js';
import { asciiUpperCase } from '../../sql/sql-words.js';
import { findMismatch, findOrphans, keysOf, orphansOf, targetsOf } from './foreign-keys.js';
import { columnsOf, sameName } from './stored-objects.js';

const REPLACE = /\bREPLACE\b(?!\s*\()/i;

/** What needs a look in one table that has foreign keys. */
interface Look {
  allRows?: boolean;
  rowids?: TouchedTable['rowids'];
  /** Whether its keys still refer to unique columns. */
  shape?: boolean;
}

/** What they break may be older than the script. */
export function findSuspects(db: Database, sql: string, effects: ScriptEffects): string[] {
  return [...planLooks(db, sql, effects)].flatMap(([table, { allRows, rowids, shape }]) => {
    const keys = keysOf(db, table);
    if (keys.length === 0) return [];
    const orphans = allRows
      ? [...findOrphans(db, table).values()]
      : rowids
        ? keys.map((key) => orphansOf(db, key, rowids))
        : [];
    return orphans.some(({ size }) => size > 0) || (shape && findMismatch(db, table)) ? table : [];
  });
}

function planLooks(db: Database, sql: string, { changes, tables }: ScriptEffects): Map<string, Look> {
  const looks = new Map<string, Look>();
  const add = (table: string, look: Look) => looks.set(table, { ...looks.get(table), ...look });
  const done = new Set(
    changes.flatMap(({ action, type, name, table }) =>
      (action === 'rename' ? [name, table] : [table]).map((each) => `${action} ${type} ${asciiUpperCase(each)}`),
    ),
  );
  const addsKey = changes.some(({ action }) => action === 'alter') && /\bREFERENCES\b/i.test(sql);
  let mayReplace: boolean | undefined;

  for (const table of tables) {
    const had = (...events: string[]) => events.some((event) => done.has(`${event} ${asciiUpperCase(table.name)}`));
    // A column may have been renamed since it was set.
    const sets = (columns: readonly string[]) =>
      table.updates.length > 0 && (had('alter table') || maySet(db, table, columns));
    const isNewKey = had('alter table') && addsKey;
    if (had('rename table') || isNewKey) add(table.name, { allRows: true, shape: true });
    if (had('create table')) add(table.name, { shape: true });
    if (table.inserts || (table.updates.length > 0 && sets(keysOf(db, table.name).flatMap(({ columns }) => columns))))
      add(table.name, table.rowids && !had('drop table') ? { rowids: table.rowids } : { allRows: true });

    if (table.children.length === 0) continue;
    if (table.inserts || table.updates.length > 0) mayReplace ??= REPLACE.test(sql) || storesReplace(db, 'trigger');
    const isWritten = table.inserts || table.updates.length > 0;
    const losesRows =
      table.deletes ||
      had('drop table', 'drop view', 'rename table') ||
      (isWritten && (mayReplace || storesReplace(db, 'table', table.name)));
    for (const child of table.children) {
      const targets = () =>
        keysOf(db, child).flatMap((key) => (sameName(key.parent, table.name) ? targetsOf(db, key) : []));
      if (losesRows || (table.updates.length > 0 && sets(targets()))) add(child, { allRows: true });
      if (had('create table', 'create view', 'rename table', 'drop index')) add(child, { shape: true });
    }
  }
  return looks;
}

/** Whether the table's UPDATEs can change any of `columns`. */
function maySet(db: Database, { name: table, updates }: TouchedTable, columns: readonly string[]): boolean {
  if (columns.length === 0) return false;
  const isSet = (column: string) => updates.some((updated) => sameName(updated, column));
  return columnsOf(db, table).some(
    ({ name, isGenerated, keyPosition }) =>
      columns.some((column) => sameName(column, name)) &&
      (isSet(name) || isGenerated || (keyPosition > 0 && isSet('rowid'))),
  );
}

/** REPLACE deletes the rows in its way, and the authorizer does not report that. */
function storesReplace(db: Database, type: 'table' | 'trigger', name: string | null = null): boolean {
  const sql = `SELECT sql FROM (SELECT * FROM main.sqlite_master UNION ALL SELECT * FROM temp.sqlite_master)
    WHERE type = ?1 AND (?2 IS NULL OR name = ?2 COLLATE NOCASE) AND instr(upper(sql), 'REPLACE')`;
  return db.query(sql, [type, name]).rows.some(([text]) => REPLACE.test(String(text)));
}
