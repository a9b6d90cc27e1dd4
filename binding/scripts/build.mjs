// npm run compile:native [-- --sanitize | --debug]
import { compile } from './compile.mjs';

const BUILDS = new Map([
  ['--sanitize', { folder: 'build-sanitize', defines: { ORIGIN_SANITIZE: 'ON' } }],
  ['--debug', { folder: 'build-debug', defines: { CMAKE_BUILD_TYPE: 'Debug' } }],
]);

compile([...BUILDS].find(([flag]) => process.argv.includes(flag))?.[1] ?? {});
