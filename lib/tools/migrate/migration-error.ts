import { SqliteError } from '../../index.js';
import type { Difference } from '../diff/index.js';

export type MigrationErrorCode =
  | 'MIGRATION_INVALID'
  | 'MIGRATION_EDITED'
  | 'MIGRATION_MISSING'
  | 'MIGRATION_OUT_OF_ORDER'
  | 'MIGRATION_FOREIGN_KEYS'
  | 'MIGRATION_DEPENDENTS'
  | 'HISTORY_MISSING'
  | 'HISTORY_FOREIGN'
  | 'ADOPT_NO_MATCH'
  | 'ADOPT_AMBIGUOUS';

/** A refusal. An error in a migration's SQL is a plain SqliteError, whose message starts with the file's name. */
export class MigrationError extends SqliteError {
  declare code: MigrationErrorCode;
  /** The names of the migrations that it is about. */
  readonly migrations: readonly string[];
  /** For ADOPT_NO_MATCH: from the closest migration's schema to the database's. */
  readonly differences: readonly Difference[];

  constructor(
    code: MigrationErrorCode,
    message: string,
    migrations: readonly string[] = [],
    differences: readonly Difference[] = [],
  ) {
    super(message, code);
    this.migrations = migrations;
    this.differences = differences;
  }
}

/** Keeps the place in the file that `error` points at. */
export function asInvalid({ message, sql, offset }: SqliteError, migrations: readonly string[]): MigrationError {
  return Object.assign(new MigrationError('MIGRATION_INVALID', message, migrations), { sql, offset });
}
