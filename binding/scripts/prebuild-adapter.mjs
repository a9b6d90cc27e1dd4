// prebuildify runs this in place of node-gyp, then strips and moves what is in ./build/Release.
import { copyFileSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { compile } from './compile.mjs';
import { targetNamed } from './targets.mjs';

const built = compile(targetNamed(`${process.env.PREBUILD_PLATFORM}-${process.env.PREBUILD_ARCH}`));
mkdirSync('build/Release', { recursive: true });
copyFileSync(built, join('build/Release', basename(built)));
