import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, relative, sep } from 'node:path';
import type { Database } from '../../index.js';
import { normalizeText } from '../../tools/project/decode.js';
import { accessing } from '../../tools/project/file-errors.js';
import { hasDatabaseHeader } from '../../tools/project/open-source.js';
import { isFolder, listSqlFiles, readSqlFile } from '../../tools/project/sql-files.js';
import { generateTypes, type Query, type TypegenOptions } from '../../tools/typegen/index.js';
import { type Command, parseArguments, UsageError, withSource } from '../command.js';

const OPTIONS = {
  out: { type: 'string' },
  check: { type: 'boolean' },
  tables: { type: 'boolean' },
  bigint: { type: 'boolean' },
} as const;

type QueryFile = Required<Omit<Query, 'sql'>>;

export const typesCommand: Command = {
  usage: '<source> <query files or folders…>',
  summary: 'Write TypeScript types for the rows and parameters of .sql files',
  options: [
    '--out path               write to a file instead of printing',
    '--check                  write nothing, and fail if the --out file is out of date',
    '--tables                 add a row type and an insert type for each table',
    '--bigint                 type integers as bigint',
  ],
  run(args) {
    const { flags, positionals, environment } = parseArguments(args, OPTIONS, ['<source>'], Number.POSITIVE_INFINITY);
    const [source, ...paths] = positionals as [string, ...string[]];
    if (paths.length === 0 && !flags.tables) throw new UsageError('missing <query files or folders…>, or --tables');
    if (flags.check && flags.out === undefined) throw new UsageError('--check needs --out');
    const files = findQueryFiles(paths);
    const code = withSource(source, environment, (db) => generate(db, files, flags));
    if (flags.out === undefined) process.stdout.write(code);
    else if (flags.check) check(flags.out, code);
    else write(flags.out, code, [source, ...files.map(({ path }) => path), ...Object.values(environment.attach ?? {})]);
    return 0;
  },
};

/** Names do not depend on the working folder, so that --check agrees from anywhere. */
function findQueryFiles(paths: readonly string[]): QueryFile[] {
  const files = paths.flatMap((given) => {
    if (!isFolder(given)) return [{ path: given, name: basename(given) }];
    const found = listSqlFiles(given, { recursive: true });
    if (found.length === 0) throw new Error(`${given} holds no .sql files`);
    return found.map((path) => ({ path, name: relative(given, path).replaceAll(sep, '/') }));
  });
  return [...new Map(files.map((file) => [realpathSync(file.path), file])).values()];
}

/** A file that cannot be read is reported along with the bad queries, not in their place. */
function generate(db: Database, files: readonly QueryFile[], options: TypegenOptions): string {
  const errors: unknown[] = [];
  const collecting = <Result>(action: () => Result): Result[] => {
    try {
      return [action()];
    } catch (error) {
      errors.push(error);
      return [];
    }
  };
  const queries = files.flatMap((file) => collecting(() => ({ ...file, sql: readSqlFile(file.path).text })));
  const [code] = collecting(() => generateTypes(db, queries, options));
  if (code === undefined || errors.length > 0) throw new AggregateError(errors);
  return code;
}

function isCurrent(path: string, code: string): boolean {
  return existsSync(path) && normalizeText(accessing(path, () => readFileSync(path, 'utf8'))) === code;
}

function check(path: string, code: string): void {
  if (!isCurrent(path, code)) throw new Error(`${path} is out of date: run this again without --check`);
}

function write(path: string, code: string, inputs: readonly string[]): void {
  const isInput = (input: string) => existsSync(input) && realpathSync(input) === realpathSync(path);
  if (existsSync(path) && (/\.(sql|db|sqlite3?)$/i.test(path) || inputs.some(isInput) || hasDatabaseHeader(path))) {
    throw new UsageError(`--out would overwrite ${path}, which is SQL or a database`);
  }
  // Left untouched when it is current, so that file watchers stay quiet.
  if (isCurrent(path, code)) return;
  const save = () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, code);
  };
  accessing(path, save, 'write');
}
