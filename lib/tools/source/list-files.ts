// The files of a project, without its tests, its build output and what git ignores.
import { type Dirent, existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { Ignore } from 'ignore';

interface Rules {
  folder: string;
  patterns: Ignore;
}

const TEST_FOLDER = /^(tests?|specs?|e2e|cypress|fixtures?|testdata|test[-_](utils|helpers|support|fixtures)|__\w+__)$/;
const TEST_FILE = /[._-](test|spec|e2e|stories|bench)\.\w+$|^tests?\.\w+$|^test[-_].*\.[cm]?[jt]s$/;
const OUTPUT_FILE = /\.(min|bundle)\.[cm]?js$|\.d\.[cm]?ts$/;
const OUTPUT_FOLDER = /^(node_modules|bower_components|dist|vendor)$/;
/** Deeper in a package, these are as likely to be the names of routes. */
const OUTPUT_BESIDE_PACKAGE = /^(build|out|coverage|target|dist-\w+)$/;

/** From the working folder, with `/`. */
export function shownPath(path: string): string {
  return relative('', path).replaceAll(sep, '/') || '.';
}

/** A path that is given is never left out, except by `exclude`. `onProblem` is told of each folder that cannot be read. */
export function listProjectFiles(
  paths: readonly string[],
  exclude: readonly string[],
  onProblem: (path: string, error: unknown) => void,
): string[] {
  const ignore: () => Ignore = require('ignore');
  const files = new Set<string>();
  const seen = new Set<string>();
  const rulesIn = (folder: string, name = '.gitignore'): Rules[] => {
    const path = join(folder, name);
    const isFile = existsSync(path) && statSync(path).isFile();
    return isFile ? [{ folder, patterns: ignore().add(readFileSync(path, 'utf8')) }] : [];
  };

  for (const root of paths.map((path) => resolve(path))) {
    const globs = exclude.flatMap(withoutBraces).map((glob) => glob.replace(/^\.\//, '/'));
    const excluded = [resolve(''), root].map((folder) => ({ folder, patterns: ignore().add(globs) }));
    const isExcluded = (path: string, isFolder: boolean) =>
      globs.length > 0 && excluded.some((rules) => isIgnored([rules], path, isFolder));
    const wantsTests = root !== resolve('') && TEST_FOLDER.test(basename(root));
    const visit = (folder: string, inherited: readonly Rules[]) => {
      const real = realpathSync(folder);
      if (seen.has(real)) return;
      seen.add(real);
      const entries = readdirSync(folder, { withFileTypes: true });
      const has = (name: string) => entries.some((entry) => entry.name === name);
      const rules = has('.gitignore') ? [...inherited, ...rulesIn(folder)] : inherited;
      const isPackage = folder === root || has('package.json') || has('Cargo.toml');
      for (const entry of entries) {
        const path = join(folder, entry.name);
        try {
          const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
          const isFolder = target?.isDirectory() === true;
          if (
            isLeftOut(entry, isFolder, isPackage, wantsTests) ||
            isExcluded(path, isFolder) ||
            isIgnored(rules, path, isFolder)
          )
            continue;
          if (isFolder) visit(path, rules);
          else if (target?.isFile()) files.add(path);
        } catch (error) {
          onProblem(shownPath(path), error);
        }
      }
    };
    if (statSync(root).isDirectory()) {
      const above = foldersAbove(root).flatMap((folder) => rulesIn(folder));
      visit(root, isIgnored(above, root, true) ? [] : above);
    } else if (!isExcluded(root, false)) files.add(root);
  }
  return [...files].map(shownPath).sort();
}

function isLeftOut({ name }: Dirent, isFolder: boolean, isPackage: boolean, wantsTests: boolean): boolean {
  // Remix keeps code for the server in `.server`.
  if (name.startsWith('.')) return name !== '.server';
  if (!wantsTests && (isFolder ? TEST_FOLDER : TEST_FILE).test(name)) return true;
  if (!isFolder) return OUTPUT_FILE.test(name);
  return OUTPUT_FOLDER.test(name) || (isPackage && OUTPUT_BESIDE_PACKAGE.test(name));
}

/** Those up to the top of its repository, outermost first. */
function foldersAbove(root: string): string[] {
  const folders: string[] = [];
  for (let folder = root; !existsSync(join(folder, '.git')); folder = dirname(folder)) {
    if (dirname(folder) === folder) return folders.filter((each) => `${each}${sep}`.startsWith(`${resolve('')}${sep}`));
    folders.unshift(dirname(folder));
  }
  return folders;
}

/** As in git, the deepest file that says anything decides. */
function isIgnored(rules: readonly Rules[], path: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of rules.toReversed()) {
    const prefix = folder.endsWith(sep) ? folder : folder + sep;
    if (!path.startsWith(prefix)) continue;
    const { ignored, unignored } = patterns.test(
      path.slice(prefix.length).replaceAll(sep, '/') + (isFolder ? '/' : ''),
    );
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** `*.{js,ts}` is `*.js` and `*.ts`. */
export function withoutBraces(glob: string): string[] {
  const [, before, options, after] = /^(.*?)\{([^{}]*)\}(.*)$/.exec(glob) ?? [];
  return options === undefined
    ? [glob]
    : options.split(',').flatMap((option) => withoutBraces(before + option + after));
}
