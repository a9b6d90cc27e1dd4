import { relative, sep } from 'node:path';
import type { Ignore } from 'ignore';
import { withoutBraces } from '../source/list-files.js';

/** Whether a path, taken from `folder`, matches any of these globs. They are read as in `.gitignore`, and may have braces. */
export function matcherOf(globs: readonly string[], folder = ''): (path: string) => boolean {
  if (globs.length === 0) return () => false;
  const ignore: () => Ignore = require('ignore');
  const patterns = ignore().add(globs.flatMap(withoutBraces).map((glob) => glob.replace(/^\.\//, '/')));
  return (path) => {
    const inside = relative(folder, path)
      .split(sep)
      .filter((part) => !/^\.*$|^\w:$/.test(part));
    return inside.length > 0 && patterns.ignores(inside.join('/'));
  };
}
