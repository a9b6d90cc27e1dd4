// Memory, in a process of its own.
import { joinQuery } from './headline.mjs';
import { inNewProcess } from './new-process.mjs';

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
    theirs: peak("import('./scraper.cjs')", 'new library.Scraper'),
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
