// Files that undo a migration, among files that go by the numbers in their names.
import { bareCode } from './comments.js';
import { refuse } from './project-error.js';
import type { ProjectFile } from './project-file.js';
import { numberOf } from './sql-files.js';

const UNDO_WORD = /(?<=^|[._/-])(down|downgrade|undo|rollback|revert)(?=[._-])/gi;
const OPPOSITES: Record<string, string> = { undo: 'do', downgrade: 'upgrade' };
const REMEDY = 'If it does, end its name in .down.sql. If it should run, rename it';

/** Whether its name alone shows it. `name`, and the `names` of all the files, are in lower case. */
export function isUndoFile(name: string, names: ReadonlySet<string>): boolean {
  // golang-migrate and sqlx.
  if (name.endsWith('.down.sql')) return true;
  // yoyo.
  if (name.endsWith('.rollback.sql')) return names.has(name.replace(/\.rollback\.sql$/, '.sql'));
  // Postgrator pairs 1.undo.drop-a.sql with 1.do.create-a.sql by the number alone.
  if (/^\d[^.]*\.undo\./.test(name) && [...names].some((other) => /^\d[^.]*\.do\./.test(other))) return true;
  // 1-a-down.sql beside 1-a-up.sql.
  if (!numberOf(name) && name !== 'down.sql') return false;
  return [...name.matchAll(UNDO_WORD)].some(({ 0: word, index }) =>
    names.has(name.slice(0, index) + (OPPOSITES[word] ?? 'up') + name.slice(index + word.length)),
  );
}

/** A file that a history has `applied` is never refused. */
export function refuseLikelyUndoing(files: readonly ProjectFile[], applied: ReadonlySet<string>): void {
  const keyOf = (name: string) => numberOf(name)?.replace(/^0+/, '');
  const counts = new Map<string | undefined, number>();
  for (const { name } of files) counts.set(keyOf(name), (counts.get(keyOf(name)) ?? 0) + 1);
  for (const [index, file] of files.entries()) {
    const { name } = file;
    if (applied.has(name) || /\.up\.sql$/i.test(name)) continue;
    const number = numberOf(name);
    const isSuspect = number
      ? /\.rollback\.sql$/i.test(name) || (counts.get(keyOf(name)) !== 1 && seemsToUndo(file))
      : onlyDrops(file) && files.slice(0, index).some((earlier) => /\bCREATE\b/i.test(earlier.text()));
    if (isSuspect)
      refuse(file, `would run too, and looks like it undoes another file. ${REMEDY}${number ? '' : ' with a number'}`);
  }
}

/** A name that only hints at it, as `1_petDown.sql` and `U1__pet.sql` do, counts if the file removes something. */
function seemsToUndo(file: ProjectFile): boolean {
  if (/[._-](down|undo|rollback)[._-]/i.test(file.name)) return true;
  const words = file.name.replace(/ |(?<=[a-z\d])(?=[A-Z])/g, '_');
  return (/^U\d/.test(words) || words.search(UNDO_WORD) >= 0) && /\b(DROP|DELETE)\b/i.test(bareCode(file.text()));
}

function onlyDrops(file: ProjectFile): boolean {
  const drops = /\bDROP\s+(TABLE|VIEW)\b/i;
  if (!drops.test(file.text())) return false;
  const code = bareCode(file.text());
  return drops.test(code) && !/\b(CREATE|ALTER|INSERT)\b/i.test(code);
}
