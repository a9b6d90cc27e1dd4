import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { checkCodeMigrations } from './code-migrations.js';
import { arrangeByJournal, readJournal } from './drizzle-journal.js';
import { accessing } from './file-errors.js';
import { arrangeFlywayFiles, compareVersions, isFlywayFile, isFlywayMigration } from './flyway.js';
import { fileAt, type Layout, layoutOf } from './layout.js';
import { arrangeFolders, isFolderMigration } from './migration-folders.js';
import { arrangeNumberedFiles } from './numbered-files.js';
import { refuse } from './project-error.js';
import type { ProjectFile } from './project-file.js';
import { compareNaturally, numberOf } from './sql-files.js';

/** Which files a history has `applied` can settle what would otherwise be refused. */
export type Arrange = (applied: ReadonlySet<string>) => Layout;

const DEEPEST = 5;

/** For files that are in no folder, or all in the same one. */
export function arrangeFiles(files: readonly ProjectFile[], applied: ReadonlySet<string>): Layout {
  return (files.some(isFlywayMigration) ? arrangeFlywayFiles : arrangeNumberedFiles)(files, applied);
}

/** Lists a folder now, and reads each file at most once. Messages call a file by its path from `shownAs`. */
export function readFolder(folder: string, shownAs = folder): Arrange {
  const entryOf = (name: string) => ({ name, path: join(folder, name), label: join(shownAs, name) });
  const fileOf = (path: string) => fileAt(entryOf(path).path, path, entryOf(path).label);
  const { files: names, folders } = accessing(folder, () => list(folder));
  const top = names.filter(isSql).map(fileOf);
  const under = (parents: readonly string[]) => parents.flatMap((name) => sqlFilesUnder(folder, name)).map(fileOf);
  const journal = readJournal(folder);
  // Beside plain files, only a numbered folder could be a migration.
  const isPrisma = names.includes('migration_lock.toml');
  const searchesAll = isPrisma || top.length === 0 || top.some(isFlywayMigration);
  const nested = under(folders.filter((name) => searchesAll || /^\d/.test(name)));

  return (applied) => {
    const layout = arrange(applied);
    if (layout.kind === 'journal' || layout.migrations.length === 0) return layout;
    layout.warnings.push(...checkCodeMigrations(names.map(entryOf), layout.migrations, applied));
    return layout;
  };

  function arrange(applied: ReadonlySet<string>): Layout {
    const flyway = flywayFilesAmong(top, nested, applied);
    if (flyway.length > 0) return arrangeFlywayFiles([...top, ...flyway], applied);
    if (top.every(({ name }) => isPrisma && !numberOf(name)) && nested.some(isFolderMigration)) {
      const layout = arrangeFolders(nested, isPrisma);
      layout.warnings.push(...top.map(({ label }) => `${label} is not run, as Prisma runs only its folders`));
      return layout;
    }
    const warnings = checkSubfolders(top, nested);
    // A history that holds a file which the journal lacks was not made by the journal.
    const followsJournal = journal && [...applied].every((name) => journal.includes(name));
    const layout = followsJournal ? arrangeByJournal(journal, top) : arrangeFiles(top, applied);
    return layoutOf(layout.kind, { ...layout, warnings: [...layout.warnings, ...warnings] });
  }
}

/** Flyway searches subfolders too, and orders by version alone. */
function flywayFilesAmong(top: readonly ProjectFile[], nested: readonly ProjectFile[], applied: ReadonlySet<string>) {
  const all = nested.map((file) => ({ ...file, name: basename(file.name) }));
  const files = all.filter(isFlywayFile);
  const isFlyway =
    top.length > 0 ? top.some(isFlywayMigration) : files.length === all.length && files.some(isFlywayMigration);
  // A history that has V3 but not old/V2 was made without the subfolders, and goes on without them.
  const last = top
    .filter(({ name }) => applied.has(name))
    .sort(compareVersions)
    .at(-1);
  const wentPast = last && files.some((file) => isFlywayMigration(file) && compareVersions(file, last) <= 0);
  const usedOne = files.some(({ name }) => applied.has(name) && !top.some((file) => file.name === name));
  return isFlyway && (usedOne || !wentPast) ? files : [];
}

/** Refuses subfolders that look like part of the same history. */
function checkSubfolders(top: readonly ProjectFile[], nested: readonly ProjectFile[]): string[] {
  const [first] = nested;
  if (first && top.length === 0) {
    const homeOf = ({ label }: ProjectFile) =>
      dirname(/^(migration|up|down)\.sql$/.test(basename(label)) ? dirname(label) : label);
    const folders = [...new Set(nested.map(homeOf))];
    const some = `${folders.slice(0, 5).join(', ')}${folders.length > 5 ? ', …' : ''}`;
    refuse(first, `is in a subfolder, in no known layout. Choose the folder that holds the migrations: ${some}`);
  }
  const numbered = nested.filter(({ name }) => /^\d/.test(name) && !/\.down\.sql$/i.test(name));
  const beside = top.find(({ name }) => numberOf(name));
  const mixed = numbered.find(isFolderMigration) ?? (beside && numbered[0]);
  if (mixed) {
    const mix = `has a folder of its own, but ${(beside ?? top[0])?.name} has none`;
    refuse(
      mixed,
      `${mix}. With this mix of layouts one of them would be skipped: lay them out alike, or move one away`,
    );
  }
  return numbered.slice(0, 1).map(({ label }) => `${label} is not run, nor is any other file in a subfolder`);
}

function isSql(name: string): boolean {
  return /\.sql$/i.test(name);
}

/** Without hidden entries. A link counts as what it leads to. */
function list(folder: string): { files: string[]; folders: string[] } {
  const listing = { files: [] as string[], folders: [] as string[] };
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    const target = entry.isSymbolicLink() ? statSync(join(folder, entry.name), { throwIfNoEntry: false }) : entry;
    listing[target?.isDirectory() ? 'folders' : 'files'].push(entry.name);
  }
  for (const names of Object.values(listing)) names.sort(compareNaturally);
  return listing;
}

/** As paths from `root`, with forward slashes. */
function sqlFilesUnder(root: string, path: string): string[] {
  const { files, folders } = accessing(join(root, path), () => list(join(root, path)));
  const deeper = path.split('/').length < DEEPEST ? folders : [];
  return [
    ...files.filter(isSql).map((name) => `${path}/${name}`),
    ...deeper.flatMap((name) => sqlFilesUnder(root, `${path}/${name}`)),
  ];
}
