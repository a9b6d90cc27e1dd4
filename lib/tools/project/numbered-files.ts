// One file for each migration, in the order of the numbers in their names.
import { findBystanders } from './bystanders.js';
import { type Layout, layoutOf } from './layout.js';
import type { ProjectFile } from './project-file.js';
import { compare, compareNaturally } from './sql-files.js';
import { isUndoFile, refuseLikelyUndoing } from './undo-files.js';
import { hasDependsLine, inOrderOfDependence } from './yoyo.js';

/** A file that a history has `applied` is never refused. */
export function arrangeNumberedFiles(files: readonly ProjectFile[], applied: ReadonlySet<string>): Layout {
  const names = new Set(files.map(({ name }) => name.toLowerCase()));
  const sorted = files.toSorted((first, second) => compareNaturally(first.name, second.name));
  const undoing = new Set(sorted.filter(({ name }) => isUndoFile(name.toLowerCase(), names)));
  const forward = sorted.filter((file) => !undoing.has(file));
  const bystanders = findBystanders(forward, applied);
  const rest = forward.filter((file) => !bystanders.has(file));
  const isYoyo = [...undoing].some(({ name }) => /\.rollback\.sql$/i.test(name)) || rest.some(hasDependsLine);
  const after = rest.filter(({ name }) => isYoyo && name.startsWith('post-apply'));
  const before = rest.filter(({ name }) => name === 'bootstrap.sql' && rest.some((file) => /@UNDO/.test(file.text())));
  const migrations = rest.filter((file) => !after.includes(file) && !before.includes(file));
  refuseLikelyUndoing(migrations, applied);
  const ordered = inOrderOfDependence(migrations);
  const warnings = [...bystanders].map(([{ label }, reason]) => `${label} is not run, as ${reason}`);
  const isDbmate = migrations.some((file) => /^--\s*migrate:up\b/m.test(file.text()));
  if (isDbmate || isYoyo) warnings.push(...checkTextOrder(ordered, isDbmate ? 'dbmate' : 'yoyo', applied));
  return layoutOf('files', {
    migrations: ordered,
    before,
    after,
    passedOver: [...undoing, ...bystanders.keys()],
    warnings,
  });
}

/**
 * Some tools sort names as text, and so run 10_b.sql before 2_a.sql on a new database. The order of the numbers is
 * kept, since a database that got each file as it was written has had them in that order.
 */
function checkTextOrder(ordered: readonly ProjectFile[], tool: string, applied: ReadonlySet<string>): string[] {
  const pending = ordered.filter(({ name }) => !applied.has(name));
  const asText = inOrderOfDependence(pending.toSorted((first, second) => compare(first.name, second.name)));
  const index = pending.findIndex((file, position) => file !== asText[position]);
  if (index < 0) return [];
  const theirs = `${tool} sorts names as text, and would run them in the other order`;
  return [`${pending[index]?.label} is run before ${asText[index]?.name}, but ${theirs}`];
}
