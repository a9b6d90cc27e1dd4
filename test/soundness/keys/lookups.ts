// Short queries on a key that the schema has. Each is one slip at most from a true claim, so that a single guard
// decides it. In a random query, something else nearly always defeats the claim first.
import type { Choices } from '../choices';
import { COLUMNS, type Key, PREDICATES, TABLES } from './schemas';

// # is a part of the key, and ? what it is compared with.
const EQUALITIES = ['# = ?', '# = ?', '? = #', '# IN (?)'];
const NEAR_MISSES = ['# IS ?', '# IS NULL', '# IS NULL', '# = ? COLLATE NOCASE', '# = ? COLLATE RTRIM', 'true'];
NEAR_MISSES.push('(#) COLLATE NOCASE = ?', '# = CAST(? AS INTEGER)', '# = CAST(? AS TEXT)', '+# = ?', '# >= ?');
NEAR_MISSES.push('(# = ? OR # IS NULL)', '# BETWEEN ? AND ?', '# = ifnull(#, ?)');

const anyColumn = (choose: Choices, alias: string) => `${alias}.${choose.pick([...'abc'])}`;
const qualified = (part: string, alias: string) => part.replace(/\b[abc]\b/, `${alias}.$&`);

/** Compares each part of the key of `k`. A partial index's condition is repeated, left out, or put on `other`. */
function conditionOn(choose: Choices, { parts, predicate }: Key, other?: string): string {
  const slip = choose.below(parts.length + (predicate ? 2 : 1));
  const terms = parts.map((part, index) => {
    const operand = qualified(choose.percent(50) ? part.replace(/ COLLATE.*/, '') : part, 'k');
    const comparison = choose.pick(index === slip ? NEAR_MISSES : EQUALITIES).replaceAll('#', operand);
    return other ? comparison.replaceAll('?', () => anyColumn(choose, other)) : comparison;
  });
  if (predicate && choose.percent(70)) {
    const alias = other && choose.percent(30) ? other : 'k';
    terms.push(`(${(choose.percent(70) ? predicate : choose.pick(PREDICATES)).replaceAll('$', `${alias}.`)})`);
  }
  return terms.join(' AND ');
}

/** Both sides of a self-join, so that a result row can mix two rows of one table. */
function mixedRows(choose: Choices, table: string): string {
  const results = COLUMNS.map((name) => `${choose.percent(25) ? 'o' : 'k'}.${name}`);
  return `SELECT ${results} FROM ${table} k JOIN ${table} o ON ${anyColumn(choose, 'k')} = ${anyColumn(choose, 'o')}`;
}

export function generateLookup(choose: Choices, keys: Key[]): string {
  const key = choose.pick(keys);
  const { table } = key;
  const other = choose.pick(TABLES);
  const plain = () => `SELECT * FROM ${table} k WHERE ${conditionOn(choose, key)}`;
  const joined = () => `${choose.pick(['JOIN', 'JOIN', 'LEFT JOIN'])} ${table} k ON ${conditionOn(choose, key, 'o')}`;
  return choose.pick([
    plain,
    plain,
    plain,
    () => `SELECT * FROM (SELECT * FROM ${table}) k WHERE ${conditionOn(choose, key)}`,
    () => `SELECT k.* FROM (SELECT * FROM ${other} LIMIT 1 OFFSET ${choose.below(3)}) o ${joined()}`,
    // Only a column of `o` can hold the key.
    () => `SELECT k.m, o.a, o.b, o.c FROM ${other} o ${joined()}`,
    () => `SELECT m, ${key.parts.map((part) => part.match(/\b[abc]\b/)[0])} FROM ${table}`,
    () => `${mixedRows(choose, table)} ${choose.pick(['UNION', 'UNION ALL'])} ${mixedRows(choose, table)}`,
  ])();
}
