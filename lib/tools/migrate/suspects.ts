// Which tables break a foreign key after a script, looking only where the script could have caused that.
import type { Database, ScriptEffects, TouchedTable } from '../../index.js';
import { asciiUpperCase } from '../../sql/sql-words.js';
import { findMismatch, findOrphans, keysOf, orphansOf, targetsOf } from './foreign-keys.js';
import type { ParentWatch } from './parent-watch.js';
import { columnsOf, sameName } from './stored-objects.js';

/** What must be checked in one table that has foreign keys. */
interface Checks {
  allRows?: boolean;
  rowids?: TouchedTable['rowids'];
  /** Whether its keys still refer to unique columns. */
  uniqueTargets?: boolean;
}

/** The tables that now break a key. The fault may be older than the script. */
export function findSuspects(db: Database, sql: string, effects: ScriptEffects, parents: ParentWatch): string[] {
  return [...planChecks(db, sql, effects, parents)].flatMap(([table, { allRows, rowids, uniqueTargets }]) => {
    const keys = keysOf(db, table);
    if (keys.length === 0) return [];
    const orphans = allRows
      ? [...findOrphans(db, table).values()]
      : rowids
        ? keys.map((key) => orphansOf(db, key, rowids))
        : [];
    return orphans.some(({ size }) => size > 0) || (uniqueTargets && findMismatch(db, table)) ? table : [];
  });
}

function planChecks(
  db: Database,
  sql: string,
  { changes, tables }: ScriptEffects,
  parents: ParentWatch,
): Map<string, Checks> {
  const planned = new Map<string, Checks>();
  const add = (table: string, checks: Checks) => planned.set(table, { ...planned.get(table), ...checks });
  const done = new Set(
    changes.flatMap(({ action, type, name, table }) =>
      (action === 'rename' ? [name, table] : [table]).map((each) => `${action} ${type} ${asciiUpperCase(each)}`),
    ),
  );
  const addsKey = changes.some(({ action }) => action === 'alter') && /\bREFERENCES\b/i.test(sql);
  const mayRenameColumn = changes.some(({ action }) => action === 'alter') && /\bRENAME\b/i.test(sql);

  for (const table of tables) {
    const had = (...events: string[]) => events.some((event) => done.has(`${event} ${asciiUpperCase(table.name)}`));
    // A column may have been renamed since it was set.
    const sets = (columns: readonly string[]) =>
      table.updates.length > 0 && ((mayRenameColumn && had('alter table')) || maySet(db, table, columns));
    const isNewKey = had('alter table') && addsKey;
    if (had('rename table') || isNewKey) add(table.name, { allRows: true, uniqueTargets: true });
    if (had('create table')) add(table.name, { uniqueTargets: true });
    if (table.inserts || (table.updates.length > 0 && sets(keysOf(db, table.name).flatMap(({ columns }) => columns))))
      add(table.name, table.rowids && !had('drop table') ? { rowids: table.rowids } : { allRows: true });

    if (table.children.length === 0) continue;
    const isUpdated = table.updates.length > 0;
    const losesRows =
      table.deletes ||
      had('drop table', 'drop view', 'rename table') ||
      ((table.inserts || isUpdated) && parents.mayReplace(sql, table.name));
    const losesKeys = isUpdated && sets(parents.referencedColumns(table));
    const isReshaped = had('create table', 'create view', 'rename table', 'drop index');
    for (const child of losesRows || losesKeys || isReshaped ? table.children : []) {
      const targets = () =>
        keysOf(db, child).flatMap((key) => (sameName(key.parent, table.name) ? targetsOf(db, key) : []));
      if (losesRows || (losesKeys && sets(targets()))) add(child, { allRows: true });
      if (isReshaped) add(child, { uniqueTargets: true });
    }
  }
  return planned;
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
