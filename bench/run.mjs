// Prints the figures as Markdown. With --write, also puts them and their chart into docs/reference/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import Database from 'better-sqlite3';
import { measureAccess } from './access.mjs';
import { drawChart } from './chart.mjs';
import { measureColdStart } from './cold-start.mjs';
import { hasChinook, manyTables, musicStore } from './files.mjs';
import { measureMillionCalls, measurePeak } from './footprint.mjs';
import { measureGrowth, measureHardInputs, measureLargeQueries } from './growth.mjs';
import { measureQueries, measureSchema } from './headline.mjs';
import { sqlite } from './origin.mjs';
import { measurePeers } from './peers.mjs';
import { measureVaried } from './varied.mjs';

const rounded = (number) => Number(number.toPrecision(number < 10 ? 2 : 3)).toLocaleString('en-US');
const time = (micros) => (micros < 1000 ? `${rounded(micros)} µs` : `${rounded(micros / 1000)} ms`);
const times = (ratio) => `${rounded(ratio)}×`;
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const sections = [];
function report(...paragraphs) {
  sections.push(...paragraphs);
  console.log(`${paragraphs.join('\n\n')}\n`);
}

/** `limit` is the time of SQLite's own share of our work. */
const comparison = (label, ours, theirs, limit) => ({ label, ours, theirs, limit });

function comparisonsOf({ unseen, seen, column, unseenColumn, rows }) {
  return [
    comparison('A four-table join with a new literal, against the scraper', unseen.ours, unseen.theirs, unseen.compile),
    comparison('The same, against `prepare().columns()`', unseen.ours, unseen.bare, unseen.compile),
    comparison('`describe`, SQL seen before, against the scraper', seen.ours, seen.theirs),
    comparison('`columnMetadata`, asked before, against the scraper', column.ours, column.theirs),
    comparison('`columnMetadata`, not asked before, against the scraper', unseenColumn.ours, unseenColumn.theirs),
    comparison('`query` for 3,500 rows, against raw mode', rows.ours, rows.theirs),
  ];
}

function comparisonTable(comparisons) {
  return table(
    ['Work', 'Ours', 'Theirs', 'Times faster', "SQLite's share of ours", 'Limit'],
    comparisons.map(({ label, ours, theirs, limit }) => [
      label,
      time(ours),
      time(theirs),
      times(theirs / ours),
      ...(limit ? [time(limit), times(theirs / limit)] : ['', '']),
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
const { count, files: fileCount, warm, reopened, cold } = measureVaried();
const varied = [
  comparison('Varied queries, against the scraper', warm.ours, warm.theirs, warm.compile),
  comparison('Varied queries, against `prepare().columns()`', warm.ours, warm.bare, warm.compile),
];
report(
  '### Varied SQL',
  `\`describe\` of ${count} different queries on ${fileCount} small WAL files, each seen once.`,
  comparisonTable(varied),
  'On new connections to tables that the process has described before, as with one file for each tenant:',
  comparisonTable([
    comparison('Varied queries, against the scraper', reopened.ours, reopened.theirs, reopened.compile),
    comparison('Varied queries, against `prepare().columns()`', reopened.ours, reopened.bare, reopened.compile),
  ]),
);

const start = measureColdStart(thousandTables);
const coldStart = [
  comparison(
    '`require`, `open` and a first answer, against the scraper',
    start.firstAnswer.ours,
    start.firstAnswer.theirs,
    start.firstAnswer.load,
  ),
  comparison(
    '`require`, `open` and a first answer, against `prepare().columns()`',
    start.firstAnswer.ours,
    start.firstAnswer.bare,
    start.firstAnswer.load,
  ),
  comparison(
    'Open and read 1,000 tables, against the scraper',
    start.schema.ours,
    start.schema.theirs,
    start.schema.load,
  ),
];
report(
  '### In a new process',
  comparisonTable([
    ...coldStart,
    comparison(
      'The same, with plainer tables',
      start.plainSchema.ours,
      start.plainSchema.theirs,
      start.plainSchema.load,
    ),
    comparison('The varied queries, against the scraper', cold.ours, cold.theirs, cold.compile),
    comparison('The varied queries, against `prepare().columns()`', cold.ours, cold.bare, cold.compile),
  ]),
);

const { once, repeatedly } = measureSchema(thousandTables);
report(
  '### In a warm process, in WAL mode',
  comparisonTable([
    ...comparisonsOf(measureQueries('WAL')),
    comparison('Open and read 1,000 tables, repeatedly', repeatedly.ours, repeatedly.theirs, repeatedly.load),
    comparison('The same, once after a collection', once.ours, once.theirs, once.load),
  ]),
);
report(
  "### In a warm process, in SQLite's default journal mode",
  comparisonTable(comparisonsOf(measureQueries('DELETE'))),
);

const { ours, ...peers } = await measurePeers();
report(
  '### Against libraries that parse SQL themselves',
  table(
    ['The four-table join', 'Theirs', 'Times as long as `describe`'],
    Object.entries(peers).map(([name, theirs]) => [name, time(theirs), times(theirs / ours)]),
  ),
);

report(
  '### The cost of access',
  `On the varied queries, \`access\` takes ${times(warm.access / warm.ours)} as long as \`describe\`. With a new literal in each call:`,
  table(
    ['Statement', 'Read-only connection', 'Writable connection'],
    measureAccess().map(([label, ratios]) => [label, ...ratios.map(times)]),
  ),
);

const large = Object.entries(measureLargeQueries());
report(
  '### Large queries',
  table(
    ['Query', '`describe`', "SQLite's full compile alone", 'Ratio'],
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

report(
  table(
    ['Work', 'Small', 'Large', 'Growth', "SQLite's share of the large", 'Its growth'],
    Object.entries(measureHardInputs()).map(([label, { small, large, smallShare, largeShare }]) => [
      label,
      time(small),
      time(large),
      times(large / small),
      ...(largeShare ? [time(largeShare), times(largeShare / smallShare)] : ['', '']),
    ]),
  ),
);

const peaks = files.map(measurePeak);
const mebibytes = ({ ours, theirs }) => [ours, theirs].map((size) => `${rounded(size)} MiB`);
report(
  '### Memory',
  table(
    ['', 'Ours', 'Theirs'],
    [
      ['Peak memory to read 1,000 tables', ...mebibytes(peaks[0])],
      ['Peak memory to read 10,000 tables', ...mebibytes(peaks[1])],
    ],
  ),
  `Over a million calls of \`describe\`, each with different SQL, the process held ${measureMillionCalls(musicStore('WAL')).map(rounded).join(', ')} MiB after each 200,000 and a collection.`,
);

if (process.argv.includes('--write')) {
  const bars = [...varied, ...coldStart].map(({ label, ours, theirs }) => ({
    label,
    ratio: theirs / ours,
    text: times(theirs / ours),
  }));
  writeFileSync(new URL('../docs/reference/performance.svg', import.meta.url), drawChart(bars));
  const page = new URL('../docs/reference/performance.md', import.meta.url);
  const figures = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(figures, () => `\n${sections.join('\n\n')}\n\n`),
  );
}
