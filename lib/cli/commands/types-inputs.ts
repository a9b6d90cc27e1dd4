// The query files and source files that `types` is given.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import { isKeyword } from '../../sql/sql-words.js';
import { accessing } from '../../tools/project/file-errors.js';
import { isAboutRows, withoutNamedQueries } from '../../tools/project/query-file.js';
import { statementsOf } from '../../tools/project/script-statements.js';
import { compareNaturally, isFolder, readSqlFile } from '../../tools/project/sql-files.js';
import { decodeSource, isSourcePath } from '../../tools/source/source-file.js';
import { DRIVERS } from '../../tools/typegen/drivers/index.js';
import type { Query, SourceFile } from '../../tools/typegen/index.js';
import { HEADER } from '../../tools/typegen/syntax.js';

const TYPED_DRIVERS = Object.entries(DRIVERS)
  .flatMap(([name, { statements }]) => (statements ? name : []))
  .join(', ');

export interface Inputs {
  queries: { path: string; name: string }[];
  sources: SourceFile[];
  /** The `.sql` files among the sources that are scripts, not queries. */
  scripts: string[];
}

export function isSourceFile(path: string): boolean {
  return isSourcePath(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory();
}

/** The files in a folder and below it, in natural order, without hidden ones and `node_modules`. */
export function listFiles(folder: string, above: readonly string[] = []): string[] {
  const real = accessing(folder, () => realpathSync(folder));
  // A link can lead back up.
  if (above.includes(real)) return [];
  const names = accessing(folder, () => readdirSync(folder)).filter((name) => !/^\.|^node_modules$/.test(name));
  return names.sort(compareNaturally).flatMap((name) => {
    const path = join(folder, name);
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? listFiles(path, [...above, real]) : [path];
  });
}

/** Names do not depend on the working folder, so that --check agrees from anywhere. */
export function findInputs(paths: readonly string[], schema: string, wantsSources: boolean): Inputs {
  const realPathOf = (path: string) => accessing(path, () => realpathSync(path));
  const schemaPath = existsSync(schema) ? realPathOf(schema) : undefined;
  const scripts: string[] = [];
  const files = paths.flatMap((given) => {
    if (!isFolder(given)) return [{ path: given, name: basename(given) }];
    // The schema may lie among the queries, but a folder of queries inside the schema's folder is still theirs.
    const holdsSchema = `${schemaPath}${sep}`.startsWith(join(realPathOf(given), sep));
    const isSchema = (path: string) => holdsSchema && `${realPathOf(path)}${sep}`.startsWith(`${schemaPath}${sep}`);
    const isQueryFile = (path: string) => /(?<!\.down)\.sql$/i.test(path) && (!isSchema(path) || hasNamedQueries(path));
    const all = listFiles(given);
    const code = new Set(all.filter(isSourceFile));
    const found = all.filter((path) => {
      if (!isQueryFile(path)) return wantsSources && code.has(path);
      const isLeftOut = code.size > 0 && isScript(path, relative(given, path));
      if (isLeftOut) scripts.push(path);
      return !isLeftOut;
    });
    if (found.length === 0 && code.size > 0)
      throw new Error(
        `${given} has only source code, whose SQL is typed with a --driver that has TypedDatabase: ${TYPED_DRIVERS}. To check it on any driver, run sqlite-origin check`,
      );
    if (found.length === 0) throw new Error(`${given} holds no .sql files${wantsSources ? ' or source files' : ''}`);
    return found.map((path) => ({ path, name: relative(given, path).replaceAll(sep, '/') }));
  });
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
