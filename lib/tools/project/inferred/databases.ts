// Which units build the same database, and in what order.
import { posix } from 'node:path';
import { asciiUpperCase } from '../../../sql/sql-words.js';
import { nearest } from '../../source/source-file.js';
import { compareNaturally } from '../sql-files.js';
import type { Unit } from './units.js';

/** The columns that a table is created with, and the unit that first does so. */
type Tables = Map<string, { columns: Set<string>; unit: Unit }>;

interface Group {
  units: Unit[];
  tables: Tables;
}

/** Units share a database unless they give one name to different tables. */
export function groupUnits(units: readonly Unit[], packageOf: (path: string) => string): Unit[][] {
  const groups: Group[] = [];
  const homeOf = (unit: Unit) => packageOf(unit.isFolder ? `${unit.path}/_` : unit.path);
  const ranks = new Map(units.map((unit) => [unit, rankOf(unit)]));
  const ordered = units.toSorted(
    (left, right) => (ranks.get(left) ?? 0) - (ranks.get(right) ?? 0) || compareNaturally(left.path, right.path),
  );
  for (const unit of ordered) {
    const tables = tablesOf(unit);
    const replaced = new Set(namesIn(unit, 'drop', 'rename'));
    const clashes = (group: Group) =>
      [...tables].some(([name, { columns }]) => {
        const other = group.tables.get(name);
        if (!other || replaced.has(name) || isSameHistory(unit, other.unit)) return false;
        const shared = [...columns].filter((column) => other.columns.has(column)).length;
        const fewest = Math.min(columns.size, other.columns.size);
        const isApart = homeOf(unit) !== homeOf(other.unit) || (unit.isFolder && other.unit.isFolder);
        return isApart ? shared < Math.max(columns.size, other.columns.size) : shared < fewest && shared * 2 <= fewest;
      });
    const fitting = groups.filter((group) => !clashes(group));
    const names = namesIn(unit);
    const related = fitting.filter((group) => names.some((name) => group.tables.has(name)));
    const members = (related.length > 0 ? related : fitting).flatMap((group) =>
      group.units.map(({ path }) => ({ path, group })),
    );
    const isStranger =
      related.length === 0 &&
      groups.length > 1 &&
      !members.some(({ group }) => group.units.some((each) => homeOf(each) === homeOf(unit)));
    let group = isStranger && tables.size > 0 ? undefined : nearest(unit.path, members, ({ path }) => path)?.group;
    if (!group) {
      group = { units: [], tables: new Map() };
      groups.push(group);
    }
    group.units.push(unit);
    for (const [name, table] of tables) if (!group.tables.has(name)) group.tables.set(name, table);
  }
  return groups.map((group) => group.units).filter((group) => group.some(({ steps }) => steps.some(({ ddl }) => ddl)));
}

function isSameHistory(left: Unit, right: Unit): boolean {
  const isMigration = ({ steps, isFolder }: Unit) => !isFolder && steps.every((step) => step.isMigration);
  return isMigration(left) && isMigration(right) && posix.dirname(left.path) === posix.dirname(right.path);
}

/** A history that starts from nothing, then what creates tables, then what changes those of others. */
function rankOf(unit: Unit): number {
  const own = new Set([
    ...namesIn(unit, 'create'),
    ...unit.steps.map(({ ddl }) => (ddl?.action === 'rename' ? asciiUpperCase(ddl.subject) : '')),
  ]);
  const standsAlone = namesIn(unit, 'add column', 'drop column', 'rename column', 'rename').every((name) =>
    own.has(name),
  );
  if (unit.isFolder) return standsAlone ? 0 : 3;
  if (unit.steps.every(({ isMigration }) => isMigration))
    return /^\D*\d/.test(posix.basename(unit.path)) || standsAlone ? 3 : 4;
  return standsAlone ? 1 : 2;
}

function namesIn({ steps }: Unit, ...actions: string[]): string[] {
  return steps.flatMap(({ ddl }) =>
    ddl?.type === 'TABLE' && (actions.length === 0 || actions.includes(ddl.action)) ? asciiUpperCase(ddl.name) : [],
  );
}

function tablesOf(unit: Unit): Tables {
  const tables: Tables = new Map();
  for (const { ddl } of unit.steps) {
    if (!ddl || ddl.columns.size === 0) continue;
    const name = asciiUpperCase(ddl.name);
    if (ddl.action === 'create' && !tables.has(name)) tables.set(name, { columns: new Set(), unit });
    for (const column of ddl.columns.keys()) tables.get(name)?.columns.add(column);
  }
  return tables;
}
