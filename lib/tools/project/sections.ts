import { blank, type Comment, commentsOf } from './comments.js';
import {
  announcesUndo,
  headsNotes,
  isBareHeading,
  isBeforeRemoval,
  isBetweenStatements,
  isNpmDown,
  MAY_HAVE_MARKER,
  mirrorsUp,
  PLAY,
  STATEMENT_END,
  STYLES,
  type Style,
  saysUndo,
  saysUp,
  startsLine,
  UP_WORD,
  undoesFile,
} from './markers.js';
import { refuseAt } from './project-error.js';
import type { ProjectFile } from './project-file.js';

const DRIZZLE_PULL = /^-- Current sql file was generated after introspecting the database\n.*\bCREATE TABLE\b/s;

const WRANGLER_HEADER = /^-- Migration number: \d/;

interface Marker extends Comment {
  style: Style;
  isUp: boolean;
}

/**
 * The part of a file that migrates up, with every line where it was. `mayBeNpm` is false where the folder is laid
 * out for a tool that would run what follows a plain `-- Down`.
 */
export function upSectionOf(file: ProjectFile, mayBeNpm: boolean): string {
  const sql = file.text();
  if (!MAY_HAVE_MARKER.test(sql) && !DRIZZLE_PULL.test(sql)) return sql;
  const { comments, codeEnd } = commentsOf(sql);
  if (codeEnd === 0 && DRIZZLE_PULL.test(sql))
    refuseAt(
      file,
      sql,
      0,
      'drizzle-kit left all the tables of this file in a comment: uncomment them, or use a database',
    );
  const markers = markersAmong(file, comments);
  const cuts = downSections(markers, sql.length);
  const isPlay = markers[0]?.style === PLAY;
  const [first] = markers;
  if (first?.isUp && first.codeEnd > 0) {
    const fault = `there is SQL before this marker, which ${first.style.tool} would not run: move it below the marker`;
    if (!isPlay) refuseAt(file, sql, first.start, fault);
    cuts.unshift([0, first.start]);
  }
  if (markers.every(({ isUp }) => isUp)) {
    const candidates = comments.filter(({ start }) => start < codeEnd);
    const down = findPlainDown(file, candidates, mayBeNpm && markers.length === 0 && !WRANGLER_HEADER.test(sql));
    if (down) cuts.push([down.start, sql.length]);
  }
  const foreign = comments.filter(
    ({ text, codeEnd }) => (isPlay && text.startsWith('#')) || (STATEMENT_END.test(text) && sql[codeEnd - 1] !== ';'),
  );
  const up = cutOut(sql, [...cuts, ...foreign.map(({ start, end }): Range => [start, end])]);
  // Play splits at every semicolon, so one that belongs to a trigger or a string is written twice.
  return isPlay ? up.replaceAll(';;', ';') : up;
}

function markersAmong(file: ProjectFile, comments: readonly Comment[]): Marker[] {
  const sql = file.text();
  const markers = comments.flatMap((comment) => {
    const style = STYLES.find(({ up, down }) => up?.test(comment.text) || down.test(comment.text));
    return style ? [{ ...comment, style, isUp: !style.down.test(comment.text) }] : [];
  });
  for (const marker of markers) {
    const [own, first] = [marker.style.tool, markers[0]?.style.tool];
    if (own !== first)
      refuseAt(file, sql, marker.start, `this marker is ${own}'s, but the first is ${first}'s: keep to one`);
    if (!startsLine(sql, marker) && own !== 'tern')
      refuseAt(file, sql, marker.start, `${own} would not see a marker after SQL: put it on a line of its own`);
  }
  return markers;
}

type Range = [start: number, end: number];

function downSections(markers: readonly Marker[], length: number): Range[] {
  return markers.flatMap(({ isUp, start }, index): Range[] =>
    isUp ? [] : [[start, markers[index + 1]?.start ?? length]],
  );
}

/** Where the `sqlite` npm package would cut the file. Refuses any other heading that says "undo". */
function findPlainDown(file: ProjectFile, comments: readonly Comment[], mayBeNpm: boolean): Comment | undefined {
  const sql = file.text();
  // Its --rollback comments hold the undoing themselves.
  if (/^--\s*liquibase formatted sql/i.test(comments[0]?.text ?? '')) return undefined;
  const header = comments.filter(({ codeEnd }) => codeEnd === 0);
  const hasUp = header.some(saysUp);
  const upHeadings = header.filter(({ text }) => UP_WORD.test(text));
  for (const comment of comments) {
    const isNpm = mayBeNpm && isNpmDown(sql, comment);
    const isHeading =
      saysUndo(comment) || (isNpm && hasUp) || mirrorsUp(sql, comment, upHeadings) || announcesUndo(sql, comment);
    if (!isHeading || !isBetweenStatements(sql, comment)) continue;
    if (isNpm && startsDownSection(sql, comment, hasUp)) return comment;
    if (headsNotes(sql, comment)) continue;
    const remedy = 'If they do, move them to a .down.sql file. If they should run, reword the comment';
    refuseAt(file, sql, comment.start, `the statements after this comment may undo the migration. ${remedy}`);
  }
  return undefined;
}

/** Other tools run what follows `-- down to one table now`, so a file is cut only where that cannot be meant. */
function startsDownSection(sql: string, comment: Comment, hasUp: boolean): boolean {
  if (hasUp) return saysUndo(comment) || (/^-- Down\b/.test(comment.text) && undoesFile(sql, comment));
  if (comment.codeEnd === 0) return false;
  if (!isBareHeading(comment)) return undoesFile(sql, comment);
  return /^-- Down\s*$/.test(comment.text) || isBeforeRemoval(sql, comment);
}

/** Each cut ends a statement, except that of a Play comment. */
function cutOut(sql: string, cuts: Range[]): string {
  let kept = '';
  let position = 0;
  for (const [start, end] of cuts.sort(([first], [second]) => first - second)) {
    if (start < position) continue;
    kept += sql.slice(position, start);
    if (end === sql.length) return kept;
    kept += blank(sql.slice(start, end)).replace(
      /^ /,
      sql[start] === '#' && !PLAY.down.test(sql.slice(start, end)) ? ' ' : ';',
    );
    position = end;
  }
  return kept + sql.slice(position);
}
