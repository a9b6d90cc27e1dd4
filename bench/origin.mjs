// The checkout's own build, not a published one.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { Connection } = require('../dist/lib/connection/connection.js');
const { sealedOptions } = require('../dist/lib/connection/options.js');

export const { fromSchema, open, sqlite } = require('..');

/** A function that only has the bundled SQLite compile a statement: as far as `describe` needs, or `inFull`. */
export function compilerFor(path, { inFull = false } = {}) {
  const { native } = new Connection({ ...sealedOptions(), path, write: false });
  native.refresh();
  return Object.assign(inFull ? native.compile : native.compileAsDescribed, { close: native.close });
}
