// One file for each migration, in the order of the numbers in their names.
import { bareCode } from './comments.js';
import { type Layout, layoutOf, type ProjectFile } from './layout.js';
import { refuse } from './project-error.js';
import { compareNaturally } from './sql-files.js';
import { inOrderOfDependence } from './yoyo.js';

const UNDO_WORD = /(?<=^|[._/-])(down|undo|rollback|revert)(?=[._-])/gi;
const REMEDY = 'If it does, end its name in .down.sql. If it should run, rename it';

export function numberOf(name: string): string | undefined {
  return /\d+(?:[._-]\d+)*/.exec(name)?.[0];
}

/** Files that a history has `applied` are past doubting. */
export function arrangeNumberedFiles(files: readonly ProjectFile[], applied: ReadonlySet<string>): Layout {
  const names = new Set(files.map(({ name }) => name.toLowerCase()));
  const sorted = files.toSorted((first, second) => compareNaturally(first.name, second.name));
  const passedOver = sorted.filter(({ name }) => isUndoFile(name.toLowerCase(), names));
  const undoing = new Set(passedOver);
  const rest = sorted.filter((file) => !undoing.has(file));
  const isYoyo = passedOver.some(({ name }) => /\.rollback\.sql$/i.test(name));
  const after = rest.filter(({ name }) => isYoyo && name.startsWith('post-apply'));
  const before = rest.filter(({ name }) => name === 'bootstrap.sql' && rest.some((file) => /@UNDO/.test(file.text())));
  const migrations = rest.filter((file) => !after.includes(file) && !before.includes(file));
  refuseLikelyUndoing(migrations, applied);
  return layoutOf('files', { migrations: inOrderOfDependence(migrations), before, after, passedOver });
}

function isUndoFile(name: string, names: ReadonlySet<string>): boolean {
  // golang-migrate and sqlx.
  if (name.endsWith('.down.sql')) return true;
  // yoyo.
  if (name.endsWith('.rollback.sql')) return names.has(name.replace(/\.rollback\.sql$/, '.sql'));
  // 1-a-down.sql beside 1-a-up.sql, or 1.undo.a.sql beside 1.do.a.sql.
  if (!numberOf(name) && name !== 'down.sql') return false;
  return [...name.matchAll(UNDO_WORD)].some(({ 0: word, index }) =>
    names.has(name.slice(0, index) + (word === 'undo' ? 'do' : 'up') + name.slice(index + word.length)),
  );
}

function refuseLikelyUndoing(files: readonly ProjectFile[], applied: ReadonlySet<string>): void {
  const counts = new Map<string | undefined, number>();
  for (const { name } of files) counts.set(numberOf(name), (counts.get(numberOf(name)) ?? 0) + 1);
  for (const [index, file] of files.entries()) {
    const { name } = file;
    if (applied.has(name) || /\.up\.sql$/i.test(name)) continue;
    const number = numberOf(name);
    const isSuspect = number
      ? /\.rollback\.sql$/i.test(name) || (counts.get(number) !== 1 && name.search(UNDO_WORD) >= 0)
      : onlyDrops(file) && files.slice(0, index).some((earlier) => /\bCREATE\b/i.test(earlier.text()));
    if (isSuspect)
      refuse(file, `would run too, and looks like it undoes another file. ${REMEDY}${number ? '' : ' with a number'}`);
  }
}

function onlyDrops(file: ProjectFile): boolean {
  const drops = /\bDROP\s+(TABLE|VIEW)\b/i;
  if (!drops.test(file.text())) return false;
  const code = bareCode(file.text());
  return drops.test(code) && !/\b(CREATE|ALTER|INSERT)\b/i.test(code);
}
