// A virtual table `x` with the usual columns, and the searches and joins in which its module may ignore a term.
import type { Choices } from '../choices';
import { TABLES } from './schemas';

const ROWS = "(0, 1, 2, 3, 'hit x0'), (1, 1, 2, 3, 'hit x1'), (2, NULL, 1, 2, 'hit x2'), (3, 2, 2, 2, 'other')";
const FILL = `INSERT INTO x(rowid, a, b, c, m) VALUES ${ROWS}`;
const CONTENT = ['CREATE TABLE s(id INTEGER PRIMARY KEY, a, b, c, m)', `INSERT INTO s VALUES ${ROWS}`];
const REBUILD = "INSERT INTO x(x) VALUES ('rebuild')";
const STALE = 'DELETE FROM s WHERE id = 1';
const SEARCHES = ["x MATCH 'hit'", "x MATCH 'hit'", "k.m MATCH 'hit'", "k.m LIKE '%hit%'", "k.m GLOB 'hit*'", 'true'];
const using = (module: string) => `CREATE VIRTUAL TABLE x USING ${module}`;

export interface VirtualTable {
  script: string[];
  searches: string[];
}

const fullText = (...script: string[]) => ({ script, searches: SEARCHES });
const fts5 = (...script: string[]) => ({ script, searches: [...SEARCHES, "x = 'hit'"] });

export const VIRTUAL_TABLES: VirtualTable[] = [
  fts5(using('fts5(a, b, c, m)'), FILL),
  fts5(using("fts5(a, b, c, m, tokenize = 'trigram')"), FILL),
  fts5(...CONTENT, using('fts5(a, b, c, m, content = s, content_rowid = id)'), REBUILD, STALE),
  fts5(...CONTENT, using("fts5(a, b, c, m, content = 's', content_rowid = 'b')"), REBUILD),
  fts5(
    ...CONTENT,
    'CREATE VIEW twice AS SELECT * FROM s UNION ALL SELECT * FROM s',
    using('fts5(a, b, c, m, content = twice, content_rowid = id)'),
    REBUILD,
  ),
  fullText(using('fts3(a, b, c, m)'), FILL),
  fullText(...CONTENT, using('fts4(a, b, c, m, content=s)'), REBUILD, STALE),
  {
    script: [
      using('rtree(a, b, c, +m)'),
      `INSERT INTO x SELECT column1, column3, column4, column5 FROM (VALUES ${ROWS})`,
    ],
    searches: ['true', 'k.b <= ?'],
  },
  {
    script: [
      using('geopoly(a, b, c, m)'),
      `INSERT INTO x(rowid, a, b, c, m, _shape) SELECT *, geopoly_regular(0, 0, 1, 3) FROM (VALUES ${ROWS})`,
    ],
    searches: ['true'],
  },
];

export function generateSearch(choose: Choices, { searches }: VirtualTable): string {
  const search = choose.pick(searches);
  const other = `${choose.pick(TABLES)} o`;
  const column = () => `o.${choose.pick(['a', 'a', 'b', 'c', 'rowid'])}`;
  const held = column();
  const constant = () => choose.pick(['?', '?', '?', '2', '2.0', "'a'", 'CAST(? AS INTEGER)']);
  const is = (id: string, value: string) =>
    choose.pick([
      `${id} = ${value}`,
      `${id} = ${value}`,
      `${value} = ${id}`,
      `${id} IN (${value})`,
      `${id} IS ${value}`,
      `(${id}, 1) = (${value}, 1)`,
    ]);
  const on = is('k.rowid', held);
  const fixed = () => choose.pick(['true', `${column()} = ?`, is('k.rowid', constant())]);
  const found = `SELECT rowid AS id, m FROM x k WHERE ${search}`;
  return choose.pick([
    () => `SELECT rowid${choose.pick(['', ', m'])} FROM x k WHERE ${search}`,
    () => `SELECT rowid, m FROM x k WHERE ${search} AND ${is('rowid', constant())}`,
    () => `SELECT * FROM (${found}) WHERE ${is('id', constant())}`,
    () => `SELECT DISTINCT id FROM (${found} UNION ALL SELECT 9, '') WHERE ${is('id', constant())}`,
    () => `SELECT k.m, ${held} FROM ${other} CROSS JOIN x k ON ${on} WHERE ${search} AND ${fixed()}`,
    () =>
      `SELECT o.m, k.rowid FROM x k ${choose.pick(['', 'LEFT'])} JOIN ${other} ON ${on} WHERE ${search} AND ${fixed()}`,
    () => `SELECT k.m, ${held} FROM ${other} LEFT JOIN x k ON ${on} AND ${search} WHERE ${fixed()}`,
    () => `SELECT f.m, ${held} FROM ${other} CROSS JOIN (${found}) f ON ${is('f.id', held)}`,
    () => `SELECT k.m, ${held} FROM (SELECT 1) LEFT JOIN ${other} ON o.b = ? CROSS JOIN x k ON ${on} WHERE ${search}`,
  ])();
}
