// Small tables with every kind of unique key, filled with values that collations and affinities confuse.
import type { Choices } from '../choices';

/** Every table, view and subquery has these columns. In a table, `m` is different in every row. */
export const COLUMNS = ['a', 'b', 'c', 'm'];
export const TABLES = ['t0', 't1', 't2'];
export const MOST_ROWS = 8;

const TYPES = ['INTEGER', 'INTEGER', 'INTEGER', 'TEXT', 'TEXT', 'TEXT COLLATE NOCASE', 'TEXT COLLATE RTRIM'];
TYPES.push('', '', 'REAL', 'NUMERIC COLLATE NOCASE');
const LITERALS = ['1', '1', '2', '2', '3', '1.0', "'1'", "'01'", "'a'", "'A'", "'a '", 'NULL', 'NULL'];
const BOUND = [1, 1, 1n, 2, 2n, '1', '01', 'a', 'a', 'A', null];
/** A column that draws on one of these alone is sure to hold values that only a strict comparison tells apart. */
const TWINS = [
  ["'a'", "'A'", "'a '", 'NULL'],
  ['1', '1.0', "'1'", "'01'", 'NULL'],
];
const KEYS = ['a', 'b', 'b', 'c', 'a, b', 'b, c', 'b COLLATE NOCASE', 'c COLLATE BINARY', 'b DESC, a COLLATE RTRIM'];
KEYS.push('lower(b)', 'a, ifnull(c,1)', 'b + 1');
/** `$` is where a query puts its alias. */
export const PREDICATES = ['$c IS NULL', '$b IS NOT NULL', '$c = 1', '$c', "$c IN (1, 'a')", '$a = 2 OR $c > 1'];
const ON_CONFLICT = ['IGNORE', 'REPLACE'];
const TRIGGER_STEPS = [
  'SELECT RAISE(IGNORE)',
  'DELETE FROM $ WHERE a = new.a',
  'UPDATE OR IGNORE $ SET a = 3 WHERE a = new.a',
  'UPDATE OR REPLACE $ SET c = 2',
  'INSERT OR IGNORE INTO t2 VALUES (1, 1, 1, hex(randomblob(6)))',
];

export const literal = (choose: Choices) => choose.pick(LITERALS);
export const boundValue = (choose: Choices) => choose.pick(BOUND);
export const row = (choose: Choices, mark: string, pools = [LITERALS, LITERALS, LITERALS]) =>
  `(${pools.map((pool) => choose.pick(pool))}, '${mark}')`;

/** A key or index as it was declared, which need not be unique. `predicate` is one of PREDICATES. */
export interface Key {
  table: string;
  parts: string[];
  predicate?: string;
}

/** The statements that make and fill a table. Some may be refused. Adds to `keys`. */
export function generateTable(choose: Choices, name: string, keys: Key[]): string[] {
  const declare = (parts: string, predicate?: string) => {
    keys.push({ table: name, parts: parts.replace(' DESC', '').split(', '), predicate });
    return `(${parts})${predicate ? ` WHERE ${predicate.replaceAll('$', '')}` : ''}`;
  };
  const onConflict = () => (choose.percent(6) ? ` ON CONFLICT ${choose.pick(ON_CONFLICT)}` : '');
  const kind = choose.pick(['rowid', 'rowid', 'none', 'primary', 'without rowid']);
  const parts = [...'abc'].map((column) => {
    const type = kind === 'rowid' && column === 'a' ? 'INTEGER' : choose.pick(TYPES);
    return `${column} ${type}${choose.percent(25) ? ` NOT NULL${onConflict()}` : ''}`;
  });
  parts.push('m TEXT');
  const primaryKey = kind === 'rowid' ? 'a' : choose.pick(['a', 'a', 'a, b', 'a COLLATE NOCASE', 'a COLLATE BINARY']);
  if (kind !== 'none') parts.push(`PRIMARY KEY ${declare(primaryKey)}${onConflict()}`);
  if (choose.percent(20)) parts.push(`UNIQUE ${declare(choose.pick(['b', 'c', 'b, c']))}${onConflict()}`);
  const indexes = choose.some(0, 2, (index) => {
    const key = declare(choose.pick(KEYS), choose.percent(35) ? choose.pick(PREDICATES) : undefined);
    return `CREATE ${choose.percent(85) ? 'UNIQUE ' : ''}INDEX ${name}_${index} ON ${name}${key}`;
  });
  const pools = [...'abc'].map((column) =>
    (column !== 'a' || kind !== 'rowid') && choose.percent(35) ? choose.pick(TWINS) : LITERALS,
  );
  const count = choose.percent(5) ? 0 : MOST_ROWS;
  return [
    `CREATE TABLE ${name}(${parts.join(', ')})${kind === 'without rowid' ? ' WITHOUT ROWID' : ''}`,
    ...indexes,
    ...choose.some(
      count,
      count,
      (index) => `INSERT OR IGNORE INTO ${name} VALUES ${row(choose, `${name}#${index}`, pools)}`,
    ),
  ];
}

export function generateTrigger(choose: Choices, name: string): string {
  const table = choose.pick(TABLES);
  const event = `${choose.pick(['BEFORE', 'AFTER'])} ${choose.pick(['INSERT', 'UPDATE'])}`;
  const step = choose.pick(TRIGGER_STEPS).replace('$', table);
  const temporary = choose.percent(25) ? 'TEMP ' : '';
  return `CREATE ${temporary}TRIGGER ${name} ${event} ON ${table} WHEN new.b IS NOT 2 BEGIN ${step}; END`;
}
