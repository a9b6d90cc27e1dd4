// Functions generated with `decode`, against the same conversion written by hand over a prepared statement.
import { deepStrictEqual } from 'node:assert';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DatabaseSync } from '@photostructure/sqlite';
import { transformSync } from 'esbuild';
import { fromSchema } from '../dist/lib/index.js';
import { generateTypes } from '../dist/lib/tools/typegen/index.js';

const ROUNDS = 41;
const SCHEMA = `CREATE TABLE author (id INTEGER PRIMARY KEY, name TEXT NOT NULL, active BOOLEAN NOT NULL);
  CREATE TABLE book (id INTEGER PRIMARY KEY, author INTEGER, title TEXT NOT NULL, sold BOOLEAN NOT NULL, at DATETIME NOT NULL);
  CREATE INDEX by_author ON book (author);`;
const ROWS = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1000)
    INSERT INTO book SELECT i, i % 120, 'Book ' || i, i % 2, strftime('%FT%TZ', '2020-01-01', i || ' days') FROM n;
  INSERT INTO author SELECT id, 'Author ' || id, id % 2 FROM book LIMIT 100;`;

const toBook = ({ id, title, sold, at }) => ({ id, title, sold: sold !== 0, at: new Date(at) });

const CASES = {
  oneRow: {
    sql: 'SELECT id, title, sold, at FROM book WHERE id = 7',
    byHand: (statement) => toBook(statement.get()),
    calls: 2000,
  },
  flatRows: {
    sql: 'SELECT id, title, sold, at FROM book',
    byHand: (statement) => statement.all().map(toBook),
  },
  embeddedRows: {
    sql: 'SELECT title, sqlc.embed(a) FROM book LEFT JOIN author a ON a.id = author',
    plain: 'SELECT title, a.id, name, active FROM book LEFT JOIN author a ON a.id = author',
    byHand: (statement) =>
      statement
        .all()
        .map(({ title, id, name, active }) => ({ title, a: id === null ? null : { id, name, active: active !== 0 } })),
  },
  nestedJson: {
    sql: `SELECT name, (SELECT json_group_array(json_object('id', id, 'title', title, 'sold', sold, 'at', at))
      FROM book WHERE author = author.id) AS books FROM author`,
    byHand: (statement) => statement.all().map(({ name, books }) => ({ name, books: JSON.parse(books).map(toBook) })),
  },
};

function cpuMicroseconds(action, calls) {
  const start = process.cpuUsage();
  for (let call = 0; call < calls; call++) action();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / calls;
}

/** The median CPU time of a call. The two take turns, so that both meet the same load. */
export async function decodingCosts(folder) {
  const queries = Object.entries(CASES).map(([name, { sql }]) => ({ name, sql }));
  const options = { driver: 'node:sqlite', codecs: { DATETIME: './codecs.mjs#date' } };
  const { code } = transformSync(generateTypes(fromSchema(SCHEMA), queries, options), { loader: 'ts' });
  writeFileSync(join(folder, 'codecs.mjs'), 'export const date = { decode: (text) => new Date(text) };');
  writeFileSync(join(folder, 'generated.mjs'), code);
  const generated = await import(pathToFileURL(join(folder, 'generated.mjs')));
  const db = new DatabaseSync(':memory:');
  db.exec(SCHEMA + ROWS);
  const costs = Object.entries(CASES).map(([name, { sql, plain = sql, byHand, calls = 5 }]) => {
    const statement = db.prepare(plain);
    const actions = [() => byHand(statement), () => generated[name](db)];
    deepStrictEqual(actions[1](), actions[0]());
    const rounds = Array.from({ length: ROUNDS }, () => actions.map((action) => cpuMicroseconds(action, calls)));
    const median = (of) =>
      Number(
        rounds
          .map(of)
          .sort((a, b) => a - b)
          [ROUNDS >> 1].toFixed(2),
      );
    return [
      name,
      {
        'by hand µs': median(([hand]) => hand),
        'generated µs': median(([, ours]) => ours),
        ratio: median(([hand, ours]) => ours / hand),
      },
    ];
  });
  return Object.fromEntries(costs);
}
