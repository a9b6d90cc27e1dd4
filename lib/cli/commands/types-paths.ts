// The files that the paths and globs on the command line of `types` stand for.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { accessing } from '../../tools/project/file-errors.js';
import { compareNaturally } from '../../tools/project/sql-files.js';
import { matcherOf } from '../../tools/typegen/globs.js';

/** The files in a folder and below it, in natural order, without hidden ones and `node_modules`. */
export function listFiles(folder: string, above: readonly string[] = []): string[] {
  const real = accessing(folder, () => realpathSync(folder));
  // A link can lead back up.
  if (above.includes(real)) return [];
  const names = accessing(folder, () => readdirSync(folder)).filter((name) => !/^\.|^node_modules$/.test(name));
  return names.sort(compareNaturally).flatMap((name) => {
    const path = join(folder, name);
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? listFiles(path, [...above, real]) : [path];
  });
}

/** The folder above a glob's first wildcard, and the rest. What exists, such as `routes/[id]`, is no wildcard. */
export function splitGlob(path: string): { folder: string; pattern: string } | undefined {
  const parts = path.replaceAll(sep, '/').split('/');
  const first = parts.findIndex((part, at) => /[*?[{]/.test(part) && !existsSync(parts.slice(0, at + 1).join('/')));
  if (first < 0) return undefined;
  return { folder: first === 0 ? '.' : `${parts.slice(0, first).join('/')}/`, pattern: parts.slice(first).join('/') };
}

/** The files that a glob matches, with those in the folders that it matches. Undefined if `path` is no glob. */
export function filesMatching(path: string): string[] | undefined {
  const glob = splitGlob(path);
  if (!glob) return undefined;
  const { folder, pattern } = glob;
  const files = existsSync(folder) ? listFiles(folder).filter(matcherOf([`/${pattern}`], folder)) : [];
  if (files.length === 0) throw new Error(`no file matches ${path}`);
  return files;
}

export function isUpScript(path: string): boolean {
  return /(?<!\.down)\.sql$/i.test(path);
}
