import { VERSION } from '../../binding/version.js';
import { sqlite } from '../index.js';
import { type Command, ENVIRONMENT_HELP, UsageError } from './command.js';
import { checkCommand } from './commands/check.js';
import { describeCommand } from './commands/describe.js';
import { diffCommand } from './commands/diff.js';
import { migrateCommand } from './commands/migrate.js';
import { schemaCommand } from './commands/schema.js';
import { typesCommand } from './commands/types.js';
import { reportError } from './report-error.js';
import { print } from './terminal.js';

const COMMANDS = new Map<string, Command>([
  ['check', checkCommand],
  ['describe', describeCommand],
  ['schema', schemaCommand],
  ['types', typesCommand],
  ['diff', diffCommand],
  ['migrate', migrateCommand],
]);

const EXAMPLES: Record<string, string> = {
  check: "src --exclude 'src/legacy/**'",
  describe: "app.db 'SELECT name FROM pet WHERE id = ?'",
  schema: 'migrations pet',
  types: 'migrations queries --driver better-sqlite3 --out src/queries.ts',
  diff: 'migrations app.db',
  migrate: 'app.db migrations --dry-run',
};

// main.ts runs this command itself, since all the others need the addon.
const BUILD_SUMMARY = 'Compile the addon from its sources, on a platform with no prebuilt binary';

const SOURCE_HELP =
  'A source is a database file, a .sql file, a folder of migrations, or a file or folder of code that holds the DDL.';

/** Returns the exit code. */
export async function run([name = '', ...args]: string[]): Promise<number> {
  const command = COMMANDS.get(name);
  const given = (...flags: string[]) => [name, ...args].some((arg) => flags.includes(arg));
  try {
    if (name === 'help' || given('--help', '-h')) print(helpOn(name === 'help' ? args[0] : name));
    else if (given('--version', '-v')) print([`sqlite-origin ${VERSION} (SQLite ${sqlite.version})`]);
    else if (command) return await command.run(args);
    else throw new UsageError(name ? `unknown command: ${name}` : 'missing a command');
    return 0;
  } catch (error) {
    reportError(error);
    if (!(error instanceof UsageError)) return command?.failureCode ?? 1;
    process.stderr.write(`${command ? usageOf(name, command) : generalHelp().join('\n')}\n`);
    return 2;
  }
}

function usageOf(name: string, { usage }: Command): string {
  return `Usage: sqlite-origin ${name} ${usage} [options]`;
}

function helpOn(name = ''): string[] {
  if (name === 'build')
    return ['Usage: sqlite-origin build', '', `${BUILD_SUMMARY}.`, '', 'Example: sqlite-origin build'];
  const command = COMMANDS.get(name);
  if (!command) return generalHelp();
  const options = [...command.options, ...ENVIRONMENT_HELP].map((line) => `  ${line}`);
  const about = [`${command.summary}.`, ...(name === 'migrate' ? [] : [SOURCE_HELP])];
  return [usageOf(name, command), '', ...about, '', ...options, '', `Example: sqlite-origin ${name} ${EXAMPLES[name]}`];
}

function generalHelp(): string[] {
  const commands = [...COMMANDS].flatMap(([name, { usage, summary }]) => [`  ${name} ${usage}`, `      ${summary}`]);
  commands.push('  build', `      ${BUILD_SUMMARY}`);
  const options = ['--json                   print JSON (check, describe, schema, diff)', ...ENVIRONMENT_HELP];
  options.push("--help                   this, or after a command, that command's options", '--version');
  return [
    'Usage: sqlite-origin <command> [options]',
    '',
    ...commands,
    '',
    SOURCE_HELP,
    '',
    ...options.map((line) => `  ${line}`),
  ];
}
