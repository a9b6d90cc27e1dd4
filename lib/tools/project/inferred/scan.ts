// Everything in a project that bears on its SQL.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import type { Site } from '../../source/call-sites.js';
import { isForOtherDatabase, isOtherDatabasePackage } from '../../source/dialects.js';
import { type FoundSql, findSql } from '../../source/find-sql.js';
import { listProjectFiles, shownPath } from '../../source/list-files.js';
import { type Problem, Program } from '../../source/program.js';
import { decodeSource, isBundle, isSourcePath, type SourceFile, sourceFile } from '../../source/source-file.js';
import { accessing } from '../file-errors.js';
import { isFolder } from '../sql-files.js';

export interface ScanOptions {
  exclude?: readonly string[] | undefined;
  /** `work` is such as `Reading file`. */
  onProgress?: ((work: string, done: number, total: number) => void) | undefined;
}

export class Scan {
  readonly program: Program;
  readonly found: FoundSql;
  /** Every file that is not left out, from the working folder. */
  readonly paths: readonly string[];
  /** Left out for how they look, and not for their names. */
  readonly bundles: readonly SourceFile[];
  /** What each package depends on, by its folder. */
  readonly dependencies = new Map<string, readonly string[]>();
  readonly #problems: Problem[] = [];
  readonly #roots: readonly string[];

  #hasOtherDatabase: boolean | undefined;

  constructor(paths: readonly string[], { exclude = [], onProgress }: ScanOptions = {}) {
    this.#roots = paths.map((path) => (isFolder(path) ? shownPath(path) : posix.dirname(shownPath(path))));
    const named = new Set(paths.map(shownPath));
    this.paths = listProjectFiles(paths, exclude, (path, error) =>
      this.attempt(path, () =>
        accessing(path, () => {
          throw error;
        }),
      ),
    );
    const files = this.paths.filter(isSourcePath).flatMap((path) => this.read(path) ?? []);
    this.bundles = files.filter(({ path, text }) => !named.has(path) && isBundle(text));
    const packages = new Map<string, string>();
    const above = this.#roots.flatMap(
      (root) => ['.', '..', '../..'].map((up) => posix.join(root, up, 'package.json')).find(existsSync) ?? [],
    );
    for (const path of new Set([...above, ...this.paths.filter((each) => posix.basename(each) === 'package.json')])) {
      const { name, dependencies, devDependencies } = manifestOf(this.read(path));
      this.dependencies.set(posix.dirname(path), Object.keys({ ...dependencies, ...devDependencies }));
      if (typeof name === 'string') packages.set(name, posix.dirname(path));
    }
    const read = (path: string) => (existsSync(path) && statSync(path).isFile() ? this.read(path) : undefined);
    this.program = new Program(
      files.filter((file) => !this.bundles.includes(file)),
      { packages, read },
    );
    this.found = findSql(this.program, (done, total) => onProgress?.('Reading file', done, total));
  }

  /** The files that could not be read or parsed. */
  get problems(): Problem[] {
    return [...this.#problems, ...this.program.problems.values()];
  }

  get hasOtherDatabase(): boolean {
    this.#hasOtherDatabase ??=
      [...this.dependencies.values()].flat().some(isOtherDatabasePackage) ||
      this.found.sites.some((site) => this.isForOtherDatabase(site));
    return this.#hasOtherDatabase;
  }

  read(path: string): SourceFile | undefined {
    return this.attempt(path, () => sourceFile(path, decodeSource(accessing(path, () => readFileSync(path)))));
  }

  /** A failure is kept as a problem of that file, and the rest goes on. */
  attempt<Result>(path: string, action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      this.#problems.push({ place: { file: { path, text: '' }, offset: 0 }, message: (error as Error).message });
      return undefined;
    }
  }

  /** Without the folders that lead to the project, whose names say nothing of the file. */
  innerPath(path: string): string {
    const root = this.#roots.find((each) => path.startsWith(`${each}/`));
    return root === undefined ? path : path.slice(root.length + 1);
  }

  /** The folder of the nearest package.json. */
  packageOf(path: string): string {
    let folder = posix.dirname(path);
    while (!this.dependencies.has(folder) && folder !== posix.dirname(folder)) folder = posix.dirname(folder);
    return folder;
  }

  isForOtherDatabase(site: Site): boolean {
    return isForOtherDatabase(site, this.innerPath(site.file.path));
  }
}

function manifestOf(file: SourceFile | undefined): { name?: unknown; dependencies?: object; devDependencies?: object } {
  try {
    return JSON.parse(file?.text ?? '{}') ?? {};
  } catch {
    // It only gives hints, and the package manager will say that it is broken.
    return {};
  }
}
