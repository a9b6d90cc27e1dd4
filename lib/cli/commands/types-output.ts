// The --out file of `types`.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { normalizeText } from '../../tools/project/decode.js';
import { accessing } from '../../tools/project/file-errors.js';
import { hasDatabaseHeader } from '../../tools/project/open-source.js';
import { UsageError } from '../command.js';
import { replaceFile } from '../output-file.js';

/** Reading a pipe or a terminal, such as /dev/stdout, would wait for ever. */
function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

export function isCurrent(path: string, code: string): boolean {
  return isFile(path) && normalizeText(accessing(path, () => readFileSync(path, 'utf8'))) === code;
}

export function checkReplaceable(path: string, inputs: readonly string[], hasFunctions: boolean): void {
  if (hasFunctions && /\.(d\.[cm]?ts|[cm]?js)$/i.test(path))
    throw new UsageError(`the functions for query files are TypeScript, so --out needs a .ts file, not ${path}`);
  if (!isFile(path)) return;
  if (/\.(sql|db|sqlite3?)$/i.test(path) || hasDatabaseHeader(path))
    throw new UsageError(`--out would overwrite ${path}, which is SQL or a database`);
  const real = realpathSync(path);
  if (inputs.some((input) => existsSync(input) && realpathSync(input) === real))
    throw new UsageError(`--out would overwrite ${path}, which is one of the files to read`);
}

/** A file that is current is left untouched, so that file watchers stay quiet. */
export function writeIfChanged(path: string, code: string): void {
  if (!isCurrent(path, code)) replaceFile(path, code);
}
