import { join } from 'node:path';
import { sqlite } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { ROOT } from '../../support/files';
import { startProcess } from '../../support/processes';

const SEEDS = Number(process.env.SQLITE_ORIGIN_SHARING_SEEDS ?? 300);

test.runIf(sqlite.sharesFilesSafely)(
  'no row is lost and no answer is stale, however we, a driver and another process take turns',
  { timeout: SEEDS * 2000 },
  async () => {
    const program = join(ROOT, 'test/programs/sharing-model/main.cjs');
    const { status, stdout, stderr } = await startProcess([program, '1', String(SEEDS)]).ended;
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    const { steps, busy, taken } = JSON.parse(stdout);
    // Locks were met, but did not keep any kind of step from being tried in earnest.
    expect(busy).toBeGreaterThan(steps / 20);
    expect(Object.keys(taken)).toHaveLength(14);
    expect(Math.min(...Object.values<number>(taken))).toBeGreaterThan(SEEDS / 20);
  },
);
