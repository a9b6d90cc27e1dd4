// npm run compile:native [-- --sanitize]
import { compile } from './compile.mjs';

compile(process.argv.includes('--sanitize') ? { folder: 'build-sanitize', defines: { ORIGIN_SANITIZE: 'ON' } } : {});
