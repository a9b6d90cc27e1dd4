import { type Layout, layoutOf, type ProjectFile } from './layout.js';
import { arrangeNumberedFiles } from './numbered-files.js';
import { refuse } from './project-error.js';
import { compare } from './sql-files.js';

const VERSIONED = /^([VUB])(\d+(?:[._]\d+)*)__.*\.sql$/i;
const REPEATABLE = /^R__(.*)\.sql$/;
const CALLBACK =
  /^((?:before|after)(?:Each)?(?:Migrate|Undo|Clean|Info|Validate|Baseline|Repair|Connect|Repeatables|Versioned)\w*?|createSchema)(?:__.*)?\.sql$/;

/** Those that a migration of a new database calls, in their order. The rest belong to other commands. */
const CALLED_BEFORE = ['beforeMigrate'];
const CALLED_BETWEEN = ['afterEachMigrate', 'afterVersioned', 'beforeRepeatables'];
const CALLED_AFTER = ['afterMigrateApplied', 'afterMigrate'];

const prefixOf = (name: string) => VERSIONED.exec(name)?.[1]?.toUpperCase();

export function isFlywayMigration({ name }: ProjectFile): boolean {
  return prefixOf(name) === 'V';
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
  const withPrefix = (prefix: string) => files.filter(({ name }) => prefixOf(name) === prefix).sort(compareVersions);
  const versioned = withPrefix('V');
  const undoing = withPrefix('U');
  const doubts = [
    ...files
      .filter((file) => !isFlywayFile(file) && !/\.down\.sql$/i.test(file.name))
      .map((file) => ({
        file,
        fault: `is not named for Flyway, as ${versioned[0]?.name} is: rename it, or move it away`,
      })),
    ...undoing
      .filter((file) => !versioned.some((other) => compareVersions(file, other) === 0))
      .map((file) => ({
        file,
        fault: 'undoes no V file of its version, and may be meant to run: rename it, or move it away',
      })),
    ...versioned.flatMap((file, index) => {
      const last = versioned[index - 1];
      if (!last || compareVersions(last, file) !== 0) return [];
      return [
        { file, fault: `has the same version as ${last.label}: renumber one, or choose the folder of one database` },
      ];
    }),
  ];
  if (doubts.some(({ file }) => applied.has(file.name))) {
    // The history shows that this folder goes by its numbers, and not by Flyway's rules.
    const isUndo = (file: ProjectFile) => undoing.includes(file) && !doubts.some((doubt) => doubt.file === file);
    const layout = arrangeNumberedFiles(
      files.filter((file) => !isUndo(file)),
      applied,
    );
    return { ...layout, passedOver: [...layout.passedOver, ...files.filter(isUndo)] };
  }
  for (const { file, fault } of doubts) refuse(file, fault);

  // A baseline stands for the versions up to its own, but only in a database that began with it.
  const baseline = withPrefix('B').findLast(({ name }) => applied.size === 0 || applied.has(name));
  const migrations = baseline
    ? [baseline, ...versioned.filter((file) => compareVersions(file, baseline) > 0)]
    : versioned;
  const descriptionOf = ({ name }: ProjectFile) => REPEATABLE.exec(name)?.[1]?.replaceAll('_', ' ') ?? '';
  const repeatable = files
    .filter(({ name }) => REPEATABLE.test(name))
    .sort((first, second) => compare(descriptionOf(first), descriptionOf(second)));
  const callbacks = (events: readonly string[]) =>
    events.flatMap((event) => files.filter(({ name }) => CALLBACK.exec(name)?.[1] === event));
  const before = callbacks(CALLED_BEFORE);
  const after = [...callbacks(CALLED_BETWEEN), ...repeatable, ...callbacks(CALLED_AFTER)];
  const used = new Set([...migrations, ...before, ...after]);
  return layoutOf('flyway', { migrations, before, after, passedOver: files.filter((file) => !used.has(file)) });
}
