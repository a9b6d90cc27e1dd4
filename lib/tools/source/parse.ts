import type { ParserPlugin } from '@babel/parser';
import type { File } from '@babel/types';
import type { SourceFile } from './source-file.js';

const COMPONENT = /\.(vue|svelte|astro)$/i;
const SCRIPT = /<!--.*?-->|(<script\b(?:"[^"]*"|'[^']*'|[^>"'])*(?<!\/)>)(.*?)<\/script\s*>/gis;
const FRONT_MATTER = /^(\s*---)(.*?\n)---/s;
const NOT_CODE = /\btype\s*=\s*["']?(?!module|\w+\/(java|type)script)\w/i;

/** Throws the parser's error, which has the offset as `pos`. */
export function parseSource({ path, text }: SourceFile): File {
  const { parse }: typeof import('@babel/parser') = require('@babel/parser');
  const code = COMPONENT.test(path) ? scriptsOf(text) : text;
  let first: unknown;
  for (const dialect of dialectsOf(path)) {
    try {
      // What only a linter would mind, such as a name declared twice, is recovered from.
      return parse(code, {
        sourceType: 'module',
        errorRecovery: true,
        attachComment: false,
        allowReturnOutsideFunction: true,
        allowUndeclaredExports: true,
        plugins: [...dialect, 'decorators', 'decoratorAutoAccessors', 'deprecatedImportAssert'],
      });
    } catch (error) {
      first ??= error;
    }
  }
  throw first;
}

/** `<T>x` is a cast in a .ts file, and a tag in a .tsx file. */
function dialectsOf(path: string): ParserPlugin[][] {
  if (/\.[cm]?ts$/i.test(path)) return [['typescript']];
  if (/\.tsx$/i.test(path)) return [['typescript', 'jsx']];
  return COMPONENT.test(path) ? [['typescript'], ['typescript', 'jsx']] : [['jsx'], ['jsx', 'flow']];
}

/** Blanks all of a Vue, Svelte or Astro file but its scripts, and moves nothing. */
function scriptsOf(text: string): string {
  const front = FRONT_MATTER.exec(text);
  let code = '';
  for (const match of [...(front ? [front] : []), ...text.matchAll(SCRIPT)]) {
    const { 1: opening, 2: script = '', index } = match;
    if (opening === undefined || index < code.length || NOT_CODE.test(opening)) continue;
    code += `${text.slice(code.length, index + opening.length - 1).replace(/[^\n]/g, ' ')};${script}`;
  }
  return code;
}
