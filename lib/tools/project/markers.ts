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

/** No one writes these by chance. */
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

const UNDO_WORD = /^(down|downs|downgrade|undo|rollback|revert|reverse)$/;
const FILLER = /^(migrate|migration|migrations|script|section|sql|step|steps|statements|changes|begin|start|to|db)$/;

/** The comment's one word, apart from rules, punctuation and the like of "migration". */
function soleWordOf({ text }: Comment): string | undefined {
  if (text.length > 300) return undefined;
  const plain = text.toLowerCase().replace('roll back', 'rollback');
  const words = (plain.match(/[\p{L}\p{N}]+/gu) ?? []).filter((word) => !FILLER.test(word));
  return words.length === 1 ? words[0] : undefined;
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

export function startsLine(sql: string, { start, codeEnd }: Comment): boolean {
  return codeEnd === 0 || sql.slice(codeEnd, start).includes('\n');
}

/** What stands around a comment whose words alone do not settle what it is. */
export class Surroundings {
  readonly #sql: string;
  #code: string | undefined;

  constructor(sql: string) {
    this.#sql = sql;
  }

  get code(): string {
    this.#code ??= bareCode(this.#sql);
    return this.#code;
  }

  /** False for a remark on a column, or on one step of a trigger. */
  isBetweenStatements(comment: Comment): boolean {
    if (!startsLine(this.#sql, comment)) return false;
    const before = this.code.slice(0, comment.codeEnd);
    const trigger = [...before.matchAll(/\bCREATE\s+(TEMP\w*\s+)?TRIGGER\b/gi)].at(-1);
    if (trigger && !/;\s*END\b/i.test(before.slice(trigger.index))) return false;
    // The last statement of a section needs no semicolon.
    return (
      before === '' || before.endsWith(';') || this.#isNext(comment, /DROP|ALTER|DELETE|CREATE|INSERT|UPDATE|PRAGMA/)
    );
  }

  isBeforeRemoval(comment: Comment): boolean {
    return this.#isNext(comment, /((PRAGMA|BEGIN)[^;]*;\s*)*(DROP|DELETE|ALTER\b[^;]*\bDROP)/);
  }

  /** A heading for further comments, which tell how to undo the migration by hand. */
  headsNotes(comment: Comment): boolean {
    const length = this.code.slice(comment.end).search(/\S/);
    const notes = this.#sql.slice(comment.end, comment.end + length);
    const hasNotes = comment.codeEnd === 0 ? /\p{L}/u.test(notes) : /\b(DROP|ALTER|DELETE|UPDATE)\b.*;/is.test(notes);
    return hasNotes && !this.isBeforeRemoval(comment);
  }

  #isNext({ end }: Comment, words: RegExp): boolean {
    return new RegExp(`^\\s*(${words.source})\\b`, 'i').test(this.code.slice(end));
  }
}
