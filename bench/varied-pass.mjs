import { open } from './origin.mjs';
import { Scraper } from './scraper.cjs';

/** Each opens a file and loads its schema, and gives what to call for a query. */
const CONTENDERS = {
  ours(path) {
    const db = open(path);
    return { call: (sql) => db.describe(sql), db };
  },
  access(path) {
    const db = open(path);
    return { call: (sql) => db.access(sql), db };
  },
  theirs(path) {
    const scraper = new Scraper(path);
    return { call: (sql) => scraper.describe(sql), db: scraper.db };
  },
  bare(path) {
    const { db } = new Scraper(path);
    return { call: (sql) => db.prepare(sql).columns(), db };
  },
  prepare(path) {
    const { db } = new Scraper(path);
    return { call: (sql) => db.prepare(sql), db };
  },
};

/** Microseconds for each query. Opening and closing are not timed. */
export function timeOnePass(name, applications) {
  const opened = applications.map(({ path, queries }) => ({ queries, ...CONTENDERS[name](path) }));
  const start = performance.now();
  for (const { queries, call } of opened) for (const sql of queries) call(sql);
  const elapsed = performance.now() - start;
  for (const { db } of opened) db.close();
  return (elapsed * 1000) / opened.flatMap(({ queries }) => queries).length;
}
