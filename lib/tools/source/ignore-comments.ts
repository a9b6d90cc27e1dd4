import type { Module } from './module.js';
import type { Program } from './program.js';
import type { SqlText } from './sql-text.js';
import { closest, endOf, isMember, type Node, startOf } from './syntax.js';

const IGNORE = /^[\s*]*sqlite-origin-ignore\b/;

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

/** The comment may stand above a constant, away from the calls that take it. */
export function isWrittenIgnored({ spans: [first] }: SqlText, program: Program): boolean {
  if (!first?.piece.file.text.includes('sqlite-origin-ignore')) return false;
  const module = program.module(first.piece.file);
  const string = module?.strings.find((each) => startOf(each) + 1 === first.piece.offset);
  return module !== undefined && string !== undefined && ignoredIn(module)(string);
}
