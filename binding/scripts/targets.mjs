// The platforms that a release has a binary for.

/**
 * @typedef {object} Target
 * @property {string} name
 * @property {string} platform As `process.platform`.
 * @property {string} arch As `process.arch`.
 * @property {string} [libc] On Linux, `glibc` or `musl`.
 * @property {string} [triple] zig's name for it, with the oldest system that it must run on. Without one, the
 *   machine's own compiler builds it.
 */

/** @type {Target[]} */
export const RELEASE_TARGETS = [
  { name: 'linux-x64', platform: 'linux', arch: 'x64', libc: 'glibc', triple: 'x86_64-linux-gnu.2.28' },
  { name: 'linux-arm64', platform: 'linux', arch: 'arm64', libc: 'glibc', triple: 'aarch64-linux-gnu.2.28' },
  { name: 'linux-x64-musl', platform: 'linux', arch: 'x64', libc: 'musl', triple: 'x86_64-linux-musl' },
  { name: 'linux-arm64-musl', platform: 'linux', arch: 'arm64', libc: 'musl', triple: 'aarch64-linux-musl' },
  { name: 'darwin-x64', platform: 'darwin', arch: 'x64', triple: 'x86_64-macos.11.0' },
  { name: 'darwin-arm64', platform: 'darwin', arch: 'arm64', triple: 'aarch64-macos.11.0' },
  { name: 'win32-x64', platform: 'win32', arch: 'x64', triple: 'x86_64-windows-gnu' },
  { name: 'win32-arm64', platform: 'win32', arch: 'arm64', triple: 'aarch64-windows-gnu' },
];

/** @returns {Target} This machine, with its own compiler. */
export function hostTarget() {
  const { platform, arch } = process;
  const host = { name: `${platform}-${arch}`, platform, arch };
  if (platform !== 'linux') return host;
  const { header } = /** @type {{ header: { glibcVersionRuntime?: string } }} */ (process.report.getReport());
  return { ...host, libc: header.glibcVersionRuntime ? 'glibc' : 'musl' };
}

/**
 * @param {string} name Such as `linux-arm64`, or `all`.
 * @returns {Target[]}
 */
export function targetsNamed(name) {
  const released = RELEASE_TARGETS.filter((target) => name === 'all' || name === target.name);
  if (released.length > 0 && process.platform === 'linux') return released;
  const host = hostTarget();
  if (name === host.name) return [host];
  const names = RELEASE_TARGETS.map((target) => target.name).join(', ');
  throw new Error(
    released.length > 0
      ? `cannot build ${name} here: binaries for other platforms are built on Linux`
      : `cannot build ${name}: the targets are ${names} and all`,
  );
}

/** Where a target's binary goes, from prebuilds/. @param {Target} target */
export const prebuildPath = ({ platform, arch, libc }) =>
  `${platform}-${arch}/sqlite-origin${libc ? `.${libc}` : ''}.node`;
