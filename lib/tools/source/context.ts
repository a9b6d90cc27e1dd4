// What the code around a piece of SQL says of it.
import { isUnderOtherDialect } from './conditions.js';
import { dialectNamedIn } from './dialects.js';
import type { Module } from './module.js';
import { closest, endOf, guardsOf, isFunction, isMember, type Node, nameGivenBy, parentOf, startOf } from './syntax.js';

export interface Context {
  /** It is in a step that undoes a migration. */
  isDown: boolean;
  /** It is under a test of a version number, or in a function or constant that is named as a migration. */
  isMigration: boolean;
  /** It runs only if some test passes, other than one of a version number. */
  isGuarded: boolean;
  /** The database that the nearest name or condition speaks of. */
  dialect: 'sqlite' | 'other' | undefined;
  /** Where the innermost named function starts and ends, or else the file. */
  range: readonly [number, number];
}

export const MIGRATION = /migrat|upgrad|backfill|legacy/i;
const DOWN =
  /^(?:down|rollback|revert|undo|downgrade)(?![a-z])|^(?:DOWN|ROLLBACK)(?![A-Z])|[a-z\d](?:Down|Rollback|_down)$|_DOWN(?![A-Z])/;
const IGNORE = /^[\s*]*sqlite-origin-ignore\b/;

export function contextOf(node: Node, module: Module): Context {
  const names: string[] = [];
  for (let each: Node | undefined = node; each; each = parentOf(each)) names.push(nameGivenBy(each));
  const named = closest(node, (each) => isFunction(each) && parentOf(each)?.type !== 'CallExpression');
  const exits = (module.returns.get(named) ?? []).filter((exit) => endOf(exit) <= startOf(node));
  const tests = [node, ...exits].flatMap((each) => guardsOf(each, named)).flatMap(({ test }) => test ?? []);
  const isOfVersion = (test: Node) => /(version|\bv)\s*(<|>=|[!=]==?)\s*(\d|[A-Z_]+\b)/i.test(module.textOf(test));
  const dialects = names.filter(Boolean).map(dialectNamedIn);
  return {
    isDown: names.some((name) => DOWN.test(name)),
    isMigration: tests.some(isOfVersion) || names.some((name) => name === 'up' || MIGRATION.test(name)),
    isGuarded: !tests.every(isOfVersion),
    dialect: isUnderOtherDialect(node, { module }) ? 'other' : dialects.find(Boolean),
    range: named ? [startOf(named), endOf(named)] : [0, module.file.text.length],
  };
}

/** The comment covers its own line and, if it stands alone there, the whole statement or property below it. */
export function ignoredIn({ comments, file: { text } }: Module): (node: Node) => boolean {
  const lineEnd = (offset: number) => text.indexOf('\n', offset) + 1 || text.length;
  const reaches = comments
    .filter(({ value }) => IGNORE.test(value))
    .map(({ start = 0, end = 0 }) => {
      const from = text.lastIndexOf('\n', start) + 1;
      const skipped = /(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
      skipped.lastIndex = end;
      const next = text.slice(from, start).trim() === '' ? end + (skipped.exec(text)?.[0].length ?? 0) : undefined;
      return { from, to: lineEnd(next ?? end), next };
    });
  return (node) => {
    const callee = 'callee' in node && isMember(node.callee) ? node.callee.property : node;
    const offsets = [
      startOf(callee),
      ...('arguments' in node ? node.arguments.slice(0, 1).map(startOf) : []),
      endOf(node) - 1,
    ];
    return reaches.some(
      ({ from, to, next }) =>
        offsets.some((offset) => from <= offset && offset < to) ||
        closest(node, (each) => each.type !== 'Program' && startOf(each) === next) !== undefined,
    );
  };
}
