import type { Database, Schema } from '../../index.js';
import { asciiUpperCase, displayName } from '../../sql/sql-words.js';
import { isHistoryTable } from '../../tools/bookkeeping/history-format.js';
import { type Difference, diffSchemas, formatDifference, ignoredTables } from '../../tools/diff/index.js';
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
    const [before, after] = [withSource(a, environment, contentOf), withSource(b, environment, contentOf)];
    const pairs = pairsOf(before, after);
    const differences = pairs.flatMap(([first, second]): Found[] =>
      diffSchemas(first, second, { ignore: flags.ignore }).map((difference) =>
        first.database === 'main' ? difference : { ...difference, database: first.database },
      ),
    );
    reportIgnored(pairs.flat(), flags.ignore);
    if (flags.json) printJson(differences);
    else print(differences.map(lineOf));
    return differences.length > 0 ? 1 : 0;
  },
};

type Found = Difference & { database?: string };

interface Content {
  main: Schema;
  isFile: boolean;
  /** The other databases in which its SQL made tables, by name in upper case. */
  others: Map<string, Schema>;
}

function contentOf(db: Database): Content {
  const databases = db.databases();
  const others = databases
    .filter(({ name, file }) => file === null && name !== 'main' && name !== 'temp')
    .map(({ name }) => db.schema({ database: name }))
    .filter(({ tables }) => tables.length > 0);
  return {
    main: db.schema(),
    isFile: databases.some(({ name, file }) => name === 'main' && file !== null),
    others: new Map(others.map((schema) => [asciiUpperCase(schema.database), schema])),
  };
}

function pairsOf(before: Content, after: Content): [Schema, Schema][] {
  const pairs: [Schema, Schema][] = [[before.main, after.main]];
  for (const [key, { database }] of new Map([...before.others, ...after.others])) {
    const empty = { database, tables: [] };
    if (before.isFile || after.isFile) note(`passed over the database ${displayName(database)}: a file has only main`);
    else pairs.push([before.others.get(key) ?? empty, after.others.get(key) ?? empty]);
  }
  return pairs;
}

function lineOf(found: Found): string {
  const place = found.database === undefined ? '' : ` (in ${displayName(found.database)})`;
  return paint(COLOURS[found.change], printable(formatDifference(found) + place));
}

function note(text: string): void {
  process.stderr.write(`note: ${printable(text)}\n`);
}

/** Our own history table is passed over without a note. */
function reportIgnored(schemas: readonly Schema[], patterns: readonly string[] | undefined): void {
  const notes = schemas
    .map(({ database, tables }) => ({ database, tables: tables.filter((table) => !isHistoryTable(table)) }))
    .flatMap((schema) => ignoredTables(schema, patterns))
    .map(({ name, reason }) => `passed over ${displayName(name)}: ${reason}`);
  for (const text of new Set(notes)) note(text);
}
