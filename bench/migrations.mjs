// What `migrate` costs beside `exec` of the same SQL. Run alone, after a build: node bench/migrations.mjs
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const { fromSchema, open } = require('..');
const { migrate } = require('../dist/lib/tools/migrate/index.js');

const ROUNDS = 5;
const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const median = (numbers) => numbers.toSorted((first, second) => first - second)[numbers.length >> 1];
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const ms = (time) => `${time.toFixed(time < 10 ? 1 : 0)} ms`;

/** Processor time, since waiting for a disk says nothing about the package. */
function cpuMs(action) {
  const start = process.cpuUsage();
  action();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** The first round warms up. */
function timeOn(makeDatabase, action) {
  const times = range(ROUNDS + 1, () => {
    const db = makeDatabase();
    const time = cpuMs(() => action(db));
    db.close();
    return time;
  });
  return median(times.slice(1));
}

function manySmall() {
  const historyOf = (length) =>
    range(length, (index) => ({
      name: `${index}.sql`,
      sql: `CREATE TABLE t${index}(id INTEGER PRIMARY KEY, name TEXT NOT NULL, parent REFERENCES t${index >> 1});
        CREATE INDEX t${index}_name ON t${index}(name); INSERT INTO t${index} VALUES (1, 'first', 1);`,
    }));
  const scriptsOf = (history) => history.map(({ sql }) => sql);
  const cases = {
    '`exec` of each': (history) =>
      timeOn(
        () => fromSchema(''),
        (db) => scriptsOf(history).map((sql) => db.exec(sql)),
      ),
    '`migrate`': (history) =>
      timeOn(
        () => fromSchema(''),
        (db) => migrate(db, history),
      ),
    'Adopting them all': (history) =>
      timeOn(
        () => fromSchema(scriptsOf(history)),
        (db) => migrate(db, history, { adopt: true }),
      ),
  };
  printRow('Small migrations, in memory', '50', '500', 'Ratio');
  printRow('---', '---', '---', '---');
  for (const [name, time] of Object.entries(cases)) {
    const [many, few] = [time(historyOf(500)), time(historyOf(50))];
    printRow(name, ms(few), ms(many), (many / few).toFixed(1));
  }
}

/** SQLite's own CREATE TABLE reads the whole schema, so `exec` shows the share that is not ours. */
function manyChildren() {
  const historyOf = (length) =>
    range(length, (index) => ({
      name: `${index}.sql`,
      sql:
        index === 0
          ? 'CREATE TABLE t0(id INTEGER PRIMARY KEY, version); INSERT INTO t0 VALUES (1, 0);'
          : `CREATE TABLE t${index}(parent REFERENCES t0); UPDATE t0 SET version = ${index};`,
    }));
  const timesOf = (action) =>
    [100, 1000].map(historyOf).map((history) =>
      timeOn(
        () => fromSchema('PRAGMA foreign_keys = OFF'),
        (db) => action(db, history),
      ),
    );
  const whole = timesOf(migrate);
  const sqlite = timesOf((db, history) => history.map(({ sql }) => db.exec(sql)));
  const rest = whole.map((time, index) => time - sqlite[index]);
  printRow('Each adds a child of one table, and updates that table', '100', '1,000', 'Ratio');
  printRow('---', '---', '---', '---');
  for (const [name, [few, many]] of Object.entries({
    '`exec` of each': sqlite,
    '`migrate`': whole,
    'The difference': rest,
  }))
    printRow(name, ms(few), ms(many), (many / few).toFixed(1));
}

function besideRows(folder) {
  const first = {
    name: '1.sql',
    sql: 'CREATE TABLE parent(id INTEGER PRIMARY KEY); CREATE TABLE child(parent REFERENCES parent);',
  };
  const files = [1, 1e6].map((rows) => {
    const path = join(folder, `${rows}.db`);
    const db = open(path, { create: true });
    migrate(db, [first]);
    db.exec(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${rows}) INSERT INTO parent SELECT i FROM n;
      INSERT INTO child SELECT id FROM parent`);
    db.close();
    return path;
  });
  const copyOf = (path) => () => {
    copyFileSync(path, `${path}.copy`);
    return open(`${path}.copy`, { write: true });
  };
  printRow('One migration, in a file', '1 row a table', '1,000,000 rows a table');
  printRow('---', '---', '---');
  for (const sql of [
    'CREATE TABLE other(a)',
    'ALTER TABLE child ADD note',
    'INSERT INTO child VALUES (1)',
    'DELETE FROM parent WHERE id = 0',
  ]) {
    const times = files.map((path) => timeOn(copyOf(path), (db) => migrate(db, [first, { name: '2.sql', sql }])));
    printRow(`\`${sql}\``, ...times.map(ms));
  }
}

function oneLarge(folder) {
  const migrations = join(folder, 'large');
  mkdirSync(migrations);
  const inserts = range(
    500_000,
    (index) => `INSERT INTO note VALUES (${index}, 1, '${'text '.repeat(12)}${index}');\n`,
  );
  const tables =
    'CREATE TABLE topic(id INTEGER PRIMARY KEY); CREATE TABLE note(id INTEGER PRIMARY KEY, topic REFERENCES topic, body);';
  const sql = `${tables}\nINSERT INTO topic VALUES (1);\n${inserts.join('')}`;
  writeFileSync(join(migrations, '1.sql'), sql);
  const runs = range(3, (round) =>
    ['exec', 'migrate'].map((way) => {
      const args = [fileURLToPath(import.meta.url), way, join(folder, `${way}-${round}.db`), migrations];
      return JSON.parse(execFileSync(process.execPath, args));
    }),
  );
  printRow(`A file of ${Math.round(sql.length / 1e6)} MB of INSERTs`, 'Time', 'Peak memory');
  printRow('---', '---', '---');
  for (const [side, name] of ['`exec` in a transaction', '`migrate`'].entries()) {
    const medianOf = (figure) => median(runs.map((run) => run[side][figure]));
    printRow(name, ms(medianOf('time')), `${Math.round(medianOf('memory'))} MB`);
  }
}

/** In a process of its own, for its peak memory. */
function runLarge(way, path, migrations) {
  const db = open(path, { create: true });
  const time = cpuMs(() => {
    if (way === 'migrate') return migrate(db, migrations);
    for (const sql of ['BEGIN', readFileSync(join(migrations, '1.sql'), 'utf8'), 'COMMIT']) db.exec(sql);
  });
  db.close();
  console.log(JSON.stringify({ time, memory: process.resourceUsage().maxRSS / 1024 }));
}

if (process.argv.length > 2) runLarge(...process.argv.slice(2));
else {
  const folder = mkdtempSync(join(tmpdir(), 'sqlite-origin-bench-'));
  try {
    for (const section of [manySmall, manyChildren, besideRows, oneLarge]) {
      section(folder);
      console.log();
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
