#!/usr/bin/env node
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

async function main(args: string[]): Promise<number> {
  // Everything else loads the addon, which this command exists to supply.
  if (args.length === 1 && args[0] === 'build') {
    const script = join(__dirname, '../../../binding/scripts/build-installed.mjs');
    return spawnSync(process.execPath, [script], { stdio: 'inherit' }).status ?? 1;
  }
  const { run }: typeof import('./run.js') = require('./run.js');
  return run(args);
}

main(process.argv.slice(2)).then(
  (code) => {
    process.exitCode = code;
  },
  (error: Error) => {
    console.error(`error: ${error.message}`);
    // To `diff`, 1 would mean that the schemas differ.
    process.exitCode = process.argv[2] === 'diff' ? 2 : 1;
  },
);
