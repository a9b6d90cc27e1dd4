// node inspect-binary.mjs <.node file> [newest glibc allowed]
// Prints the oldest system that the binary runs on, and fails if it is not fit to ship.
import { byVersion, readBinary } from './binary-facts.mjs';

const [path, newestAllowed] = process.argv.slice(2);
if (!path) throw new Error('usage: inspect-binary.mjs <file> [glibc version]');

const { oldestSystem, exports, libraries, stripped } = readBinary(path);
const glibc = /^glibc (.*)/.exec(oldestSystem)?.[1];
const faults = [
  ...exports.filter((name) => !/^(napi|node_api)_/.test(name)).map((name) => `exports ${name}`),
  ...libraries.filter((name) => /c\+\+|libgcc|winpthread/.test(name)).map((name) => `needs ${name}`),
  ...(stripped ? [] : ['is not stripped']),
  ...(exports.includes('napi_register_module_v1') ? [] : ['has no Node-API entry point']),
  ...(glibc && newestAllowed && byVersion(glibc, newestAllowed) > 0
    ? [`needs a glibc newer than ${newestAllowed}`]
    : []),
];
console.log(oldestSystem);
for (const fault of faults) console.error(`${path} ${fault}`);
process.exitCode = faults.length > 0 ? 1 : 0;
