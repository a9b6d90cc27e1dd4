import { addon } from '../../binding/index.js';
import { Unpacker } from '../../binding/unpacker.js';

const info = new Unpacker(addon.libraryInfo());

/** The bundled SQLite. */
export const sqlite: {
  version: string;
  compileOptions: readonly string[];
  /** Whether `open` is safe on a file that another driver in this process has open. If not, use `mirror`. */
  sharesFilesSafely: boolean;
} = Object.freeze({ version: info.text(), compileOptions: info.texts(), sharesFilesSafely: info.flag() });
