// Results that are truth values, though their descriptors allow any number.
import type { JsonShape, JsonValue, Token } from '../../../index.js';
import { isKeyword } from '../../../sql/sql-words.js';
import type { Edit } from '../queries/rewritten-sql.js';
import { outsideBrackets } from '../queries/stars.js';

const TRUTH = /^(TRUE|FALSE|CAST \( .* AS BOOL(EAN)? \)|(coalesce|ifnull) \( .* , (TRUE|FALSE) \))$/is;

/**
 * The aliases of the result columns that the SQL itself writes as truth values, though SQLite sees any number:
 * `TRUE`, `CAST(n AS BOOLEAN)` and `coalesce(done, FALSE)`.
 */
export function truthAliases(tokens: readonly Token[]): string[] {
  if (!tokens.some(({ text }) => /^(TRUE|FALSE|BOOL(EAN)?)$/i.test(text))) return [];
  const outer = outsideBrackets(tokens);
  // Another arm may give other numbers.
  if (outer.some((token) => isKeyword(token, 'UNION'))) return [];
  const opening = outer.findLastIndex((token) => isKeyword(token, 'SELECT', 'RETURNING'));
  const list = outer.slice(opening + (isKeyword(outer[opening + 1], 'DISTINCT', 'ALL') ? 2 : 1));
  const end = list.findIndex((token, at) => isKeyword(token, 'FROM', 'WHERE') && !isKeyword(list[at - 1], 'DISTINCT'));
  const items: Token[][] = [[]];
  for (const token of end < 0 ? list : list.slice(0, end)) {
    if (token.text === ',') items.push([]);
    else if (token.text !== ';' && !isKeyword(token, 'AS')) items.at(-1)?.push(token);
  }
  return items.flatMap((item) => {
    // A word or a call, and then the alias.
    if (item.length !== 2 && item.length !== 4) return [];
    const [first, last, alias] = [item[0], item.at(-2), item.at(-1)] as [Token, Token, Token];
    const expression = tokens.filter(({ start }) => start >= first.start && start < last.end);
    return TRUTH.test(expression.map(({ text }) => text).join(' ')) ? [alias.value] : [];
  });
}

/** Turns each `coalesce(done, 0)` into `coalesce(done, NULL)`, which has the declared type of `done`. */
export function withoutFallbacks(tokens: readonly Token[]): Edit[] {
  const calls: string[] = [];
  return tokens.flatMap(({ text, start, end }, at) => {
    if (text === '(') calls.push(tokens[at - 1]?.text ?? '');
    else if (text === ')') calls.pop();
    const isLast = tokens[at - 1]?.text === ',' && tokens[at + 1]?.text === ')';
    const isFallback = isLast && /^(0|1|TRUE|FALSE)$/i.test(text) && /^(coalesce|ifnull)$/i.test(calls.at(-1) ?? '');
    return isFallback ? [{ start, end, text: 'NULL' }] : [];
  });
}

type Part = Pick<JsonValue, 'declaredType' | 'json'>;

/** Gives `value`, at any depth, the BOOLEAN that it has in `bare`, the same value without its fallbacks. */
export function withBooleansOf<Value extends Part>(value: Value, bare: Part | undefined): Value {
  if (value.json) return bare?.json ? { ...value, json: shapeWithBooleansOf(value.json, bare.json) } : value;
  return bare && isDeclaredBoolean(bare) ? { ...value, declaredType: bare.declaredType } : value;
}

function shapeWithBooleansOf(shape: JsonShape, bare: JsonShape): JsonShape {
  if ('item' in shape && 'item' in bare) return { ...shape, item: withBooleansOf(shape.item, bare.item) };
  if ('items' in shape && 'items' in bare)
    return { ...shape, items: shape.items.map((item, at) => withBooleansOf(item, bare.items[at])) };
  if (!('fields' in shape && 'fields' in bare)) return shape;
  const fields = shape.fields.map(({ name, value }, at) => ({
    name,
    value: withBooleansOf(value, bare.fields[at]?.value),
  }));
  return { ...shape, fields };
}

export function isDeclaredBoolean({ declaredType }: Pick<Part, 'declaredType'>): boolean {
  return /^BOOL(EAN)?$/.test(declaredType?.name ?? '');
}
