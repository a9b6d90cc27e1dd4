// Tables in which each value can only have come from one column.
import type { Choices } from '../choices';

export const TABLES = ['a', 'b', 'c'];
export const COLUMNS = ['id', 'up', 'name', 'note', 'n', 'doc', 'raw', 'live', 'kept'];
const NUMBERED = ['a.n', 'b.n', 'c.n'];

/** The planted values in some text, by the name of their column. */
export function plantedIn(text: string): string[] {
  const words = [...text.matchAll(/<([abc]\.[a-z]+)>/g)].map((match) => match[1]);
  return [...words, ...[...text.matchAll(/7770(\d)/g)].map((match) => NUMBERED[Number(match[1])])];
}

function rowOf(choose: Choices, table: string, id: number): string {
  const word = (column: string) => `<${table}.${column}>${choose.below(3)}`;
  const orNull = (sql: string) => (choose.percent(30) ? 'NULL' : sql);
  const doc = choose.pick([`{"k":["${word('doc')}"]}`, `{"k":"${word('doc')}"}`, '{"k":null}', '[]']);
  const values = [
    id,
    orNull(String(1 + choose.below(3))),
    `'${word('name')}'`,
    orNull(`'${word('note')}'`),
    `7770${TABLES.indexOf(table)}`,
    orNull(`'${doc}'`),
    orNull(choose.pick([`jsonb('["${word('raw')}"]')`, "jsonb('null')"])),
  ];
  return `(${values})`;
}

const INDEXES = ['up', 'name', 'live', 'json_array(name)', "doc -> 'k'", 'CASE WHEN up THEN json_array(id) END'];

export function generateScript(choose: Choices): string[] {
  const tables = TABLES.flatMap((table) => [
    `CREATE TABLE ${table}(id INTEGER PRIMARY KEY, up INT, name TEXT NOT NULL, note TEXT, n INT NOT NULL,
       doc TEXT DEFAULT (json_array()), raw BLOB, live AS (json_array(id)), kept AS (json_array(up)) STORED)`,
    ...(choose.percent(40) ? [`CREATE INDEX ${table}_index ON ${table}(${choose.pick(INDEXES)})`] : []),
    ...choose.some(0, 3, (index) => `INSERT INTO ${table} VALUES ${rowOf(choose, table, index + 1)}`),
  ]);
  return [...tables, "CREATE VIEW v AS SELECT id, json_object('name', name, 'note', note) AS x, live AS y FROM a"];
}
