import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { normalizeText } from './decode.js';
import { accessing } from './file-errors.js';
import { type Layout, layoutOf } from './layout.js';
import { refuse } from './project-error.js';
import type { ProjectFile } from './project-file.js';

const JOURNAL = 'meta/_journal.json';

/** The names of the files that Drizzle runs, in order, if the folder has its journal. */
export function readJournal(folder: string): string[] | undefined {
  const path = join(folder, JOURNAL);
  if (!existsSync(path)) return undefined;
  const text = normalizeText(accessing(path, () => readFileSync(path, 'utf8')));
  const fail = (fault: string) => refuse({ name: JOURNAL, label: path }, `gives the order, but ${fault}: restore it`);
  let entries: unknown;
  try {
    entries = JSON.parse(text)?.entries;
  } catch (error) {
    fail(`is not valid JSON (${(error as Error).message})`);
  }
  if (!Array.isArray(entries) || entries.some((entry) => typeof entry?.tag !== 'string'))
    return fail('has no list of entries with tags');
  const names = entries.map(({ tag }) => `${tag}.sql`);
  return new Set(names).size === names.length ? names : fail('lists a file twice');
}

export function arrangeByJournal(journal: readonly string[], files: readonly ProjectFile[]): Layout {
  const unlisted = new Map(files.map((file) => [file.name, file]));
  const migrations = journal.map((name) => {
    const file = unlisted.get(name);
    unlisted.delete(name);
    return file ?? refuse({ name, label: name }, `is listed in ${JOURNAL}, but missing: restore it`);
  });
  const passedOver = [...unlisted.values()];
  const warnings = passedOver
    .filter(({ name }) => !/\.down\.sql$/i.test(name))
    .map(({ label }) => `${label} is not run, as Drizzle's ${JOURNAL} does not list it`);
  return layoutOf('journal', { migrations, passedOver, warnings });
}
