import fc from 'fast-check';

/** Decisions read from numbers that fast-check generates and shrinks. Zero, or running out, gives the simplest. */
export class Choices {
  #next = 0;
  constructor(readonly numbers: ArrayLike<number>) {}

  below(limit: number): number {
    return (this.numbers[this.#next++] ?? 0) % limit;
  }

  percent(chance: number): boolean {
    return this.below(100) >= 100 - chance;
  }

  pick<Option>(options: readonly Option[]): Option {
    return options[this.below(options.length)];
  }

  some<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }
}

/** The same for the same seed, and never running out. */
export class SeededChoices extends Choices {
  #state: number;
  constructor(seed: number) {
    super([]);
    this.#state = Math.imul(seed, 0x9e3779b1) | 1;
  }

  below(limit: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 4) % limit;
  }
}

export const numbers = (length: number) => fc.noBias(fc.array(fc.nat(9999), { minLength: length, maxLength: length }));
