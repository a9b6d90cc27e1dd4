// node bench/typegen.mjs
// The whole `types` command on a thousand distinct queries over fifty tables, then what --decode costs at run time.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodingCosts } from './typegen-decoding.mjs';

const CLI = fileURLToPath(new URL('../dist/lib/cli/main.js', import.meta.url));
const REPORT_CPU = 'data:text/javascript,process.on("exit",()=>console.log(JSON.stringify(process.cpuUsage())))';
const ROUNDS = 5;

const tables = Array.from(
  { length: 50 },
  (_, index) => `CREATE TABLE t${index} (id INTEGER PRIMARY KEY, parent INTEGER REFERENCES t0, name TEXT NOT NULL,
    kind TEXT CHECK (kind IN ('a', 'b')), at DATETIME, done BOOLEAN, score REAL, photo BLOB);`,
);
const queries = Array.from({ length: 1000 }, (_, index) => {
  const table = `t${index % tables.length}`;
  return [
    `SELECT * FROM ${table} WHERE id = :id AND score > ${index}`,
    `SELECT a.name, b.kind, count(*) AS n FROM ${table} a LEFT JOIN t0 b ON b.id = a.parent
      WHERE a.score > :least GROUP BY a.id LIMIT ${index}`,
    `UPDATE ${table} SET score = ${index} WHERE id = :id RETURNING id, name`,
    `SELECT a.name, (SELECT json_group_array(json_object('name', b.name, 'at', b.at, 'done', b.done))
      FROM ${table} b WHERE b.parent = a.id) AS children FROM t0 a WHERE a.at > :since LIMIT ${index}`,
  ][index % 4];
});

const cwd = mkdtempSync(join(tmpdir(), 'sqlite-origin-bench-'));
const write = (name, lines) => writeFileSync(join(cwd, name), lines.join('\n'));

function measure(input, driver, ...flags) {
  const runs = Array.from({ length: ROUNDS }, () => {
    rmSync(join(cwd, 'out.ts'), { force: true });
    const args = [
      '--import',
      REPORT_CPU,
      CLI,
      'types',
      'schema.sql',
      input,
      `--driver=${driver}`,
      '--out=out.ts',
      ...flags,
    ];
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    const { user, system } = JSON.parse(stdout);
    return { wall: performance.now() - start, cpu: (user + system) / 1000 };
  });
  const median = (key) => Math.round(runs.map((run) => run[key]).sort((a, b) => a - b)[ROUNDS >> 1]);
  return { 'wall ms': median('wall'), 'CPU ms': median('cpu') };
}

try {
  write('schema.sql', tables);
  write(
    'named.sql',
    queries.map((sql, index) => `-- name: Query${index} :many\n${sql};`),
  );
  write(
    'app.ts',
    queries.map((sql) => `db.prepare(\`${sql}\`);`),
  );
  mkdirSync(join(cwd, 'files'));
  for (const [index, sql] of queries.entries()) write(`files/${index}.sql`, [sql]);
  const decoding = ['--decode', '--codec=DATETIME=./codecs.js#date'];
  console.table({
    'One named file': measure('named.sql', 'better-sqlite3'),
    'With --decode': measure('named.sql', 'better-sqlite3', ...decoding),
    'With --decode, on D1': measure('named.sql', 'd1', ...decoding),
    'A file each': measure('files', 'better-sqlite3'),
    'In source': measure('app.ts', 'better-sqlite3'),
  });
  console.table(await decodingCosts(cwd));
} finally {
  rmSync(cwd, { recursive: true });
}
