// The value of a variable where it is used: what it was declared with, and what has been done to it since.
import type { Identifier } from '@babel/types';
import { isReached } from './conditions.js';
import type { Evaluator } from './evaluator.js';
import { importOf } from './members.js';
import type { Variable } from './module.js';
import { valueOfParameter, valueOfType } from './parameters.js';
import {
  type Call,
  closest,
  endOf,
  isCall,
  isFunction,
  isMember,
  type Node,
  nameOf,
  parentOf,
  receiverOf,
  startOf,
  userOf,
} from './syntax.js';
import {
  type LexicalScope,
  piecesOf,
  primitiveOf,
  propertyOf,
  textAt,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from './values.js';

export function valueOfVariable(evaluator: Evaluator, use: Identifier, scope: LexicalScope): Value {
  const variable = scope.module.variable(use.name, use);
  if (!variable) return use.name === 'undefined' ? UNDEFINED : UNKNOWN;
  const home = closest(variable.scope, isFunction);
  const isElsewhere = (node: Node) => closest(node, (each) => isFunction(each) && !isCallback(each)) !== ownerOf(home);
  // A function may be called at any time, so from inside one, every change outside it may have been made.
  const seesAll = use === variable.id || isElsewhere(use);
  let value = valueOfPattern(evaluator, variable.id, scope);
  if (value.kind === 'unknown' && !value.from) value = valueOfType(evaluator, variable.id, scope);
  variable.changes ??= changesOf(variable, scope);
  for (const change of variable.changes) {
    if (isElsewhere(change) && closest(change, isFunction) !== closest(use, isFunction)) {
      // `let db;` is set later, and all that matters is which package it is from.
      const set = change.type === 'AssignmentExpression' ? evaluator.evaluate(change.right, scope) : UNKNOWN;
      if (isCall(change) && !isMethodCall(change, variable)) continue;
      if (value.kind !== 'unknown' || !value.from) value = set.kind === 'unknown' ? set : UNKNOWN;
    } else if ((seesAll && !isElsewhere(change)) || endOf(change) <= startOf(use)) {
      const matters = !isCall(change) || value.kind === 'list';
      if (matters && isReached(evaluator, change, variable.scope, scope))
        value = changed(evaluator, value, change, variable, scope);
    } else if (isElsewhere(change) && !isCall(change)) {
      value = UNKNOWN;
    }
  }
  return value;
}

function isCallback(node: Node): boolean {
  const call = userOf(node);
  return isCall(call) && /^(forEach|map|transaction)$/.test(nameOf(call.callee));
}

function ownerOf(home: Node | undefined): Node | undefined {
  return home && closest(home, (each) => isFunction(each) && !isCallback(each));
}

function isMethodCall(call: Call, { id }: Variable): boolean {
  return nameOf(receiverOf(call.callee)) === nameOf(id);
}

/** Assignments to it or to a property, calls such as `push`, and calls that are handed an empty array to fill. */
function changesOf(variable: Variable, { module }: LexicalScope): Node[] {
  const declarator = parentOf(variable.id);
  const init = declarator?.type === 'VariableDeclarator' ? declarator.init : undefined;
  const startsEmpty = init?.type === 'ArrayExpression' && init.elements.length === 0;
  const changes: Node[] = [];
  for (const use of module.usesOf(variable)) {
    const parent = parentOf(use) as Node;
    const target = isMember(parent) && parent.object === use ? parent : use;
    const user = parentOf(target) as Node;
    if (user.type === 'AssignmentExpression' ? user.left === target : user.type === 'UpdateExpression')
      changes.push(user);
    else if (user.type === 'VariableDeclarator' && user.id === use && user.init) changes.push(user);
    else if (isCall(user) && target !== use && /^(push|unshift|splice|pop|shift|add)$/.test(nameOf(target)))
      changes.push(user);
    else if (isCall(user) && target === use && startsEmpty) changes.push(user);
  }
  return changes;
}

function changed(evaluator: Evaluator, value: Value, change: Node, variable: Variable, scope: LexicalScope): Value {
  if (change.type === 'VariableDeclarator' && change.init) return evaluator.evaluate(change.init, scope);
  if (change.type === 'AssignmentExpression' && change.left.type === 'Identifier') {
    const right = evaluator.evaluate(change.right, scope);
    if (change.operator !== '+=') return right;
    if (value.kind !== 'text' && right.kind !== 'text') return UNKNOWN;
    return { kind: 'text', pieces: [...piecesOf(value, change.left, scope), ...piecesOf(right, change.right, scope)] };
  }
  if (!isCall(change) || value.kind !== 'list') return UNKNOWN;
  if (!isMethodCall(change, variable)) return { kind: 'list', items: [...value.items, () => UNKNOWN], open: true };
  const method = nameOf(change.callee);
  if (method !== 'push' && method !== 'unshift') return UNKNOWN;
  const added = evaluator.listOf(change.arguments, scope);
  const items = method === 'push' ? [...value.items, ...added.items] : [...added.items, ...value.items];
  return { kind: 'list', items, open: value.open || added.open };
}

/** What a declaration gives to an identifier, or to the part of a pattern that holds it. */
function valueOfPattern(evaluator: Evaluator, pattern: Node, scope: LexicalScope): Value {
  const parent = parentOf(pattern) as Node;
  const outer = (node: Node) => valueOfPattern(evaluator, node, scope);
  const index = isFunction(parent) ? (parent.params as Node[]).indexOf(pattern) : -1;
  if (isFunction(parent) && index >= 0)
    return pattern.type === 'RestElement' ? UNKNOWN : valueOfParameter(evaluator, parent, index, scope);
  switch (parent.type) {
    case 'VariableDeclarator': {
      if (parent.init) return evaluator.evaluate(parent.init, scope);
      const loop = parentOf(parentOf(parent) as Node);
      if (loop?.type !== 'ForOfStatement' && loop?.type !== 'ForInStatement') return UNKNOWN;
      const all = evaluator.evaluate(loop.right, scope);
      if (loop.type === 'ForOfStatement') return evaluator.itemOf(all, loop, scope);
      const items = (all.kind === 'record' ? (all.keys ?? []) : []).map((key) => () => textAt(key, pattern, scope));
      return evaluator.itemOf({ kind: 'list', items }, loop, scope);
    }
    case 'ObjectProperty':
      return parent.computed ? UNKNOWN : propertyOf(outer(parentOf(parent) as Node), nameOf(parent.key));
    case 'ArrayPattern':
      return propertyOf(outer(parent), String((parent.elements as (Node | null)[]).indexOf(pattern)));
    case 'AssignmentPattern': {
      const given = outer(parent);
      const known = primitiveOf(given);
      return known && known.value === undefined ? evaluator.evaluate(parent.right, scope) : given;
    }
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
    case 'ImportNamespaceSpecifier': {
      const declaration = parentOf(parent);
      const whole = parent.type === 'ImportDefaultSpecifier' ? 'default' : '*';
      const name = parent.type === 'ImportSpecifier' ? nameOf(parent.imported) : whole;
      return declaration?.type === 'ImportDeclaration'
        ? importOf(evaluator, declaration.source.value, name, scope)
        : UNKNOWN;
    }
    default:
      return /Declaration$/.test(parent.type) ? evaluator.evaluate(parent, scope) : UNKNOWN;
  }
}
