// The whole `check` command on a made-up project, and on one ten times the size: node bench/check.mjs
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../dist/lib/cli/main.js', import.meta.url));
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';
const ROUNDS = 3;
const FILES = 2000;
const TABLES = 50;

const range = (length) => Array.from({ length }, (_, index) => index);

/** About 4 kB of code that has no SQL. */
const filler = (file) =>
  range(16).map(
    (index) => `export function format${file}_${index}(items: Item[], options: Options = {}): string {
  const shown = items.filter((item) => item.score > ${index}).map(({ name }) => name.trim());
  return translate('list.title', { count: shown.length }) + shown.join(options.separator ?? ', ');
}`,
  );

const statements = (table, file) => [
  `export const one = (id: number) => db.prepare('SELECT * FROM ${table} WHERE id = ? AND score > ${file}').get(id);`,
  `export const joined = () => db.prepare(\`SELECT \${COLUMNS}, count(*) FROM ${table} a
    LEFT JOIN t0 b ON b.id = a.parent WHERE a.kind = 'a' GROUP BY a.id LIMIT ${file}\`).all();`,
  `export const add = (name: string) => db.prepare("INSERT INTO ${table} (name, kind, score) VALUES (?, 'b', ${file})").run(name);`,
  `export function search(ids: number[], name?: string) {
    let sql = \`SELECT id FROM ${table} WHERE score < ${file} AND id IN (\${ids.map(() => '?').join(', ')})\`;
    if (name) sql += ' AND name = ?';
    return db.prepare(sql).all(...ids, name);
  }`,
];

/** One file in eight has four statements. */
function writeProject(folder, scale) {
  const write = (path, lines) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), lines.join('\n'));
  };
  write('package.json', ['{ "dependencies": { "better-sqlite3": "*" } }']);
  write('src/db.ts', ["export const db = new Database('app.db');", "export const COLUMNS = 'a.name, b.kind';"]);
  for (const index of range(TABLES * scale))
    write(`migrations/${index}_add.sql`, [
      `CREATE TABLE t${index} (id INTEGER PRIMARY KEY, parent INTEGER REFERENCES t0, name TEXT NOT NULL,`,
      "  kind TEXT CHECK (kind IN ('a', 'b')), score REAL);",
    ]);
  for (const file of range(FILES * scale)) {
    const sql = file % 8 === 0 ? statements(`t${(file / 8) % (TABLES * scale)}`, file) : [];
    write(`src/part${Math.floor(file / 40)}/file${file}.ts`, [
      "import { COLUMNS, db } from '../db.js';",
      ...sql,
      ...filler(file),
    ]);
  }
}

function measure(scale) {
  const cwd = mkdtempSync(join(tmpdir(), 'sqlite-origin-bench-'));
  try {
    writeProject(cwd, scale);
    const runs = range(ROUNDS).map(() => {
      const start = performance.now();
      const args = ['--import', REPORT_USAGE, CLI, 'check', '--strict'];
      const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
      if (status !== 0 || !stdout.includes(`Checked ${1000 * scale} of`)) throw new Error(stdout + stderr);
      const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr);
      return { wall: performance.now() - start, cpu: (userCPUTime + systemCPUTime) / 1000, peak: maxRSS / 1024 };
    });
    const median = (key) => Math.round(runs.map((run) => run[key]).sort((a, b) => a - b)[ROUNDS >> 1]);
    return { 'wall ms': median('wall'), 'CPU ms': median('cpu'), 'peak MiB': median('peak') };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

console.table({ '2,000 files, 1,000 statements': measure(1), '20,000 files, 10,000 statements': measure(10) });
