import type { NativeOptions } from '../../binding/native.js';
import { checkText, optionalArray, optionalCount, optionalFlag, optionalRecord } from '../base/arguments.js';
import { checkOptionNames } from '../base/option-names.js';
import { bitsOf, STORAGE_CLASSES } from '../base/storage-classes.js';
import type { OpenOptions } from '../types/options.js';
import type { StorageClass } from '../types/results.js';
import { checkExtensionPath } from './extension-file.js';

const DEFAULT_BUSY_TIMEOUT_MS = 5000;
const LONGEST_BUSY_TIMEOUT_MS = 2 ** 31 - 1;
const DEFAULT_COMPILE_TIMEOUT_MS = 2000;

const OPTION_NAMES: readonly (keyof OpenOptions)[] = [
  'write',
  'create',
  'attach',
  'busyTimeoutMs',
  'compileTimeoutMs',
  'functions',
  'collations',
  'extensions',
  'doubleQuotedStrings',
];

export const MEMORY = ':memory:';

/** A writable database in memory that touches no file, in the application's environment. */
export function sealedOptions(options: unknown): NativeOptions {
  const given = optionalRecord(options, 'the options');
  checkOptionNames(given, OPTION_NAMES);
  const { functions, collations, extensions, doubleQuotedStrings, busyTimeoutMs, compileTimeoutMs } = given;
  return {
    path: MEMORY,
    write: true,
    create: false,
    mayTouchFiles: false,
    defensive: true,
    doubleQuotedStrings: optionalFlag(doubleQuotedStrings, 'doubleQuotedStrings') ?? false,
    busyTimeoutMs: Math.min(
      optionalCount(busyTimeoutMs, 'busyTimeoutMs') ?? DEFAULT_BUSY_TIMEOUT_MS,
      LONGEST_BUSY_TIMEOUT_MS,
    ),
    compileTimeoutMs: compileTimeoutOf(compileTimeoutMs),
    functions: Object.entries(optionalRecord(functions, 'functions')).map(([name, signature]) =>
      signatureOf(name, signature),
    ),
    collations: optionalArray(collations, 'collations').map((name) => checkText(name, 'a collation name')),
    extensions: optionalArray(extensions, 'extensions').map((path) =>
      checkExtensionPath(checkText(path, 'an extension path')),
    ),
  };
}

function compileTimeoutOf(given: unknown): number {
  // Elsewhere 0 often means no limit, so it is refused rather than read either way.
  if (given === 0) throw new TypeError('compileTimeoutMs must be at least 1, or Infinity for no limit');
  return optionalCount(given, 'compileTimeoutMs') ?? DEFAULT_COMPILE_TIMEOUT_MS;
}

export function signatureOf(name: string, given?: unknown): NativeOptions['functions'][number] {
  const what = `functions.${checkText(name, 'a function name')}`;
  const signature = optionalRecord(given, what);
  checkOptionNames(signature, ['types', 'nullable', 'aggregate']);
  const { types = STORAGE_CLASSES, nullable, aggregate } = signature;
  const classes = optionalArray(types, `${what}.types`) as StorageClass[];
  if (!classes.every((type) => STORAGE_CLASSES.includes(type))) {
    throw new TypeError(`${what}.types may hold only ${STORAGE_CLASSES.join(', ')}`);
  }
  return {
    name,
    types: bitsOf(classes),
    nullable: optionalFlag(nullable, `${what}.nullable`) ?? true,
    aggregate: optionalFlag(aggregate, `${what}.aggregate`) ?? false,
  };
}

export function attachmentsOf(options: unknown): { name: string; path: string }[] {
  return Object.entries(optionalRecord(optionalRecord(options, 'the options').attach, 'attach')).map(
    ([name, path]) => ({
      name: checkText(name, 'a name in attach'),
      path: checkText(path, `attach.${name}`),
    }),
  );
}
