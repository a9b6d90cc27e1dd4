import type { Choices } from '../choices';
import type { Relation } from '../schemas';

export interface Table {
  name: string;
  ddl: string;
  /** Those that a statement can give a value. */
  columns: string[];
  generated: string[];
  /** Those that decide the order of a scan. They hold integers, so that they can change and keep their order. */
  keys: string[];
  /** ON CONFLICT targets. */
  targets: string[];
  hasRowid: boolean;
  isVirtual: boolean;
}

const POLICIES = ['', '', '', ' ON CONFLICT REPLACE', ' ON CONFLICT IGNORE', ' ON CONFLICT FAIL'];
const ACTIONS = ['NO ACTION', 'CASCADE', 'CASCADE', 'SET NULL', 'SET DEFAULT', 'RESTRICT'];
const TYPES = ['', 'INT', 'TEXT', 'REAL', 'TEXT COLLATE NOCASE'];
const GENERATED = ['c || d', 'inGenerated(b)', 'abs(d) + a', 'length(c)'];
const CHECKS = ['c IS NOT d', 'inCheck(b) IS NOT 3', 'a + d IS NOT 3', 'b <= 3 OR c IS NULL'];

/** Each row has a `tag` that no statement assigns, so that it can be followed through any change. */
export function generateTables(choose: Choices): Table[] {
  const shapes = [0, 1, 2].map((index) => ({
    name: `t${index}`,
    key: choose.pick(['rowid', 'rowid', 'autoincrement', 'plain', 'without rowid', 'pair', 'none']),
    isUnique: choose.percent(35),
  }));
  const parents = shapes.flatMap(({ name, key, isUnique }) => [
    ...(key === 'none' ? [] : [{ sql: name, width: key === 'pair' ? 2 : 1 }]),
    ...(isUnique ? [{ sql: `${name}(b)`, width: 1 }] : []),
  ]);
  return shapes.map((shape) => generateTable(choose, shape, parents));
}

function generateTable(choose: Choices, { name, key, isUnique }, parents: { sql: string; width: number }[]): Table {
  const policy = () => choose.pick(POLICIES);
  const plain = (column: string) =>
    `${column} ${choose.pick(TYPES)}${choose.percent(20) ? ` NOT NULL${policy()}` : ''}` +
    choose.pick(['', '', ' DEFAULT 2', ' DEFAULT (inDefault(1))']);
  const inline = { rowid: ` PRIMARY KEY${policy()}`, autoincrement: ' PRIMARY KEY AUTOINCREMENT' }[key];
  const parts = [inline ? `a INTEGER${inline}` : 'a INT', 'b INT', plain('c'), plain('d'), 'tag'];
  const generated = ['g', 'h'].slice(0, choose.pick([0, 0, 1, 2]));
  for (const column of generated) {
    parts.push(`${column} AS (${column === 'g' ? choose.pick(GENERATED) : 'g || b'}) ${choose.pick(['', 'STORED'])}`);
  }

  const primary = key === 'none' ? [] : key === 'pair' ? ['a', 'b'] : ['a'];
  const keys = new Set(primary);
  const targets = primary.length ? [`(${primary})`] : [];
  if (primary.length && !inline) parts.push(`PRIMARY KEY (${primary})${policy()}`);
  if (isUnique) {
    parts.push(`UNIQUE (b)${policy()}`);
    keys.add('b');
    targets.push('(b)');
  }
  if (choose.percent(30)) parts.push(`CHECK (${choose.pick([...CHECKS, ...generated.map((g) => `${g} IS NOT 2`)])})`);
  for (const parent of parents.length ? choose.some(0, 2, () => choose.pick(parents)) : []) {
    const columns = parent.width === 2 ? 'c, d' : choose.pick([...'abcd']);
    const actions = `ON DELETE ${choose.pick(ACTIONS)} ON UPDATE ${choose.pick(ACTIONS)}`;
    parts.push(`FOREIGN KEY (${columns}) REFERENCES ${parent.sql} ${actions}`);
  }

  // No query can scan these, so they leave the order of rows alone.
  const index = choose.pick([
    ...['', '', ''],
    `CREATE UNIQUE INDEX ${name}_i ON ${name}(inIndex(c)) WHERE d <> 99;`,
    `CREATE INDEX ${name}_i ON ${name}(abs(inIndex(c) - d)) WHERE b <> 99;`,
  ]);
  if (index.includes('UNIQUE')) targets.push('(inIndex(c)) WHERE d <> 99');
  const hasRowid = key !== 'without rowid' && (key !== 'pair' || choose.percent(50));
  return {
    name,
    ddl: `CREATE TABLE ${name}(${parts.join(', ')})${hasRowid ? '' : ' WITHOUT ROWID'}; ${index}`,
    columns: [...'abcd'],
    generated,
    keys: [...keys],
    targets,
    hasRowid,
    isVirtual: false,
  };
}

const virtual = (name: string, using: string, keys: string[] = []): Table => ({
  name,
  ddl: `CREATE VIRTUAL TABLE ${name} USING ${using};`,
  columns: [...'abcd'],
  generated: [],
  keys,
  targets: [],
  hasRowid: true,
  isVirtual: true,
});

export const relation = (sql: string, columns: Iterable<string>): Relation => ({
  sql,
  columns: [...columns].map((name) => ({ name, reads: [] })),
  rows: 6,
});

/** A virtual table, more DDL to go with it, and the queries that only it can answer. */
export const VIRTUAL_TABLES = [
  {
    table: virtual('f', 'fts5(a, b, c, d UNINDEXED, tag UNINDEXED)'),
    // The world keeps `cursors` at the number that FTS5 will give the next cursor.
    ddl: `CREATE VIRTUAL TABLE words USING fts5vocab(f, col);
      CREATE TABLE cursors AS SELECT 1 AS n; CREATE VIRTUAL TABLE k USING fts5(n, content=cursors, content_rowid=n);`,
    indirectCalls: [
      "SELECT highlight(k.rowid, 3, '', '') FROM f CROSS JOIN k",
      "SELECT snippet(k.n, 2, '', '', '', 3) FROM f('x OR 1') CROSS JOIN k",
      "SELECT highlight(m, 1, '', '') FROM f CROSS JOIN (SELECT n AS m FROM k)",
      "SELECT highlight(h, 3, '', '') FROM (SELECT f AS h FROM f WHERE rowid = :whole)",
    ],
    relations: [
      relation("(SELECT a, bm25(f) AS b, highlight(f, 3, '[', ']') AS c FROM f WHERE b MATCH 'x OR 1')", 'abc'),
      relation("(SELECT d AS a, rank AS b, snippet(f, 1, '[', ']', '', 3) AS c FROM f('x OR 2'))", 'abc'),
      relation('(SELECT term AS a, cnt AS b FROM words)', 'ab'),
      relation("(SELECT d AS a FROM f WHERE c MATCH 'x OR 1' AND rowid = (2))", 'a'),
    ],
  },
  {
    table: virtual('f', 'fts4(a, b, c, d, tag, notindexed=d, notindexed=tag)'),
    ddl: 'CREATE VIRTUAL TABLE words USING fts4aux(f);',
    relations: [
      relation("(SELECT d AS a, offsets(f) AS b FROM f WHERE a MATCH 'x OR 1' LIMIT 9 OFFSET 0)", 'ab'),
      relation("(SELECT a FROM (SELECT a FROM f) WHERE a MATCH 'c:x OR b:1')", 'a'),
      relation('(SELECT term AS a, documents AS b FROM words)', 'ab'),
    ],
  },
  { table: virtual('f', 'rtree_i32(a, b, c, +d, +tag)', ['a']), ddl: '', relations: [] },
  {
    table: undefined,
    ddl: `CREATE VIEW behind AS SELECT tag AS n, c AS a, d || b AS b FROM t0 WHERE a IS NOT 2;
      CREATE VIRTUAL TABLE e USING fts5(a, b, content=behind, content_rowid=n);`,
    relations: [
      relation('e', 'ab'),
      relation('(SELECT value AS a, d AS b FROM t1, json_each(json_array(c, 1)))', 'ab'),
    ],
  },
];

export const FUNCTIONS = ['inGenerated', 'inCheck', 'inDefault', 'inIndex', 'inQuery', 'inTrigger'];
