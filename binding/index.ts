import { join, resolve } from 'node:path';
import loader from 'node-gyp-build';
import type { Addon } from './native.js';
import { VERSION } from './version.js';

function platformName(): string {
  const name = `${process.platform}-${process.arch}`;
  if (process.platform !== 'linux') return name;
  const report = process.report?.getReport() as { header?: { glibcVersionRuntime?: string } } | undefined;
  const glibc = report?.header?.glibcVersionRuntime;
  return `${name} (${glibc ? `glibc ${glibc}` : 'musl'})`;
}

function loadError(problem: string, cause?: unknown): Error {
  const message = `sqlite-origin ${problem}
To build it from its sources, with CMake and a C++17 compiler: npx sqlite-origin build
In a bundled app, set SQLITE_ORIGIN_BINARY to the path of the .node file from its prebuilds folder.`;
  return Object.assign(new Error(message, { cause }), { code: 'ERR_SQLITE_ORIGIN_BINARY' });
}

function findBinary(): string {
  if (process.env.SQLITE_ORIGIN_BINARY) return resolve(process.env.SQLITE_ORIGIN_BINARY);
  try {
    return loader.resolve(join(__dirname, '..', '..'));
  } catch (cause) {
    throw loadError(`has no prebuilt binary for ${platformName()}.`, cause);
  }
}

function load(): Addon {
  const path = findBinary();
  const loaded = { exports: {} as Addon };
  try {
    // Bundlers leave this alone, which they do not a require of a computed path.
    process.dlopen(loaded, path);
  } catch (cause) {
    throw loadError(`could not load ${path} on ${platformName()}: ${(cause as Error).message}`, cause);
  }
  // Another version's binary could pack its answers differently, and be misread.
  if (loaded.exports.version !== VERSION)
    throw loadError(`${VERSION} cannot use ${path}, which is not of that version.`);
  return loaded.exports;
}

export const addon = load();
