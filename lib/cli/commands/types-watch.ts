// Polls, since file events are lost when an editor replaces a file, a checkout replaces a folder, or a mount is remote.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { UsageError } from '../command.js';
import { reportError } from '../report-error.js';
import { printable } from '../terminal.js';
import { filesMatching, listFiles } from './types-paths.js';

const LEAST_WAIT_MS = 200;
const MOST_WAIT_MS = 3000;
/** A large tree is looked at less often, so that looking takes about a twentieth of the time. */
const WAIT_PER_LOOK = 20;

export interface Outcome {
  code: string;
  messages: string[];
  /** Those that --keep-going went past. */
  errors: unknown[];
}

/** Standard output is for the code. */
export function report({ messages, errors }: Outcome): void {
  for (const error of errors) reportError(error);
  for (const message of messages) process.stderr.write(`${printable(message)}\n`);
}

/** Runs `generate` now, and again whenever the files change, until the process is ended. */
export async function watch(paths: readonly string[], out: string, generate: () => Outcome): Promise<never> {
  let knownState: string | undefined;
  let lastReport: string | undefined;
  // An application that is running changes its database all the time, so only news is reported.
  const reportIfNew = (news: unknown, show: () => void) => {
    const text = JSON.stringify(news);
    if (text !== lastReport) show();
    lastReport = text;
  };
  for (;;) {
    const start = performance.now();
    // Taken first, so that a change during `generate` is seen next time.
    const state = paths.map((path) => stateOf(path, resolve(out))).join('\n');
    const wait = Math.max(LEAST_WAIT_MS, WAIT_PER_LOOK * (performance.now() - start));
    if (state !== knownState) {
      try {
        const outcome = generate();
        reportIfNew({ ...outcome, errors: outcome.errors.map(String) }, () => report(outcome));
      } catch (error) {
        if (error instanceof UsageError && knownState === undefined) throw error;
        reportIfNew((error instanceof AggregateError ? error.errors : [error]).map(String), () => reportError(error));
      }
      knownState = state;
    }
    await setTimeout(Math.min(wait, MOST_WAIT_MS));
  }
}

function stateOf(path: string, out: string): string {
  try {
    // A change to a database in WAL mode may be only in its log.
    const files = filesMatching(path) ?? (statSync(path).isDirectory() ? listFiles(path) : [path, `${path}-wal`]);
    return files
      .flatMap((file) => {
        const stats = statSync(file, { throwIfNoEntry: false });
        // Reading a database can itself touch its index, and make an empty log.
        const isNoise = file.endsWith('-shm') || (file.endsWith('-wal') && stats?.size === 0) || resolve(file) === out;
        return stats && !isNoise ? [`${file} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.mode}`] : [];
      })
      .join('\n');
  } catch (error) {
    return String(error);
  }
}
