// The query files and source files that `types` is given.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import { accessing } from '../../tools/project/file-errors.js';
import { withoutNamedQueries } from '../../tools/project/query-file.js';
import { compareNaturally, isFolder, readSqlFile } from '../../tools/project/sql-files.js';
import type { Query, SourceFile } from '../../tools/typegen/index.js';
import { HEADER } from '../../tools/typegen/syntax.js';

export interface Inputs {
  queries: { path: string; name: string }[];
  sources: SourceFile[];
}

export function isSourceFile(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)$/i.test(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory();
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
  const files = paths.flatMap((given) => {
    if (!isFolder(given)) return [{ path: given, name: basename(given) }];
    // The schema may lie among the queries, but a folder of queries inside the schema's folder is still theirs.
    const holdsSchema = `${schemaPath}${sep}`.startsWith(join(realPathOf(given), sep));
    const isSchema = (path: string) => holdsSchema && `${realPathOf(path)}${sep}`.startsWith(`${schemaPath}${sep}`);
    const isQueryFile = (path: string) => /(?<!\.down)\.sql$/i.test(path) && (!isSchema(path) || hasNamedQueries(path));
    const found = listFiles(given).filter((path) => isQueryFile(path) || (wantsSources && isSourceFile(path)));
    if (found.length === 0) throw new Error(`${given} holds no .sql files${wantsSources ? ' or source files' : ''}`);
    return found.map((path) => ({ path, name: relative(given, path).replaceAll(sep, '/') }));
  });
  const distinct = [...new Map(files.map((file) => [realPathOf(file.path), file])).values()];
  return {
    queries: distinct.filter(({ path }) => !isSourceFile(path)),
    sources: distinct
      .filter(({ path }) => isSourceFile(path))
      .map(({ path }) => ({ path, text: readSource(path) }))
      // What this command wrote is no input, or a second run would differ from the first.
      .filter(({ text }) => text !== '' && !text.split(/\r?\n/, 10).includes(HEADER)),
  };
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

/** As the TypeScript compiler reads it, since each literal must be the same to both: UTF-8, or UTF-16 with a mark. */
function readSource(path: string): string {
  const bytes = accessing(path, () => readFileSync(path));
  const mark = bytes.toString('hex', 0, 2);
  return new TextDecoder(mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8').decode(bytes);
}
