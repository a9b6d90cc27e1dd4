// node cold-start.cjs <contender> <file> [sql]: prints the microseconds from the first `require` to the answer, which
// is the statement's columns or, with no statement, the whole schema. It runs in a project that has both packages.
const [contender, path, sql] = process.argv.slice(2);

const CONTENDERS = {
  ours: () => {
    const db = require('sqlite-origin').open(path);
    return sql ? db.describe(sql) : db.schema();
  },
  theirs: () => {
    const { Scraper } = require('./scraper.cjs');
    const scraper = new Scraper(path);
    return sql ? scraper.describe(sql) : scraper.schema();
  },
  bare: () => require('better-sqlite3')(path, { readonly: true }).prepare(sql).columns(),
};

// A schema's figure starts once the libraries are loaded. better-sqlite3 loads its addon only when it first opens a file.
if (!sql) {
  require('sqlite-origin').open(':memory:');
  require('./scraper.cjs');
  require('better-sqlite3')(':memory:');
}
const start = process.hrtime.bigint();
CONTENDERS[contender]();
const elapsed = process.hrtime.bigint() - start;
console.log(Number(elapsed) / 1000);
