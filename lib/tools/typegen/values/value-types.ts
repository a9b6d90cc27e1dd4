import type { Parameter, ResultColumn, StorageClass } from '../../../index.js';
import type { Driver } from '../drivers/driver.js';
import type { Overrides } from './overrides.js';
import { stringLiteral, unionType } from '../syntax.js';

type Value = Pick<ResultColumn, 'types' | 'nullable' | 'values'>;
type Names = Record<StorageClass | 'null', readonly string[]>;

/** The TypeScript type of a value that a driver returns or takes. */
export class ValueTypes {
  readonly #read: Names;
  readonly #bound: Names;
  readonly #overrides: Overrides;
  /** With no driver, parameters stay as wide as programs that were written against them expect. */
  readonly #listsValues: boolean;

  constructor(driver: Driver | undefined, bigint: boolean, overrides: Overrides) {
    const integer = [bigint ? 'bigint' : 'number'];
    const { read, bound } = driver?.blob ?? { read: 'Uint8Array', bound: ['Uint8Array'] };
    this.#read = { integer, real: ['number'], text: ['string'], blob: [read], null: ['null'] };
    this.#bound = { ...this.#read, integer: driver ? [...integer, 'number'] : integer, blob: bound };
    this.#overrides = overrides;
    this.#listsValues = driver !== undefined;
  }

  ofColumn(column: ResultColumn): string {
    return this.#union(column, this.#read, this.#overrides.find(column.origin, column.declaredType));
  }

  /** For writing to the table column that `column` reads. */
  ofNewValue(column: ResultColumn): string {
    return this.#union(column, this.#bound, this.#overrides.find(column.origin, column.declaredType));
  }

  /** `taken` replaces the types that are taken for some kinds of value. */
  ofParameter(parameter: Parameter, taken: Partial<Names> = {}): string {
    const { origin } = parameter;
    return this.#union(
      parameter,
      { ...this.#bound, ...taken },
      this.#overrides.find(origin, origin?.declaredType ?? null),
    );
  }

  #union({ types, nullable, values }: Value, names: Names, override: string | undefined): string {
    let members = types.flatMap((type) => names[type]);
    if (override && types.length > 0) members = [override];
    else if (values && this.#listsValues) members = values.flatMap((value) => literalsOf(value, members));
    return unionType([...members, ...(nullable ? names.null : [])]);
  }
}

/** The ways to write `value` as one of `types`. */
function literalsOf(value: string | number, types: readonly string[]): string[] {
  if (typeof value === 'string') return [stringLiteral(value)];
  if (!Number.isFinite(value)) return ['number'];
  const asBigint = types.includes('bigint') && Number.isInteger(value);
  return [
    ...(asBigint && !types.includes('number') ? [] : [String(value)]),
    ...(asBigint ? [`${BigInt(value)}n`] : []),
    ...(types.includes('boolean') && (value === 0 || value === 1) ? [String(value === 1)] : []),
  ];
}
