import type { Missing } from '../tools/project/missing.js';

/** So that it can be pasted into a shell. */
function asArgument(text: string): string {
  return /^[\p{L}\p{N}_.-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

const FLAGS: Record<string, string> = {
  functions: '--function',
  collations: '--collation',
  extensions: '--extension',
};

function flagFor(option: string): string {
  return FLAGS[option] ?? `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The library's messages name its options. A user of the command needs the flags. */
export function inFlags(message: string): string {
  return message
    .replace(
      /(?<=(?:function|collation sequence): (.+?)(?:\(\))?) \(declare it in the `(\w+)` option, or load it with `extensions`\)/,
      (_, name, option) => ` (declare it with ${flagFor(option)} ${asArgument(name)}, or load it with --extension)`,
    )
    .replace(/(?<=--adopt(-at)?), or (as )?the `adopt` option,?/, '')
    .replace(
      /(in )?the (?:`(\w+)`|(compileTimeoutMs)) option/g,
      (_, within, quoted, bare) => `${within ? 'with ' : ''}${flagFor(quoted ?? bare)}`,
    )
    .replace(
      /no such column: "(.*)" - should this be a string literal in single-quotes\?$/m,
      (question, word) =>
        `${question} With --double-quoted-strings, the text '${word.replaceAll("'", "''")}' is what will be stored or compared, and so for every "name" that is no column`,
    );
}

/** Adds the flags that declare all that is missing, where the error names only some of it. */
export function withAllFlags(error: unknown, { functions, collations }: Missing): unknown {
  const flags = [
    ...functions.map((name) => `--function ${asArgument(name)}`),
    ...collations.map((name) => `--collation ${asArgument(name)}`),
  ];
  if (flags.length < 2) return error;
  return new AggregateError([error, new Error(`to declare all that is missing, pass ${flags.join(' ')}`)]);
}
