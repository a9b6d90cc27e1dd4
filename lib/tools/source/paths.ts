// An expression is evaluated once for each way through the code, so that every evaluation has a single value.
import type { Place } from './source-file.js';

interface Choice {
  key: string;
  count: number;
  /** The code takes all of them in turn, as with the items of a loop. Otherwise it takes one, as with an `if`. */
  isEach: boolean;
}

const MOST_STEPS = 300_000;

/** One way through. The same condition has the same answer wherever it is asked. */
export class Path {
  /** The value only stands for the real one: a list of unknown length has been given one item. */
  approximate = false;
  /** The call of the helper that the expression is in, where its arguments were taken from one. */
  caller: Place | undefined;
  /** Those that were met, and not decided beforehand. */
  readonly choices: Choice[] = [];
  readonly answers: Map<string, number>;
  /** Whether it has taken one of a loop's items or of a function's callers. */
  repeats = false;
  /** How much has been evaluated on it. */
  steps = 0;
  readonly #takesLast: boolean;

  constructor(answers: Iterable<[string, number]> = [], takesLast = false) {
    this.answers = new Map(answers);
    this.#takesLast = takesLast;
  }

  branch(key: string, count = 2): number {
    return this.#choose({ key, count, isEach: false });
  }

  each<Item>(key: string, items: readonly Item[]): Item | undefined {
    this.repeats = true;
    return items[this.#choose({ key, count: items.length, isEach: true })];
  }

  #choose(choice: Choice): number {
    const decided = this.answers.get(choice.key);
    if (decided !== undefined) return decided;
    const answer = this.#takesLast && !choice.isEach ? choice.count - 1 : 0;
    this.choices.push(choice);
    this.answers.set(choice.key, answer);
    return answer;
  }
}

/**
 * Follows every item of every loop, and every arm of every condition at least once, though not every mix of arms.
 * Returns false if there were too many.
 */
export function followPaths(follow: (path: Path) => void): boolean {
  const turned = new Set<string>();
  const waiting: [string, number][][] = [[]];
  let steps = 0;
  for (let given = waiting.pop(); given; given = waiting.pop()) {
    if (steps > MOST_STEPS) return false;
    const path = new Path(given);
    follow(path);
    steps += path.steps + path.choices.length ** 2;
    const taken = [...given];
    for (const { key, count, isEach } of path.choices) {
      if (isEach || !turned.has(key))
        for (let other = count - 1; other > 0; other--) waiting.push([...taken, [key, other]]);
      if (!isEach) turned.add(key);
      taken.push([key, 0]);
    }
  }
  if (turned.size > 1) follow(new Path([], true));
  return true;
}

/** Only the first arm of every condition, and then the last. */
export function followOutermostPaths(follow: (path: Path) => void): boolean {
  const first = new Path();
  follow(first);
  if (first.choices.some(({ isEach }) => !isEach)) follow(new Path([], true));
  return first.choices.length === 0;
}
