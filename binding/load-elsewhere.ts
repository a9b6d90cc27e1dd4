// What happens when the binary is not where it usually is, or does not load.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bundledError, missingError, noSuchFileError, refusedError } from './load-errors.js';
import type { Addon } from './native.js';
import { type Libc, runningSystem } from './system.js';

/** Unlike `existsSync`, this throws if it is not allowed to look. */
function exists(path: string): boolean {
  try {
    return Boolean(statSync(path));
  } catch (error) {
    if (/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')) return false;
    throw error;
  }
}

/** The package's own folder, or undefined if this code has been bundled. */
function packageFolder(usualPath: string | undefined): string | undefined {
  if (!usualPath) return undefined;
  const folder = dirname(dirname(dirname(usualPath)));
  const manifest = join(folder, 'package.json');
  return exists(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).name === 'sqlite-origin' ? folder : undefined;
}

/** An ES module has no __dirname, but a bundle is usually the program itself. npm starts that through a link. */
function programFolder(): string {
  const program = process.argv[1] ?? process.execPath;
  try {
    return dirname(realpathSync(program));
  } catch {
    return dirname(program);
  }
}

/** In a copy of prebuilds/ beside the bundle, or beside the executable that the bundle is compiled into. */
function besideBundle(libc: Libc | undefined): string | undefined {
  const bundleFolder = typeof __dirname === 'string' ? __dirname : programFolder();
  const file = ['sqlite-origin', libc, 'node'].filter(Boolean).join('.');
  return [bundleFolder, dirname(process.execPath)]
    .map((folder) => [folder, 'prebuilds', `${process.platform}-${process.arch}`, file].join('/'))
    .find(exists);
}

/** node-gyp-build knows more places, such as build/Debug, but takes any Linux except Alpine for glibc. */
function inPackage(folder: string, libc: Libc | undefined): string | undefined {
  try {
    const nodeGypBuild: typeof import('node-gyp-build') = require('node-gyp-build');
    const path = nodeGypBuild.resolve(folder);
    return path.endsWith(libc === 'musl' ? '.glibc.node' : '.musl.node') ? undefined : path;
  } catch {
    return undefined;
  }
}

/** The quick look for musl misses one whose loader is not in /lib, as under Nix or an emulator. */
function missedMusl(path: string): boolean {
  if (process.env.SQLITE_ORIGIN_BINARY || process.env.LIBC) return false;
  return path.endsWith('.glibc.node') && runningSystem().libc === 'musl';
}

/** @param first The path that was tried, if there was one to try, and what was thrown. */
export function loadElsewhere(
  first: { path: string | undefined; cause: unknown },
  libcName: () => Libc | undefined,
  loadFrom: (path: string) => Addon,
): Addon {
  let { path } = first;
  let notFound: Error;
  try {
    if (path && missedMusl(path)) {
      path = path.replace(/glibc\.node$/, 'musl.node');
      if (exists(path)) return loadFrom(path);
    }
    if (first.cause && (!path || exists(path))) throw first.cause;
    if (path && process.env.SQLITE_ORIGIN_BINARY) {
      notFound = noSuchFileError(path, first.cause);
    } else {
      const folder = packageFolder(path);
      path = folder ? inPackage(folder, runningSystem().libc) : besideBundle(libcName());
      if (path) return loadFrom(path);
      notFound = folder ? missingError(folder, first.cause) : bundledError(first.cause);
    }
  } catch (cause) {
    throw refusedError(path, cause);
  }
  throw notFound;
}
