// Questions about a syntax tree whose nodes know their parents.
import type * as Babel from '@babel/types';

export type Node = Babel.Node;
export type Call = Babel.CallExpression | Babel.OptionalCallExpression;
export type Member = Babel.MemberExpression | Babel.OptionalMemberExpression;
export type FunctionNode = Babel.Function;

type Linked = Node & { parent?: Node };

export const parentOf = (node: Node): Node | undefined => (node as Linked).parent;
export const startOf = (node: Node): number => node.start ?? 0;
export const endOf = (node: Node): number => node.end ?? 0;

const NOT_CODE = new Set([
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'TSTypeAnnotation',
  'TSTypeParameterDeclaration',
  'TSTypeParameterInstantiation',
]);

/** Visits parents first, in the order of the text, and links each node to its parent. */
export function walk(root: Node, visit: (node: Node) => void): void {
  const waiting = [root];
  const adopt = (parent: Node, child: Linked) => {
    if (!child.type || NOT_CODE.has(child.type)) return;
    child.parent = parent;
    waiting.push(child);
  };
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    visit(node);
    // Positions are kept as offsets, and these objects would double the tree's memory.
    node.loc = null;
    const start = waiting.length;
    for (const key in node) {
      const value: unknown = node[key as keyof Node];
      if (typeof value !== 'object' || value === null || key === 'parent' || key === 'extra') continue;
      if (!Array.isArray(value)) adopt(node, value as Node);
      else for (const item of value) if (item) adopt(node, item);
    }
    if (waiting.length > start + 1) for (const child of waiting.splice(start).reverse()) waiting.push(child);
  }
}

export function isCall(node: Node | undefined): node is Call {
  return node?.type === 'CallExpression' || node?.type === 'OptionalCallExpression';
}

export function isMember(node: Node | undefined): node is Member {
  return node?.type === 'MemberExpression' || node?.type === 'OptionalMemberExpression';
}

const FUNCTIONS = new Set([
  'FunctionDeclaration',
  'FunctionExpression',
  'ArrowFunctionExpression',
  'ObjectMethod',
  'ClassMethod',
  'ClassPrivateMethod',
]);

export function isFunction(node: Node | undefined): node is FunctionNode {
  return node !== undefined && FUNCTIONS.has(node.type);
}

/** What an `await`, a cast or a `!` stands around. */
function wrapped(node: Node): Node | undefined {
  switch (node.type) {
    case 'AwaitExpression':
      return node.argument;
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
      return node.expression;
    default:
      return undefined;
  }
}

export function unwrap(node: Node): Node {
  const inner = wrapped(node);
  return inner ? unwrap(inner) : node;
}

/** The nearest ancestor that is more than a wrapper. */
export function userOf(node: Node): Node | undefined {
  const parent = parentOf(node);
  return parent && wrapped(parent) ? userOf(parent) : parent;
}

/** Starts at the node itself. */
export function closest<Found extends Node>(node: Node, test: (node: Node) => node is Found): Found | undefined;
export function closest(node: Node, test: (node: Node) => boolean): Node | undefined;
export function closest(node: Node, test: (node: Node) => boolean): Node | undefined {
  let current: Node | undefined = node;
  while (current && !test(current)) current = parentOf(current);
  return current;
}

/** Of an identifier or a property's key. Of `a.b`, it is `b`. */
export function nameOf(wrapper: Node | null | undefined): string {
  const node = wrapper ? unwrap(wrapper) : undefined;
  if (isMember(node)) return node.computed && node.property.type !== 'StringLiteral' ? '' : nameOf(node.property);
  if (isCall(node)) return nameOf(node.callee);
  if (node?.type === 'Identifier') return node.name;
  if (node?.type === 'PrivateName') return node.id.name;
  return node?.type === 'StringLiteral' || node?.type === 'NumericLiteral' ? String(node.value) : '';
}

/** The name that a declaration, a property or an assignment gives. */
export function nameGivenBy(node: Node | undefined): string {
  if (node?.type === 'AssignmentExpression') return nameOf(node.left);
  return node && 'id' in node && node.id ? nameOf(node.id) : node && 'key' in node ? nameOf(node.key) : '';
}

export function functionName(node: FunctionNode): string {
  return nameGivenBy(node) || nameGivenBy(userOf(node));
}

/** Of `a.b()`, it is `a`. */
export function receiverOf(callee: Node): Node | undefined {
  const member = unwrap(callee);
  return isMember(member) ? unwrap(member.object) : undefined;
}

/** The call of a method on `node`, as in `node.run(1)`. */
export function methodCallOn(node: Node): Call | undefined {
  const member = userOf(node);
  const call = isMember(member) && unwrap(member.object) === node ? userOf(member) : undefined;
  return isCall(call) && unwrap(call.callee) === member ? call : undefined;
}

/** What must be so for a node to run. Without a test, it is a loop, a callback, a `case` or a `catch`. */
export interface Guard {
  node: Node;
  test?: Node;
  holds: boolean;
}

/** Outermost first, up to `top` or the file. */
export function guardsOf(node: Node, top?: Node): Guard[] {
  const guards: Guard[] = [];
  for (let child = node, parent = parentOf(node); parent && parent !== top; parent = parentOf(parent)) {
    if (parent.type === 'IfStatement' || parent.type === 'ConditionalExpression') {
      if (child !== parent.test) guards.push({ node: parent, test: parent.test, holds: child === parent.consequent });
    } else if (parent.type === 'LogicalExpression') {
      if (child === parent.right) guards.push({ node: parent, test: parent.left, holds: parent.operator === '&&' });
    } else if (isFunction(parent) || /^(For|While|DoWhile|SwitchCase|CatchClause)/.test(parent.type)) {
      guards.push({ node: parent, holds: true });
    }
    child = parent;
  }
  return guards.reverse();
}
