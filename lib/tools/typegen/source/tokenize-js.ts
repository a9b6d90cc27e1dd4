import type jsTokens from 'js-tokens';

export interface JsToken {
  kind: 'name' | 'string' | 'punctuation' | 'comment' | 'other';
  /** As written. */
  text: string;
  start: number;
  startsLine: boolean;
}

/** TypeScript's `x!`, after which the tokenizer would take `/` for a regular expression and `<` for JSX. */
const NON_NULL = /(?<=[\w$)\]])!(?=\s*[/<])/g;

/** `source` has only `\n` for its line ends. A `string` is any literal with no substitution. */
export function tokenizeJs(source: string, path: string): JsToken[] {
  const split: typeof jsTokens = require('js-tokens');
  const masked = source.replace(NON_NULL, ' ');
  let pieces = /\.[cm]?ts$/i.test(path) ? undefined : Array.from(split(masked, { jsx: true }));
  // `<T>(x: T) => x` looks like a tag that never ends. Reading JSX as plain code does less harm than that.
  if (!pieces || pieces.at(-1)?.type === 'JSXText' || pieces.some(({ type }) => type === 'JSXInvalid'))
    pieces = Array.from(split(masked));

  const tokens: JsToken[] = [];
  let [start, startsLine] = [0, true];
  for (const piece of pieces) {
    const end = start + piece.value.length;
    if (piece.type === 'LineTerminatorSequence') {
      startsLine = true;
    } else if (piece.type !== 'WhiteSpace') {
      const kind = kindOf(piece);
      tokens.push({ kind, text: source.slice(start, end), start, startsLine });
      startsLine &&= kind === 'comment';
    }
    start = end;
  }
  return tokens;
}

function kindOf(piece: jsTokens.Token | jsTokens.JSXToken): JsToken['kind'] {
  switch (piece.type) {
    case 'IdentifierName':
      return 'name';
    case 'Punctuator':
      return 'punctuation';
    case 'StringLiteral':
    case 'NoSubstitutionTemplate':
      return piece.closed ? 'string' : 'other';
    case 'SingleLineComment':
    case 'MultiLineComment':
      return 'comment';
    default:
      return 'other';
  }
}
