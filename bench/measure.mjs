import { Bench } from 'tinybench';

export const median = (numbers) => numbers.toSorted((first, second) => first - second)[numbers.length >> 1];

/**
 * Microseconds for one call of each function: the median over rounds of the round's mean, which counts garbage
 * collection. The functions take turns, in an order that flips each round. `batch` calls share one timer reading.
 * A function that a call returns is its clean-up, and is not timed. A `roundMs` of 0 times one call a round.
 */
export function compare(contenders, { batch = 1, roundMs = 120, rounds = 11 } = {}) {
  const entries = Object.entries(contenders);
  const means = new Map(entries.map(([name]) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    const bench = new Bench({ time: roundMs, iterations: 1, warmup: false, throws: true });
    for (const [name, call] of round % 2 ? entries : entries.toReversed()) {
      let last;
      const runBatch = () => {
        for (let count = 0; count < batch; count++) last = call();
      };
      const afterEach = () => void (typeof last === 'function' && last());
      // Whatever one side left behind is not the other's to collect.
      bench.add(name, runBatch, { beforeAll: () => void globalThis.gc(), afterEach });
    }
    const tasks = bench.runSync();
    // The first round warms up.
    if (round > 0) for (const { name, result } of tasks) means.get(name).push((result.latency.mean * 1000) / batch);
  }
  return Object.fromEntries([...means].map(([name, each]) => [name, median(each)]));
}

/**
 * What `time` gives for each name, over rounds whose order flips. The first name's figure is its median. Each other's
 * is that times the median of their ratio within a round, since a machine's speed can change between rounds.
 */
export function takeTurns(names, rounds, time) {
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++)
    for (const name of round % 2 ? names : names.toReversed()) samples[name].push(time(name, round));
  const first = samples[names[0]];
  const ratioOf = (name) => median(samples[name].map((sample, round) => sample / first[round]));
  return Object.fromEntries(names.map((name) => [name, median(first) * ratioOf(name)]));
}

let serial = 0;

/** Never the same twice, so that SQL with it has not been seen before. */
export const unique = () => ++serial;

/** Another spelling of a name each time, in upper and lower case, so that a look-up misses any cache. */
export function respelled(name) {
  let bits = unique();
  return name.replace(/[a-z]/gi, (letter) => {
    const isUpper = bits & 1;
    bits >>= 1;
    return isUpper ? letter.toUpperCase() : letter.toLowerCase();
  });
}
