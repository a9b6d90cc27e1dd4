export interface Span {
  start: number;
  end: number;
}

export interface Edit extends Span {
  text: string;
}

/** A part of a file with its parameters and macros written another way, which can trace each place back to the file. */
export class RewrittenSql {
  readonly sql: string;
  readonly #file: string;
  /** What lies before, between and after the edits. */
  readonly #kept: Span[];
  readonly #replacements: string[];

  constructor(file: string, span: Span, unsorted: readonly Edit[]) {
    const edits = unsorted.toSorted((a, b) => a.start - b.start);
    this.#file = file;
    this.#replacements = edits.map(({ text }) => text);
    this.#kept = [...edits, undefined].map((next, index) => ({
      start: edits[index - 1]?.end ?? span.start,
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

  /** Where the replacement for what starts at `start` in the file begins. */
  offsetOfEdit(start: number): number {
    const kept = this.#kept.filter(({ end }) => end <= start);
    const replaced = this.#replacements.slice(0, kept.length - 1).join('');
    return kept.reduce((sum, span) => sum + span.end - span.start, replaced.length);
  }

  /** A place inside a replacement leads to the start of what it replaces. */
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
