import type { Schema, Table } from '../../index.js';
import { asciiUpperCase } from '../../sql/sql-words.js';
import { isHistoryTable } from './history-format.js';
import { KNOWN_TABLES } from './known-tables.js';

export interface IgnoredTable {
  name: string;
  /** For people, such as "the migration history of Prisma". */
  reason: string;
}

type Rule = (table: Table) => string | false;

/**
 * The tables that are no part of the application's schema: those that well-known tools and services keep for
 * themselves, and those that match a pattern, in which `*` is any text and `?` one character.
 * @example
 * ignoredTables(db.schema(), ['p*']); // [{ name: 'pet', reason: 'it matches p*' }]
 * @throws {TypeError} Unless `patterns` is an array of strings.
 */
export function ignoredTables({ tables }: Schema, patterns: readonly string[] = []): readonly IgnoredTable[] {
  if (!Array.isArray(patterns) || patterns.some((pattern) => typeof pattern !== 'string'))
    throw new TypeError('ignore must be an array of strings');
  const rules = [
    ...STANDING_RULES,
    ...tables.flatMap(shadowRulesOf),
    ...patterns.map((pattern) => byName(pattern, `it matches ${pattern}`)),
  ];
  return Object.freeze(
    tables.flatMap((table) => {
      for (const rule of rules) {
        const reason = rule(table);
        if (reason) return [Object.freeze({ name: table.name, reason })];
      }
      return [];
    }),
  );
}

function byName(pattern: string, reason: string): Rule {
  const wildcards: Record<string, string> = { '*': '.*', '?': '.' };
  const source = asciiUpperCase(pattern).replace(/[\\^$.*+?()[\]{}|]/g, (sign) => wildcards[sign] ?? `\\${sign}`);
  const matcher = new RegExp(`^${source}$`, 'su');
  return ({ name }) => matcher.test(asciiUpperCase(name)) && reason;
}

const STANDING_RULES: readonly Rule[] = [
  (table) => isHistoryTable(table) && 'the migration history of sqlite-origin',
  ...KNOWN_TABLES.map(({ name, reason, columns = [] }): Rule => {
    const named = byName(name, reason);
    return (table) => table.kind === 'table' && named(table) && hasShape(table, columns) && reason;
  }),
];

function hasShape(table: Table, columns: readonly string[]): boolean {
  if (columns.length === 0) return true;
  const own = table.columns.flatMap(({ column, declaredType }) => [column, `${column} ${declaredType?.text}`]);
  const isOwn = (column: string) => own.some((each) => each.toLowerCase() === column);
  return table.columns.length === columns.length && columns.every(isOwn);
}

/** How sqlite-vec's shadow tables end. One that belongs to a single column ends in that column's number. */
const VEC0_SUFFIX =
  /^_(INFO|CHUNKS|ROWIDS|AUXILIARY|(VECTOR_CHUNKS|VECTORS|METADATA(CHUNKS|TEXT)|(RESCORE|DISKANN|IVF)_[A-Z_]+)\d\d)$/;

/** The shadow tables of vector indexes. SQLite recognises only some of them, and only if their extension is loaded. */
function shadowRulesOf(owner: Table): Rule[] {
  const shadowOf = (ownerName: string, suffix: RegExp, reason: string): Rule => {
    const prefix = asciiUpperCase(ownerName);
    return ({ name }) => {
      const upper = asciiUpperCase(name);
      return upper.startsWith(prefix) && suffix.test(upper.slice(prefix.length)) && reason;
    };
  };
  if (owner.module?.name.toLowerCase() === 'vec0')
    return [shadowOf(owner.name, VEC0_SUFFIX, `a shadow table of sqlite-vec's ${owner.name}`)];
  return owner.indexes
    .filter(({ keys }) => /^\W*libsql_vector_idx\b/i.test(keys[0]?.expression ?? ''))
    .map(({ name }) => shadowOf(name, /^_SHADOW$/, `the shadow table of libSQL's vector index ${name}`));
}
