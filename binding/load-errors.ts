// Each error says on its first line why the binary did not load, and on the next what to do about it.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runningSystem, type System, systemName, systemOfBinary } from './system.js';
import { VERSION } from './version.js';

const BUILD = 'with CMake and a C++17 compiler: npx sqlite-origin build';

function loadError(problem: string, remedy: string, cause: unknown): Error {
  return Object.assign(new Error(`sqlite-origin ${problem}\n${remedy}`, { cause }), {
    code: 'ERR_SQLITE_ORIGIN_BINARY',
  });
}

function prebuildFor({ platform, arch, libc }: System): string {
  return `prebuilds/${platform}-${arch}/sqlite-origin${libc ? `.${libc}` : ''}.node`;
}

export function bundledError(cause: unknown): Error {
  return loadError(
    'has been bundled, and its binary was left behind.',
    `Mark it as external (in Next.js, list it in serverExternalPackages). Or copy its prebuilds folder beside the bundle, or set SQLITE_ORIGIN_BINARY to the path of its ${prebuildFor(runningSystem())}.`,
    cause,
  );
}

export function noSuchFileError(path: string, cause: unknown): Error {
  return loadError(
    `could not load ${path}: SQLITE_ORIGIN_BINARY names it, but there is no such file.`,
    `Unset the variable, or set it to the path of the package's ${prebuildFor(runningSystem())}.`,
    cause,
  );
}

export function missingError(packageFolder: string, cause: unknown): Error {
  const system = runningSystem();
  const prebuilds = join(packageFolder, 'prebuilds');
  const others = existsSync(prebuilds)
    ? readdirSync(prebuilds, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.node'))
    : [];
  const problem = `has no prebuilt binary for ${systemName(system)}. ${prebuilds} has ${others.sort().join(', ') || 'none'}.`;
  // A file tracer copies only the files that it sees in use, so it leaves the sources behind too.
  if (!existsSync(join(packageFolder, 'CMakeLists.txt'))) {
    const remedy = `Only part of the package was deployed. Include its ${prebuildFor(system)} (in Next.js, with outputFileTracingIncludes), or build the app on this platform.`;
    return loadError(problem, remedy, cause);
  }
  return loadError(problem, `To build it from its sources, ${BUILD}`, cause);
}

/** What the runtime or the system says when it will not allow the load, and how to allow it. */
const PERMISSIONS: [RegExp, string][] = [
  [/Requires \w+ access/, 'Run Deno with --allow-ffi --allow-read --allow-env.'],
  [/ERR_DLOPEN_DISABLED/, 'Run Node without --no-addons, and with --allow-addons if its permission model is on.'],
  [/ERR_ACCESS_DENIED/, 'Let Node read the file, with --allow-fs-read.'],
  [/EACCES|Permission denied|Access is denied/, 'Let this user read the file, and the folders above it.'],
  [
    /failed to map segment|Operation not permitted/,
    'Its file system may be mounted noexec. If so, copy the file to one that is not, and set SQLITE_ORIGIN_BINARY to the copy.',
  ],
  [
    /not valid for use in process|disallowed by system policy|Application Control policy/,
    "The system's policy blocks code that it does not trust. Sign the file along with your app, or allow it.",
  ],
];

function binaryFault(path: string, system: System, message: string): [reason: string, remedy: string] {
  const use = `Use the package's ${prebuildFor(system)}, or build one ${BUILD}`;
  const builtFor = systemOfBinary(path);
  if (!builtFor) return ['it is not a binary, or was damaged by being copied as text.', use];
  const isComparable = builtFor.arch !== 'other' && /^(linux|darwin|win32)$/.test(system.platform);
  if (isComparable && prebuildFor(builtFor) !== prebuildFor(system)) {
    return [`it is for another platform, ${systemName(builtFor)}.`, use];
  }
  const needed = /version `GLIBC_([\d.]+)' not found/.exec(message)?.[1];
  if (needed)
    return [`it needs glibc ${needed} or later.`, `Move to a newer system, or build it on this one, ${BUILD}`];
  return [message, `Reinstall the package, or build it from its sources, ${BUILD}`];
}

/** For a binary that is there, or that we were not allowed to look for. */
export function refusedError(path: string | undefined, cause: unknown): Error {
  const { code, message, otherVersion } = cause as Error & { code?: string; otherVersion?: string | null };
  if (otherVersion !== undefined) {
    return loadError(
      `${VERSION} cannot use ${path}, which is ${otherVersion ? `of version ${otherVersion}` : 'some other addon'}.`,
      `Replace it with this version's ${prebuildFor(runningSystem())}, or build one ${BUILD}`,
      undefined,
    );
  }
  const permission = PERMISSIONS.find(([words]) => words.test(`${code} ${message}`))?.[1];
  if (permission) return loadError(`has no permission to load ${path ?? 'its binary'}: ${message}`, permission, cause);
  const system = runningSystem();
  let fault: [reason: string, remedy: string] = [message, `Use the package's ${prebuildFor(system)}.`];
  try {
    if (path) fault = binaryFault(path, system, message);
  } catch {
    // It cannot be read as a file, which the system's own message says.
  }
  return loadError(`could not load ${path ?? 'its binary'} on ${systemName(system)}: ${fault[0]}`, fault[1], cause);
}
