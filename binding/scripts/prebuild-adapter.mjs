// node prebuild-adapter.mjs <release target | host>
// prebuildify runs this in place of node-gyp, then takes what is in ./build/Release.
import { copyFileSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { compile } from './compile.mjs';
import { RELEASE_TARGETS } from './targets.mjs';
import { zigBuild } from './zig.mjs';

const target = RELEASE_TARGETS.find(({ name }) => name === process.argv[2]);
const built = compile(target && zigBuild(target));
mkdirSync('build/Release', { recursive: true });
copyFileSync(built, join('build/Release', basename(built)));
