// Compiles the addon with cmake-js. Every kind of build goes through here.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/**
 * @param {object} [options]
 * @param {string} [options.folder] The build folder, from the package's root.
 * @param {string} [options.tools] A folder whose node_modules has cmake-js and node-addon-api.
 * @param {Record<string, string>} [options.defines] For CMake.
 * @returns {string} The addon's path.
 */
export function compile({ folder = 'build', tools = ROOT, defines = {} } = {}) {
  const { resolve } = createRequire(join(tools, 'package.json'));
  const settings = {
    NODE_ADDON_API_DIR: dirname(resolve('node-addon-api')).replaceAll(sep, '/'),
    NODE_EXECUTABLE: process.execPath.replaceAll(sep, '/'),
    // A user's newer compiler must not turn a new warning into a failed install.
    ORIGIN_WERROR: process.env.SQLITE_ORIGIN_WERROR ? 'ON' : 'OFF',
    ...defines,
  };
  const flags = Object.entries(settings).map(([name, value]) => `--CD${name}=${value}`);
  for (const step of ['configure', 'build']) {
    const args = [resolve('cmake-js/bin/cmake-js'), step, '--out', folder, '--log-level', 'error', ...flags];
    // All output goes to stderr, because `npm pack` prints its result on stdout.
    execFileSync(process.execPath, args, { cwd: ROOT, stdio: ['ignore', 2, 2] });
  }
  return join(ROOT, folder, 'Release', 'sqlite_origin.node');
}
