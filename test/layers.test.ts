// Imports run one way. docs/internals/architecture.md says what each folder is for.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/files';

/** Each folder may use only those before it. '' stands for the files at the top level. */
const LAYERS = {
  native: [
    'windows/',
    'sqlite/',
    ...['records', 'engine', 'rules', 'freshness', 'keys', 'query', 'describe', 'access', 'lineage', 'catalog'].map(
      (name) => `analysis/${name}/`,
    ),
    'script/',
    'addon/',
  ],
  lib: [
    ...['types/', 'base/', 'sql/', 'errors/', 'wire/', 'connection/', 'mirror/', ''],
    ...['wording', 'bookkeeping', 'drivers', 'source', 'project', 'diff', 'migrate', 'check', 'typegen'].map(
      (name) => `tools/${name}/`,
    ),
    'cli/',
  ],
};

/** All that a tool may take from the core: the public API, and helpers that touch no database. */
const OPEN_TO_TOOLS = ['index', 'sql/sql-words', 'base/option-names', 'base/arguments'];

function importsIn(root: 'native' | 'lib') {
  const files = readdirSync(join(ROOT, root), { recursive: true, encoding: 'utf8' }).map((path) =>
    path.replaceAll('\\', '/'),
  );
  return files
    .filter((file) => /\.(ts|h|cpp)$/.test(file))
    .flatMap((file) => {
      const pattern = root === 'native' ? /#include "(\w+\/.*)"/g : /(?:from |require\(|import\(?\s?)'(\..*?)\.js'/g;
      return [...readFileSync(join(ROOT, root, file), 'utf8').matchAll(pattern)].map(([, target]) => ({
        file,
        target: root === 'native' ? target : posix.join(posix.dirname(file), target),
      }));
    });
}

function rankOf(root: 'native' | 'lib', path: string): number {
  const fits = (layer: string) => (layer ? path.startsWith(layer) : !path.includes('/'));
  const rank = LAYERS[root].findIndex(fits);
  if (rank < 0) throw new Error(`${root}/${path} is in no known layer`);
  return rank;
}

test.each(['native', 'lib'] as const)('each folder of %s uses only those before it', (root) => {
  const imports = importsIn(root).filter(({ target }) => !target.startsWith('../binding/'));
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(({ file, target }) => rankOf(root, target) > rankOf(root, file))).toEqual([]);
});

test('the tools reach a database only through the public API', () => {
  const outward = importsIn('lib').filter(
    ({ file, target }) => file.startsWith('tools/') && !target.startsWith('tools/'),
  );
  expect(outward.length).toBeGreaterThan(10);
  expect(outward.filter(({ target }) => !OPEN_TO_TOOLS.includes(target))).toEqual([]);
});
