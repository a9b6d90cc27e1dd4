import { isUtf8 } from 'node:buffer';
import { SqliteError } from '../../index.js';
import { findInCode } from './comments.js';
import { errorInFile } from './file-errors.js';

const COMMENT_QUOTE_OR_CR = /--[^\r\n]*|\/\*.*?\*\/|'[^']*'|"[^"]*"|\r/gs;
/** SQLite takes these for letters. */
const FALSE_SPACE = /[\u00a0\u2000-\u200b\u202f\u3000]/;

/** Makes a text file the same however an editor or git saved it. */
export function normalizeText(text: string): string {
  // A DOS editor may end the file with Ctrl-Z.
  const bare = text.replace(/^\uFEFF+/, '');
  const trimmed = bare.endsWith('\x1a') ? bare.slice(0, -1) : bare;
  if (!trimmed.includes('\n')) return trimmed.replaceAll('\r', '\n');
  // Among other line ends, a lone CR inside quotes is data. Outside them it must end a comment, as it appears to.
  const unix = trimmed.replace(/\r+\n/g, '\n');
  return unix.includes('\r') ? unix.replace(COMMENT_QUOTE_OR_CR, (match) => (match === '\r' ? '\n' : match)) : unix;
}

/** UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeSql(bytes: Buffer, path: string): string {
  const fail = (fault: string): never => {
    throw new SqliteError(`cannot tell the encoding of ${path}: ${fault}. Save it as UTF-8.`, 'SQLITE_FORMAT');
  };
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    const line =
      bytes
        .toString('latin1')
        .split('\n')
        .findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
    fail(`line ${line} is not valid UTF-8`);
  }
  const text = encoding === 'utf-8' ? bytes.toString() : decodeUtf16(bytes, encoding);
  if (text === undefined) return fail('it is not valid UTF-16');
  if (text.includes('\0')) fail('it has NUL characters, so it is not SQL in UTF-8 or UTF-16');
  return checkSpaces(normalizeText(text), path);
}

/** SQL that was pasted from a web page can look right, and make a column called "  name". */
function checkSpaces(sql: string, path: string): string {
  const offset = FALSE_SPACE.test(sql) ? findInCode(sql, FALSE_SPACE) : -1;
  if (offset < 0) return sql;
  const fault = 'this is a non-breaking or other special space, which SQLite reads as part of a name: use a plain one';
  throw errorInFile(path, new SqliteError(fault, 'SQLITE_FORMAT', { sql, offset }));
}

/** With no mark, this relies on SQL starting with an ASCII character, whose other byte in UTF-16 is zero. */
function encodingOf([first, second]: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function decodeUtf16(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be'): string | undefined {
  if (bytes.length % 2) return undefined;
  const text = (encoding === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
  return text.isWellFormed() ? text : undefined;
}
