import type { Schema } from '../../index.js';
import { displayName } from '../../sql/sql-words.js';
import { isHistoryTable } from '../../tools/bookkeeping/history-format.js';
import { diffSchemas, formatDifference, ignoredTables } from '../../tools/diff/index.js';
import { type Command, parseArguments, withSource } from '../command.js';
import { paint, print, printable, printJson } from '../terminal.js';

const COLOURS = { added: 'green', removed: 'red', changed: 'yellow' } as const;

const OPTIONS = { json: { type: 'boolean' }, ignore: { type: 'string', multiple: true } } as const;

export const diffCommand: Command = {
  usage: '<a> <b>',
  summary: 'List how the schemas of two sources differ. Exits with 0 if they are equal, 1 if not, 2 on trouble',
  options: [
    '--json                   print the differences as JSON',
    '--ignore pattern         pass over the tables that match, such as "tmp_*"',
  ],
  failureCode: 2,
  run(args) {
    const { flags, positionals, environment } = parseArguments(args, OPTIONS, ['<a>', '<b>']);
    const [a, b] = positionals as [string, string];
    const schemaOf = (source: string) => withSource(source, environment, (db) => db.schema());
    const [before, after] = [schemaOf(a), schemaOf(b)];
    const differences = diffSchemas(before, after, { ignore: flags.ignore });
    reportIgnored([before, after], flags.ignore);
    if (flags.json) printJson(differences);
    else
      print(
        differences.map((difference) => paint(COLOURS[difference.change], printable(formatDifference(difference)))),
      );
    return differences.length > 0 ? 1 : 0;
  },
};

/** Our own history goes without saying. */
function reportIgnored(schemas: readonly Schema[], patterns: readonly string[] | undefined): void {
  const notes = schemas
    .map(({ database, tables }) => ({ database, tables: tables.filter((table) => !isHistoryTable(table)) }))
    .flatMap((schema) => ignoredTables(schema, patterns))
    .map(({ name, reason }) => printable(`note: passed over ${displayName(name)}: ${reason}`));
  for (const note of new Set(notes)) process.stderr.write(`${note}\n`);
}
