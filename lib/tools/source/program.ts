// The source files of a project, which are parsed when they are asked for.
import { posix } from 'node:path';
import { Module } from './module.js';
import { append, nearest, type Place, type SourceFile } from './source-file.js';

export interface Problem {
  place: Place;
  message: string;
}

export interface Surroundings {
  /** The folder of each package in the project, by the package's name. */
  packages?: ReadonlyMap<string, string>;
  /** Reads a file that is imported but not among those given. */
  read?(path: string): SourceFile | undefined;
}

/** A tree takes about forty times the memory of its text, so only the latest are kept. */
const MOST_CHARACTERS = 1_000_000;
const EXTENSIONS = ['ts', 'tsx', 'js', 'jsx', 'mts', 'mjs', 'cts', 'cjs'];

const stemOf = (path: string) => path.replace(/\.[cm]?[jt]sx?$/, '').replace(/\/index$/, '');
const pathOf = ({ path }: SourceFile) => path.replaceAll('\\', '/');

export class Program {
  readonly files: readonly SourceFile[];
  /** The files that did not parse. */
  readonly problems = new Map<SourceFile, Problem>();
  readonly #surroundings: Surroundings;
  readonly #byName = new Map<string, SourceFile[]>();
  readonly #resolved = new Map<string, SourceFile | undefined>();
  readonly #modules = new Map<SourceFile, Module>();
  #characters = 0;

  constructor(files: readonly SourceFile[], surroundings: Surroundings = {}) {
    this.files = files;
    this.#surroundings = surroundings;
    for (const file of files) this.#add(file);
  }

  module(file: SourceFile): Module | undefined {
    if (this.problems.has(file)) return undefined;
    const module = this.#modules.get(file) ?? this.#parse(file);
    if (!module) return undefined;
    if (!this.#modules.delete(file)) this.#characters += file.text.length;
    this.#modules.set(file, module);
    for (const [oldest] of this.#modules) {
      if (this.#characters <= MOST_CHARACTERS || this.#modules.size <= 4) break;
      this.#modules.delete(oldest);
      this.#characters -= oldest.text.length;
    }
    return module;
  }

  /** The file that an import names. Undefined for a package from elsewhere. */
  resolve(specifier: string, from: SourceFile): SourceFile | undefined {
    const folder = posix.dirname(pathOf(from));
    const key = `${folder}\0${specifier}`;
    if (!this.#resolved.has(key)) {
      const isRelative = /^\.\.?(\/|$)/.test(specifier);
      this.#resolved.set(key, isRelative ? this.#at(posix.join(folder, specifier)) : this.#aliased(specifier, from));
    }
    return this.#resolved.get(key);
  }

  #add(file: SourceFile): void {
    append(this.#byName, posix.basename(stemOf(pathOf(file))), file);
  }

  #at(path: string): SourceFile | undefined {
    const stem = stemOf(path.replace(/\/$/, ''));
    const stems = [stem, `${stem}/index`];
    const known = stems
      .flatMap((each) => this.#byName.get(posix.basename(each)) ?? [])
      .find((file) => stems.some((each) => posix.normalize(stemOf(pathOf(file))) === posix.normalize(each)));
    if (known) return known;
    for (const candidate of stems.flatMap((each) => EXTENSIONS.map((extension) => `${each}.${extension}`))) {
      const file = this.#surroundings.read?.(candidate);
      if (!file) continue;
      this.#add(file);
      return file;
    }
    return undefined;
  }

  /** Each bundler has its own file of aliases, but `@/db/sql`, `$lib/db/sql` and `src/db/sql` all end as the path does. */
  #aliased(specifier: string, from: SourceFile): SourceFile | undefined {
    const [, name = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
    const folder = this.#surroundings.packages?.get(name);
    if (folder !== undefined) return this.#at(posix.join(folder, 'src', rest)) ?? this.#at(posix.join(folder, rest));
    const stem = stemOf(specifier);
    const isAlias = /^[@~$#]/.test(stem);
    const endings = isAlias
      ? [stem.replace(/^.\/?/, ''), stem.replace(/^[^/]*\//, '')]
      : stem.includes('/')
        ? [stem]
        : [];
    for (const ending of endings) {
      const named = this.#byName.get(posix.basename(ending)) ?? [];
      const fitting = named.filter((file) => `/${stemOf(pathOf(file))}`.endsWith(`/${ending}`));
      if (fitting.length > 0) return nearest(pathOf(from), fitting, pathOf);
    }
    return undefined;
  }

  #parse(file: SourceFile): Module | undefined {
    try {
      return new Module(file);
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
      const cause =
        error instanceof RangeError ? 'it is nested too deeply' : error.message.replace(/\.? \(\d+:\d+\)$/, '');
      const place = { file, offset: (error as { pos?: number }).pos ?? 0 };
      this.problems.set(file, { place, message: `this file does not parse, so its SQL was not read: ${cause}` });
      return undefined;
    }
  }
}
