import type { Database, Schema, Table } from '../../index.js';
import { asciiUpperCase, displayName } from '../../sql/sql-words.js';
import { ignoredTables } from '../bookkeeping/ignored-tables.js';
import { phrase } from '../wording/schema-wording.js';
import { columnOrderOf, definitionsOf, indexesAndTriggersOf, type ObjectKind, type Part, wholeOf } from './parts.js';
import { Spelling } from './spelling.js';

export { type IgnoredTable, ignoredTables } from '../bookkeeping/ignored-tables.js';
export type { ObjectKind };

export interface DiffOptions {
  /** Patterns for more tables to pass over, beside those of well-known tools. `*` is any text, `?` one character. */
  ignore?: readonly string[];
}

export interface Difference {
  change: 'added' | 'removed' | 'changed';
  object: ObjectKind;
  /** The table or view that it is, or belongs to. */
  table: string;
  /** Null for a constraint with no name. */
  name: string | null;
  /** Its definition in each schema, for people to read. Null where it is absent. */
  before: string | null;
  after: string | null;
}

/**
 * What must change to get from `a` to `b`, table by table. Empty when they differ only in spelling.
 * @example
 * diffSchemas(db, fromSchema('CREATE TABLE pet (id INTEGER PRIMARY KEY)'))[0].name; // 'name'
 * @throws {TypeError} Unless each is a database, or what its `schema()` returns.
 */
export function diffSchemas(a: Database | Schema, b: Database | Schema, options?: DiffOptions): readonly Difference[] {
  const [before, after] = [sideOf(a, options?.ignore), sideOf(b, options?.ignore)];
  const keys = [...new Set([...before.tables.keys(), ...after.tables.keys()])].sort();
  try {
    const differences = keys.flatMap((key) => {
      const [first, second] = [before.tables.get(key), after.tables.get(key)];
      if (JSON.stringify(first) === JSON.stringify(second)) return [];
      const name = (second ?? first)?.name as string;
      return diffParts(name, partsOf(first, second, before.spelling), partsOf(second, first, after.spelling));
    });
    return Object.freeze(differences);
  } finally {
    before.spelling.close();
    after.spelling.close();
  }
}

/**
 * One line, marked with +, - or ~.
 * @example
 * const [found] = diffSchemas(fromSchema('CREATE TABLE t (a INT)'), fromSchema('CREATE TABLE t (a TEXT)'));
 * formatDifference(found); // '~ column t.a: INT -> TEXT'
 * @throws {TypeError} If it is given no record.
 */
export function formatDifference({ change, object, table, name, before, after }: Difference): string {
  const isWhole = object === 'table' || object === 'view';
  const isNamed = object === 'column' || object === 'index' || object === 'trigger';
  const subject = isWhole
    ? displayName(table)
    : isNamed
      ? `${displayName(table)}.${displayName(name ?? '')}`
      : `on ${displayName(table)}`;
  const detail = change === 'changed' ? `${before || '(plain)'} -> ${after || '(plain)'}` : (after ?? before);
  return phrase({ added: '+', removed: '-', changed: '~' }[change], object, detail ? `${subject}:` : subject, detail);
}

function sideOf(
  source: Database | Schema,
  ignore: DiffOptions['ignore'],
): { tables: Map<string, Table>; spelling: Spelling } {
  const schema =
    typeof (source as Database | null)?.schema === 'function' ? (source as Database).schema() : (source as Schema);
  if (!Array.isArray(schema?.tables))
    throw new TypeError('diffSchemas takes databases, or what their schema() returns');
  const ignored = new Set(ignoredTables(schema, ignore).map(({ name }) => name));
  const tables = schema.tables.filter(({ name }) => !ignored.has(name));
  const keyOf = ({ name, kind }: Table) => `${asciiUpperCase(name)}\0${kind}`;
  return { tables: new Map(tables.map((table) => [keyOf(table), table])), spelling: new Spelling(schema.tables) };
}

/** A table that only one side has is listed without its columns and constraints. */
function partsOf(table: Table | undefined, other: Table | undefined, spelling: Spelling): Part[] {
  if (!table) return [];
  const inner = other ? [...definitionsOf(table, spelling), columnOrderOf(table, other)] : [];
  return [wholeOf(table, spelling), ...inner, ...indexesAndTriggersOf(table, spelling)];
}

function diffParts(table: string, before: readonly Part[], after: readonly Part[]): Difference[] {
  const unmatched = new Set(after);
  const take = (matches: (candidate: Part) => boolean): Part | undefined => {
    for (const candidate of unmatched) if (matches(candidate) && unmatched.delete(candidate)) return candidate;
    return undefined;
  };
  const difference = (old: Part | undefined, now: Part | undefined): Difference => {
    const { object, name } = (now ?? old) as Part;
    const change = old && now ? 'changed' : now ? 'added' : 'removed';
    return Object.freeze({ change, object, table, name, before: old?.display ?? null, after: now?.display ?? null });
  };
  // Equal parts are paired first, since two foreign keys or checks can share an identity.
  const gone = before.filter(
    (old) => !take(({ identity, meaning }) => identity === old.identity && meaning === old.meaning),
  );
  const changedOrRemoved = gone.map((old) =>
    difference(
      old,
      take(({ identity }) => identity === old.identity),
    ),
  );
  return [...changedOrRemoved, ...[...unmatched].map((now) => difference(undefined, now))];
}
