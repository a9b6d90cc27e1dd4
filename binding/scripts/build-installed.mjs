// `sqlite-origin build`: compiles an installed package from its own sources, for a platform with no prebuild.
import { execSync, spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { compile, ROOT } from './compile.mjs';

if (spawnSync('cmake', ['--version']).status !== 0) {
  console.error('error: building sqlite-origin needs CMake and a C++17 compiler, and cmake is not on PATH');
  process.exit(1);
}

// The build tools are no dependencies of the package, since most users never need them.
const tools = join(ROOT, '.cache', 'tools');
const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const dependencies = Object.fromEntries(['cmake-js', 'node-addon-api'].map((name) => [name, devDependencies[name]]));
try {
  mkdirSync(tools, { recursive: true });
  writeFileSync(join(tools, 'package.json'), JSON.stringify({ dependencies }));
  execSync('npm install --prefix . --ignore-scripts --global=false --loglevel=error', {
    cwd: tools,
    stdio: ['ignore', 2, 2],
  });
  const built = compile({ tools, folder: '.cache/build' });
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
