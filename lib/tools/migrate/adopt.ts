import { type Environment, fromSchema, type Schema, SqliteError } from '../../index.js';
import { type Difference, diffSchemas, formatDifference } from '../diff/index.js';
import { inTransaction, runScript, withoutForeignKeys } from './apply.js';
import { MigrationError } from './migration-error.js';
import type { Migration } from './migrations.js';
import { checkScript } from './script-check.js';

interface Candidate {
  name: string;
  differences: readonly Difference[];
}

/** How many migrations a database with this schema has had. `choice` is the name of the last, if that is known. */
export function countAdopted(
  schema: Schema,
  migrations: readonly Migration[],
  choice: string | true,
  environment: Environment,
): number {
  const count = choice === true ? migrations.length : migrations.findIndex(({ name }) => name === choice) + 1;
  const all = replay(schema, migrations.slice(0, count), environment);
  const candidates = all.filter(({ name }) => choice === true || name === choice);
  const matches = candidates.filter(({ differences }) => differences.length === 0);
  const [match, another] = matches;
  if (!match) throw noMatch(candidates);
  if (another) {
    const names = matches.map(({ name }) => name);
    const question = `the schema is the same after each of ${names.join(', ')}. Which was the last to be applied?`;
    throw new MigrationError('ADOPT_AMBIGUOUS', `${question} Name it with --adopt-at, or as the adopt option`, names);
  }
  return all.indexOf(match) + 1;
}

function replay(schema: Schema, migrations: readonly Migration[], environment: Environment): Candidate[] {
  const scratch = fromSchema('', environment);
  try {
    return withoutForeignKeys(scratch, () =>
      migrations.map((migration) => {
        checkScript(migration);
        inTransaction(scratch, 'BEGIN', () => runScript(scratch, migration));
        return { name: migration.name, differences: diffSchemas(scratch, schema) };
      }),
    );
  } catch (error) {
    if (!(error instanceof SqliteError) || error instanceof MigrationError) throw error;
    const advice =
      'This was in the replay, which has no rows. If the database has not had that migration, name the last that it has with --adopt-at';
    throw new SqliteError(`${error.message}\n${advice}`, error.code, error);
  } finally {
    scratch.close();
  }
}

function noMatch(candidates: readonly Candidate[]): MigrationError {
  const { name, differences } = candidates.reduce((best, next) =>
    next.differences.length <= best.differences.length ? next : best,
  );
  const lines = differences.map((difference) => `  ${formatDifference(difference)}`);
  const heading = `the database cannot be adopted: its schema does not match. Compared with that after ${name}, the closest, it has:`;
  return new MigrationError('ADOPT_NO_MATCH', [heading, ...lines].join('\n'), [name], differences);
}
