import type { Schema } from '../../index.js';
import { asciiUpperCase } from '../../sql/sql-words.js';
import { ignoredTables } from '../bookkeeping/ignored-tables.js';
import { type Difference, diffSchemas, formatDifference } from '../diff/index.js';
import { Distance } from './distance.js';
import { MigrationError } from './migration-error.js';
import type { Migration } from './migrations.js';
import type { MigrateOptions } from './options.js';
import { replay } from './replay.js';

/** When nothing matches, this many of the likeliest migrations are compared in full. */
const MOST_COMPARED = 12;

/** How many migrations a database with this schema has had. `last` is the name of the last, if that is known. */
export function countAdopted(
  schema: Schema,
  migrations: readonly Migration[],
  last: string | undefined,
  options: MigrateOptions,
): number {
  const indexOf = (wanted: string) => migrations.findIndex(({ name }) => name === wanted);
  if (last !== undefined) {
    const closest = findClosest(schema, migrations, [indexOf(last)], options);
    if (closest.differences.length > 0) throw noMatch(closest);
    return indexOf(last) + 1;
  }
  const ignored = new Set(ignoredTables(schema, options.ignore).map(({ name }) => name));
  const tables = schema.tables.filter(({ name }) => !ignored.has(name));
  const { matches, estimates } = findMatches(schema, new Distance(tables), migrations, options);
  const [match, another] = matches;
  if (another) {
    const question = `the schema is the same after each of ${matches.join(', ')}. Which was the last to be applied?`;
    throw new MigrationError(
      'ADOPT_AMBIGUOUS',
      `${question} Name it with --adopt-at, or as the \`adopt\` option`,
      matches,
    );
  }
  if (match) return indexOf(match) + 1;
  if (tables.length === 0) return 0;
  const likeliest = [...estimates].sort(([first, one], [second, other]) => one - other || second - first);
  const indexes = likeliest.slice(0, MOST_COMPARED).map(([index]) => index);
  throw noMatch(findClosest(schema, migrations, indexes, options));
}

/** A diff costs as much as the whole schema, so it is made only where nothing cheaper tells the schemas apart. */
function findMatches(schema: Schema, distance: Distance, migrations: readonly Migration[], options: MigrateOptions) {
  const matches: string[] = [];
  const estimates = new Map<number, number>();
  let isEqual: boolean | undefined;
  // The tables and columns that the replay had, and the database lacked, at the last diff. While one is still
  // there, the schemas differ.
  let surplus: Difference[] = [];
  replay(migrations, options, (scratch, index, changed) => {
    distance.update(scratch, changed);
    estimates.set(index, distance.shortfall + distance.extras.size);
    if (changed.length > 0) isEqual = undefined;
    const stays = ({ object, table, name }: Difference) =>
      object === 'column' ? scratch.hasColumn(table, name ?? '') : distance.extras.has(asciiUpperCase(table));
    if (distance.shortfall > 0 || surplus.some(stays)) isEqual = false;
    if (isEqual === undefined) {
      const differences = diffSchemas(scratch, schema, { ignore: options.ignore });
      surplus = differences.filter(
        ({ change, object }) => change === 'removed' && ['table', 'view', 'column'].includes(object),
      );
      isEqual = differences.length === 0;
    }
    if (isEqual) matches.push((migrations[index] as Migration).name);
  });
  return { matches, estimates };
}

interface Candidate {
  name: string;
  differences: readonly Difference[];
}

function findClosest(schema: Schema, migrations: readonly Migration[], indexes: number[], options: MigrateOptions) {
  const candidates: Candidate[] = [];
  replay(migrations.slice(0, Math.max(...indexes) + 1), options, (scratch, index) => {
    if (!indexes.includes(index)) return;
    const { name } = migrations[index] as Migration;
    candidates.push({ name, differences: diffSchemas(scratch, schema, { ignore: options.ignore }) });
  });
  return candidates.reduce((best, next) => (next.differences.length <= best.differences.length ? next : best));
}

function noMatch({ name, differences }: Candidate): MigrationError {
  const lines = differences.map((difference) => `  ${formatDifference(difference)}`);
  const heading = `the database cannot be adopted: its schema does not match. Compared with that after ${name}, the closest, it has:`;
  if (differences.some(({ change, object }) => change === 'added' && object === 'table'))
    lines.push('To pass over a table that no migration makes, name it in the `ignore` option');
  return new MigrationError('ADOPT_NO_MATCH', [heading, ...lines].join('\n'), [name], differences);
}
