import { type ParseArgsConfig, parseArgs } from 'node:util';
import type { Database, SchemaOptions } from '../index.js';
import { findAllMissing } from '../tools/project/missing.js';
import { openSource, type SourceOptions } from '../tools/project/open-source.js';
import { withAllFlags } from './flag-wording.js';
import { reportWarning } from './report-error.js';

export interface Command {
  /** What follows the command's name. */
  usage: string;
  summary: string;
  /** Lines of help for its own options. */
  options: readonly string[];
  /** The exit code for a failure, where 1 means something else. */
  failureCode?: number;
  /** Returns the exit code. */
  run(args: string[]): Promise<number> | number;
}

export class UsageError extends Error {}

const ENVIRONMENT_OPTIONS = {
  attach: { type: 'string', multiple: true },
  function: { type: 'string', multiple: true },
  collation: { type: 'string', multiple: true },
  extension: { type: 'string', multiple: true },
  'double-quoted-strings': { type: 'boolean' },
  'compile-timeout-ms': { type: 'string' },
} as const;

export const ENVIRONMENT_HELP = [
  '--attach name=path       attach another database file',
  '--function name          declare a function that your application defines',
  '--collation name         declare a collation that your application defines',
  '--extension path         load a SQLite extension',
  '--double-quoted-strings  read an unknown "name" as a string',
  '--compile-timeout-ms n   the processor time that compiling one statement may take',
];

type Options = NonNullable<ParseArgsConfig['options']>;
type Value<Option extends Options[string]> = Option['type'] extends 'string' ? string : boolean;
type Flags<Own extends Options> = {
  [Name in keyof Own]?: Own[Name] extends { multiple: true } ? Value<Own[Name]>[] : Value<Own[Name]>;
};

export interface Arguments<Own extends Options> {
  flags: Flags<Own>;
  positionals: string[];
  environment: SchemaOptions;
}

/** `required` names the arguments that must be given. At most `most` may be. */
export function parseArguments<const Own extends Options>(
  args: string[],
  own: Own,
  required: readonly string[],
  most = required.length,
): Arguments<Own> {
  const { values, positionals } = parse(args, own);
  const missing = required[positionals.length];
  if (missing) throw new UsageError(`missing ${missing}`);
  if (positionals.length > most) throw new UsageError(`unexpected argument: ${positionals[most]}`);
  const environment = {
    attach: attachments(values.attach ?? []),
    functions: Object.fromEntries((values.function ?? []).map((name) => [name, {}])),
    collations: values.collation,
    extensions: values.extension,
    doubleQuotedStrings: values['double-quoted-strings'],
    compileTimeoutMs: milliseconds(values['compile-timeout-ms']),
  };
  return { flags: values as Flags<Own>, positionals, environment };
}

function parse(args: string[], own: Options) {
  // SQL that starts with a comment looks like an option, but has white space before any `=`.
  const isSql = (arg: string) => /^--[^=]*\s/.test(arg);
  try {
    const options = { ...own, ...ENVIRONMENT_OPTIONS };
    const parsed = parseArgs({
      args: args.map((arg) => (isSql(arg) ? `\0${arg}` : arg)),
      options,
      allowPositionals: true,
    });
    return { values: parsed.values, positionals: parsed.positionals.map((arg) => arg.replace('\0', '')) };
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/\. To specify a positional.*/s, ''));
  }
}

function milliseconds(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (!/^([1-9]\d*|Infinity)$/.test(text))
    throw new UsageError(`--compile-timeout-ms takes a whole number from 1, or Infinity, not ${text}`);
  return Number(text);
}

function attachments(pairs: readonly string[]): Record<string, string> {
  const paths = new Map<string, string>();
  for (const pair of pairs) {
    const [, name, path] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (!name || !path) throw new UsageError(`--attach takes name=path, not ${pair}`);
    if (paths.has(name)) throw new UsageError(`--attach names ${name} twice`);
    paths.set(name, path);
  }
  return Object.fromEntries(paths);
}

export function withSource<Result>(path: string, options: SchemaOptions, use: (db: Database) => Result): Result {
  return withOpened((settings) => openSource(path, settings), options, use);
}

/** `use` may be called again after it fails, to find all that the environment lacks, so it should only read. */
export function withOpened<Result>(
  open: (settings: SourceOptions) => Database,
  options: SchemaOptions,
  use: (db: Database) => Result,
): Result {
  const attempt = (settings: SourceOptions) => {
    const db = open(settings);
    try {
      return use(db);
    } finally {
      db.close();
    }
  };
  try {
    return attempt({ ...options, onWarning: reportWarning });
  } catch (error) {
    throw withAllFlags(error, findAllMissing(error, options, attempt));
  }
}
