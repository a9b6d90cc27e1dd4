import { asciiUpperCase, isKeyword } from '../sql/sql-words.js';
import { type Token, tokenize } from '../sql/tokens.js';

const NAMES_CULPRIT = /(?:^no such (?:table|column|collation sequence|module|index):|has no column named) (.+)$/s;
const DECOY = 'sqlite_origin_decoy';
const MOST_TRIALS = 50;
/** A script can be far larger than the statement that failed. */
const MOST_CHARACTERS = 1 << 17;

/** The tokens of the statement that `sql` starts with. */
export function tokensOfFirst(sql: string): readonly Token[] {
  const tokens = tokenize(sql.slice(0, MOST_CHARACTERS).toWellFormed());
  const end = tokens.findIndex(({ text }, index) => text === ';' && index > 0);
  return end < 0 ? tokens : tokens.slice(0, end);
}

/**
 * Where in `sql` the name is that SQLite's message gives with no position. The same word may also be there in other
 * roles, so SQLite is asked: at the right place, another name gives the same message about that name.
 */
export function findCulprit(
  message: string,
  sql: string,
  messageOfCompiling?: (sql: string) => string | undefined,
): number | undefined {
  const name = NAMES_CULPRIT.exec(message)?.[1];
  if (name === undefined) return undefined;
  const tokens = tokensOfFirst(sql);
  const statement = sql.slice(0, tokens.at(-1)?.end);
  const places = placesOf(name, tokens);
  const opening = message.slice(0, -name.length);
  const isConfirmed = ({ last }: Place) => {
    const answer = messageOfCompiling?.(statement.slice(0, last.start) + DECOY + statement.slice(last.end));
    return answer?.startsWith(opening) && answer.includes(DECOY, opening.length);
  };
  const place =
    places.slice(0, MOST_TRIALS).find(isConfirmed) ??
    // A module is looked up only when the statement runs.
    places.find(({ before }) => isKeyword(before, 'USING')) ??
    places.find(({ last, isWhole }) => isWhole && last.kind !== 'string');
  return place?.first.start;
}

interface Place {
  before: Token | undefined;
  first: Token;
  last: Token;
  /** False where the message has a `main.` that the statement lacks. */
  isWhole: boolean;
}

function placesOf(name: string, tokens: readonly Token[]): Place[] {
  const wanted = asciiUpperCase(name);
  return tokens.flatMap((first, index) =>
    (tokens[index + 1]?.text === '.' ? [1, 3, 5] : [1]).flatMap((length) => {
      const parts = tokens.slice(index, index + length);
      const spelling = asciiUpperCase(parts.map(({ value }) => value).join(''));
      const isWhole = wanted === spelling || wanted === `"${spelling}"`;
      const last = parts[length - 1];
      return last && (isWhole || wanted === `MAIN.${spelling}`)
        ? [{ before: tokens[index - 1], first, last, isWhole }]
        : [];
    }),
  );
}
