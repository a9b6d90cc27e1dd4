// The checkout's own build, not a published one.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { Connection } = require('../dist/lib/connection/connection.js');
const { sealedOptions } = require('../dist/lib/connection/options.js');

export const { fromSchema, open, sqlite } = require('..');

/** A function that only has the bundled SQLite compile a statement, and throws the result away. */
export function compilerFor(path) {
  const { native } = new Connection({ ...sealedOptions(), path, write: false });
  native.refresh();
  return Object.assign((sql) => native.compile(sql), { close: () => native.close() });
}
