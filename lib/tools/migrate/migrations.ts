import { createHash } from 'node:crypto';
import { basename, dirname } from 'node:path';
import { pathIfUrl } from '../../base/arguments.js';
import { normalizeText } from '../project/decode.js';
import { fileAt, type Layout, scriptOf } from '../project/layout.js';
import { arrangeFolders, isFolderMigration } from '../project/migration-folders.js';
import { ProjectError, refuse } from '../project/project-error.js';
import type { ProjectFile } from '../project/project-file.js';
import { type Arrange, arrangeFiles, readFolder } from '../project/read-folder.js';
import { numberOf } from '../project/sql-files.js';
import { asInvalid } from './migration-error.js';

export interface Migration {
  /** Has a number in it, such as `012_add_email.sql`. */
  name: string;
  sql: string;
}

/** A folder of migrations, or a list of migrations or of their files' paths. */
export type MigrationSource = string | URL | readonly (Migration | string)[];

export function namesOf(files: readonly { name: string }[]): string[] {
  return files.map(({ name }) => name);
}

/** Of the whole file, with any down section. */
export function checksumOf(file: ProjectFile): string {
  return createHash('sha256').update(file.text()).digest('hex');
}

export function loadMigrations(source: MigrationSource): Arrange {
  const folder = pathIfUrl(source);
  const arrange = refusing(() => (typeof folder === 'string' ? readFolder(folder, '') : readList(folder)));
  return (applied) => refusing(() => checkLayout(arrange(applied), applied));
}

/** What to run for a pending file. Applied files are not read this way, so an ambiguous one cannot stop a run. */
export function upScriptOf(file: ProjectFile, { kind }: Layout): Migration & { warnings: string[] } {
  return { name: file.name, ...refusing(() => scriptOf(file, kind)) };
}

function refusing<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof ProjectError ? asInvalid(error, error.files) : error;
  }
}

function readList(entries: unknown): Arrange {
  if (!Array.isArray(entries)) throw new TypeError('the migrations must be a folder or an array');
  const files = Array.from(entries, toFile);
  const names = new Set<string>();
  for (const file of files) {
    if (names.has(file.name)) refuse(file, 'is given twice');
    names.add(file.name);
  }
  const hasFolders =
    files.some(isFolderMigration) && files.every(({ name }) => /^[^/]+\/(migration|up|down)\.sql$/.test(name));
  return (applied) => (hasFolders ? arrangeFolders(files, false) : arrangeFiles(files, applied));
}

function toFile(entry: Partial<Migration> | string | null): ProjectFile {
  if (typeof entry === 'string') {
    const base = basename(entry);
    const name = /^(migration|up|down)\.sql$/.test(base) ? `${basename(dirname(entry))}/${base}` : base;
    const file = fileAt(entry, name, name);
    return /\.sql$/i.test(name) ? file : refuse(file, 'is not a .sql file');
  }
  const { name, sql } = entry ?? {};
  if (typeof name !== 'string' || typeof sql !== 'string')
    throw new TypeError('a migration must be { name, sql }, or the path of a file');
  const text = normalizeText(sql);
  return { name, label: name, text: () => text };
}

function checkLayout(layout: Layout, applied: ReadonlySet<string>): Layout {
  const repeated = [...layout.before, ...layout.after].find(({ name }) => !applied.has(name));
  if (repeated) {
    const remedy = 'Give it a number in its place in the order, or move it away';
    refuse(repeated, `is a repeatable file or a hook, and migrate runs only numbered files, once each. ${remedy}`);
  }
  if (layout.kind === 'files') checkNumbers(layout.migrations);
  return layout;
}

/** Two files may share a number, unless one is a copy of the other. */
function checkNumbers(files: readonly ProjectFile[]): void {
  const byNumber = new Map<string, ProjectFile[]>();
  for (const file of files) {
    const number = numberOf(file.name) ?? refuse(file, 'has no number to give its order: rename it, or move it away');
    const others = byNumber.get(number) ?? [];
    const original = others.find((other) => other.text() === file.text());
    if (original) refuse(file, `has the same number and text as ${original.name}: remove the copy`);
    others.push(file);
    byNumber.set(number, others);
  }
}
