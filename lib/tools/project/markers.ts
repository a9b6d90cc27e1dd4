// The comments with which tools divide one file into a migration and its undoing.
import { bareCode, type Comment } from './comments.js';

export interface Style {
  tool: string;
  up?: RegExp;
  down: RegExp;
}

export const PLAY: Style = { tool: 'Play', up: /^(#|--).*!Ups/, down: /^(#|--).*!Downs/ };

const annotated = (tool: string, prefix: string): Style => ({
  tool,
  up: new RegExp(`^--+\\s*${prefix}\\s*up\\b`, 'i'),
  down: new RegExp(`^--+\\s*${prefix}\\s*down\\b`, 'i'),
});

/** Unlike a plain `-- Down`, these cannot be an ordinary comment. */
export const STYLES: readonly Style[] = [
  annotated('dbmate', 'migrate:'),
  annotated('goose', '\\+goose'),
  annotated('sql-migrate', '\\+migrate'),
  annotated('micrate', '\\+micrate'),
  PLAY,
  { tool: 'MyBatis', down: /^--\s*\/\/.*@UNDO/ },
  { tool: 'tern', down: /^-+ create above \/ drop below -+/ },
];

/** These end a statement, with or without a semicolon. */
export const STATEMENT_END = /^--(> statement-breakpoint|\s*\+(goose|migrate|micrate)\s+StatementEnd)/i;

/** No file without one of these has a comment that matters. */
export const MAY_HAVE_MARKER =
  /(?:--|#|\/\*)(?:[^\n]{0,100}?|[\s*]{0,100})(?:down|undo|roll ?back|revert|reverse|!Ups|migrate:|\+(?:goose|mi[gc]rate)|drop below|statement-breakpoint)/i;

export const UP_WORD = /(?<![a-z])up(?![a-z])/i;
const UNDO_WORD = /^(down|downs|downgrade|undo|rollback|revert|reverse)$/;
const FILLER = /^(migrate|migration|migrations|script|section|sql|step|steps|statements|changes|begin|start|to|db)$/;

/** The comment's one word, apart from rules, punctuation and the like of "migration". */
function soleWordOf({ text }: Comment): string | undefined {
  if (text.length > 300) return undefined;
  const plain = text.toLowerCase().replace('roll back', 'rollback');
  const words = (plain.match(/[\p{L}\p{N}]+/gu) ?? []).filter((word) => !FILLER.test(word));
  return words.length === 1 ? words[0] : undefined;
}

/** It differs from one of `upHeadings` only by "down", as the marker of an unknown tool would, and a removal follows. */
export function mirrorsUp(sql: string, comment: Comment, upHeadings: readonly Comment[]): boolean {
  const plain = ({ text }: Comment) => text.toLowerCase().trim();
  const mirrors = upHeadings.some((up) => plain(up).replace(UP_WORD, 'down') === plain(comment));
  return mirrors && /\b(DROP|DELETE)\b/i.test(codeAfter(sql, comment));
}

/** Such as `-- Rollback: drop the table`, just before a DROP of what the file itself has made. */
export function announcesUndo(sql: string, comment: Comment): boolean {
  const opening = /^\W*(down|downgrade|undo|roll ?back|revert)(\s*(:|\(|- )|\s+(migration|script|section)\b)/i;
  return opening.test(comment.text) && undoesFile(sql, comment);
}

/** Whether the next statement drops what the file has made before the comment. */
export function undoesFile(sql: string, comment: Comment): boolean {
  const code = (start: number, end: number) => bareCode(sql.slice(start, end), "'");
  const name = /^[^;]*\bDROP\b[^;]*\b(\w+)[^\w;]*(;|$)/i.exec(code(comment.end, comment.end + LOOK_AHEAD))?.[1];
  return name !== undefined && new RegExp(`\\b(CREATE|ADD)\\b[^;(]*\\b${name}\\b`, 'i').test(code(0, comment.start));
}

export function saysUp(comment: Comment): boolean {
  return soleWordOf(comment) === 'up';
}

/** `-- Down: drop the table` is a heading too, but `-- down votes` is not. */
export function saysUndo(comment: Comment): boolean {
  return UNDO_WORD.test(soleWordOf(comment) ?? '') || /^--\s*down( migration)?\s*(:|\(|- )/i.test(comment.text);
}

/** The `sqlite` npm package cuts a file at the first line that starts like this. */
export function isNpmDown(sql: string, { text, start }: Comment): boolean {
  return /^--\s+down\b/i.test(text) && (start === 0 || sql[start - 1] === '\n');
}

/** Only the word, with any rules and punctuation: `-- Down`, but not `-- down to one table`. */
export function isBareHeading(comment: Comment): boolean {
  return soleWordOf(comment) !== undefined;
}

export function startsLine(sql: string, { start, codeEnd }: Comment): boolean {
  return codeEnd === 0 || sql.slice(codeEnd, start).includes('\n');
}

const LOOK_AHEAD = 1 << 16;

/** False for a remark on a column, or on one step of a trigger. */
export function isBetweenStatements(sql: string, comment: Comment): boolean {
  const before = sql.slice(0, comment.codeEnd);
  if (!startsLine(sql, comment) || endsInTrigger(before)) return false;
  // The last statement of a section needs no semicolon.
  const startsStatement = /^\s*(DROP|ALTER|DELETE|CREATE|INSERT|UPDATE|PRAGMA)\b/i;
  return before === '' || before.endsWith(';') || startsStatement.test(codeAfter(sql, comment));
}

/** Whether the next statement does away with something: rows, an object, or by a rename, a name. */
export function isBeforeRemoval(sql: string, comment: Comment): boolean {
  return /^\s*((PRAGMA|BEGIN)[^;]*;\s*)*(DROP|DELETE|ALTER\b[^;]*\b(DROP|RENAME))\b/i.test(codeAfter(sql, comment));
}

/** A heading for further comments, which tell how to undo the migration by hand. */
export function headsNotes(sql: string, comment: Comment): boolean {
  const notes = sql.slice(comment.end, comment.end + codeAfter(sql, comment).search(/\S/));
  const hasNotes = comment.codeEnd === 0 ? /\p{L}/u.test(notes) : /\b(DROP|ALTER|DELETE|UPDATE)\b.*;/is.test(notes);
  return hasNotes && !isBeforeRemoval(sql, comment);
}

function codeAfter(sql: string, { end }: Comment): string {
  return bareCode(sql.slice(end, end + LOOK_AHEAD));
}

function endsInTrigger(sql: string): boolean {
  const start = /\bCREATE\s+(TEMP\w*\s+)?TRIGGER\b/gi;
  if (sql.search(start) < 0) return false;
  const code = bareCode(sql);
  const last = [...code.matchAll(start)].at(-1);
  return last !== undefined && !/;\s*END\b/i.test(code.slice(last.index));
}
