// What the build inserts into its own copy of the amalgamation. docs/internals/upgrading-sqlite.md says why each is where it is.
import { readdirSync } from 'node:fs';

/** @typedef {{ after: string, insert: string | ((source: string) => string) }} Patch */

const FOLDER = new URL('patches/', import.meta.url);

/** Each file in the folder exports the patches for one purpose. @type {{ patches: Patch[] }[]} */
const GROUPS = await Promise.all(
  readdirSync(FOLDER)
    .sort()
    .map((name) => import(new URL(name, FOLDER).href)),
);

/**
 * @param {string} source
 * @param {string} anchor
 */
export function findOnce(source, anchor) {
  const start = source.indexOf(anchor);
  if (start < 0 || source.includes(anchor, start + 1)) {
    throw new Error(`sqlite3.c must hold this exactly once (see docs/internals/upgrading-sqlite.md):\n${anchor}`);
  }
  return start;
}

/** @param {string} source */
export function patch(source) {
  const insertions = GROUPS.flatMap(({ patches }) => patches)
    .map(({ after, insert }) => ({ position: findOnce(source, after) + after.length, insert }))
    .sort((first, second) => first.position - second.position);
  let patched = '';
  let copied = 0;
  for (const { position, insert } of insertions) {
    patched += source.slice(copied, position) + (typeof insert === 'string' ? insert : insert(source));
    copied = position;
  }
  return patched + source.slice(copied);
}
