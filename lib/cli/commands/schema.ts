import { type Command, parseArguments, UsageError, withSource } from '../command.js';
import { formatDiagram } from '../mermaid.js';
import { formatTableSummary } from '../schema-summary.js';
import { print, printable, printJson } from '../terminal.js';

const OPTIONS = {
  json: { type: 'boolean' },
  mermaid: { type: 'boolean' },
  database: { type: 'string' },
  internal: { type: 'boolean' },
} as const;

export const schemaCommand: Command = {
  usage: '<source> [table]',
  summary: 'Show the tables, with their columns, keys, indexes, checks and triggers',
  options: [
    '--json                   print the records as JSON',
    '--mermaid                print an entity diagram for Mermaid',
    '--database name          show an attached database instead of main',
    '--internal               include sqlite_* and shadow tables',
  ],
  run(args) {
    const { flags, positionals, environment } = parseArguments(args, OPTIONS, ['<source>'], 2);
    if (flags.json && flags.mermaid) throw new UsageError('choose one of --json and --mermaid');
    const [source, name] = positionals as [string, string?];
    const { found, databases } = withSource(source, environment, (db) => ({
      found: name === undefined ? db.schema(flags) : db.table(name, flags),
      databases: db.databases().map((database) => database.name),
    }));
    const tables = 'tables' in found ? found.tables : [found];
    if (flags.json) printJson(found);
    else if (flags.mermaid) print(formatDiagram(tables));
    else if (tables.length === 0) print([noTablesIn(found.database, databases)]);
    else print(tables.flatMap((table) => ['', ...formatTableSummary(table)]).slice(1));
    return 0;
  },
};

function noTablesIn(shown: string, databases: readonly string[]): string {
  const others = databases.filter((name) => name !== shown);
  if (others.length === 0) return 'It has no tables.';
  return printable(`It has no tables in ${shown}. Choose another database with --database: ${others.join(', ')}`);
}
