import { dirname } from 'node:path';
import { type Layout, layoutOf } from './layout.js';
import { arrangeNumberedFiles } from './numbered-files.js';
import { refuse } from './project-error.js';
import type { ProjectFile } from './project-file.js';
import { compare } from './sql-files.js';

/** The description may be left out, as in V2.sql. */
const VERSIONED = /^([VUB])(\d+(?:[._]\d+)*)(?:__.*|(?<=^V[\d._]+))\.sql$/i;
const REPEATABLE = /^R__(.*)\.sql$/;
const CALLBACK =
  /^((?:before|after)(?:Each)?(?:Migrate|Undo|Clean|Info|Validate|Baseline|Repair|Connect|Repeatables|Versioned)\w*?|createSchema)(?:__.*)?\.sql$/;

/** Those that a migration of a new database calls, in their order. The rest belong to other commands. */
const CALLED_BEFORE = ['beforeMigrate'];
const CALLED_BETWEEN = ['afterEachMigrate', 'afterVersioned', 'beforeRepeatables'];
const CALLED_AFTER = ['afterMigrateApplied', 'afterMigrate'];

const prefixOf = (name: string) => VERSIONED.exec(name)?.[1]?.toUpperCase();

/** Whether it shows the folder to be Flyway's, as a name with no description does not. */
export function isFlywayMigration({ name }: ProjectFile): boolean {
  return prefixOf(name) === 'V' && name.includes('__');
}

export function isFlywayFile({ name }: ProjectFile): boolean {
  return [VERSIONED, REPEATABLE, CALLBACK].some((pattern) => pattern.test(name));
}

/** Part by part, where 1_2 is 1.2 and 1.0 is 1. */
export function compareVersions(first: ProjectFile, second: ProjectFile): number {
  const partsOf = ({ name }: ProjectFile) => VERSIONED.exec(name)?.[2]?.split(/[._]/).map(BigInt) ?? [];
  const [left, right] = [partsOf(first), partsOf(second)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const order = compare(left[index] ?? 0n, right[index] ?? 0n);
    if (order) return order;
  }
  return 0;
}

export function arrangeFlywayFiles(files: readonly ProjectFile[], applied: ReadonlySet<string>): Layout {
  // Flyway ignores v2__b.sql. But where no file has a capital V, or the history has one that lacks it, Flyway with its
  // usual prefixes is not what runs the folder.
  const lowerCase = files.filter(({ name }) => /^([vub]\d[\d._]*|r)__|^v\d[\d._]*\.sql$/.test(name));
  const isCaseSensitive =
    files.some((file) => isFlywayMigration(file) && file.name.startsWith('V')) &&
    !lowerCase.some(({ name }) => applied.has(name));
  const ignored = isCaseSensitive ? lowerCase : [];
  const layout = arrangeByVersion(
    files.filter((file) => !ignored.includes(file)),
    applied,
  );
  layout.passedOver.push(...ignored);
  layout.warnings.push(
    ...ignored.map(({ label }) => `${label} is not run, as Flyway's prefix must be a capital letter`),
  );
  return layout;
}

function arrangeByVersion(files: readonly ProjectFile[], applied: ReadonlySet<string>): Layout {
  const withPrefix = (prefix: string) => files.filter(({ name }) => prefixOf(name) === prefix).sort(compareVersions);
  const versioned = withPrefix('V');
  const undoing = withPrefix('U').filter((file) => versioned.some((other) => compareVersions(file, other) === 0));
  const strangers = files.filter((file) =>
    prefixOf(file.name) === 'U' ? !undoing.includes(file) : !isFlywayFile(file) && !/\.down\.sql$/i.test(file.name),
  );
  if (sharesVersions(versioned) || strangers.some(({ name }) => applied.has(name))) {
    // Flyway would not take this folder, so it goes by the numbers in its names.
    const rest = files.filter((file) => !undoing.includes(file) && !REPEATABLE.test(file.name));
    const layout = arrangeNumberedFiles(rest, applied);
    return {
      ...layout,
      after: [...layout.after, ...repeatableAmong(files)],
      passedOver: [...layout.passedOver, ...undoing],
    };
  }
  for (const file of strangers) {
    const fault = isFlywayFile(file)
      ? 'undoes no V file of its version, and may be meant to run'
      : `is not named for Flyway, as ${versioned[0]?.name} is. With this mix of layouts it has no place in the order`;
    refuse(file, `${fault}: rename it, or move it away`);
  }

  // A baseline stands for the versions up to its own, but only in a database that began with it.
  const baseline = withPrefix('B').findLast(({ name }) => applied.size === 0 || applied.has(name));
  const migrations = baseline
    ? [baseline, ...versioned.filter((file) => compareVersions(file, baseline) > 0)]
    : versioned;
  const callbacks = (events: readonly string[]) =>
    events.flatMap((event) => files.filter(({ name }) => CALLBACK.exec(name)?.[1] === event));
  const before = callbacks(CALLED_BEFORE);
  const after = [...callbacks(CALLED_BETWEEN), ...repeatableAmong(files), ...callbacks(CALLED_AFTER)];
  const used = new Set([...migrations, ...before, ...after]);
  return layoutOf('flyway', { migrations, before, after, passedOver: files.filter((file) => !used.has(file)) });
}

function repeatableAmong(files: readonly ProjectFile[]): ProjectFile[] {
  const descriptionOf = ({ name }: ProjectFile) => REPEATABLE.exec(name)?.[1]?.replaceAll('_', ' ') ?? '';
  return files
    .filter(({ name }) => REPEATABLE.test(name))
    .sort((first, second) => compare(descriptionOf(first), descriptionOf(second)));
}

/** Refuses where they are in different folders, which are then most likely for different databases. */
function sharesVersions(sorted: readonly ProjectFile[]): boolean {
  const repeats = sorted.filter((file, index) => {
    const last = sorted[index - 1];
    if (!last || compareVersions(last, file) !== 0) return false;
    if (dirname(last.label) === dirname(file.label)) return true;
    return refuse(file, `has the same version as ${last.label}: renumber one, or choose the folder of one database`);
  });
  return repeats.length > 0;
}
