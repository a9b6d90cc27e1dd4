// Many different queries, each seen once, on connections that have described nothing yet.
import { checkDescribe } from './agreement.mjs';
import { applications } from './applications.mjs';
import { copyOf, range } from './files.mjs';
import { takeTurns } from './measure.mjs';
import { inNewProcess } from './new-process.mjs';
import { open } from './origin.mjs';
import { Scraper } from './scraper.cjs';
import { CONTENDERS, timeOnePass } from './varied-pass.mjs';

const ROUNDS = 61;

export function measureVaried() {
  const all = applications();
  for (const { path, queries } of all) {
    const [db, scraper] = [open(copyOf(path)), new Scraper(copyOf(path))];
    for (const sql of queries) checkDescribe(db, scraper, sql);
    db.close();
    scraper.db.close();
  }
  const editions = range(ROUNDS, applications);
  const pass = (name) => `return (await import('./varied-pass.mjs')).timeOnePass('${name}', ${JSON.stringify(all)});`;
  return {
    count: all.flatMap(({ queries }) => queries).length,
    files: all.length,
    warm: takeTurns(Object.keys(CONTENDERS), ROUNDS, (name, round) => timeOnePass(name, editions[round])),
    reopened: takeTurns(['ours', 'theirs', 'bare', 'compile'], ROUNDS, (name) => timeOnePass(name, all)),
    cold: takeTurns(Object.keys(CONTENDERS), 11, (name) => inNewProcess(pass(name))),
  };
}
