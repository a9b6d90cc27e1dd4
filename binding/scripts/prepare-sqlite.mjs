// Run by CMakeLists.txt: writes the patched amalgamation and the headers cut from it into the given folder.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findOnce, patch } from './sqlite-patches.mjs';
import { readAmalgamation } from './sqlite-source.mjs';

/** @param {string} source */
function internalHeader(source) {
  const start = findOnce(source, '/************** Begin file sqliteInt.h ');
  const end = '#endif /* SQLITEINT_H */';
  const header = `${source.slice(start, findOnce(source, end))}${end}\n`;
  // Outside C99, SQLite gives its flexible arrays one element, which would make reading a second one undefined.
  const oneElement = '# define FLEXARRAY 1';
  findOnce(header, oneElement);
  return header.replace(oneElement, '# define FLEXARRAY');
}

/** SQLite has no public call that names a result code. @param {string} header */
function resultCodeNames(header) {
  const section = header.slice(header.indexOf('#define SQLITE_OK '), header.indexOf('#define SQLITE_OPEN_READONLY'));
  return [...section.matchAll(/^#define (SQLITE_\w+)/gm)].map(([, name]) => `{${name}, "${name}"},\n`).join('');
}

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('usage: prepare-sqlite.mjs <output folder>');
const { source, header } = readAmalgamation();
const patched = patch(source);
mkdirSync(folder, { recursive: true });
for (const [name, text] of Object.entries({
  'sqlite3.c': patched,
  'sqlite3.h': header,
  'sqliteInt.h': internalHeader(patched),
  'result_codes.inc': resultCodeNames(header),
})) {
  const path = join(folder, name);
  // An untouched file keeps its time, which spares the slow compile.
  if (!existsSync(path) || readFileSync(path, 'latin1') !== text) writeFileSync(path, text, 'latin1');
}
