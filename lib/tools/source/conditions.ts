import { dialectNamedIn, truthOnSqlite } from './dialects.js';
import type { Evaluator } from './evaluator.js';
import { type Guard, guardsOf, isCall, type Node, parentOf, startOf, unwrap } from './syntax.js';
import { type LexicalScope, primitiveOf, truthOf } from './values.js';

const COMPARISONS: Record<string, (left: number, right: number) => boolean> = {
  '===': (left, right) => left === right,
  '!==': (left, right) => left !== right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
  '<': (left, right) => left < right,
};

/** What the text does not settle is left to the path, which knows a condition by how it is written. */
export function holds(evaluator: Evaluator, wrapper: Node, scope: LexicalScope): boolean {
  const test = unwrap(wrapper);
  const text = scope.module.textOf(test);
  const answer = evaluator.path.answers.get(text);
  if (test.type === 'UnaryExpression' && test.operator === '!') return !holds(evaluator, test.argument, scope);
  if (answer === undefined && test.type === 'LogicalExpression' && text.length < 500) {
    const left = holds(evaluator, test.left, scope);
    return left === (test.operator === '&&') ? holds(evaluator, test.right, scope) : left;
  }
  return settle(evaluator, test, scope) ?? truthOnSqlite(text) ?? evaluator.path.branch(text) === 0;
}

function settle(evaluator: Evaluator, test: Node, scope: LexicalScope): boolean | undefined {
  const { reach } = evaluator;
  if (reach === 'glance') return undefined;
  evaluator.reach = 'glance';
  try {
    if (test.type !== 'BinaryExpression') return isCall(test) ? undefined : truthOf(evaluator.evaluate(test, scope));
    const [left, right] = [test.left, test.right].map((side) => primitiveOf(evaluator.evaluate(side, scope)));
    return left && right && COMPARISONS[test.operator]?.(left.value as number, right.value as number);
  } finally {
    evaluator.reach = reach;
  }
}

/** Whether, on this path, the code gets from `top` to `node`. A loop is taken once. */
export function isReached(evaluator: Evaluator, node: Node, top: Node, scope: LexicalScope): boolean {
  return guardsOf(node, top).every((guard) => {
    if (guard.test) return holds(evaluator, guard.test, scope) === guard.holds;
    const arm = armOf(guard, scope);
    if (arm) return evaluator.path.branch(arm.key, arm.count) === arm.index;
    evaluator.path.approximate = true;
    return true;
  });
}

/** Settles the conditions that `node` stands under. */
export function assumeReached({ path }: Evaluator, node: Node, scope: LexicalScope): void {
  for (const guard of guardsOf(node)) {
    const arm = armOf(guard, scope);
    if (arm) path.answers.set(arm.key, arm.index);
    for (const [text, truth] of factsOf(guard.test, guard.holds, scope)) path.answers.set(text, truth ? 0 : 1);
  }
}

/** Whether `node` stands under a condition such as `if (isPostgres)`. */
export function isUnderOtherDialect(node: Node, scope: LexicalScope): boolean {
  return guardsOf(node).some(({ node: guard, test, holds }) => {
    if (guard.type === 'SwitchCase' && guard.test) return dialectNamedIn(scope.module.textOf(guard.test)) === 'other';
    return factsOf(test, holds, scope).some(([text, truth]) => truthOnSqlite(text) === !truth);
  });
}

function factsOf(test: Node | undefined, truth: boolean, scope: LexicalScope): [string, boolean][] {
  if (!test) return [];
  if (test.type === 'UnaryExpression' && test.operator === '!') return factsOf(test.argument, !truth, scope);
  const text = scope.module.textOf(test);
  const splits = test.type === 'LogicalExpression' && truth === (test.operator === '&&') && text.length < 500;
  return splits ? [...factsOf(test.left, truth, scope), ...factsOf(test.right, truth, scope)] : [[text, truth]];
}

function armOf({ node }: Guard, { module }: LexicalScope): { key: string; index: number; count: number } | undefined {
  const parent = parentOf(node);
  const key = `${module.file.path}:${startOf(parent ?? node)}`;
  if (node.type === 'CatchClause') return { key, index: 1, count: 2 };
  if (node.type !== 'SwitchCase' || parent?.type !== 'SwitchStatement') return undefined;
  const cases = parent.cases.filter(({ consequent }) => consequent.length > 0);
  return { key, index: cases.indexOf(node), count: cases.length };
}
