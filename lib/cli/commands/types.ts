import type { Database } from '../../index.js';
import { declareDriver, withDriverFunctions } from '../../tools/drivers/index.js';
import { DRIVERS, type DriverName } from '../../tools/typegen/drivers/index.js';
import { type GeneratedModule, generateModule, type TypegenOptions } from '../../tools/typegen/index.js';
import { driverProblem } from '../../tools/typegen/options.js';
import { CODEC } from '../../tools/typegen/values/codecs.js';
import { type Command, parseArguments, UsageError } from '../command.js';
import { inFlags } from '../flag-wording.js';
import { printText } from '../terminal.js';
import { findInputs, type Inputs, isSourceFile, readQueries } from './types-inputs.js';
import { checkReplaceable, isCurrent, writeIfChanged } from './types-output.js';
import { schemaPaths, withSchema } from './types-schema.js';
import { type Outcome, report, watch } from './types-watch.js';

const OPTIONS = {
  driver: { type: 'string' },
  out: { type: 'string' },
  check: { type: 'boolean' },
  watch: { type: 'boolean' },
  type: { type: 'string', multiple: true },
  decode: { type: 'boolean' },
  codec: { type: 'string', multiple: true },
  schema: { type: 'string', multiple: true },
  exclude: { type: 'string', multiple: true },
  'keep-going': { type: 'boolean' },
  'loose-parameters': { type: 'boolean' },
  bigint: { type: 'boolean' },
  tables: { type: 'boolean' },
  ignore: { type: 'string', multiple: true },
} as const;

export const typesCommand: Command = {
  usage: '<source> <query files, source files, folders or globs…>',
  summary: 'Write TypeScript types for your queries, and functions that run them on your driver',
  options: [
    `--driver name            write code for ${Object.keys(DRIVERS).join(', ')}`,
    '--out path               write to a file instead of printing',
    '--check                  write nothing, and fail if the --out file is out of date',
    '--watch                  write the --out file again whenever the schema or a query changes',
    '--keep-going             write what can be typed, and still report the rest',
    '--schema path            in place of <source>: each file, folder or glob that makes up the schema',
    '--exclude glob           pass over these files',
    '--decode                 convert booleans, and parse the JSON that a query builds',
    '--codec target=file#name convert with your own { decode, encode }, as in DATETIME=./codecs.js#date',
    '--type target=Type       choose the type of a column (users.id=UserId), a declared type or a Query.column',
    '--loose-parameters       take text for a number, where SQLite converts it',
    '--bigint                 type integers as bigint',
    '--tables                 add a row type and an insert type for each table',
    '--ignore pattern         leave these out of --tables; * is any text',
  ],
  run(args) {
    const { flags, positionals, environment } = parseArguments(args, OPTIONS, [], Number.POSITIVE_INFINITY);
    const [sources, paths] = flags.schema
      ? [flags.schema, positionals]
      : [positionals.slice(0, 1), positionals.slice(1)];
    const { out, bigint, tables, ignore, decode, exclude } = flags;
    if (sources.length === 0) throw new UsageError('missing <source>');
    if (paths.length === 0 && !tables) throw new UsageError('missing <query files or folders…>, or --tables');
    if (flags.check && flags.watch) throw new UsageError('--check and --watch cannot be used together');
    if ((flags.check || flags.watch) && out === undefined)
      throw new UsageError(`--${flags.check ? 'check' : 'watch'} needs --out`);
    const driver = flags.driver as DriverName | undefined;
    const options: TypegenOptions = {
      ...{ driver, bigint, tables, ignore, decode },
      types: targetsOf('--type', flags.type, /./, 'table.column=Type or DECLARED_TYPE=Type'),
      codecs: targetsOf('--codec', flags.codec, CODEC, 'target=module#name, as in DATETIME=./codecs.js#date'),
      keepGoing: flags['keep-going'],
      looseParameters: flags['loose-parameters'],
    };
    const problem = driverProblem(options, paths.some(isSourceFile));
    if (problem) throw new UsageError(problem);
    const attached = Object.values(environment.attach ?? {});

    const generateOnce = (): Outcome => {
      const schemas = schemaPaths(sources);
      const inputs = findInputs(paths, schemas, { driver, exclude });
      const module = generate(inputs, options, (use) =>
        withSchema(schemas, withDriverFunctions(driver, environment), (db) => {
          declareDriver(driver, db);
          return use(db);
        }),
      );
      if (out === undefined) {
        printText(module.code);
      } else if (flags.check) {
        if (!isCurrent(out, module.code))
          throw new AggregateError([
            ...module.errors,
            new Error(`${out} is out of date: run this again without --check`),
          ]);
      } else {
        const read = [...schemas, ...attached, ...[...inputs.queries, ...inputs.sources].map(({ path }) => path)];
        checkReplaceable(out, read, driver !== undefined && module.queries > 0);
        writeIfChanged(out, module.code);
      }
      const summary = flags.watch || module.errors.length > 0 || inputs.sources.length > 0 ? summaryOf(module) : [];
      const warnings = [
        ...inputs.scripts.map((path) => `${path} is left out, as it is a script and not a query`),
        ...module.warnings.map(inFlags),
      ];
      return {
        code: module.code,
        errors: module.errors,
        messages: [...warnings.map((warning) => `warning: ${warning}`), ...summary],
      };
    };
    if (flags.watch) return watch([...sources, ...attached, ...paths], out as string, generateOnce);
    const outcome = generateOnce();
    report(outcome);
    return outcome.errors.length > 0 ? 1 : 0;
  },
};

function targetsOf(flag: string, pairs: readonly string[] = [], form: RegExp, usage: string): Record<string, string> {
  const values = new Map<string, string>();
  for (const pair of pairs) {
    const [, target, value] = /^\s*((?:"[^"]*"|[^="])+?)\s*=\s*(\S.*)$/s.exec(pair) ?? [];
    if (!target || !value || !form.test(value.trim())) throw new UsageError(`${flag} takes ${usage}, not ${pair}`);
    if (values.has(target)) throw new UsageError(`${flag} names ${target} twice`);
    values.set(target, value);
  }
  return Object.fromEntries(values);
}

/** A file that cannot be read is reported along with the bad queries, not in their place. */
function generate(
  inputs: Inputs,
  options: TypegenOptions,
  withDatabase: (use: (db: Database) => GeneratedModule) => GeneratedModule,
): GeneratedModule {
  const { queries, errors } = readQueries(inputs);
  try {
    const module = withDatabase((db) => generateModule(db, queries, { ...options, sources: inputs.sources }));
    if (errors.length === 0 || options.keepGoing)
      return { ...module, errors: [...(errors as Error[]), ...module.errors] };
  } catch (error) {
    errors.push(error);
  }
  throw new AggregateError(errors);
}

function summaryOf({ queries, typedCalls, dynamicCalls }: GeneratedModule): string[] {
  const count = (number: number, one: string, many: string) => `${number} ${number === 1 ? one : many}`;
  const typed = [
    ...(queries > 0 ? [count(queries, 'query', 'queries')] : []),
    ...(typedCalls > 0 || dynamicCalls.length > 0 ? [`${count(typedCalls, 'call', 'calls')} in source files`] : []),
  ];
  const summary = `Typed ${typed.join(' and ') || 'no queries'}.`;
  if (dynamicCalls.length === 0) return [summary];
  const dynamic = `${count(dynamicCalls.length, 'call has', 'calls have')} SQL that is built at run time`;
  return [`${summary} ${dynamic}, and so only the driver's own types:`, ...dynamicCalls.map((place) => `  ${place}`)];
}
