// A string's pieces as SQL that can be compiled, and the way back from that SQL to the source.
import type { Place } from './source-file.js';
import type { Piece } from './values.js';

export interface SqlText {
  sql: string;
  /** Each piece, with where it starts in `sql`. */
  spans: readonly { at: number; piece: Piece }[];
  /** The parts that are not known and could be any SQL. Each stands in `sql` as `GAP`. */
  gaps: readonly { at: number; code: string }[];
  /** Values, or how many there are, have been made up, so only its names and syntax are as they will be. */
  approximate: boolean;
}

export const GAP = '__unknown__';

const QUOTED_OR_COMMENT = /'[^']*(?:'|$)|"[^"]*(?:"|$)|--.*|\/\*[\s\S]*?(?:\*\/|$)/g;
const BEFORE_VALUE =
  /(?:[=<>]|\b(?:LIMIT|OFFSET|LIKE|BETWEEN(?:\s+\S+\s+AND)?)|\bIN\s*\((?:[\s?,]*,)?|[\w)]\s+[-+/%])\s*$/i;
const ESCAPE =
  /\\(?:u\{([\da-fA-F]+)\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[0-3][0-7]{0,2}|[4-7][0-7]?|([\n\u2028\u2029])|[\s\S])/y;

export function sqlTextOf(pieces: readonly Piece[], isApproximate: boolean): SqlText {
  const spans: { at: number; piece: Piece }[] = [];
  const gaps: { at: number; code: string }[] = [];
  let [sql, approximate] = ['', isApproximate];
  for (const [index, piece] of pieces.entries()) {
    if (piece.kind === 'literal' && piece.text === '') continue;
    spans.push({ at: sql.length, piece });
    const text =
      piece.kind === 'literal'
        ? piece.text
        : piece.kind === 'parameter'
          ? '?'
          : (rowAfter(sql, pieces[index + 1]) ?? valueAfter(sql));
    if (text === undefined) gaps.push({ at: sql.length, code: piece.text });
    approximate ||= piece.kind === 'gap';
    sql += text ?? GAP;
  }
  return { sql, spans, gaps, approximate };
}

/** What to put for an unknown part of an INSERT's rows: `VALUES ${rows}`, `VALUES (${marks})`, `VALUES (?, ${id})`. */
function rowAfter(sql: string, next: Piece | undefined): string | undefined {
  const [, columns, row] = /\(([^()]*)\)\s*VALUES\s*(\((?:[^()]*,)?\s*)?$/i.exec(sql.slice(-2000)) ?? [];
  if (columns === undefined || columns.includes(GAP)) return undefined;
  const values = columns.split(',').map(() => '?');
  if (row === undefined) return `(${values})`;
  return row.trim() === '(' && /^\s*\)/.test(next?.text ?? '') ? values.join() : '?';
}

/** What to put for an unknown part where only a value can stand: `IN (${marks})`, `LIMIT ${n}`, `'${name}'`. */
function valueAfter(sql: string): string | undefined {
  const last = [...sql.matchAll(QUOTED_OR_COMMENT)].at(-1);
  const open = last && last.index + last[0].length === sql.length ? last[0] : '';
  if (/^('[^']*|--.*)$/.test(open))
    return /\b(TABLE|FROM|INTO|COLUMN|EXISTS)\s+'$/i.test(sql.slice(-12)) ? undefined : '0';
  // Older code writes strings as `name = "${name}"`.
  const before = sql.slice(0, -open.length).slice(-2000);
  if (/^"[^"]*$/.test(open) && (BEFORE_VALUE.test(before) || /\bVALUES\s*\([^()]*$/i.test(before))) return '0';
  if (/[?$]$/.test(sql)) return '1';
  if (/\b(DEFAULT\s+|\w\[)$/i.test(sql.slice(-12))) return '1';
  return BEFORE_VALUE.test(sql.slice(-200)) ? '(0)' : undefined;
}

/** The text of a whole `.sql` file. */
export function verbatim(place: Place, sql: string): SqlText {
  return { sql, spans: [{ at: 0, piece: { ...place, kind: 'literal', text: sql } }], gaps: [], approximate: false };
}

export function spanAt({ spans }: SqlText, offset: number): SqlText['spans'][number] {
  return (spans.findLast(({ at }) => at <= offset) ?? spans[0]) as SqlText['spans'][number];
}

/** Where the character at `offset` of the SQL is written. */
export function placeOf(text: SqlText, offset: number): Place {
  const { at, piece } = spanAt(text, offset);
  const { file } = piece;
  if (piece.kind !== 'literal') return { file, offset: piece.offset };
  if (file.text.startsWith(piece.text, piece.offset)) return { file, offset: piece.offset + offset - at };
  let written = piece.offset;
  for (let left = offset - at; written < file.text.length; ) {
    ESCAPE.lastIndex = written;
    const [escaped = ' ', codePoint = '0', lineEnd] = ESCAPE.exec(file.text) ?? [];
    left -= lineEnd ? 0 : Number.parseInt(codePoint, 16) > 0xffff ? 2 : 1;
    if (left < 0) break;
    written += escaped.length;
  }
  return { file, offset: written };
}
