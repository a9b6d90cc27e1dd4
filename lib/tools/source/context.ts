// What the code around a piece of SQL says of it.
import { isUnderOtherDialect } from './conditions.js';
import { dialectNamedIn } from './dialects.js';
import type { Module } from './module.js';
import { closest, endOf, guardsOf, isFunction, type Node, nameGivenBy, parentOf, startOf } from './syntax.js';

export interface Context {
  /** It is in a step that undoes a migration. */
  isDown: boolean;
  /** It is under a test of a version number, or in a function or constant that is named as a migration. */
  isMigration: boolean;
  /** It runs only if some test passes, other than one of a version number. */
  isGuarded: boolean;
  /** It is inside a `try`, so the code may expect it to fail. */
  isTried: boolean;
  /** In a `catch`, the code of its `try`. Otherwise it is empty. */
  fallsBackFrom: string;
  /** The database that the nearest name or condition speaks of. */
  dialect: 'sqlite' | 'other' | undefined;
  /** Where the innermost named function starts and ends, or else the file. */
  range: readonly [number, number];
}

export const MIGRATION = /migrat|upgrad|backfill|legacy/i;
const DEEPEST_HELPER = 3;
const DOWN =
  /^(?:down|rollback|revert|undo|downgrade)(?![a-z])|^(?:DOWN|ROLLBACK)(?![A-Z])|[a-z\d](?:Down|Rollback|_down)$|_DOWN(?![A-Z])/;

function namesAround(node: Node): string[] {
  const names: string[] = [];
  for (let each: Node | undefined = node; each; each = parentOf(each)) names.push(nameGivenBy(each));
  return names;
}

/** Also in a helper or a constant that only such steps use. */
export function isInDownStep(node: Node, module: Module, depth = 0): boolean {
  const names = namesAround(node);
  if (names.some((name) => DOWN.test(name))) return true;
  const outermost = depth < DEEPEST_HELPER ? names.findLast(Boolean) : undefined;
  const variable = outermost && !module.exports.has(outermost) ? module.variable(outermost, node) : undefined;
  const uses = variable ? module.usesOf(variable) : [];
  return uses.length > 0 && uses.every((use) => isInDownStep(use, module, depth + 1));
}

export function contextOf(node: Node, module: Module): Context {
  const names = namesAround(node);
  const named = closest(node, (each) => isFunction(each) && parentOf(each)?.type !== 'CallExpression');
  const exits = (module.returns.get(named) ?? []).filter((exit) => endOf(exit) <= startOf(node));
  const tests = [node, ...exits].flatMap((each) => guardsOf(each, named)).flatMap(({ test }) => test ?? []);
  const isOfVersion = (test: Node) => /(version|\bv)\s*(<|>=|[!=]==?)\s*(\d|[A-Z_]+\b)/i.test(module.textOf(test));
  const handler = closest(node, ({ type }) => type === 'CatchClause');
  const attempt = handler && parentOf(handler);
  const dialects = names.filter(Boolean).map(dialectNamedIn);
  return {
    isDown: isInDownStep(node, module),
    isMigration: tests.some(isOfVersion) || names.some((name) => name === 'up' || MIGRATION.test(name)),
    isGuarded: !tests.every(isOfVersion),
    isTried: closest(node, ({ type }) => type === 'TryStatement') !== undefined,
    fallsBackFrom: attempt?.type === 'TryStatement' ? module.textOf(attempt.block) : '',
    dialect: isUnderOtherDialect(node, { module }) ? 'other' : dialects.find(Boolean),
    range: named ? [startOf(named), endOf(named)] : [0, module.file.text.length],
  };
}
