// Loads the addon. Every program pays for this at start-up, so it tries one path, and the rest is loaded if that fails.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve, toNamespacedPath } from 'node:path';
import type { Addon } from './native.js';

// A plain require, so that a bundler inlines it.
const VERSION: string = require('../../package.json').version;

function libcName(): 'glibc' | 'musl' | undefined {
  if (process.platform !== 'linux') return undefined;
  if (process.env.LIBC === 'glibc' || process.env.LIBC === 'musl') return process.env.LIBC;
  try {
    if (!existsSync(`/lib/ld-musl-${process.arch === 'x64' ? 'x86_64' : 'aarch64'}.so.1`)) return 'glibc';
    // musl can be installed beside glibc, so see which of them this process has.
    const maps = readFileSync('/proc/self/maps', 'utf8');
    return maps.includes('/ld-musl-') || maps.includes('/libc.so\n') ? 'musl' : 'glibc';
  } catch {
    const { runningSystem }: typeof import('./system.js') = require('./system.js');
    return runningSystem().libc;
  }
}

/** Undefined in a bundle, where the folders around this code are not the package's. */
function usualPath(): string | undefined {
  if (process.env.SQLITE_ORIGIN_BINARY) return resolve(process.env.SQLITE_ORIGIN_BINARY);
  if (typeof __dirname !== 'string' || basename(dirname(__dirname)) !== 'dist') return undefined;
  const built = join(__dirname, '../../build/Release/sqlite_origin.node');
  if (!process.env.PREBUILDS_ONLY && existsSync(built)) return built;
  // File tracers, such as Vercel's, read this expression and copy every folder that it could name.
  const folder = join(__dirname, `../../prebuilds/${process.platform}-${process.arch}`);
  const libc = libcName();
  return join(folder, libc ? `sqlite-origin.${libc}.node` : 'sqlite-origin.node');
}

function loadFrom(path: string): Addon {
  const loaded = { exports: {} as Addon };
  // Bundlers leave this alone, which they do not a require of a computed path.
  // Windows takes a path of 260 characters or more only in its namespaced form.
  process.dlopen(loaded, path.length < 260 ? path : toNamespacedPath(path));
  // Another version's binary could pack its answers differently, and be misread.
  if (loaded.exports.version === VERSION) return loaded.exports;
  throw Object.assign(new Error('not of this version'), { otherVersion: loaded.exports.version ?? null });
}

function load(): Addon {
  let path: string | undefined;
  let cause: unknown;
  try {
    path = usualPath();
    if (path) return loadFrom(path);
  } catch (error) {
    cause = error;
  }
  const { loadElsewhere }: typeof import('./load-elsewhere.js') = require('./load-elsewhere.js');
  return loadElsewhere({ path, cause }, libcName, loadFrom);
}

export const addon = load();
