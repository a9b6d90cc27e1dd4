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
  $someRowid: `/** A full-text search would ignore NULL, and find every row that matches. */
function $someRowid(value: unknown): unknown {
  if (value !== null && value !== undefined) return value;
  throw new RangeError("a rowid must be a whole number of 64 bits, not " + value);
}`,
  $boolean: `/** SQLite stores DEFAULT 'false' as that word. */
function $boolean(value: unknown): boolean {
  if (typeof value === "number" || typeof value === "bigint") return Boolean(value);
  if (/^(true|t|1)$/i.test(String(value))) return true;
  if (/^(false|f|0)$/i.test(String(value))) return false;
  throw new TypeError("a boolean column holds " + JSON.stringify(value));
}`,
  $bit: `function $bit(value: unknown): unknown {
  return typeof value === "boolean" ? Number(value) : value;
}`,
  $bigint: `function $bigint(value: any): any {
  return Number.isInteger(value) ? BigInt(value) : value;
}`,
  $parse: String.raw`/** JSON.parse would round a large integer, so each large number is set aside, and 1e20, 2e20... mark their places. */
function $parse(text: string): any {
  if (!/\d{16}/.test(text)) return JSON.parse(text);
  const large: unknown[] = [];
  const marked = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    Math.abs(Number(token)) >= 2 ** 53 ? large.push(/[.eE]/.test(token) ? Number(token) : BigInt(token)) + "e20" : token,
  );
  return JSON.parse(marked, (_, value) => (typeof value === "number" && value >= 1e20 ? large[Math.round(value / 1e20) - 1] : value));
}`,
  $stringify: `/** JSON.stringify refuses a bigint. */
function $stringify(value: unknown): string {
  if (Array.isArray(value)) return "[" + value.map($stringify).join() + "]";
  if (typeof value !== "object" || !value) return typeof value === "bigint" ? String(value) : JSON.stringify(value);
  return "{" + Object.entries(value).map(([key, item]) => JSON.stringify(key) + ":" + $stringify(item)).join() + "}";
}`,
  $mapValues: `function $mapValues(map: object, convert: (item: unknown) => unknown): any {
  return Object.fromEntries(Object.entries(map).map(([key, item]) => [key, convert(item)]));
}`,
  $first: `function $first<Row>(row: unknown, decode: (row: unknown) => Row): Row | undefined {
  return row === undefined ? undefined : decode(row);
}`,
  $Decoded: 'type $Decoded<Codec extends { decode(stored: never): unknown }> = ReturnType<Codec["decode"]>;',
  $Encoded: `type $Encoded<
  Codec extends { encode(value: never): string | number | bigint | Uint8Array | ArrayBuffer | number[] | null },
> = Parameters<Codec["encode"]>[0];`,
};

export type HelperName = Helper | Workaround | keyof typeof ON_ANY_DRIVER;

/** The private functions of a generated module. Only those in use are written, since users may have `noUnusedLocals`. */
export class Helpers {
  readonly #code: Record<string, string | undefined>;
  readonly #used = new Set<string>();

  constructor(driver: Driver, bigint: boolean) {
    this.#code = { ...driver.helpers(bigint), ...ON_ANY_DRIVER };
  }

  has(name: Workaround): boolean {
    return name in this.#code;
  }

  /** Returns the name, to be written into a call. */
  use(name: HelperName): string {
    this.#used.add(name);
    return name;
  }

  /** With those that they use in turn. */
  write(): string[] {
    for (const name of this.#used) for (const other of this.#code[name]?.match(/\$\w+/g) ?? []) this.#used.add(other);
    return Object.entries(this.#code).flatMap(([name, code]) => (code && this.#used.has(name) ? [code] : []));
  }
}
