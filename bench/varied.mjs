// Many different queries, each seen once, on connections that have described nothing yet.
import { checkDescribe } from './agreement.mjs';
import { applications } from './applications.mjs';
import { copyOf, range } from './files.mjs';
import { takeTurns } from './measure.mjs';
import { inNewProcess } from './new-process.mjs';
import { open } from './origin.mjs';
import { Scraper } from './scraper.cjs';
import { timeOnePass } from './varied-pass.mjs';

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
  const writes = all.map(({ path, writes }) => ({ path, queries: writes }));
  const firstPass = (given) => (name) =>
    inNewProcess(`return (await import('./varied-pass.mjs')).timeOnePass('${name}', ${JSON.stringify(given)});`);
  return {
    cold: takeTurns(['ours', 'theirs', 'bare'], 21, firstPass(all)),
    coldWrites: takeTurns(['ours', 'prepare'], 21, firstPass(writes)),
    warm: takeTurns(['ours', 'theirs', 'bare', 'access'], ROUNDS, (name, round) => timeOnePass(name, editions[round])),
  };
}
