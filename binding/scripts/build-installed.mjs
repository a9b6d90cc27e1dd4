// `sqlite-origin build`: compiles an installed package from its own sources, for a platform with no prebuild.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { compile, ROOT } from './compile.mjs';
import { fetchTools } from './tools.mjs';

if (spawnSync('cmake', ['--version']).status !== 0) {
  console.error('error: building sqlite-origin needs CMake and a C++17 compiler, and cmake is not on PATH');
  process.exit(1);
}

const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const dependencies = Object.fromEntries(['cmake-js', 'node-addon-api'].map((name) => [name, devDependencies[name]]));
try {
  const built = compile({ tools: fetchTools('cmake-js', dependencies), folder: '.cache/build' });
  const destination = join(ROOT, 'build', 'Release', basename(built));
  mkdirSync(join(destination, '..'), { recursive: true });
  rmSync(destination, { force: true });
  copyFileSync(built, destination);
  rmSync(join(ROOT, '.cache'), { recursive: true });
  console.log(`Built ${destination}`);
} catch (error) {
  console.error(`error: could not build sqlite-origin: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
