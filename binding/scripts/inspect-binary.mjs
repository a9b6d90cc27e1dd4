// node inspect-binary.mjs <Linux .node file> [newest glibc allowed]
// Prints what the binary needs, and fails if it is not fit to ship. Needs binutils.
import { execFileSync } from 'node:child_process';

const [path, newestAllowed] = process.argv.slice(2);
if (!path) throw new Error('usage: inspect-binary.mjs <file> [glibc version]');

/** @param {string} flag @param {RegExp} pattern */
const read = (flag, pattern) =>
  [...execFileSync('readelf', [flag, '--wide', path], { encoding: 'utf8' }).matchAll(pattern)].map(
    ([, found = '']) => found,
  );
/** @param {string} first @param {string} second */
const byVersion = (first, second) => first.localeCompare(second, 'en', { numeric: true });

const glibc = read('--version-info', /Name: GLIBC_([\d.]+)/g)
  .sort(byVersion)
  .at(-1);
const exported = read('--dyn-syms', /(?:GLOBAL|WEAK|UNIQUE) +\w+ +\d+ (\S+)/g);
const faults = [
  ...exported.filter((name) => !/^(napi|node_api)_/.test(name)).map((name) => `exports ${name}`),
  ...read('--dynamic', /NEEDED.*\[(lib(?:std)?c\+\+.*|libgcc_s.*)\]/g).map((name) => `needs ${name}`),
  ...read('--sections', /(\.symtab)/g).map(() => 'is not stripped'),
  ...(exported.includes('napi_register_module_v1') ? [] : ['has no Node-API entry point']),
  ...(glibc && newestAllowed && byVersion(glibc, newestAllowed) > 0
    ? [`needs a glibc newer than ${newestAllowed}`]
    : []),
];
console.log(glibc ? `glibc ${glibc}` : 'no glibc');
for (const fault of faults) console.error(`${path} ${fault}`);
process.exitCode = faults.length > 0 ? 1 : 0;
