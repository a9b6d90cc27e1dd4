import { SqliteError } from '../index.js';
import { inFlags } from './flag-wording.js';
import { paint, printable, widthOf } from './terminal.js';

const CONTEXT_CHARACTERS = 70;

export function reportError(error: unknown): void {
  if (error instanceof AggregateError) {
    for (const each of error.errors) reportError(each);
    return;
  }
  const message = error instanceof Error ? error.message : String(error);
  const lines = [`${paint('red', 'error:', process.stderr)} ${inFlags(message).split('\n').map(printable).join('\n')}`];
  if (error instanceof SqliteError && error.sql !== null && error.offset !== null)
    lines.push(...excerpt(error.sql, error.offset));
  process.stderr.write(`${lines.join('\n')}\n`);
}

export function reportWarning(message: string): void {
  process.stderr.write(`${paint('yellow', 'warning:', process.stderr)} ${printable(inFlags(message))}\n`);
}

/** The line that holds `offset`, with a caret under it. */
export function excerpt(sql: string, offset: number, stream: NodeJS.WriteStream = process.stderr): string[] {
  const shown = (text: string) => printable(text.toWellFormed().replaceAll('\t', '    '));
  const head = sql.slice(sql.slice(0, offset).lastIndexOf('\n') + 1, offset);
  const tail = sql.slice(offset).split(/\r?\n/, 1)[0] ?? '';
  const before = shown(head.length > CONTEXT_CHARACTERS ? `…${head.slice(-CONTEXT_CHARACTERS)}` : head);
  const after = shown(tail.length > CONTEXT_CHARACTERS ? `${tail.slice(0, CONTEXT_CHARACTERS)}…` : tail);
  return [`  ${before}${after}`, `  ${' '.repeat(widthOf(before))}${paint('red', '^', stream)}`];
}
