import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/files';
import { startProcess } from '../support/processes';

const SCENARIOS = [
  'open',
  'open of an image',
  'fromSchema',
  'describe',
  'describe of writes',
  'access',
  'keys and constants',
  'access of actions',
  'lineage',
  'lineage of a new table',
  'tokenizeDefinition',
  'columns',
  'look-ups',
  'schema',
  'query',
  'query that writes',
];

// Only the sanitized build can be made to fail.
describe.runIf(process.env.SQLITE_ORIGIN_SANITIZED).each([
  ['one allocation', 1],
  ['all allocations', 29],
  ['the time limit', 53],
])('a failure of %s', (kind, usualStride) => {
  const stride = process.env.SQLITE_ORIGIN_THOROUGH ? 1 : usualStride;
  // To hasColumn, a view that runs out of time is a view with a problem, which has no columns.
  const scenarios = SCENARIOS.filter((name) => name !== 'look-ups' || kind !== 'the time limit');

  test.each(scenarios)('anywhere in %s is an error or harmless, and leaves no wrong answer', async (scenario) => {
    const program = join(ROOT, 'test/programs/limits/faults.cjs');
    const { stdout, stderr, status } = await startProcess([program, scenario, kind, String(stride)]).ended;
    expect([status, stderr]).toEqual([0, '']);
    const { errors, faults } = JSON.parse(stdout);
    expect(faults.slice(0, 10)).toEqual([]);
    expect(errors).toBeGreaterThan(0);
  });
});
