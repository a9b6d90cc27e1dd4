import type { Placeholder } from '../../project/query-file-parameters.js';

export interface Span {
  start: number;
  end: number;
}

/** A part of a file with its parameters written another way, which can trace each place back to the file. */
export class RewrittenSql {
  readonly sql: string;
  readonly #file: string;
  /** What lies before, between and after the placeholders. */
  readonly #kept: Span[];
  readonly #replacements: string[];

  constructor(file: string, span: Span, placeholders: readonly Placeholder[], write: (each: Placeholder) => string) {
    this.#file = file;
    this.#replacements = placeholders.map(write);
    this.#kept = [...placeholders, undefined].map((next, index) => ({
      start: placeholders[index - 1]?.end ?? span.start,
      end: next?.start ?? span.end,
    }));
    this.sql = this.#kept
      .map(({ start, end }, index) => file.slice(start, end) + (this.#replacements[index] ?? ''))
      .join('');
  }

  /** How the file writes a piece of `sql` that has a replacement in it. Any other text is returned as it is. */
  asInFile(piece: string): string {
    const offset = this.#replacements.some((each) => piece.includes(each)) ? this.sql.indexOf(piece) : -1;
    return (
      (offset >= 0 && this.#file.slice(this.offsetInFile(offset), this.offsetInFile(offset + piece.length))) || piece
    );
  }

  /** A place inside a replacement leads to the start of its placeholder. */
  offsetInFile(offset: number): number {
    let rest = offset;
    for (const [index, { start, end }] of this.#kept.entries()) {
      const written = end - start + (this.#replacements[index]?.length ?? Number.POSITIVE_INFINITY);
      if (rest < written) return Math.min(start + rest, end);
      rest -= written;
    }
    return offset;
  }
}
