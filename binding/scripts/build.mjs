// npm run compile:native [-- --sanitize | --debug]
import { compile } from './compile.mjs';

if (process.argv.includes('--sanitize')) compile({ folder: 'build-sanitize', defines: { ORIGIN_SANITIZE: 'ON' } });
else if (process.argv.includes('--debug')) compile({ folder: 'build-debug', defines: { CMAKE_BUILD_TYPE: 'Debug' } });
else compile();
