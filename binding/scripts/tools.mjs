// Tools that few commands need are no dependencies of the package. The command that needs one fetches it.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './compile.mjs';

/**
 * Installs npm packages into a folder under .cache/tools, unless they are there already. No install script is run.
 * @param {string} name The folder's name.
 * @param {Record<string, string>} dependencies
 * @returns {string} The folder that has the node_modules.
 */
export function fetchTools(name, dependencies) {
  const folder = join(ROOT, '.cache', 'tools', name);
  const manifest = JSON.stringify({ private: true, dependencies });
  // Written last, so that an install that was cut short is made again.
  const receipt = join(folder, 'installed.json');
  if (existsSync(receipt) && readFileSync(receipt, 'utf8') === manifest) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), manifest);
  // --force allows a package for another platform. The other flags undo those that an outer npm passes down.
  execSync('npm install --prefix . --ignore-scripts --force --global=false --dry-run=false --loglevel=error', {
    cwd: folder,
    stdio: ['ignore', 2, 2],
  });
  writeFileSync(receipt, manifest);
  return folder;
}
