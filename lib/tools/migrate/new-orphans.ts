// Tells the orphans that a script made from those that were there, through renames and rebuilds.
import { type Database, type SchemaChange, tokenize } from '../../index.js';
import { asciiUpperCase, displayName } from '../../sql/sql-words.js';
import { displayKey, type ForeignKey, findMismatch, findOrphans, type Orphans } from './foreign-keys.js';
import { MAIN } from './history.js';
import { sameName } from './stored-objects.js';

interface Faults {
  mismatch: string | undefined;
  orphans: Map<ForeignKey, Orphans>;
}

/** By the table's name in upper case. */
export type Baseline = Map<string, Faults>;

/** The tables from which the suspects' orphans could have come. */
export function possibleOrigins(suspects: readonly string[], changes: readonly SchemaChange[]): string[] {
  const gone = changes.filter(({ action, type }) => type === 'table' && (action === 'drop' || action === 'rename'));
  return [...suspects, ...gone.map(({ name }) => name)].map(asciiUpperCase);
}

export function takeBaseline(db: Database, tables: Iterable<string>): Baseline {
  return new Map([...tables].filter((table) => db.hasTable(table, MAIN)).map((table) => [table, faultsOf(db, table)]));
}

function faultsOf(db: Database, table: string): Faults {
  return { mismatch: findMismatch(db, table), orphans: findOrphans(db, table) };
}

/** Describes the first fault of the suspects that `baseline` does not account for. Uses the baseline up. */
export function findNewFault(
  db: Database,
  sql: string,
  changes: readonly SchemaChange[],
  suspects: readonly string[],
  baseline: Baseline,
): string | undefined {
  const renames = changes.filter(({ action }) => action === 'rename');
  const formerName = (now: string) =>
    renames.reduceRight((name, step) => (sameName(step.table, name) ? step.name : name), now);
  for (const table of suspects) {
    const own = baseline.get(asciiUpperCase(formerName(table))) ?? baseline.get(asciiUpperCase(table));
    const origins = own
      ? [own]
      : [...baseline].flatMap(([name, faults]) => (isCopiedAway(db, sql, name) ? faults : []));
    const { mismatch, orphans } = faultsOf(db, table);
    if (mismatch && !origins.some((origin) => origin.mismatch)) return mismatch;

    const sameParent = (old: ForeignKey, key: ForeignKey) =>
      sameName(old.parent, key.parent) || sameName(old.parent, formerName(key.parent));
    const sameColumns = (old: ForeignKey, key: ForeignKey) => sameName(old.columns.join('\0'), key.columns.join('\0'));
    const isSame = (old: ForeignKey, key: ForeignKey) => sameParent(old, key) && sameColumns(old, key);
    const before = origins.flatMap((origin) => [...origin.orphans]);
    const vanished = before.filter(([old]) => ![...orphans.keys()].some((key) => isSame(old, key)));
    for (const [key, values] of orphans) {
      const unchanged = before.filter(([old]) => isSame(old, key));
      const forebears =
        unchanged.length > 0 ? unchanged : vanished.filter(([old]) => sameParent(old, key) || sameColumns(old, key));
      for (const [value, rows] of values) {
        const allowed = forebears.find(([, old]) => (old.get(value) ?? 0) >= rows)?.[1];
        if (!allowed) return `${displayKey(key)} = (${value}) has no row in ${displayName(key.parent)}`;
        allowed.set(value, (allowed.get(value) ?? 0) - rows);
      }
    }
  }
  return undefined;
}

/** Whether the table is gone, and the script selected from it. */
function isCopiedAway(db: Database, sql: string, table: string): boolean {
  if (db.hasTable(table, MAIN)) return false;
  return [...sql.matchAll(/(?<!DELETE\s+)\bFROM\b/gi)].some(({ index }) => {
    const [, first, dot, second] = tokenize(sql.slice(index, index + 2 * table.length + 200).toWellFormed());
    return sameName((dot?.text === '.' ? second : first)?.value ?? '', table);
  });
}
