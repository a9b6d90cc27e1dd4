// Run after tsc: joins the core's modules into dist/lib/index.js, since finding and loading each one is most of
// what `require('sqlite-origin')` would cost.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from './compile.mjs';

const DIST = join(ROOT, 'dist');
const BUNDLE = 'lib/index.js';

/** @type {import('esbuild').Plugin} */
const leaveOut = {
  name: 'leave-out',
  setup(bundler) {
    const manifest = join(ROOT, 'package.json');
    const { version } = JSON.parse(readFileSync(manifest, 'utf8'));
    bundler.onResolve({ filter: /package\.json$/ }, () => ({ path: manifest }));
    bundler.onLoad({ filter: /package\.json$/ }, () => ({ contents: JSON.stringify({ version }), loader: 'json' }));
    // What the source loads with `require` is needed only now and then.
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, kind, resolveDir }) => {
      if (kind !== 'require-call') return undefined;
      const fromBundle = relative(join(ROOT, 'lib'), resolve(resolveDir, path));
      return { path: `./${fromBundle.replaceAll(sep, '/')}`, external: true };
    });
  },
};

const { metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: ['./lib/index.ts'],
  outfile: join(DIST, BUNDLE),
  bundle: true,
  metafile: true,
  platform: 'node',
  target: 'node20.12',
  packages: 'external',
  plugins: [leaveOut],
  logLevel: 'warning',
});

// The tools throw it too, and there must be one such class.
writeFileSync(join(DIST, 'lib/base/sqlite-error.js'), "exports.SqliteError = require('../index.js').SqliteError;\n");

// The bundled modules stay in dist/ for the tests. The package has only those that a file outside the bundle loads.
const unused = new Set(Object.keys(metafile.inputs).map((path) => path.replace(/\.ts$/, '.js')));
unused.delete(BUNDLE);

/** @param {string} file */
function keepImportsOf(file) {
  for (const [, path = ''] of readFileSync(join(DIST, file), 'utf8').matchAll(/require\(["'](\..*?\.js)["']\)/g)) {
    const imported = posix.join(posix.dirname(file), path);
    if (unused.delete(imported)) keepImportsOf(imported);
  }
}

const files = readdirSync(DIST, { recursive: true, encoding: 'utf8' }).map((path) => path.replaceAll(sep, '/'));
for (const file of files) if (file.endsWith('.js') && !unused.has(file)) keepImportsOf(file);
writeFileSync(join(DIST, '.npmignore'), [...unused].map((file) => `/${file}\n`).join(''));
