// Records what each binary in prebuilds/ was built from, so that a current one is kept and a stale one is never packed.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { ROOT } from './compile.mjs';
import { prebuildPath } from './targets.mjs';

/** @typedef {import('./targets.mjs').Target} Target */
/** @typedef {{ sources: string, binary: string, triple?: string }} Stamp The first two are SHA-256 hashes. */

const PREBUILDS = join(ROOT, 'prebuilds');
const STAMPS = join(PREBUILDS, 'stamps.json');

/** The files under a folder, in a fixed order. Hidden ones are an editor's or the system's. @param {string} folder */
function filesIn(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => !/(^|\/)\./.test(path) && statSync(join(folder, path)).isFile())
    .sort();
}

/** @param {string | Buffer} content */
const sha256 = (content) => createHash('sha256').update(content).digest('hex');

/** A hash of everything that goes into a binary. */
export function hashSources() {
  const inFolders = ['native', 'binding/scripts'].flatMap((folder) =>
    filesIn(join(ROOT, folder)).map((path) => `${folder}/${path}`),
  );
  const files = ['CMakeLists.txt', ...inFolders].map((path) => [path, sha256(readFileSync(join(ROOT, path)))]);
  const { version, devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  return sha256(JSON.stringify([version, devDependencies['node-addon-api'], files]));
}

/** @returns {Record<string, Stamp>} By the binary's path from prebuilds/. */
const readStamps = () => (existsSync(STAMPS) ? JSON.parse(readFileSync(STAMPS, 'utf8')) : {});

/** @param {Target} target @param {string} sources As they were before the build, which takes minutes. */
export function stamp(target, sources) {
  const path = prebuildPath(target);
  const made = { sources, binary: sha256(readFileSync(join(PREBUILDS, path))), triple: target.triple };
  writeFileSync(STAMPS, `${JSON.stringify({ ...readStamps(), [path]: made }, null, 2)}\n`);
}

/**
 * Deletes each binary that was not built from these sources, and says so.
 * @param {string} sources
 * @returns {Map<string, Stamp>} Those that are left, by their paths from prebuilds/.
 */
export function keepCurrent(sources) {
  const stamps = readStamps();
  const current = new Map();
  for (const path of filesIn(PREBUILDS).filter((name) => name.endsWith('.node'))) {
    const made = stamps[path];
    if (made?.sources === sources && made.binary === sha256(readFileSync(join(PREBUILDS, path)))) {
      current.set(path, made);
    } else {
      console.error(`Removed prebuilds/${path}, which was built from other sources.`);
      rmSync(join(PREBUILDS, path));
    }
  }
  return current;
}
