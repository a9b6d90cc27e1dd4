import type { Choices } from './choices';

/** An expression, and the table columns that it reads, as `table.column`. */
export interface Term {
  sql: string;
  reads: string[];
}

export interface Relation {
  /** What goes in a FROM clause. */
  sql: string;
  columns: { name: string; reads: string[] }[];
  /** At most. */
  rows: number;
}

export interface GeneratedTable extends Relation {
  ddl: string;
  writable: { name: string; type: string }[];
}

export const MOST_ROWS = 9;

const STRICT_TYPES = ['INTEGER', 'TEXT', 'REAL', 'INT', 'BLOB', 'ANY'];
const LOOSE_TYPES = [
  ...STRICT_TYPES,
  'TEXT',
  'INTEGER',
  'BOOLEAN',
  'DECIMAL(8,2)',
  'DATETIME',
  'VARCHAR(9) COLLATE NOCASE',
  'TEXT COLLATE RTRIM',
  '',
];
const GENERATED = ['AS (length(a))', 'TEXT AS (typeof(b)) STORED', 'INTEGER AS (a IS NULL)', 'REAL AS (length(b) * 2)'];

// In a pattern, # is the column, @ another column, * a list of values and ? one value.
const CHECKS = [
  ...['# IN (*)', '# IN (*)', '# IN (*)', '# IS NULL OR # IN (*)', '# = ? OR ? = # OR # IS ? OR # IN (*)', '# <> ?'],
  ...['# IN (*, NULL)', '# NOT IN (?, ?)', 'NOT (# NOT IN (*) AND # <> ?)', '# IN (*) OR @ IS NULL', '# IN (*, @)'],
  ...['# COLLATE NOCASE IN (*)', '# COLLATE BINARY IN (*)', '# = ? COLLATE NOCASE OR # IN (*)', '+# IN (*)'],
  '(# IN (*) AND @ IS NOT NULL) OR (# IN (*) AND @ IS NULL)',
];

function generateCheck(choose: Choices, table: string, columns: GeneratedTable['writable']): string {
  const { name, type } = choose.pick(columns);
  const value = () =>
    choose.pick(valuesFitting(choose.percent(20) ? '' : type, markOf(table, name)).filter((each) => each[0] !== 'x'));
  const fill = {
    '#': () => name,
    '@': () => choose.pick(columns).name,
    '?': value,
    '*': () => choose.some(3, 8, value),
  };
  return `CHECK (${choose.pick(CHECKS).replace(/[#@?*]/g, (hole) => fill[hole]())})`;
}

export function generateTable(choose: Choices, name: string): GeneratedTable {
  const strict = choose.percent(25);
  const key = choose.pick(['rowid', 'none', 'plain', 'without rowid']);
  const writable = [...'abcd'].map((column) => ({
    name: column,
    type: choose.pick(strict ? STRICT_TYPES : LOOSE_TYPES),
  }));
  if (key === 'rowid') writable[0].type = 'INTEGER';
  const parts = writable.map((column) => `${column.name} ${column.type}${choose.percent(50) ? ' NOT NULL' : ''}`);
  const names = writable.map((column) => column.name);
  if (choose.percent(30)) {
    parts.push(`g ${choose.pick(GENERATED.slice(strict ? 1 : 0))}`);
    names.push('g');
  }
  if (key !== 'none') parts.push('PRIMARY KEY (a)');
  const checkable = writable.filter(({ type }) => type !== 'BLOB');
  if (checkable.length > 0) parts.push(...choose.some(0, 3, () => generateCheck(choose, name, checkable)));
  const options = [strict && 'STRICT', key === 'without rowid' && 'WITHOUT ROWID'].filter(Boolean);
  const index = choose.percent(40) ? `CREATE INDEX ${name}_i ON ${name}(${choose.pick(['b', 'c, b', 'd DESC'])});` : '';
  return {
    sql: name,
    ddl: `CREATE TABLE ${name}(${parts.join(', ')}) ${options.join(', ')}; ${index}`,
    columns: names.map((column) => ({ name: column, reads: [`${name}.${column}`] })),
    rows: MOST_ROWS,
    writable,
  };
}

/** Text that says which column it was stored in, in letters that no generated replace() can change. */
const markOf = (table: string, column: string) => `<${'xyz'[Number(table[1])]}${'pqrs'['abcd'.indexOf(column)]}>`;

export function columnsMarkedIn(text: string): string[] {
  return [...text.matchAll(/<([xyz])([pqrs])>/g)].map(
    ([, table, column]) => `t${'xyz'.indexOf(table)}.${'abcd'['pqrs'.indexOf(column)]}`,
  );
}

function valuesFitting(type: string, mark: string): readonly string[] {
  const integer = ['1', '0', '2', '-3'];
  const real = ['1.0', '0.0', '0.5', '-2.5'];
  const text = [`'${mark}'`, `'${mark}'`, "''", "'1'", "'2.0'", "'2024-02-30'", `'{"a":[1,"${mark}"]}'`];
  text.push("'a'", "'A'", "'a '");
  const blob = ["x''", "x'31'", "x'00ff'"];
  const fitting = [
    [/INT|BOOL/, integer],
    [/TEXT|CHAR/, text],
    [/REAL/, real],
    [/BLOB/, blob],
    [/DECIMAL/, [...integer, ...real]],
    [/DATE/, [...integer, ...real, ...text]],
    [/^/, [...integer, ...real, ...text, ...blob]],
  ] as const;
  return fitting.find(([pattern]) => pattern.test(type))[1];
}

export function generateValue(choose: Choices, type: string, mark: string): string {
  return choose.percent(25) ? 'NULL' : choose.pick(valuesFitting(type, mark));
}

export function generateRow(choose: Choices, table: GeneratedTable, wellTyped: boolean): string {
  const typeOf = (type: string) => (wellTyped || choose.percent(60) ? type : '');
  return `(${table.writable.map(({ name, type }) => generateValue(choose, typeOf(type), markOf(table.sql, name)))})`;
}
