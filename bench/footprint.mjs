// Load time and memory, each in a process of its own.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { joinQuery } from './headline.mjs';
import { median } from './measure.mjs';

/** Runs the body of an async function, and returns its result. */
function inNewProcess(body) {
  const source = `(async () => { ${body} })().then((result) => console.log(JSON.stringify(result)))`;
  const cwd = fileURLToPath(new URL('.', import.meta.url));
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', '-e', source], { cwd, encoding: 'utf8' }));
}

/** In microseconds, up to the first open database, since better-sqlite3 loads its addon only then. */
export function measureLoad() {
  const time = (load) =>
    inNewProcess(`const start = performance.now(); ${load}; return (performance.now() - start) * 1000;`);
  const rounds = Array.from({ length: 21 }, () => [
    time("require('..').open(':memory:')"),
    time("require('better-sqlite3')(':memory:')"),
  ]);
  return { ours: median(rounds.map(([ours]) => ours)), theirs: median(rounds.map(([, theirs]) => theirs)) };
}

/** On Linux, maxRSS carries over from the parent process. */
function peakBytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS * 1024;
  return /VmHWM:\s*(\d+)/.exec(require('node:fs').readFileSync('/proc/self/status', 'utf8'))[1] * 1024;
}

/** In MiB above what the process held after loading the library. */
export function measurePeak(path) {
  const peak = (load, read) =>
    inNewProcess(`const library = await ${load}; const before = process.memoryUsage.rss();
      globalThis.schema = ${read}(${JSON.stringify(path)}).schema();
      return ((${peakBytes})() - before) / 2 ** 20;`);
  return {
    ours: peak("require('..')", 'library.open'),
    theirs: peak("import('./scraper.mjs')", 'new library.Scraper'),
  };
}

/** Resident MiB after each 200,000 calls. */
export function measureMillionCalls(path) {
  return inNewProcess(`const db = require('..').open(${JSON.stringify(path)}); const samples = [];
    for (let count = 1; count <= 1e6; count++) {
      db.describe((${joinQuery})(count));
      if (count % 2e5 > 0) continue;
      gc();
      samples.push(process.memoryUsage.rss() / 2 ** 20);
    }
    return samples;`);
}
