import { addon } from '../../binding/index.js';
import { Unpacker } from '../../binding/unpacker.js';

/** The bundled SQLite. */
export const sqlite: {
  version: string;
  compileOptions: readonly string[];
  /** Whether `open` is safe on a file that another driver in this process has open. If not, use `mirror`. */
  sharesFilesSafely: boolean;
} = Unpacker.read(addon.libraryInfo(), (input) =>
  Object.freeze({ version: input.text(), compileOptions: input.texts(), sharesFilesSafely: input.flag() }),
);
