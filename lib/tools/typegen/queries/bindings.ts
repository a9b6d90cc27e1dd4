import type { Driver } from '../drivers/driver.js';
import { member, templateText } from '../syntax.js';
import type { DescribedQuery, QueryParameter } from './describe-query.js';
import type { HelperName, Helpers } from './helpers.js';
import { takesOnlyIntegers } from './integers.js';

/** Writes what a function sends. Every driver binds bare `?`s by position, whereas each has its own rules for names. */
export class Bindings {
  readonly #hasBigInts: boolean;
  readonly #helpers: Helpers;

  constructor(driver: Driver, helpers: Helpers) {
    this.#hasBigInts = driver.hasBigInts;
    this.#helpers = helpers;
  }

  /** The inside of a template literal. */
  sqlOf({ file, span, placeholders, parameters, stars = [] }: DescribedQuery): string {
    const edits = [
      ...placeholders.map((each) => ({ ...each, code: this.#markOf(parameters[each.index - 1] as QueryParameter) })),
      ...stars.map((each) => ({ ...each, code: templateText(each.text) })),
    ].sort((a, b) => a.start - b.start);
    const parts = edits.map(
      ({ start, code }, position) => templateText(file.slice(edits[position - 1]?.end ?? span.start, start)) + code,
    );
    return parts.join('') + templateText(file.slice(edits.at(-1)?.end ?? span.start, span.end));
  }

  /** An array with a value for each `?`. */
  valuesOf({ placeholders, parameters }: DescribedQuery): string {
    return `[${placeholders.map(({ index }) => this.#valueOf(parameters[index - 1] as QueryParameter)).join(', ')}]`;
  }

  #markOf(parameter: QueryParameter): string {
    const value = member('params', parameter.key);
    if (this.#hasBigInts || !takesOnlyIntegers(parameter))
      return parameter.isList ? `(\${${this.#helpers.use('$list')}(${value})})` : '?';
    const mark = this.#helpers.use('$integerMark');
    return parameter.isList ? `(\${${value}.map(${mark}).join(", ")})` : `\${${mark}(${value})}`;
  }

  #valueOf(parameter: QueryParameter): string {
    const steps = this.#conversionsOf(parameter).map((name) => this.#helpers.use(name));
    const value = member('params', parameter.key);
    if (parameter.isList) return `...${value}${steps.map((step) => `.map(${step})`).join('')}`;
    return steps.reduce((inner, step) => `${step}(${inner})`, value);
  }

  /** The helpers that a value passes through on its way to the driver, in order. */
  #conversionsOf(parameter: QueryParameter): HelperName[] {
    const names: HelperName[] = [];
    if (parameter.isSearchedRowid) names.push('$rowid');
    if (this.#hasBigInts && takesOnlyIntegers(parameter)) names.push('$integer');
    if (this.#helpers.has('$blob') && parameter.types.includes('blob')) names.push('$blob');
    return names;
  }
}
