// The query files and source files that `types` is given.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import { isKeyword } from '../../sql/sql-words.js';
import { accessing } from '../../tools/project/file-errors.js';
import { isAboutRows, withoutNamedQueries } from '../../tools/project/query-file.js';
import { statementsOf } from '../../tools/project/script-statements.js';
import { isFolder, readSqlFile } from '../../tools/project/sql-files.js';
import { decodeSource, isSourcePath } from '../../tools/source/source-file.js';
import { DRIVERS } from '../../tools/typegen/drivers/index.js';
import { matcherOf } from '../../tools/typegen/globs.js';
import type { Query, SourceFile, TypegenOptions } from '../../tools/typegen/index.js';
import { HEADER } from '../../tools/typegen/syntax.js';
import { filesMatching, isUpScript, listFiles, splitGlob } from './types-paths.js';

export interface Inputs {
  queries: { path: string; name: string }[];
  sources: SourceFile[];
  /** The `.sql` files among the sources that are scripts, not queries. */
  scripts: string[];
}

export function isSourceFile(path: string): boolean {
  return isSourcePath(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory();
}

function realPathOf(path: string): string {
  return accessing(path, () => realpathSync(path));
}

/** Names do not depend on the working folder, so that --check agrees from anywhere. */
export function findInputs(
  paths: readonly string[],
  schemas: readonly string[],
  { driver, exclude = [] }: TypegenOptions,
): Inputs {
  const schemaPaths = schemas.filter((path) => existsSync(path)).map((path) => realPathOf(path) + sep);
  const isExcluded = matcherOf(exclude);
  const scripts: string[] = [];
  const files = paths.flatMap((given) => {
    const matches = filesMatching(given);
    if (!matches && !isFolder(given)) return isExcluded(given) ? [] : [{ path: given, name: basename(given) }];
    const folder = splitGlob(given)?.folder ?? given;
    // The schema may lie among the queries, but a folder of queries inside the schema's folder is still theirs.
    const held = schemaPaths.filter((path) => path.startsWith(join(realPathOf(folder), sep)));
    const isSchema = (path: string) => held.some((schema) => (realPathOf(path) + sep).startsWith(schema));
    const isExcludedHere = matcherOf(exclude, folder);
    const all = (matches ?? listFiles(given)).filter((path) => !isExcluded(path) && !isExcludedHere(path));
    const code = all.filter(isSourceFile);
    const queries = all.filter((path) => {
      if (!isUpScript(path) || (isSchema(path) && !hasNamedQueries(path))) return false;
      const isLeftOut = code.length > 0 && isScript(path, relative(folder, path));
      if (isLeftOut) scripts.push(path);
      return !isLeftOut;
    });
    // On libSQL and D1, a folder of query files stays that, whatever code lies beside them.
    const wantsSources = driver && (!DRIVERS[driver].isAsync || matches || queries.length === 0);
    const found = wantsSources ? [...queries, ...code] : queries;
    if (found.length === 0 && code.length > 0)
      throw new Error(
        `${given} has only source code, whose SQL is typed with a --driver. To check it without one, run sqlite-origin check`,
      );
    if (found.length === 0 && exclude.length === 0)
      throw new Error(`${given} holds no .sql files${driver ? ' or source files' : ''}`);
    return found.map((path) => ({ path, name: relative(folder, path).replaceAll(sep, '/') }));
  });
  if (files.length === 0 && paths.length > 0) throw new Error('--exclude leaves no file to read');
  const distinct = [...new Map(files.map((file) => [realPathOf(file.path), file])).values()];
  return {
    scripts,
    queries: distinct.filter(({ path }) => !isSourceFile(path)),
    sources: distinct
      .filter(({ path }) => isSourceFile(path))
      .map(({ path }) => ({ path, text: readSource(path) }))
      // What this command wrote is no input, or a second run would differ from the first.
      .filter(({ text }) => text !== '' && !text.split(/\r?\n/, 10).includes(HEADER)),
  };
}

/** A schema, a migration or a seed: several statements with no names, or one in a file that is named as such. */
function isScript(path: string, name: string): boolean {
  const text = readSource(path);
  const statements = statementsOf(text);
  if (/(--|\/\*)\s*name:.*:/.test(text) || statements.every(([first]) => isKeyword(first, 'SELECT', 'WITH')))
    return false;
  const isDefinition = !statements.some(isAboutRows) && /schema|migrat|init|(^|[\\/])\d/i.test(name);
  return (
    statements.length > 1 ||
    isDefinition ||
    (/\bseeds?\b/i.test(name) && !statements[0]?.some(({ kind }) => kind === 'parameter'))
  );
}

function hasNamedQueries(path: string): boolean {
  const text = readSource(path);
  return withoutNamedQueries(text) !== text;
}

export function readQueries(inputs: Inputs): { queries: Query[]; errors: unknown[] } {
  const errors: unknown[] = [];
  const queries = inputs.queries.flatMap((file) => {
    try {
      return [{ ...file, sql: readSqlFile(file.path).text }];
    } catch (error) {
      errors.push(error);
      return [];
    }
  });
  return { queries, errors };
}

function readSource(path: string): string {
  return decodeSource(accessing(path, () => readFileSync(path)));
}
