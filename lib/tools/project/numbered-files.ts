// One file for each migration, in the order of the numbers in their names.
import { findBystanders } from './bystanders.js';
import { type Layout, layoutOf } from './layout.js';
import type { ProjectFile } from './project-file.js';
import { compareNaturally } from './sql-files.js';
import { isUndoFile, refuseLikelyUndoing } from './undo-files.js';
import { inOrderOfDependence } from './yoyo.js';

/** Files that a history has `applied` are past doubting. */
export function arrangeNumberedFiles(files: readonly ProjectFile[], applied: ReadonlySet<string>): Layout {
  const names = new Set(files.map(({ name }) => name.toLowerCase()));
  const sorted = files.toSorted((first, second) => compareNaturally(first.name, second.name));
  const undoing = new Set(sorted.filter(({ name }) => isUndoFile(name.toLowerCase(), names)));
  const forward = sorted.filter((file) => !undoing.has(file));
  const bystanders = findBystanders(forward, applied);
  const rest = forward.filter((file) => !bystanders.has(file));
  const isYoyo = [...undoing].some(({ name }) => /\.rollback\.sql$/i.test(name));
  const after = rest.filter(({ name }) => isYoyo && name.startsWith('post-apply'));
  const before = rest.filter(({ name }) => name === 'bootstrap.sql' && rest.some((file) => /@UNDO/.test(file.text())));
  const migrations = rest.filter((file) => !after.includes(file) && !before.includes(file));
  refuseLikelyUndoing(migrations, applied);
  return layoutOf('files', {
    migrations: inOrderOfDependence(migrations),
    before,
    after,
    passedOver: [...undoing, ...bystanders.keys()],
    warnings: [...bystanders].map(([{ label }, reason]) => `${label} is not run, as ${reason}`),
  });
}
