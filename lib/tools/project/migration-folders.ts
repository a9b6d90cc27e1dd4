// A folder for each migration: Prisma and Drizzle put migration.sql in it, and diesel up.sql.
import { type Layout, layoutOf } from './layout.js';
import { refuse } from './project-error.js';
import type { ProjectFile } from './project-file.js';
import { compare, compareNaturally } from './sql-files.js';

const folderOf = ({ name }: ProjectFile) => name.slice(0, name.indexOf('/'));
const baseOf = ({ name }: ProjectFile) => name.slice(name.indexOf('/') + 1);

export function isFolderMigration(file: ProjectFile): boolean {
  return ['migration.sql', 'up.sql'].includes(baseOf(file));
}

/** `files` are named by their paths. With `isPrisma`, the folder has Prisma's migration_lock.toml. */
export function arrangeFolders(files: readonly ProjectFile[], isPrisma: boolean): Layout {
  const migrations = files.filter(isFolderMigration);
  const [first] = migrations as [ProjectFile];
  const other = migrations.find((file) => baseOf(file) !== baseOf(first));
  if (other) refuse(other, `and ${first.name} are laid out for different tools: name them alike`);
  const folders = new Set(migrations.map(folderOf));
  const passedOver = files.filter((file) => !isFolderMigration(file));
  const stray = passedOver.find((file) => /^\d/.test(file.name) && !folders.has(folderOf(file)));
  if (stray) refuse(stray, `would be skipped, as its folder has no ${baseOf(first)}: rename it, or move it away`);
  const warnings = passedOver
    .filter((file) => folders.has(folderOf(file)) && !/down|undo|rollback/i.test(baseOf(file)))
    .map(({ label }) => `${label} is not run, as only the ${baseOf(first)} of each folder is`);

  // diesel's version is what stands before the first underscore, without dashes. Both tools compare text.
  const keyOf = (file: ProjectFile) =>
    baseOf(file) === 'up.sql' ? folderOf(file).replace(/_.*|-/gs, '') : folderOf(file);
  const isDated = migrations.every((file) => /^\d{8}/.test(folderOf(file).replaceAll('-', '')));
  migrations.sort(
    (left, right) =>
      (isPrisma || isDated ? compare(keyOf(left), keyOf(right)) : 0) ||
      compareNaturally(folderOf(left), folderOf(right)),
  );
  return layoutOf('folders', { migrations, passedOver, warnings });
}
