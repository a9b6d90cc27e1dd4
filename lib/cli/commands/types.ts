import type { Database } from '../../index.js';
import { declareDriver, withDriverFunctions } from '../../tools/drivers/index.js';
import { DRIVERS, type DriverName } from '../../tools/typegen/drivers/index.js';
import { type GeneratedModule, generateModule, type TypegenOptions } from '../../tools/typegen/index.js';
import { driverProblem } from '../../tools/typegen/options.js';
import { type Command, parseArguments, UsageError, withSource } from '../command.js';
import { printText } from '../terminal.js';
import { findInputs, type Inputs, isSourceFile, readQueries } from './types-inputs.js';
import { checkCurrent, checkReplaceable, writeIfChanged } from './types-output.js';
import { type Outcome, report, watch } from './types-watch.js';

const OPTIONS = {
  driver: { type: 'string' },
  out: { type: 'string' },
  check: { type: 'boolean' },
  watch: { type: 'boolean' },
  type: { type: 'string', multiple: true },
  bigint: { type: 'boolean' },
  tables: { type: 'boolean' },
  ignore: { type: 'string', multiple: true },
} as const;

export const typesCommand: Command = {
  usage: '<source> <query files, source files or folders…>',
  summary: 'Write TypeScript types for your queries, and functions that run them on your driver',
  options: [
    `--driver name            write code for ${Object.keys(DRIVERS).join(', ')}`,
    '--out path               write to a file instead of printing',
    '--check                  write nothing, and fail if the --out file is out of date',
    '--watch                  write the --out file again whenever the schema or a query changes',
    '--type target=Type       choose the type of a column (users.id=UserId) or a declared type (DATETIME=string)',
    '--bigint                 type integers as bigint',
    '--tables                 add a row type and an insert type for each table',
    '--ignore pattern         leave these out of --tables; * is any text',
  ],
  run(args) {
    const { flags, positionals, environment } = parseArguments(args, OPTIONS, ['<source>'], Number.POSITIVE_INFINITY);
    const [source, ...paths] = positionals as [string, ...string[]];
    const { out, bigint, tables, ignore } = flags;
    if (paths.length === 0 && !tables) throw new UsageError('missing <query files or folders…>, or --tables');
    if (flags.check && flags.watch) throw new UsageError('--check and --watch cannot be used together');
    if ((flags.check || flags.watch) && out === undefined)
      throw new UsageError(`--${flags.check ? 'check' : 'watch'} needs --out`);
    const problem = driverProblem(flags, paths.some(isSourceFile));
    if (problem) throw new UsageError(problem);
    const driver = flags.driver as DriverName | undefined;
    const options = { driver, bigint, tables, ignore, types: overridesOf(flags.type ?? []) };
    const schemaFiles = [source, ...Object.values(environment.attach ?? {})];

    const generateOnce = (): Outcome => {
      const inputs = findInputs(paths, source, Boolean(driver && DRIVERS[driver].statements));
      const module = generate(inputs, options, (use) =>
        withSource(source, withDriverFunctions(driver, environment), (db) => {
          declareDriver(driver, db);
          return use(db);
        }),
      );
      if (out === undefined) {
        printText(module.code);
      } else if (flags.check) {
        checkCurrent(out, module.code);
      } else {
        const read = [...schemaFiles, ...[...inputs.queries, ...inputs.sources].map(({ path }) => path)];
        checkReplaceable(out, read, driver !== undefined && module.queries > 0);
        writeIfChanged(out, module.code);
      }
      const summary = flags.watch || inputs.sources.length > 0 ? summaryOf(module) : [];
      const warnings = [
        ...inputs.scripts.map((path) => `${path} is left out, as it is a script and not a query`),
        ...module.warnings,
      ];
      return { code: module.code, messages: [...warnings.map((warning) => `warning: ${warning}`), ...summary] };
    };
    if (flags.watch) return watch([...schemaFiles, ...paths], out as string, generateOnce);
    report(generateOnce());
    return 0;
  },
};

function overridesOf(pairs: readonly string[]): Record<string, string> {
  const types = new Map<string, string>();
  for (const pair of pairs) {
    const [, target, type] = /^\s*((?:"[^"]*"|[^="])+?)\s*=\s*(\S.*)$/s.exec(pair) ?? [];
    if (!target || !type) throw new UsageError(`--type takes table.column=Type or DECLARED_TYPE=Type, not ${pair}`);
    if (types.has(target)) throw new UsageError(`--type names ${target} twice`);
    types.set(target, type);
  }
  return Object.fromEntries(types);
}

/** A file that cannot be read is reported along with the bad queries, not in their place. */
function generate(
  inputs: Inputs,
  options: TypegenOptions,
  withSchema: (use: (db: Database) => GeneratedModule) => GeneratedModule,
): GeneratedModule {
  const { queries, errors } = readQueries(inputs);
  try {
    const module = withSchema((db) => generateModule(db, queries, { ...options, sources: inputs.sources }));
    if (errors.length === 0) return module;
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
