// Plants values, runs generated statements and sees where they turn up. LINEAGE_STATEMENTS=200000 makes it a long run.
import type { Lineage, Target } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { Oracle } from './oracle';

const COUNT = Number(process.env.LINEAGE_STATEMENTS ?? 1500);
const SEED = Number(process.env.LINEAGE_SEED ?? 1);

test('a value turns up only where its column or parameter is a source', { timeout: 60_000 + COUNT * 100 }, async () => {
  const { faults, tally, precision } = await new Oracle().run(SEED, COUNT);
  if (process.env.LINEAGE_STATEMENTS) console.log(tally, precision, `${faults.length} faults`);
  expect(faults.slice(0, 3)).toEqual([]);
  expect(tally.arrivals.ours).toBeGreaterThan(COUNT);
  expect(tally.arrivals.libSQL).toBeGreaterThan(COUNT / 2);
  expect(precision.exact / precision.targets).toBeGreaterThan(0.6);
});

test.each<[string, (targets: readonly Target[]) => Target[]]>([
  ['a target', (targets) => targets.filter(({ sources, parameters }) => sources.length + parameters.length > 0)],
  ['a source', (targets) => targets.map((target) => ({ ...target, sources: target.sources.slice(0, 1) }))],
  ['a parameter', (targets) => targets.map((target) => ({ ...target, parameters: target.parameters.slice(0, 1) }))],
])('the oracle notices when the answer lacks %s', { timeout: 60_000 }, async (_, spoil) => {
  const { faults } = await new Oracle((lineage: Lineage) => ({ ...lineage, targets: spoil(lineage.targets) })).run(
    1,
    150,
  );
  expect(faults).not.toEqual([]);
});
