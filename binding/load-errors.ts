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

/** What to do if LIBC is why this system's own binary was passed over. */
function libcRemedy({ libc }: System): string | undefined {
  const { LIBC } = process.env;
  if (!libc || LIBC !== (libc === 'musl' ? 'glibc' : 'musl')) return undefined;
  return `LIBC is set to ${LIBC}, but this process runs on ${libc}. Unset the variable.`;
}

/** How to be rid of the wrong file depends on why it was chosen. */
function replacementRemedy(path: string, system: System): string {
  const prebuild = prebuildFor(system);
  if (process.env.SQLITE_ORIGIN_BINARY) {
    return `Unset SQLITE_ORIGIN_BINARY, or set it to the path of this version's ${prebuild}.`;
  }
  if (/[\\/]build[\\/](Release|Debug)[\\/][^\\/]+$/.test(path)) {
    return `Delete it, so that the package's ${prebuild} is used. Or build it again here, ${BUILD}`;
  }
  return libcRemedy(system) ?? `Reinstall the package, or copy this version's ${prebuild} over the file.`;
}

export function bundledError(cause: unknown): Error {
  const system = runningSystem();
  return loadError(
    `has been bundled, and its binary for ${systemName(system)} was left behind.`,
    `Mark it as external (in Next.js, list it in serverExternalPackages). Or copy its prebuilds folder beside the bundle, or set SQLITE_ORIGIN_BINARY to the path of its ${prebuildFor(system)}.`,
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
  const unsetLibc = libcRemedy(system);
  if (unsetLibc) return loadError(`has no prebuilt binary for ${process.env.LIBC}.`, unsetLibc, cause);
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
  const use = replacementRemedy(path, system);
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
      replacementRemedy(path ?? '', runningSystem()),
      undefined,
    );
  }
  const permission = PERMISSIONS.find(([words]) => words.test(`${code} ${message}`))?.[1];
  if (permission) return loadError(`has no permission to load ${path ?? 'its binary'}: ${message}`, permission, cause);
  const system = runningSystem();
  let fault: [reason: string, remedy: string] = [message, replacementRemedy(path ?? '', system)];
  try {
    if (path) fault = binaryFault(path, system, message);
  } catch {
    // It cannot be read as a file, which the system's own message says.
  }
  return loadError(`could not load ${path ?? 'its binary'} on ${systemName(system)}: ${fault[0]}`, fault[1], cause);
}
