// Prints the figures as Markdown. With --write, also puts the first table into docs/reference/performance.md.
// With --short, it stops after that table.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import Database from 'better-sqlite3';
import { measureAccess, measureAccessGrowth, measureLineage } from './access.mjs';
import { measureColdStart } from './cold-start.mjs';
import { hasChinook, manyTables, musicStore } from './files.mjs';
import { measureMillionCalls, measurePeak } from './footprint.mjs';
import { measureGrowth, measureHardInputs, measureLargeQueries, measureMissingFunctions } from './growth.mjs';
import { measureQueries } from './headline.mjs';
import { sqlite } from './origin.mjs';
import { measurePeers } from './peers.mjs';
import { measureVaried } from './varied.mjs';

const rounded = (number) => Number(number.toPrecision(number < 10 ? 2 : 3)).toLocaleString('en-US');
const time = (micros) => (micros < 1000 ? `${rounded(micros)} µs` : `${rounded(micros / 1000)} ms`);
const times = (ratio) => `${rounded(ratio)}×`;
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const report = (...paragraphs) => console.log(`${paragraphs.join('\n\n')}\n`);

const comparisonTable = (rows) =>
  table(
    ['Work', 'Ours', 'The scraper', 'Times faster', '`prepare().columns()`', 'Times faster'],
    Object.entries(rows).map(([label, { ours, theirs, bare }]) => [
      label,
      time(ours),
      ...[theirs, bare].flatMap((other) => (other ? [time(other), times(other / ours)] : ['', ''])),
    ]),
  );

const theirSqlite = new Database(':memory:').prepare('SELECT sqlite_version()').pluck().get();
const { version } = JSON.parse(readFileSync(new URL('node_modules/better-sqlite3/package.json', import.meta.url)));
const machine =
  `Measured on ${cpus()[0].model.trim()} (${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB), ${process.platform} ${process.arch}, Node ${process.versions.node}, ` +
  `with SQLite ${sqlite.version} against better-sqlite3 ${version} (SQLite ${theirSqlite}), ` +
  `on ${hasChinook ? 'Chinook' : 'a stand-in for Chinook: set SQLITE_ORIGIN_SAMPLES to a folder with chinook.sqlite'}.`;

const thousandTables = manyTables(1000);
const { cold, coldWrites, warm } = measureVaried();
const start = measureColdStart(thousandTables);
const [wal, journal] = ['WAL', 'DELETE'].map(measureQueries);
const figures = [
  machine,
  comparisonTable({
    "An application's queries, in a new process": cold,
    'Its writes, in a new process': { ours: coldWrites.ours, bare: coldWrites.prepare },
    'New queries, in a long-running process': warm,
    'A query seen before, in WAL mode': wal.seen,
    "A query seen before, in SQLite's default journal mode": journal.seen,
    '`require`, `open` and a first answer': start.firstAnswer,
    'The schema of 1,000 tables, in a new process': start.schema,
  }),
];
report(...figures);
if (process.argv.includes('--write')) {
  const page = new URL('../docs/reference/performance.md', import.meta.url);
  const place = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(place, () => `\n${figures.join('\n\n')}\n\n`),
  );
}
if (process.argv.includes('--short')) process.exit();

for (const [mode, { unseen, column, unseenColumn, rows }] of [
  ['WAL', wal],
  ["SQLite's default journal", journal],
]) {
  report(
    `### In a warm process, in ${mode} mode`,
    comparisonTable({
      'A four-table join with a new literal': unseen,
      '`columnMetadata`, asked before': column,
      '`columnMetadata`, not asked before': unseenColumn,
      "`query` for 3,500 rows, against better-sqlite3's raw mode": rows,
    }),
  );
}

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
  table(
    ['Statement', '`lineage` beside `access`'],
    measureLineage().map(([label, ratio]) => [label, times(ratio)]),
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

const [[, fewChildren], [, manyChildren]] = measureAccessGrowth();
const hardInputs = {
  '`access`: a DELETE with 300 and 3,000 children that have triggers': {
    small: 1000 * fewChildren,
    large: 1000 * manyChildren,
  },
  ...measureHardInputs(),
  '`mirror`: 100 and 1,000 missing functions': await measureMissingFunctions(),
};
report(
  table(
    ['Work', 'Small', 'Large', 'Growth', "SQLite's share of the large", 'Its growth'],
    Object.entries(hardInputs).map(([label, { small, large, smallShare, largeShare }]) => [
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
