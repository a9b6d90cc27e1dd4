import { join } from 'node:path';
import loader from 'node-gyp-build/node-gyp-build.js';
import type { Addon } from './native.js';

function load(): Addon {
  const module = { exports: {} };
  process.dlopen(module, loader.resolve(join(__dirname, '..', '..')));
  return module.exports as Addon;
}

export const addon = load();
