#!/usr/bin/env node
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { checkOutput } from './terminal.js';

async function main(args: string[]): Promise<number> {
  // Everything else loads the addon, which this command exists to supply.
  if (args.length === 1 && args[0] === 'build') {
    const script = join(__dirname, '../../../binding/scripts/build-installed.mjs');
    return spawnSync(process.execPath, [script], { stdio: 'inherit' }).status ?? 1;
  }
  const { run }: typeof import('./run.js') = require('./run.js');
  const code = await run(args);
  checkOutput();
  return code;
}

function fail(error: Error): void {
  process.stderr.write(`error: ${error.message}\n`);
  // To `diff`, 1 would mean that the schemas differ.
  process.exitCode = process.argv[2] === 'diff' ? 2 : 1;
}

process.stdout.on('error', fail);
// There is nowhere left to report this, and as an uncaught error it would change the exit code.
process.stderr.on('error', () => {});

main(process.argv.slice(2)).then((code) => {
  process.exitCode ??= code;
}, fail);
