// Finds calls such as `db.prepare('…')` among the tokens of a source file.
import { type JsToken, tokenizeJs } from './tokenize-js.js';

export interface Call {
  method: string;
  /** Where its first argument is. */
  start: number;
  /** That argument, or the value of the constant that it names. Undefined if it is built at run time. */
  literal: JsToken | undefined;
}

interface Scope {
  parent?: Scope;
  /** Each variable's value, if it is a constant whose type is a literal. */
  variables: Map<string, JsToken | undefined>;
}

const IGNORE = /^\/[/*]\s*sqlite-origin-ignore\b/;

export function findCalls(source: string, path: string, methods: readonly string[]): Call[] {
  if (!methods.some((method) => source.includes(method))) return [];
  const all = tokenizeJs(source, path);
  const tokens = all.filter(({ kind }) => kind !== 'comment');
  const ignored = all.flatMap((token) =>
    token.kind === 'comment' && IGNORE.test(token.text) ? [reachOf(token, source)] : [],
  );
  // Names are looked up afterwards, since a function can use a constant that is declared below it.
  const found: (() => Call)[] = [];
  let scope: Scope = { variables: new Map() };
  for (const [index, { kind, text, start }] of tokens.entries()) {
    if (kind === 'punctuation' && text === '{') scope = { parent: scope, variables: new Map() };
    else if (kind === 'punctuation' && text === '}') scope = scope.parent ?? scope;
    else if (kind === 'name' && ['const', 'let', 'var'].includes(text)) declare(scope, tokens, index);
    else if (kind === 'name' && methods.includes(text) && ['.', '?.'].includes(tokens[index - 1]?.text ?? '')) {
      const position = firstArgument(tokens, index + 1);
      if (position === undefined || ignored.some(([from, to]) => from <= start && start < to)) continue;
      const within = scope;
      found.push(() => ({
        method: text,
        start: tokens[position]?.start ?? start,
        literal: literalAt(tokens, position, within),
      }));
    }
  }
  return found.map((call) => call());
}

/** The comment's own line and, if it stands alone there, the next. */
function reachOf({ start, text, startsLine }: JsToken, source: string): [number, number] {
  const lineAfter = (offset: number) => source.indexOf('\n', offset) + 1 || source.length;
  const end = lineAfter(start + text.length);
  return [source.lastIndexOf('\n', start) + 1, startsLine ? lineAfter(end) : end];
}

function declare({ variables }: Scope, tokens: readonly JsToken[], index: number): void {
  const [keyword, name, equals, value] = tokens.slice(index, index + 4);
  if (name?.kind !== 'name') return;
  const next = tokens[afterAssertion(tokens, index + 4)];
  const ends = !next || [';', ',', '}'].includes(next.text) || (next.startsLine && next.kind === 'name');
  const isLiteral = keyword?.text === 'const' && equals?.text === '=' && value?.kind === 'string' && ends;
  variables.set(name.text, isLiteral ? value : undefined);
}

function afterAssertion(tokens: readonly JsToken[], index: number): number {
  return tokens[index]?.text === 'as' && tokens[index + 1]?.text === 'const' ? index + 2 : index;
}

/** `index` is just after the method's name. Undefined unless a call with arguments follows. */
function firstArgument(tokens: readonly JsToken[], index: number): number | undefined {
  let position = ['?.', '!'].includes(tokens[index]?.text ?? '') ? index + 1 : index;
  for (let depth = 0; depth > 0 || tokens[position]?.text === '<'; position++) {
    const token = tokens[position];
    // No type argument has these, so `<` was a comparison.
    if (!token || ['&&', '||', '=', '==='].includes(token.text)) return undefined;
    if (token.text === '<') depth++;
    else if (/^>+$/.test(token.text)) depth -= token.text.length;
  }
  return tokens[position]?.text === '(' && tokens[position + 1]?.text !== ')' ? position + 1 : undefined;
}

function literalAt(tokens: readonly JsToken[], position: number, within: Scope): JsToken | undefined {
  let inner = position;
  while (tokens[inner]?.text === '(') inner++;
  let after = afterAssertion(tokens, inner + 1);
  for (let open = inner - position; open > 0; open--) if (tokens[after++]?.text !== ')') return undefined;
  const token = tokens[inner];
  if (!token || ![')', ','].includes(tokens[after]?.text ?? '')) return undefined;
  if (token.kind === 'string') return token;
  let scope: Scope | undefined = within;
  while (scope && !scope.variables.has(token.text)) scope = scope.parent;
  return scope?.variables.get(token.text);
}
