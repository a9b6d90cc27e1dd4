// What a binary is for, needs and offers. ELF is read with binutils, Mach-O and PE with LLVM's tools.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/**
 * @typedef {object} BinaryFacts
 * @property {string} platform As `process.platform`.
 * @property {string} machine The processor, in the format's own words.
 * @property {string[]} libraries Those that the system must supply.
 * @property {string} oldestSystem Such as `glibc 2.28`.
 * @property {string[]} exports
 * @property {string[]} fromHost The symbols that no library is named for, and that the program must supply.
 * @property {boolean} stripped
 * @property {boolean} [staysLoaded] Whether its header forbids unloading it. Windows has no such flag.
 * @property {boolean} [signed] macOS requires it on arm64.
 * @property {number} [headerRoom] On macOS, the free bytes after the header. Signing it again needs 16.
 */

/** Runs a tool, and returns a function that lists a pattern's captures in its output. @param {string[]} command */
function outputOf([program = '', ...args]) {
  const text = execFileSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 28 });
  return (/** @type {RegExp} */ pattern) => [...text.matchAll(pattern)].map(([, found = '']) => found).sort(byVersion);
}

/** @param {string} first @param {string} second */
export const byVersion = (first, second) => first.localeCompare(second, 'en', { numeric: true });

/** @param {string} path @returns {BinaryFacts} */
function readElf(path) {
  const all = outputOf(['readelf', '--wide', '--headers', '--dynamic', '--dyn-syms', '--version-info', path]);
  const glibc = all(/Name: GLIBC_([\d.]+)/g).at(-1);
  return {
    platform: 'linux',
    machine: all(/Machine: +(.*)/g).join(),
    libraries: all(/NEEDED.*\[(.*)\]/g),
    oldestSystem: glibc ? `glibc ${glibc}` : 'no glibc',
    exports: all(/(?:GLOBAL|WEAK|UNIQUE) +\w+ +\d+ (\S+)/g),
    fromHost: all(/GLOBAL +\w+ +UND ([^@\s]+)$/gm),
    stripped: all(/(\.symtab|\.debug_info)/g).length === 0,
    staysLoaded: all(/Flags:.*(NODELETE)/g).length > 0,
  };
}

/** zig's linker for macOS cannot hide its own two symbols, nor C++'s `new` and `delete`. */
const ALWAYS_EXPORTED = /^(__dso_handle$|_mh_dylib_header$|_Z(n[wa]|d[la]))/;

/** @param {string} path @returns {BinaryFacts} */
function readMachO(path) {
  const all = outputOf([
    'llvm-objdump',
    '--macho',
    '--private-headers',
    '--exports-trie',
    '--bind',
    '--lazy-bind',
    path,
  ]);
  const symbols = outputOf(['llvm-nm', '-m', path]);
  return {
    platform: 'darwin',
    machine: all(/^MH_MAGIC_64 +(\S+)/gm).join(),
    libraries: all(/cmd LC_LOAD\w*_DYLIB\n.*\n +name (\S+)/g),
    oldestSystem: `macOS ${all(/^ +minos (\S+)/gm).join()}`,
    exports: all(/^0x[\dA-F]+ +_(\S+)/gim).filter((name) => !ALWAYS_EXPORTED.test(name)),
    fromHost: all(/ flat-namespace +_(\S+)/g),
    stripped: symbols(/(sqlite3VdbeExec)/g).length === 0,
    // dyld never unloads a library that has thread-local variables.
    staysLoaded: all(/(HAS_TLV_DESCRIPTORS)/g).length > 0,
    headerRoom: Number(all(/sectname __text\n(?:.*\n){3} +offset (\d+)/g)) - 32 - readFileSync(path).readUInt32LE(20),
    signed: all(/cmd (LC_CODE_SIGNATURE)/g).length > 0,
  };
}

/** @param {string} path @returns {BinaryFacts} */
function readPe(path) {
  const all = outputOf(['llvm-readobj', '--file-headers', '--coff-imports', '--coff-exports', path]);
  return {
    platform: 'win32',
    machine: all(/Machine: IMAGE_FILE_MACHINE_(\w+)/g).join(),
    libraries: all(/Import \{\n +Name: (\S+)/g),
    oldestSystem: `Windows ${all(/MajorOperatingSystemVersion: (\d+)/g)}.${all(/MinorOperatingSystemVersion: (\d+)/g)}`,
    exports: all(/Export \{\n.*\n +Name: (\S+)/g),
    fromHost: [],
    stripped: all(/SymbolCount: (\d+)/g).join() === '0',
  };
}

/** @param {string} path */
export function readBinary(path) {
  const magic = readFileSync(path).toString('latin1', 0, 2);
  return (magic === '\x7fE' ? readElf : magic === 'MZ' ? readPe : readMachO)(path);
}
