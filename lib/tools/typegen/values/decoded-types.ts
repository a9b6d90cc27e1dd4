import type { ColumnMetadata, JsonShape, JsonValue, ResultColumn } from '../../../index.js';
import type { Helpers } from '../queries/helpers.js';
import { arrayType, member, objectLiteral, objectType, orNull, tupleType } from '../syntax.js';
import type { Codecs } from './codecs.js';
import type { Override, Path } from './overrides.js';
import { isZeroOrOne } from './stored-values.js';
import { isDeclaredBoolean } from './truth-columns.js';
import { type Names, type Settings, type Typed, type UsedParameter, type Value, ValueTypes } from './value-types.js';

type Part = Value & Pick<JsonValue, 'json'> & Partial<Pick<JsonValue, 'quoted'>>;

/** The types of values that generated functions convert, with the code that converts them. */
export class DecodedTypes extends ValueTypes {
  readonly #helpers: Helpers;
  readonly #codecs: Codecs;
  readonly #warn: (message: string) => void;

  constructor(settings: Settings, helpers: Helpers, codecs: Codecs, warn: (message: string) => void) {
    super(settings);
    this.#helpers = helpers;
    this.#codecs = codecs;
    this.#warn = warn;
  }

  override ofColumn(column: ResultColumn, path?: Path): Typed {
    return this.#decoded(column, path, false);
  }

  protected override ofBound(value: Value & Partial<UsedParameter>, names: Names, path?: Path): Typed {
    const candidates = asEachOf(value.origins ?? [], value);
    const override = this.#sharedOverride(candidates, path);
    if (override?.codec) {
      const codec = this.#codecs.use(override.codec);
      const type = `${this.#helpers.use('$Encoded')}<typeof ${codec}>`;
      return nullable(value, { type, convert: (code) => `${codec}.encode(${code})` });
    }
    if (!candidates.every((each) => this.#isBoolean(each, override)))
      return { type: this.union(value, names, override) };
    return { type: orNull('boolean', value.nullable), convert: (code) => `${this.#helpers.use('$bit')}(${code})` };
  }

  #decoded(part: Part, path: Path | undefined, isNested: boolean): Typed {
    const override = this.#sharedOverride(asEachOf(this.settings.stored.carriedBy(part), part), path);
    // A result column's JSON is always text.
    const { json, types, quoted = 'yes' } = part;
    if (types.length === 0) return { type: 'null' };
    if (override?.codec) {
      const codec = this.#codecs.use(override.codec);
      const { convert = same } = isNested ? this.#asStored(part) : {};
      const type = `${this.#helpers.use('$Decoded')}<typeof ${codec}>`;
      return nullable(part, { type, convert: (code) => `${codec}.decode(${convert(code)})` });
    }
    if (json && override?.type !== 'string') {
      const { type, convert } = this.#ofShape(json, path);
      const parse = this.#parserOf(json, quoted, path);
      const both = parse && convert && ((code: string) => `((value: any) => (${convert('value')}))(${parse(code)})`);
      return nullable(part, { type: override?.type ?? type, convert: both ?? parse ?? convert });
    }
    if (!json && this.#isBoolean(part, override))
      return nullable(part, { type: 'boolean', convert: (code) => `${this.#helpers.use('$boolean')}(${code})` });
    if (!isNested) return { type: this.union(part, this.read, override) };
    // A blob is JSONB, which nests, or else an error.
    const type = types.includes('blob') && !override ? 'unknown' : this.union(part, this.read, override);
    return { type, convert: nullable(part, this.#asStored(part)).convert };
  }

  /** The type or codec of a value that may belong to any of several columns, if they agree. */
  #sharedOverride(candidates: readonly Value[], path: Path | undefined): Override | undefined {
    const all = candidates.map((each) => this.settings.overrides.find(each, path));
    if (all.every((each) => each?.type === all[0]?.type && each?.codec === all[0]?.codec)) return all[0];
    const target = path?.join('.');
    if (target && all.some((each) => each?.codec))
      this.#warn(
        `${target} is not converted, since its columns do not share a codec: give ${target} a codec or a type`,
      );
    return undefined;
  }

  /** Gives a value inside JSON the form that it would have as a column of its own. */
  #asStored({ json, quoted, types }: Part): Typed {
    const type = 'unknown';
    const text = (code: string) =>
      `${this.settings.bigint ? this.#helpers.use('$stringify') : 'JSON.stringify'}(${code})`;
    if (json && quoted === 'no') return { type, convert: text };
    if (json) return { type, convert: (code) => `(typeof ${code} === "string" ? ${code} : ${text(code)})` };
    const isBigInt = this.settings.bigint && types.includes('integer') && !types.includes('real');
    return isBigInt ? { type, convert: (code) => `${this.#helpers.use('$bigint')}(${code})` } : { type };
  }

  #parserOf({ kind }: JsonShape, quoted: Part['quoted'], path: Path | undefined): Typed['convert'] {
    const parse = (code: string) => `${this.settings.bigint ? this.#helpers.use('$parse') : 'JSON.parse'}(${code})`;
    if (quoted !== 'maybe') return quoted === 'yes' ? parse : undefined;
    if (kind !== 'any') return (code) => `(typeof ${code} === "string" ? ${parse(code)} : ${code})`;
    // Nothing tells the text of the array [1] from a JSON string that reads "[1]".
    if (path)
      this.#warn(`${path.join('.')} may arrive as JSON or as its text, and is left as it is: put json() round it`);
    return undefined;
  }

  #ofShape(shape: JsonShape, path: Path | undefined): Typed {
    if (shape.kind === 'any') return { type: 'unknown' };
    if (shape.kind === 'array' || shape.kind === 'map') {
      const { type, convert } = this.#decoded(shape.item, path, true);
      const each = () => `(item: any) => (${convert?.('item')})`;
      if (shape.kind === 'array')
        return { type: arrayType(type), convert: convert && ((code) => `${code}.map(${each()})`) };
      const mapped = (code: string) => `${this.#helpers.use('$mapValues')}(${code}, ${each()})`;
      return { type: `{ [key: string]: ${type} }`, convert: convert && mapped };
    }
    // Of two fields with one name, JSON.parse keeps the later.
    const entries: [string | number, JsonValue][] =
      shape.kind === 'tuple'
        ? [...shape.items.entries()]
        : [...new Map(shape.fields.map(({ name, value }) => [name, value]))];
    const parts = entries.map(([key, value]) => {
      const name = String(key);
      return { key, name, ...this.#decoded(value, path && [...path, name], true) };
    });
    const convert = (code: string) => {
      const values = parts.map(({ key, name, convert = same }) => ({ name, code: convert(member(code, key)) }));
      return shape.kind === 'tuple' ? `[${values.map((each) => each.code).join(', ')}]` : objectLiteral(values);
    };
    return {
      type: shape.kind === 'tuple' ? tupleType(parts.map(({ type }) => type)) : objectType(parts),
      convert: parts.some((each) => each.convert) ? convert : undefined,
    };
  }

  /** A table's column is judged as a whole, since a filter can narrow any number to 0 and 1, and a flag to one of them. */
  #isBoolean(value: Value, override?: Override): boolean {
    const { origin, types, values, isCondition } = value;
    if (override) return override.type === 'boolean';
    const all = origin ? this.settings.stored.of(origin) : values;
    if (isCondition) return true;
    if (types.join() !== 'integer' || ![...(all ?? []), ...(values ?? [])].every(isZeroOrOne)) return false;
    return isDeclaredBoolean(value) || all?.length === 2;
  }
}

/** A value with no one `origin`, as if it had each of these. */
function asEachOf(origins: readonly ColumnMetadata[], value: Value): Value[] {
  if (value.origin || origins.length === 0) return [value];
  return origins.map((origin) => ({ ...value, origin, declaredType: origin.declaredType }));
}

function same(code: string): string {
  return code;
}

/** NULL is never converted. */
function nullable(value: Value, { type, convert }: Typed): Typed {
  if (!value.nullable) return { type, convert };
  return { type: orNull(type, true), convert: convert && ((code) => `${code} === null ? null : ${convert(code)}`) };
}
