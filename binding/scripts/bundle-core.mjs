// Run after tsc: joins the core's modules into dist/lib/index.js, since finding and loading each one is most of
// what `require('sqlite-origin')` would cost.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { build, transform } from 'esbuild';
import { ROOT } from './compile.mjs';

const TARGET = 'node20.12';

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

const { outputFiles } = await build({
  absWorkingDir: ROOT,
  entryPoints: ['./lib/index.ts'],
  write: false,
  bundle: true,
  platform: 'node',
  target: TARGET,
  packages: 'external',
  plugins: [leaveOut],
  logLevel: 'warning',
});

// `import` finds the names of the exports in dead code at the end, which the next step would drop.
const [program = '', exportNames] = outputFiles[0]?.text.split(/^(?=0 && \(module\.exports)/m) ?? [];
if (!exportNames) throw new Error("esbuild's output does not end with the names of the exports");

// Less to parse. As a step of its own, this keeps the top level's names, for stack traces. Lines are short, since Node
// prints the one that threw.
const { code } = await transform(program, { minify: true, lineLimit: 120, target: TARGET });
writeFileSync(join(ROOT, 'dist/lib/index.js'), code + exportNames);

// The tools throw it too, and there must be one such class.
writeFileSync(
  join(ROOT, 'dist/lib/base/sqlite-error.js'),
  "exports.SqliteError = require('../index.js').SqliteError;\n",
);
