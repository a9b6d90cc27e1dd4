// Two libraries that parse SQL themselves: syntaqlite for lineage, and typesql for types.
import { ok } from 'node:assert';
import Database from 'better-sqlite3';
import { DialectManager, Engine } from 'syntaqlite';
import { parseSql } from 'typesql-cli/sqlite-query-analyzer/parser.js';
import { loadDbSchema } from 'typesql-cli/sqlite-query-analyzer/query-executor.js';
import { copyOf, musicStore } from './files.mjs';
import { joinQuery } from './headline.mjs';
import { compare, unique } from './measure.mjs';
import { open } from './origin.mjs';

export async function measurePeers() {
  const file = musicStore('WAL');
  const db = open(copyOf(file));
  const engine = new Engine();
  await engine.load();
  await new DialectManager().loadDefault(engine);
  // Its one-shot call takes the catalog each time, so it gets only the four tables, already parsed.
  const tables = ['Track', 'Album', 'Artist', 'Genre'].map((name) => ({
    name,
    columns: db.table(name).columns.map(({ column }) => column),
  }));
  const columns = loadDbSchema(new Database(copyOf(file))).value;
  const contenders = {
    ours: () => db.describe(joinQuery(unique())),
    syntaqlite: () => engine.analyze(joinQuery(unique()), { tables }),
    typesql: () => parseSql(joinQuery(unique()), columns),
  };
  ok(JSON.stringify(contenders.syntaqlite().lineage).toLowerCase().includes('composer'));
  ok(contenders.typesql().right.columns.length === contenders.ours().columns.length);
  return compare(contenders, { batch: 5 });
}
