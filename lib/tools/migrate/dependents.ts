// Views, triggers and foreign keys that are left pointing at a table that is gone.
import type { Database, SchemaChange } from '../../index.js';
import { asciiUpperCase, displayName, quoteName } from '../../sql/sql-words.js';
import { displayKey, keysOf } from './foreign-keys.js';
import { MAIN } from './history.js';
import { columnsOf, faultOf, objectsMentioning, type StoredObject, sameName } from './stored-objects.js';

export interface Dependent {
  type: StoredObject['type'];
  /** For people. */
  description: string;
}

/** The names of tables that a script did away with. `wasRenamed` if it gave a table that name and then dropped it. */
export function findLostTables(
  db: Database,
  changes: readonly SchemaChange[],
): { name: string; wasRenamed: boolean }[] {
  const renamed = new Set<string>();
  const dropped = new Map<string, { name: string; wasRenamed: boolean }>();
  for (const { action, type, name: former, table: name } of changes) {
    const key = asciiUpperCase(name);
    if (action === 'rename') {
      renamed.add(key);
      // With legacy_alter_table, what refers to a table does not follow it to its new name.
      dropped.set(asciiUpperCase(former), { name: former, wasRenamed: false, ...dropped.get(asciiUpperCase(former)) });
    }
    if (action === 'drop' && (type === 'table' || type === 'view'))
      dropped.set(key, { name, wasRenamed: renamed.delete(key) || dropped.get(key)?.wasRenamed === true });
  }
  return [...dropped.values()].filter(({ name }) => !db.hasTable(name, MAIN));
}

export function findDependents(db: Database, lost: string): Dependent[] {
  if (db.hasTable(lost, MAIN)) return [];
  return objectsMentioning(db, lost, "type <> 'index'").flatMap((object): Dependent[] => {
    const { type, name } = object;
    if (type !== 'table')
      return uses(db, object, lost) ? [{ type, description: `the ${type} ${displayName(name)}` }] : [];
    const keys = keysOf(db, name).filter(({ parent }) => sameName(parent, lost));
    return keys.map((key) => ({ type, description: displayKey(key) }));
  });
}

export function isAboutTable(fault: string, table: string): boolean {
  const upper = asciiUpperCase(fault.replace(/ \(did you mean .*/s, ''));
  return [table, `main.${table}`].some((name) => upper === asciiUpperCase(`no such table: ${name}`));
}

/** The word may be a column's name, or a trigger's `old`, so SQLite is asked. */
function uses(db: Database, { type, table, sql }: StoredObject, lost: string): boolean {
  const target = `main.${quoteName(table)}`;
  const faults = (type === 'view' ? [`SELECT * FROM ${target}`] : firingStatements(db, table))
    .flatMap((statement) => faultOf(db, statement) ?? [])
    .filter((fault) => !fault.startsWith('cannot modify'));
  // SQLite stops at the first fault, which may be another. A rename always writes the new name in double quotes.
  return faults.some((fault) => isAboutTable(fault, lost) || sql.includes(quoteName(lost)));
}

function firingStatements(db: Database, table: string): string[] {
  const target = `main.${quoteName(table)}`;
  const statements = [`INSERT INTO ${target} DEFAULT VALUES`, `DELETE FROM ${target}`];
  // A view that is broken has no columns to name.
  if (faultOf(db, `SELECT * FROM ${target}`)) return statements;
  const columns = columnsOf(db, table).filter(({ isGenerated }) => !isGenerated);
  return [...statements, `UPDATE ${target} SET ${columns.map(({ name }) => `${quoteName(name)} = NULL`).join(', ')}`];
}
