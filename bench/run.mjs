// Prints the figures as Markdown. With --write, also puts them and their chart into docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import Database from 'better-sqlite3';
import { drawChart } from './chart.mjs';
import { hasChinook, manyTables, musicStore } from './files.mjs';
import { measureLoad, measureMillionCalls, measurePeak } from './footprint.mjs';
import { measureGrowth, measureLargeQueries } from './growth.mjs';
import { measureQueries, measureSchema } from './headline.mjs';
import { sqlite } from './origin.mjs';

const rounded = (number) => Number(number.toPrecision(number < 10 ? 2 : 3)).toLocaleString('en-US');
const time = (micros) => (micros < 1000 ? `${rounded(micros)} µs` : `${rounded(micros / 1000)} ms`);
const times = (ratio) => `${rounded(ratio)}×`;
const percent = (share) => `${Math.round(share * 100)}%`;
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const sections = [];
function report(...paragraphs) {
  sections.push(...paragraphs);
  console.log(`${paragraphs.join('\n\n')}\n`);
}

function comparisonsOf({ unseen, seen, column, unseenColumn, rows }) {
  return [
    { label: '`describe`, new SQL, against the scraper', ...unseen, must: 5, aim: 8 },
    {
      label: '`describe`, new SQL, against `prepare().columns()`',
      ours: unseen.ours,
      theirs: unseen.bare,
      must: 1.2,
      aim: 1.8,
    },
    { label: '`describe`, SQL seen before, against the scraper', ...seen, must: 30, aim: 300 },
    { label: '`columnMetadata`, asked before, against the scraper', ...column, must: 5, aim: 20 },
    { label: '`columnMetadata`, not asked before, against the scraper', ...unseenColumn, must: 5, aim: 20 },
    { label: '`query` for 3,500 rows, against raw mode', ...rows, must: 0.8, aim: 1.2 },
  ];
}

function comparisonTable(comparisons) {
  const verdict = (ratio, must, aim) =>
    ratio >= aim ? 'aim met' : ratio >= must ? 'minimum met, short of the aim' : '**short of the minimum**';
  return table(
    ['Work', 'Ours', 'Theirs', 'Times faster', 'Minimum, aim', 'Result'],
    comparisons.map(({ label, ours, theirs, must, aim }) => [
      label,
      time(ours),
      time(theirs),
      times(theirs / ours),
      `${must}×, ${aim}×`,
      verdict(theirs / ours, must, aim),
    ]),
  );
}

const theirSqlite = new Database(':memory:').prepare('SELECT sqlite_version()').pluck().get();
const { version } = JSON.parse(readFileSync(new URL('node_modules/better-sqlite3/package.json', import.meta.url)));
report(
  `Measured on ${cpus()[0].model.trim()} (${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB), ${process.platform} ${process.arch}, Node ${process.versions.node}, ` +
    `with SQLite ${sqlite.version} against better-sqlite3 ${version} (SQLite ${theirSqlite}), ` +
    `on ${hasChinook ? 'Chinook' : 'a stand-in for Chinook: set SQLITE_ORIGIN_SAMPLES to a folder with chinook.sqlite'}.`,
);

const thousandTables = manyTables(1000);
const wal = measureQueries('WAL');
const schema = measureSchema(thousandTables);
const headline = [
  ...comparisonsOf(wal),
  { label: 'Open 1,000 tables and `schema()`, repeatedly', ...schema.repeatedly, must: 3, aim: 6 },
  { label: 'Open 1,000 tables and `schema()`, once', ...schema.once, must: 3, aim: 6 },
];
report(
  '### In WAL mode',
  comparisonTable(headline),
  `SQLite's own compile is ${time(wal.unseen.compile)}, or ${percent(wal.unseen.compile / wal.unseen.ours)} of a \`describe\` of new SQL. ` +
    `Its own load of the 1,000 tables is ${time(schema.once.load)}, or ${percent(schema.once.load / schema.once.ours)} of reading them once.`,
);
report('### In rollback-journal mode', comparisonTable(comparisonsOf(measureQueries('DELETE'))));

const large = Object.entries(measureLargeQueries());
report(
  '### Large queries',
  table(
    ['Query', '`describe`', "SQLite's compile alone", 'Ratio (limit 3×)'],
    large.map(([label, { ours, compile }]) => [label, time(ours), time(compile), times(ours / compile)]),
  ),
);

const files = [thousandTables, manyTables(10_000)];
const growth = Object.entries(measureGrowth(files));
report(
  '### At ten times the size',
  table(
    ['Work', 'Small', 'Large', 'Growth'],
    growth.map(([label, { small, large }]) => [label, time(small), time(large), times(large / small)]),
  ),
);

const load = measureLoad();
const peaks = files.map(measurePeak);
const mebibytes = ({ ours, theirs }) => [ours, theirs].map((size) => `${rounded(size)} MiB`);
report(
  '### Load time and memory',
  table(
    ['', 'Ours', 'Theirs'],
    [
      ['`require` and a first open', time(load.ours), time(load.theirs)],
      ['Peak memory to read 1,000 tables', ...mebibytes(peaks[0])],
      ['Peak memory to read 10,000 tables', ...mebibytes(peaks[1])],
    ],
  ),
  `Over a million calls of \`describe\`, each with different SQL, the process held ${measureMillionCalls(musicStore('WAL')).map(rounded).join(', ')} MiB after each 200,000 and a collection.`,
);

if (process.argv.includes('--write')) {
  const bars = headline.map(({ label, ours, theirs }) => ({ label, ratio: theirs / ours, text: times(theirs / ours) }));
  writeFileSync(new URL('../docs/performance.svg', import.meta.url), drawChart(bars));
  const page = new URL('../docs/performance.md', import.meta.url);
  const figures = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(figures, () => `\n${sections.join('\n\n')}\n\n`),
  );
}
