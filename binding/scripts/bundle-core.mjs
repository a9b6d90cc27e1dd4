// Run after tsc: joins the core's modules into dist/lib/index.js, since finding and loading each one is most of
// what `require('sqlite-origin')` would cost.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from './compile.mjs';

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

await build({
  absWorkingDir: ROOT,
  entryPoints: ['./lib/index.ts'],
  outfile: 'dist/lib/index.js',
  bundle: true,
  platform: 'node',
  target: 'node20.12',
  packages: 'external',
  plugins: [leaveOut],
  logLevel: 'warning',
  // Less to parse. Names stay for stack traces, and lines stay short, since Node prints the one that threw.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 120,
});

// The tools throw it too, and there must be one such class.
writeFileSync(join(ROOT, 'dist/lib/base/sqlite-error.js'), "exports.SqliteError = require('../index.js').SqliteError;\n");
