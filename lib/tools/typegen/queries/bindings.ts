import type { Driver } from '../drivers/driver.js';
import { member, templateText } from '../syntax.js';
import type { HelperName, Helpers } from './helpers.js';
import type { Place } from './integers.js';
import type { TypedParameter, TypedQuery } from './typed-query.js';

function codeOf({ convert, index, key }: TypedParameter): string {
  return convert ? `$${index}` : member('params', key);
}

/** Writes what a function sends. Every driver binds bare `?`s by position, whereas each has its own rules for names. */
export class Bindings {
  readonly #hasBigInts: boolean;
  readonly #helpers: Helpers;

  constructor(driver: Driver, helpers: Helpers) {
    this.#hasBigInts = driver.hasBigInts;
    this.#helpers = helpers;
  }

  /** Statements that encode each value once, however many places it has. */
  encodingsOf({ parameters, placeholders }: TypedQuery): string[] {
    return parameters.flatMap((parameter) => {
      const { convert, key, isList } = parameter;
      if (!convert || !placeholders.some(({ index }) => index === parameter.index)) return [];
      const value = member('params', key);
      return [
        `const ${codeOf(parameter)} = ${isList ? `${value}.map((item) => ${convert('item')})` : convert(value)};`,
      ];
    });
  }

  /** The inside of a template literal. */
  sqlOf({ file, span, placeholders, parameters, nestedRows, stars = [] }: TypedQuery): string {
    const edits = [
      ...placeholders.map((each) => ({
        ...each,
        code: this.#markOf(each, parameters[each.index - 1] as TypedParameter),
      })),
      ...[...stars, ...nestedRows].map((each) => ({ ...each, code: templateText(each.text) })),
    ].sort((a, b) => a.start - b.start);
    const parts = edits.map(
      ({ start, code }, position) => templateText(file.slice(edits[position - 1]?.end ?? span.start, start)) + code,
    );
    return parts.join('') + templateText(file.slice(edits.at(-1)?.end ?? span.start, span.end));
  }

  /** An array with a value for each `?`. */
  valuesOf({ placeholders, parameters }: TypedQuery): string {
    return `[${placeholders.map((each) => this.#valueOf(each, parameters[each.index - 1] as TypedParameter)).join(', ')}]`;
  }

  #markOf(place: Place, parameter: TypedParameter): string {
    const value = codeOf(parameter);
    if (this.#hasBigInts || !place.asInteger)
      return parameter.isList ? `(\${${this.#helpers.use('$list')}(${value})})` : '?';
    const mark = this.#helpers.use('$integerMark');
    return parameter.isList ? `(\${${value}.map(${mark}).join(", ")})` : `\${${mark}(${value})}`;
  }

  #valueOf(place: Place, parameter: TypedParameter): string {
    const steps = this.#conversionsOf(place, parameter).map((name) => this.#helpers.use(name));
    const value = codeOf(parameter);
    if (parameter.isList) return `...${value}${steps.map((step) => `.map(${step})`).join('')}`;
    return steps.reduce((inner, step) => `${step}(${inner})`, value);
  }

  /** The helpers that a value passes through on its way to the driver, in order. */
  #conversionsOf(place: Place, parameter: TypedParameter): HelperName[] {
    const names: HelperName[] = [];
    if (place.isSearchedRowid) names.push('$rowid');
    if (place.refusesNull) names.push('$someRowid');
    if (this.#hasBigInts && place.asInteger) names.push('$integer');
    if (this.#helpers.has('$blob') && parameter.types.includes('blob')) names.push('$blob');
    return names;
  }
}
