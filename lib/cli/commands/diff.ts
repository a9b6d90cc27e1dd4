import { diffSchemas, formatDifference } from '../../tools/diff/index.js';
import { type Command, parseArguments, withSource } from '../command.js';
import { paint, print, printable, printJson } from '../terminal.js';

const COLOURS = { added: 'green', removed: 'red', changed: 'yellow' } as const;

export const diffCommand: Command = {
  usage: '<a> <b>',
  summary: 'List how the schemas of two sources differ. Exits with 0 if they are equal, 1 if not, 2 on trouble',
  options: ['--json                   print the differences as JSON'],
  failureCode: 2,
  run(args) {
    const { flags, positionals, environment } = parseArguments(args, { json: { type: 'boolean' } }, ['<a>', '<b>']);
    const [a, b] = positionals as [string, string];
    const schemaOf = (source: string) => withSource(source, environment, (db) => db.schema());
    const differences = diffSchemas(schemaOf(a), schemaOf(b));
    if (flags.json) printJson(differences);
    else
      print(
        differences.map((difference) => paint(COLOURS[difference.change], printable(formatDifference(difference)))),
      );
    return differences.length > 0 ? 1 : 0;
  },
};
