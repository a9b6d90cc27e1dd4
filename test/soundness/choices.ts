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

export const numbers = (length: number) => fc.noBias(fc.array(fc.nat(9999), { minLength: length, maxLength: length }));
