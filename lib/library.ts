import { addon } from '../binding/index.js';
import { deepFreeze } from './deep-freeze.js';

/** The bundled SQLite. */
export const sqlite: {
  version: string;
  compileOptions: readonly string[];
  /** Whether `open` is safe on a file that another driver in this process has open. If not, use `mirror`. */
  sharesFilesSafely: boolean;
} = deepFreeze(JSON.parse(addon.libraryInfo()));
