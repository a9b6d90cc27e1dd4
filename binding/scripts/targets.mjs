/** @typedef {{ platform: string, arch: string, strip: string, folder: string, defines: Record<string, string> }} Target */

/** Debian's cross compilers, by the prefix of their programs. */
const CROSS_COMPILERS = new Map([
  ['linux-arm64', { prefix: 'aarch64-linux-gnu-', suffix: '', system: 'Linux' }],
  ['win32-x64', { prefix: 'x86_64-w64-mingw32-', suffix: '-posix', system: 'Windows' }],
]);

export const HOST = `${process.platform}-${process.arch}`;

/**
 * @param {string} name Such as `linux-arm64`.
 * @returns {Target}
 */
export function targetNamed(name) {
  const [platform = '', arch = ''] = name.split('-');
  if (name === HOST) return { platform, arch, strip: 'strip', folder: 'build', defines: {} };
  const cross = CROSS_COMPILERS.get(name);
  if (!cross)
    throw new Error(`cannot build ${name} here: the targets are ${[HOST, ...CROSS_COMPILERS.keys()].join(', ')}`);
  const { prefix, suffix, system } = cross;
  const defines = {
    CMAKE_SYSTEM_NAME: system,
    CMAKE_C_COMPILER: `${prefix}gcc${suffix}`,
    CMAKE_CXX_COMPILER: `${prefix}g++${suffix}`,
  };
  return { platform, arch, strip: `${prefix}strip`, folder: `build-${name}`, defines };
}
