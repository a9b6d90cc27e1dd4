// https://sqlite.org/limits.html. No measure is ever too high, so a statement that is over a limit does fail.
import type { Token } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';
import { depthOf } from './depth.js';
import { callsIn, type Group, groupsIn, isComma, isGroup, isWord, split, tokensOf } from './statement.js';

export interface Subject {
  sql: string;
  tokens: readonly Token[];
  statement: Group;
  /** How many columns it returns, or 0 if it does not compile. */
  resultColumns: number;
}

interface Size {
  size: number;
  token?: Token | undefined;
}

const COMPOUND = ['UNION', 'INTERSECT', 'EXCEPT'];

const MEASURES = {
  arms: {
    unit: 'arms in a compound SELECT',
    // The statements of a trigger are counted apart.
    sizes: ({ statement, tokens }, limit) =>
      (tokens.some((token) => isKeyword(token, ...COMPOUND)) ? groupsIn(statement) : [])
        .flatMap(({ parts }) => split(parts, (part) => !isGroup(part) && part.text === ';'))
        .map((parts) => tokensOf(parts).filter((token) => isKeyword(token, ...COMPOUND)))
        .map((operators) => ({ size: operators.length + 1, token: operators[limit - 1] })),
  },
  columns: {
    unit: 'columns',
    sizes: ({ statement, resultColumns }) => [{ size: resultColumns || columnsDefinedBy(statement) }],
  },
  parameters: { unit: 'parameters', sizes: ({ tokens }) => [{ size: parameterCount(tokens) }] },
  depth: {
    unit: 'levels in an expression, such as the terms of an OR',
    sizes: ({ statement, tokens }, limit) => (tokens.length > limit ? [{ size: depthOf(statement) }] : []),
  },
  pattern: {
    unit: 'bytes in a LIKE or GLOB pattern',
    sizes: ({ tokens }) =>
      tokens
        .filter((token, index) => {
          if (token.kind !== 'string') return false;
          return isKeyword(tokens[index - (tokens[index - 1]?.text === '(' ? 2 : 1)], 'LIKE', 'GLOB');
        })
        .map((token) => ({ size: Buffer.byteLength(token.value), token })),
  },
  arguments: {
    unit: 'arguments to a function',
    sizes: ({ statement, tokens }, limit) =>
      tokens.length > limit
        ? callsIn(statement).flatMap(({ token, args }) => (token.kind === 'name' ? [{ size: args.length, token }] : []))
        : [],
  },
  length: { unit: 'bytes in a statement', sizes: ({ sql }) => [{ size: Buffer.byteLength(sql) }] },
} satisfies Record<string, { unit: string; sizes(subject: Subject, limit: number): Size[] }>;

export type Limits = Partial<Record<keyof typeof MEASURES, number>>;

/** Each limit that the statement is over, in words that follow "allows". */
export function excesses(subject: Subject, limits: Limits): { words: string; token?: Token | undefined }[] {
  return Object.entries(limits).flatMap(([name, limit]) => {
    const { unit, sizes } = MEASURES[name as keyof Limits];
    return (sizes(subject, limit) as Size[])
      .filter(({ size }) => size > limit)
      .map(({ size, token }) => ({ words: `at most ${limit} ${unit}, and this has ${size}`, token }));
  });
}

function columnsDefinedBy({ parts }: Group): number {
  const list = parts.findIndex(isGroup);
  const isTable = isWord(parts[0], 'CREATE') && isWord(parts[1], 'TABLE');
  if (!isTable || list < 0 || parts.slice(0, list).some((part) => isWord(part, 'AS'))) return 0;
  const definitions = split((parts[list] as Group).parts, isComma);
  return definitions.filter(([first]) => !isWord(first, 'CONSTRAINT', 'PRIMARY', 'UNIQUE', 'CHECK', 'FOREIGN')).length;
}

/** As SQLite numbers them: a name counts once, and `?7` makes at least seven. */
function parameterCount(tokens: readonly Token[]): number {
  const names = new Set<string>();
  let count = 0;
  for (const { kind, text } of tokens) {
    if (kind !== 'parameter') continue;
    if (/^\?\d/.test(text)) count = Math.max(count, Number(text.slice(1)));
    else if (text === '?' || !names.has(text)) count++;
    names.add(text);
  }
  return count;
}
