import { VERSION } from '../../binding/version.js';
import { sqlite } from '../index.js';
import { type Command, ENVIRONMENT_HELP, UsageError } from './command.js';
import { describeCommand } from './commands/describe.js';
import { diffCommand } from './commands/diff.js';
import { migrateCommand } from './commands/migrate.js';
import { schemaCommand } from './commands/schema.js';
import { typesCommand } from './commands/types.js';
import { reportError } from './report-error.js';
import { print } from './terminal.js';

const COMMANDS = new Map<string, Command>([
  ['describe', describeCommand],
  ['schema', schemaCommand],
  ['types', typesCommand],
  ['diff', diffCommand],
  ['migrate', migrateCommand],
]);

const SOURCE_HELP =
  'A source is a database file, a .sql file, or a folder of migrations, read as their own tool reads them.';

/** Returns the exit code. */
export async function run([name = '', ...args]: string[]): Promise<number> {
  const command = COMMANDS.get(name);
  const given = (...flags: string[]) => [name, ...args].some((arg) => flags.includes(arg));
  try {
    if (name === 'help' || given('--help', '-h')) print(command ? helpFor(name, command) : generalHelp());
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

function helpFor(name: string, command: Command): string[] {
  const options = [...command.options, ...ENVIRONMENT_HELP].map((line) => `  ${line}`);
  return [usageOf(name, command), '', `${command.summary}.`, SOURCE_HELP, '', ...options];
}

function generalHelp(): string[] {
  const commands = [...COMMANDS].flatMap(([name, { usage, summary }]) => [`  ${name} ${usage}`, `      ${summary}`]);
  commands.push('  build', '      Compile the addon from its sources, on a platform with no prebuilt binary');
  const options = ['--json                   print JSON (describe, schema, diff)', ...ENVIRONMENT_HELP];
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
