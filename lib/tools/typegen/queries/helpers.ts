import type { Driver, Helper, Workaround } from '../drivers/driver.js';
import { CAST_TO_INTEGER } from './integers.js';

const IS_WHOLE = 'Number.isInteger(value) && Math.abs(value as number) < 2 ** 63';

const ON_ANY_DRIVER = {
  $list: `function $list(values: readonly unknown[]): string {
  return "?, ".repeat(values.length).slice(0, -2);
}`,
  $keyed: `function $keyed(keys: string[], rows: unknown[][]): unknown[] {
  return rows.map((row) => Object.fromEntries(keys.map((key, index) => [key, row[index]])));
}`,
  $integer: `/** The driver would bind 2 as the real 2.0. What no integer can hold exactly is left as it is. */
function $integer(value: unknown): unknown {
  return ${IS_WHOLE} ? BigInt(value as number) : value;
}`,
  $integerMark: `/** The driver binds 2 as the real 2.0, and takes no bigint. What no integer can hold exactly is not cast. */
function $integerMark(value: unknown): string {
  return ${IS_WHOLE} ? "${CAST_TO_INTEGER}" : "?";
}`,
  $rowid: `/** A full-text search would ignore any other number, and find every row that matches. */
function $rowid(value: unknown): unknown {
  if (typeof value !== "number" || (${IS_WHOLE})) return value;
  throw new RangeError("a rowid must be a whole number of 64 bits, not " + value);
}`,
};

export type HelperName = Helper | Workaround | keyof typeof ON_ANY_DRIVER;

/** The private functions of a generated module. Only those in use are written, since users may have `noUnusedLocals`. */
export class Helpers {
  readonly #shared: string;
  readonly #code: Partial<Record<HelperName, string>>;
  readonly #used = new Set<string>();

  constructor(driver: Driver, bigint: boolean) {
    const { shared, ...own } = driver.helpers(bigint);
    this.#shared = shared;
    this.#code = { ...own, ...ON_ANY_DRIVER };
  }

  has(name: Workaround): boolean {
    return name in this.#code;
  }

  /** Returns the name, to be written into a call. */
  use(name: HelperName): string {
    this.#used.add(name);
    return name;
  }

  write(): string[] {
    if (this.#used.size === 0) return [];
    return [
      this.#shared,
      ...Object.entries(this.#code).flatMap(([name, code]) => (this.#used.has(name) ? [code] : [])),
    ];
  }
}
