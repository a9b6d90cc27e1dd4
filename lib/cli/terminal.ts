import { styleText } from 'node:util';
import { INVISIBLE, unicodeEscape } from '../tools/wording/invisible-text.js';
import { cannotWrite, writeAll } from './output-stream.js';

type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow';

export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  // Node versions differ in whether styleText looks at the stream, so that is decided here.
  const options = { validateStream: false };
  return stream.isTTY && stream.hasColors() ? styleText(style, text, options) : text;
}

/** Users' names and SQL must not be able to move the cursor or break a line. */
export function printable(text: string): string {
  return text.replace(INVISIBLE, (character) => {
    const escaped = JSON.stringify(character).slice(1, -1);
    return escaped === character ? unicodeEscape(character) : escaped;
  });
}

const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\u3000-\u303e\u30fc\uff01-\uff60]|\ufe0f/u;

/** In terminal cells. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const { segment } of new Intl.Segmenter().segment(text)) width += DOUBLE_WIDTH.test(segment) ? 2 : 1;
  return width;
}

/** Aligned lines. A column that is empty in every row is left out. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const shown = [...header.keys()].filter((index) => rows.some((row) => row[index]));
  const cells = [header, ...rows].map((row) => shown.map((index) => printable(row[index] ?? '')));
  const widths = shown.map((_, index) => cells.reduce((widest, row) => Math.max(widest, widthOf(row[index] ?? '')), 0));
  return cells.map((row, position) => {
    const padded = row.map((cell, index) => cell + ' '.repeat((widths[index] ?? 0) - widthOf(cell)));
    const line = padded.join('  ').trimEnd();
    return position === 0 ? paint('bold', line) : line;
  });
}

let outputFailure: Error | undefined;

/** Prints `text` as it is. A failure waits for `checkOutput`, so that it cannot stop a run of migrations halfway. */
export function printText(text: string): void {
  if (outputFailure) return;
  try {
    // A Windows console takes characters, not bytes.
    if (process.stdout.isTTY) process.stdout.write(text);
    else writeAll(1, Buffer.from(text));
  } catch (error) {
    outputFailure = cannotWrite('all of the output', error);
  }
}

/** Throws if anything that was printed has been lost. */
export function checkOutput(): void {
  if (outputFailure) throw outputFailure;
}

export function print(lines: readonly string[]): void {
  printText(lines.map((line) => `${line}\n`).join(''));
}

/** `JSON.stringify` leaves C1 and bidirectional controls as they are, and a terminal would obey them. */
export function printJson(data: unknown): void {
  const lines = JSON.stringify(data, null, 2).split('\n');
  print(lines.map((line) => line.replace(INVISIBLE, unicodeEscape)));
}

export function yesOrNo(flag: boolean): string {
  return flag ? 'yes' : 'no';
}
