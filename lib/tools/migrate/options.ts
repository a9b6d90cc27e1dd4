import { checkOptionNames } from '../../base/option-names.js';
import { type Environment, fromSchema } from '../../index.js';

/** The environment is for `adopt`, which replays the migrations in memory. */
export interface MigrateOptions extends Environment {
  /** Make every check that needs no migration to run, and report what would be done. */
  dryRun?: boolean;
  /** Take over a database that has tables but no history. A name says which migration was the last it had. */
  adopt?: boolean | string;
  /** Patterns for tables that adoption passes over, beside those of well-known tools. `*` is any text, `?` one character. */
  ignore?: readonly string[];
  /** Called after each commit. */
  onProgress?(step: 'adopted' | 'applied', name: string): void;
  /** Called with each of the result's `warnings` as it arises, so that none is lost to a later failure. */
  onWarning?(message: string): void;
}

const isFunction = (value: unknown) => typeof value === 'function';
const isTexts = (value: unknown) => Array.isArray(value) && Array.from(value).every((each) => typeof each === 'string');

const RULES: [name: keyof MigrateOptions, expected: string, isValid: (value: unknown) => boolean][] = [
  ['dryRun', 'a boolean', (value) => typeof value === 'boolean'],
  ['adopt', "a boolean or a migration's name", (value) => typeof value === 'boolean' || typeof value === 'string'],
  ['ignore', 'an array of strings', isTexts],
  ['extensions', 'an array of strings', isTexts],
  ['onProgress', 'a function', (value) => value === null || isFunction(value)],
  ['onWarning', 'a function', (value) => value === null || isFunction(value)],
];

export function checkOptions(options: MigrateOptions): void {
  if (typeof options !== 'object' || options === null) throw new TypeError('the options must be an object');
  checkOptionNames(
    options,
    RULES.map(([name]) => name),
  );
  for (const [name, expected, isValid] of RULES) {
    if (options[name] !== undefined && !isValid(options[name])) throw new TypeError(`${name} must be ${expected}`);
  }
  // This checks the rest, and loads and attaches nothing.
  fromSchema('', { ...options, extensions: undefined, attach: undefined }).close();
}
