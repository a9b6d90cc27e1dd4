// npm runs this after `npm ci`, before `npm pack`, and for an install from git.
import { execSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './compile.mjs';

/** @param {string} command */
const run = (command) => execSync(command, { cwd: ROOT, stdio: ['ignore', 2, 2] });

// `npm pack` on a clean clone has installed nothing.
if (!existsSync(join(ROOT, 'node_modules', 'cmake-js'))) run('npm ci --ignore-scripts --include=dev --dry-run=false');
rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
run('npm run --silent compile:lib');
// A release gathers its binaries from other machines, and must not replace one of them with this one's.
if (!process.env.SQLITE_ORIGIN_KEEP_PREBUILDS) run('npm run --silent prebuild');
