import type { ColumnMetadata, Parameter, ResultColumn, StorageClass } from '../../../index.js';
import type { Driver } from '../drivers/driver.js';
import { stringLiteral, unionType } from '../syntax.js';
import type { Override, Overrides, Path, Subject } from './overrides.js';
import type { Listed, StoredValues } from './stored-values.js';

export type Value = Subject & Listed & Pick<ResultColumn, 'types' | 'nullable'> & Pick<UsedParameter, 'isCondition'>;
export type Names = Record<StorageClass | 'null', readonly string[]>;

const ANY_TYPE = ['integer', 'real', 'text', 'blob'] as const;

/** A value as the program sees it. */
export interface Typed {
  type: string;
  /** Wraps the code for a value on its way from the driver, or to it. The code may be repeated. */
  convert?: ((code: string) => string) | undefined;
}

export interface UsedParameter extends Parameter {
  /** Text may stand for its number. */
  isLoose?: boolean | undefined;
  /** It is only ever tested for truth. */
  isCondition?: boolean;
  /** The columns that its places are stored in or compared with, as in `SET made = :now, seen = :now`. */
  origins?: readonly ColumnMetadata[];
}

export interface Settings {
  driver: Driver | undefined;
  bigint: boolean;
  /** Whether the module's functions convert values. */
  decode: boolean;
  overrides: Overrides;
  stored: StoredValues;
}

/** The TypeScript type of a value that a driver returns or takes. */
export class ValueTypes {
  protected readonly settings: Settings;
  protected readonly read: Names;
  protected readonly bound: Names;

  constructor(settings: Settings) {
    const { driver, bigint } = settings;
    const integer = [bigint ? 'bigint' : 'number'];
    const { read, bound } = driver?.blob ?? { read: 'Uint8Array', bound: ['Uint8Array'] };
    this.read = { integer, real: ['number'], text: ['string'], blob: [read], null: ['null'] };
    this.bound = { ...this.read, integer: driver ? [...integer, 'number'] : integer, blob: bound };
    this.settings = settings;
  }

  ofColumn(column: ResultColumn, path?: Path): Typed {
    return { type: this.union(column, this.read, this.settings.overrides.find(column, path)) };
  }

  /** For writing to the table column that `column` reads. */
  ofNewValue({ sources: _, ...column }: ResultColumn): Typed {
    return this.ofBound(column, this.bound);
  }

  /** `taken` replaces the types that are taken for some kinds of value. */
  ofParameter(parameter: UsedParameter, path?: Path, taken: Partial<Names> = {}): Typed {
    const value = { ...parameter, declaredType: parameter.origin?.declaredType ?? null };
    return this.ofBound(value, { ...this.bound, ...taken }, path);
  }

  protected ofBound(value: Value & Partial<UsedParameter>, names: Names, path?: Path): Typed {
    return { type: this.union(value, names, this.settings.overrides.find(value, path)) };
  }

  protected union(value: Value & Partial<UsedParameter>, names: Names, override: Override | undefined): string {
    const { origin, nullable, values, isLoose } = value;
    const { driver, decode, stored } = this.settings;
    // The content table's types say what is read, but the full-text table takes any value.
    const types = names !== this.read && origin && stored.hasExternalContent(origin) ? ANY_TYPE : value.types;
    const nulls = nullable ? names.null : [];
    // There, `boolean` asks for a conversion, which SQL in the source does not get.
    const chosen = decode && override?.type === 'boolean' ? undefined : override?.type;
    if (chosen && types.length > 0) return unionType([chosen, ...nulls]);
    let members = types.flatMap((type) => names[type]);
    // With no driver, parameters stay as wide as programs that were written against them expect.
    if (values && driver && stored.areListed(value)) members = values.flatMap((each) => literalsOf(each, members));
    return unionType([...members, ...(isLoose ? ['string'] : []), ...nulls]);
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
