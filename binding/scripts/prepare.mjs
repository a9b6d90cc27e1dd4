// npm runs this after `npm ci`, before `npm pack`, and for an install from git.
import { execSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './compile.mjs';
import { hashSources, keepCurrent } from './prebuild-stamps.mjs';
import { hostTarget, prebuildPath, RELEASE_TARGETS } from './targets.mjs';

/** @param {string} command */
const run = (command) => execSync(command, { cwd: ROOT, stdio: ['ignore', 2, 2] });

// `npm pack` on a clean clone has installed nothing.
if (!existsSync(join(ROOT, 'node_modules', 'cmake-js'))) run('npm ci --ignore-scripts --include=dev --dry-run=false');
rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
run('npm run --silent compile:lib');
// The switch packs prebuilds/ as it is, for binaries that were made some other way.
if (!process.env.SQLITE_ORIGIN_KEEP_PREBUILDS && !keepCurrent(hashSources()).has(prebuildPath(hostTarget()))) {
  run('npm run --silent prebuild');
}
if (!process.env.SQLITE_ORIGIN_KEEP_PREBUILDS && /^(pack|publish)$/.test(process.env.npm_command ?? '')) {
  const current = keepCurrent(hashSources());
  const lacking = RELEASE_TARGETS.filter((target) => current.get(prebuildPath(target))?.triple !== target.triple);
  if (lacking.length > 0) {
    const names = lacking.map(({ name }) => name).join(', ');
    console.error(`warning: the tarball has no release binary for ${names}. For those: npm run prebuild -- all`);
  }
}
