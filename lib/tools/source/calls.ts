// The value of a call: of a function in the project, or of the few methods of strings and arrays that build SQL.
import type { Evaluator } from './evaluator.js';
import { type Call, type Node, nameOf, receiverOf } from './syntax.js';
import * as values from './values.js';
import { type Lazy, type LexicalScope, type Piece, UNKNOWN, type Value } from './values.js';

const STRING_METHOD = /^(to(Upper|Lower)Case|slice|substring|replace(All)?|split)$/;
/** One that cannot take long to match. */
const SIMPLE_PATTERN = /^[^(){}*+]*[*+]?\$?$/;

export function valueOfCall(evaluator: Evaluator, call: Call, scope: LexicalScope): Value {
  const method = nameOf(call.callee);
  const receiver = receiverOf(call.callee);
  const given = () => evaluator.listOf(call.arguments, scope).items;
  const first = () => given()[0]?.() ?? values.UNDEFINED;
  if (/^readFile(Sync)?$/.test(method)) return { kind: 'unknown', from: 'fs' };
  if (!receiver) return method === 'Array' ? UNKNOWN : evaluator.apply(evaluator.evaluate(call.callee, scope), given());
  if (nameOf(receiver) === 'Object') return ofObject(method, first(), call, scope);
  if (nameOf(receiver) === 'Array' && method === 'from') return mapped(evaluator, first(), given()[1]?.());
  if (method === 'raw' && nameOf(receiver) === 'sql') {
    const raw = first();
    return { kind: 'text', pieces: values.piecesOf(raw, call, scope), tagged: true };
  }
  const owner = evaluator.evaluate(receiver, scope);
  if (owner.kind === 'record') return evaluator.apply(values.propertyOf(owner, method), given());
  if (owner.kind === 'text') return ofText(evaluator, owner, call, scope);
  if (method === 'map') return mapped(evaluator, owner, first());
  if (method === 'fill') return { kind: 'list', items: [first], open: true };
  if (owner.kind !== 'list') return owner.kind === 'unknown' ? owner : UNKNOWN;
  switch (method) {
    case 'join':
      return joined(evaluator, owner, call.arguments[0] ? first() : values.textAt(',', call, scope), receiver, scope);
    case 'filter':
      if (nameOf(call.arguments[0]) !== 'Boolean') return { ...owner, open: true };
      return { ...owner, items: owner.items.filter((item) => values.truthOf(item()) !== false) };
    case 'slice':
    case 'sort':
    case 'toSorted':
      return { ...owner, open: owner.open || call.arguments.length > 0 };
    case 'concat': {
      const lists = [owner, ...given().map((item) => item())];
      const items = lists.flatMap((list) => (list.kind === 'list' ? list.items : () => list));
      return { kind: 'list', items, open: lists.some((list) => list.kind !== 'list' || list.open) };
    }
    default:
      return UNKNOWN;
  }
}

function ofObject(method: string, record: Value, call: Call, scope: LexicalScope): Value {
  if (method === 'freeze') return record;
  if (record.kind !== 'record' || !record.keys || !/^(keys|values|entries)$/.test(method)) return UNKNOWN;
  const items = record.keys.map((name): Lazy => {
    const key = () => values.textAt(name, call, scope);
    const value = () => values.propertyOf(record, name);
    return method === 'keys' ? key : method === 'values' ? value : () => ({ kind: 'list', items: [key, value] });
  });
  return { kind: 'list', items };
}

/** `ids.map(() => '?')` is known well enough, whatever `ids` is. */
function mapped(evaluator: Evaluator, list: Value, callback: Value | undefined): Value {
  if (!callback) return list.kind === 'list' ? list : UNKNOWN;
  const { items, open } = list.kind === 'list' ? list : { items: [() => UNKNOWN], open: true };
  return { kind: 'list', items: items.map((item) => () => evaluator.apply(callback, [item, () => UNKNOWN])), open };
}

function joined(
  evaluator: Evaluator,
  list: Value & { kind: 'list' },
  separator: Value,
  node: Node,
  scope: LexicalScope,
): Value {
  if (list.open || list.items.length === 0) evaluator.path.approximate = true;
  const between = values.piecesOf(separator, node, scope);
  const pieces = list.items.flatMap((item, index): Piece[] => [
    ...(index > 0 ? between : []),
    ...values.piecesOf(item(), node, scope),
  ]);
  return { kind: 'text', pieces };
}

function ofText(evaluator: Evaluator, text: Value & { kind: 'text' }, call: Call, scope: LexicalScope): Value {
  const method = nameOf(call.callee);
  if (/^(trim(Start|End)?|toString)$/.test(method)) return text;
  if (method === 'concat') {
    const added = call.arguments.flatMap((node) => values.piecesOf(evaluator.evaluate(node, scope), node, scope));
    return { kind: 'text', pieces: [...text.pieces, ...added] };
  }
  const whole = values.primitiveOf(text)?.value;
  const given = call.arguments.map((node) => argumentOf(evaluator, node, scope));
  const [start] = text.pieces;
  if (typeof whole !== 'string' || !start || !STRING_METHOD.test(method) || given.includes(undefined)) return UNKNOWN;
  const textOf = (result: string): Value =>
    result === whole ? text : { kind: 'text', pieces: [{ ...start, text: result }] };
  try {
    const result: string | string[] = Reflect.apply(Reflect.get(String.prototype, method), whole, given);
    return Array.isArray(result) ? { kind: 'list', items: result.map((item) => () => textOf(item)) } : textOf(result);
  } catch {
    // As `replaceAll(/a/, '')` does.
    return UNKNOWN;
  }
}

function argumentOf(evaluator: Evaluator, node: Node, scope: LexicalScope): unknown {
  if (node.type === 'UnaryExpression' && node.operator === '-' && node.argument.type === 'NumericLiteral')
    return -node.argument.value;
  if (node.type !== 'RegExpLiteral') return values.primitiveOf(evaluator.evaluate(node, scope))?.value;
  try {
    return SIMPLE_PATTERN.test(node.pattern) ? new RegExp(node.pattern, node.flags) : undefined;
  } catch {
    return undefined;
  }
}
