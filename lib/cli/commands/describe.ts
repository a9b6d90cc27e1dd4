import { buffer } from 'node:stream/consumers';
import type { ResultColumn, ResultDescriptor, StorageClass } from '../../index.js';
import { decodeSql } from '../../tools/project/decode.js';
import { errorInFile } from '../../tools/project/file-errors.js';
import { readSqlFile } from '../../tools/project/sql-files.js';
import { displayConstraints, displayRef } from '../../tools/wording/schema-wording.js';
import { type Command, parseArguments, withSource } from '../command.js';
import { formatTable, print, printJson, yesOrNo } from '../terminal.js';

export const describeCommand: Command = {
  usage: '<source> <sql | @file | ->',
  summary: 'Show what a statement returns and takes, without running it',
  options: ['--json                   print the descriptor as JSON'],
  async run(args) {
    const { flags, positionals, environment } = parseArguments(args, { json: { type: 'boolean' } }, [
      '<source>',
      '<sql>',
    ]);
    const [source, statement] = positionals as [string, string];
    const { path, text } = await readStatement(statement);
    const descriptor = withSource(source, environment, (db) => {
      try {
        return db.describe(text);
      } catch (error) {
        throw path === undefined ? error : errorInFile(path, error);
      }
    });
    if (flags.json) printJson(descriptor);
    else print(formatDescriptor(descriptor));
    return 0;
  },
};

async function readStatement(argument: string): Promise<{ path?: string; text: string }> {
  if (argument === '-') return { text: decodeSql(await buffer(process.stdin), 'the standard input') };
  return argument.startsWith('@') ? readSqlFile(argument.slice(1)) : { text: argument };
}

function formatDescriptor({ columns, parameters, readOnly }: ResultDescriptor): string[] {
  const header = ['name', 'types', 'guaranteed', 'nullable', 'declared', 'origin', 'constraints', 'from', 'sources'];
  const lines = columns.length > 0 ? formatTable(header, columns.map(cellsOf)) : ['It returns no rows.'];
  if (parameters.length > 0) {
    const rows = parameters.map(({ index, name, types, nullable }) => [
      name ?? `?${index}`,
      displayTypes(types),
      yesOrNo(nullable),
    ]);
    lines.push('', ...formatTable(['parameter', 'types', 'nullable'], rows));
  }
  return readOnly ? lines : [...lines, '', 'It writes to the database.'];
}

function cellsOf(column: ResultColumn): string[] {
  const { origin, sources } = column;
  const originIsOnlySource = origin !== null && sources.length === 1;
  return [
    column.name || '""',
    displayTypes(column.types),
    yesOrNo(column.typesGuaranteed),
    yesOrNo(column.nullable),
    column.declaredType?.text ?? '',
    origin ? displayRef(origin) : '',
    origin ? displayConstraints(origin) : '',
    column.from ?? '',
    originIsOnlySource ? '' : sources.map(displayRef).join(', '),
  ];
}

function displayTypes(types: readonly StorageClass[]): string {
  return types.length === 4 ? 'any' : types.join('|') || 'none';
}
