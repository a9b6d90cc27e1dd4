import { buffer } from 'node:stream/consumers';
import { decodeSql } from '../../tools/project/decode.js';
import { errorInFile } from '../../tools/project/file-errors.js';
import { readSqlFile } from '../../tools/project/sql-files.js';
import { formatAccess } from '../access-summary.js';
import { type Command, parseArguments, withSource } from '../command.js';
import { formatDescriptor } from '../descriptor-summary.js';
import { print, printJson } from '../terminal.js';

const OPTIONS = { json: { type: 'boolean' }, access: { type: 'boolean' } } as const;

export const describeCommand: Command = {
  usage: '<source> <sql | @file | ->',
  summary: 'Show what a statement returns and takes, without running it',
  options: ['--json                   print JSON', '--access                 show what it reads and writes instead'],
  async run(args) {
    const { flags, positionals, environment } = parseArguments(args, OPTIONS, ['<source>', '<sql>']);
    const [source, statement] = positionals as [string, string];
    const { path, text } = await readStatement(statement);
    const answer = withSource(source, environment, (db) => {
      try {
        return flags.access ? db.access(text) : db.describe(text);
      } catch (error) {
        throw path === undefined ? error : errorInFile(path, error);
      }
    });
    if (flags.json) printJson(answer);
    else print('reads' in answer ? formatAccess(answer) : formatDescriptor(answer));
    return 0;
  },
};

async function readStatement(argument: string): Promise<{ path?: string; text: string }> {
  if (argument === '-') return { text: decodeSql(await buffer(process.stdin), 'the standard input') };
  return argument.startsWith('@') ? readSqlFile(argument.slice(1)) : { text: argument };
}
