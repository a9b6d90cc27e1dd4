import { buffer } from 'node:stream/consumers';
import type { Database } from '../../index.js';
import { decodeSql } from '../../tools/project/decode.js';
import { errorInFile } from '../../tools/project/file-errors.js';
import { readSqlFile } from '../../tools/project/sql-files.js';
import { formatAccess } from '../access-summary.js';
import { type Command, parseArguments, UsageError, withSource } from '../command.js';
import { formatDescriptor } from '../descriptor-summary.js';
import { drawLineage, drawResults } from '../flowchart.js';
import { formatLineage } from '../lineage-summary.js';
import { print, printJson } from '../terminal.js';

const OPTIONS = {
  json: { type: 'boolean' },
  access: { type: 'boolean' },
  lineage: { type: 'boolean' },
  mermaid: { type: 'boolean' },
} as const;

type Flags = { [Flag in keyof typeof OPTIONS]?: boolean | undefined };

const EXCLUSIVE = [
  ['json', 'mermaid'],
  ['access', 'lineage'],
  ['access', 'mermaid'],
] as const;

export const describeCommand: Command = {
  usage: '<source> <sql | @file | ->',
  summary: 'Show what a statement returns and takes, without running it',
  options: [
    '--json                   print JSON',
    '--access                 show what it reads and writes instead',
    '--lineage                show where each value that it stores comes from instead',
    '--mermaid                draw, for Mermaid, how columns flow into what it stores or returns',
  ],
  async run(args) {
    const { flags, positionals, environment } = parseArguments(args, OPTIONS, ['<source>', '<sql>']);
    for (const [one, other] of EXCLUSIVE) {
      if (flags[one] && flags[other]) throw new UsageError(`choose one of --${one} and --${other}`);
    }
    const [source, statement] = positionals as [string, string];
    const { path, text } = await readStatement(statement);
    const { record, lines } = withSource(source, environment, (db) => {
      try {
        return answer(db, text, flags);
      } catch (error) {
        throw path === undefined ? error : errorInFile(path, error);
      }
    });
    if (flags.json) printJson(record);
    else print(lines);
    return 0;
  },
};

function answer(db: Database, sql: string, flags: Flags): { record: object; lines: string[] } {
  if (flags.access) {
    const access = db.access(sql);
    return { record: access, lines: formatAccess(access) };
  }
  if (!flags.lineage && !flags.mermaid) {
    const descriptor = db.describe(sql);
    return { record: descriptor, lines: formatDescriptor(descriptor) };
  }
  const lineage = db.lineage(sql);
  const parameters = lineage.targets.some((target) => target.parameters.length > 0) ? db.describe(sql).parameters : [];
  const nameOf = (index: number) => parameters[index - 1]?.name ?? `?${index}`;
  if (!flags.mermaid) return { record: lineage, lines: formatLineage(lineage, nameOf) };
  const columns = flags.lineage || lineage.targets.length > 0 ? [] : db.describe(sql).columns;
  return { record: lineage, lines: columns.length > 0 ? drawResults(columns) : drawLineage(lineage, nameOf) };
}

async function readStatement(argument: string): Promise<{ path?: string; text: string }> {
  if (argument === '-') return { text: decodeSql(await buffer(process.stdin), 'the standard input') };
  return argument.startsWith('@') ? readSqlFile(argument.slice(1)) : { text: argument };
}
