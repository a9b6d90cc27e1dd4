// Runs generated statements, and holds `access` to what they do. ACCESS_STATEMENTS=200000 makes it a long run.
import type { Access } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { Oracle } from './oracle';

const COUNT = Number(process.env.ACCESS_STATEMENTS ?? 1500);
const SEED = Number(process.env.ACCESS_SEED ?? 1);
const TIMEOUT = 60_000 + COUNT * 100;

test('data outside `reads` changes nothing, and nothing outside `writes` changes', { timeout: TIMEOUT }, async () => {
  const { faults, tally, reads } = await new Oracle().run(SEED, COUNT);
  if (process.env.ACCESS_STATEMENTS) console.log(tally, reads, `${faults.length} faults`);
  expect(faults.slice(0, 3)).toEqual([]);
  expect(tally.changedRows).toBeGreaterThan(COUNT / 10);
  expect(tally.raised).toBeLessThan(COUNT / 2);
});

test.each<[string, (access: Access) => Partial<Access>]>([
  [
    'a column that is read',
    ({ reads }) => ({ reads: reads.map((read) => ({ ...read, columns: read.columns.slice(1) })) }),
  ],
  ['a write', ({ writes }) => ({ writes: writes.filter(({ cause }) => cause === 'statement') })],
  ['a function', () => ({ functions: [] })],
])('the oracle notices when the answer lacks %s', { timeout: 60_000 }, async (_, spoil) => {
  const { faults } = await new Oracle((access) => ({ ...access, ...spoil(access) })).run(1, 200);
  expect(faults).not.toEqual([]);
});
