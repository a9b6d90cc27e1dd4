import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { musicStore } from './files.mjs';
import { joinQuery } from './headline.mjs';
import { takeTurns } from './measure.mjs';

const SCRIPT = fileURLToPath(new URL('cold-start.cjs', import.meta.url));
const run = (...args) => Number(execFileSync(process.execPath, [SCRIPT, ...args], { encoding: 'utf8' }));

export function measureColdStart(thousandTables) {
  const store = musicStore('WAL');
  return {
    firstAnswer: takeTurns(['ours', 'theirs', 'bare'], 31, (name) => run(name, store, joinQuery(0))),
    schema: takeTurns(['ours', 'theirs', 'load'], 21, (name) => run(name, thousandTables)),
  };
}
