// SQLite's tokenizer leaves comments out, and would make a record for each token of a file of any size.

export interface Comment {
  text: string;
  start: number;
  end: number;
  /** Just past the last SQL before it, or 0 if there is none. */
  codeEnd: number;
}

/** A line that starts with `#` is no SQL, and Play takes it for a comment. */
const QUOTE_OR_COMMENT =
  /'[^']*'?|"[^"]*"?|`[^`]*`?|\[[^\]]*\]?|--[^\n]*|\/\*.*?(?:\*\/|$)|#(?<=(?:^|\n)[ \t]*#)[^\n]*/gs;

const isComment = (text: string) => '-/#'.includes(text.charAt(0));

/** The comments of a script, and where its last SQL ends. */
export function commentsOf(sql: string): { comments: Comment[]; codeEnd: number } {
  const comments: Comment[] = [];
  let codeEnd = 0;
  const passCodeUpTo = (end: number) => {
    const start = comments.at(-1)?.end ?? 0;
    const length = sql.slice(start, end).trimEnd().length;
    if (length > 0) codeEnd = start + length;
    return codeEnd;
  };
  for (const { 0: text, index: start } of sql.matchAll(QUOTE_OR_COMMENT)) {
    if (isComment(text)) comments.push({ text, start, end: start + text.length, codeEnd: passCodeUpTo(start) });
  }
  return { comments, codeEnd: passCodeUpTo(sql.length) };
}

/** Spaces in place of all but the line ends, so that every position stays as it was. */
export function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}

/** Without its comments, and without the inside of whatever starts with one of `quotes`. */
export function bareCode(sql: string, quotes = '\'"`['): string {
  return sql.replace(QUOTE_OR_COMMENT, (text) => {
    const first = text.charAt(0);
    return isComment(text) ? blank(text) : quotes.includes(first) ? first + blank(text.slice(1)) : text;
  });
}

/** Where `pattern` first matches outside quotes and comments, or -1. Unlike `bareCode`, this copies nothing. */
export function findInCode(sql: string, pattern: RegExp): number {
  for (const match of sql.matchAll(new RegExp(`${QUOTE_OR_COMMENT.source}|(${pattern.source})`, 'gs'))) {
    if (match[1] !== undefined) return match.index;
  }
  return -1;
}
