import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compiledC } from './compiler';
import { ROOT } from './files';

/** The environment of a Linux process in which the files under `folder` refuse the lock guard's locks. */
export function refusingLocksUnder(folder: string) {
  const library = compiledC(readFileSync(join(ROOT, 'test/programs/refuse-locks.c'), 'utf8'), ['-shared', '-fPIC']);
  return { LD_PRELOAD: [process.env.LD_PRELOAD, library].filter(Boolean).join(':'), REFUSE_LOCKS_UNDER: folder };
}
