import type { Database } from '../../../index.js';
import type { Ddl } from './ddl.js';

/** A database, and how far it can be trusted. Names are in upper case. */
export class KnownSchema {
  readonly db: Database;
  readonly files: Set<string>;
  /** Some of its DDL was taken from code, whose order is a guess. */
  isFromCode = false;
  /** Why a table may have more columns than it has here, or may exist though it is missing. */
  readonly doubts = new Map<string, string>();
  /** The same, where the SQL does not show which table: `ALTER TABLE ${table} ADD ${column}`. */
  readonly blindSpots: { ddl: Ddl; reason: string }[] = [];
  /** Tables that are defined in more than one way, so that their constraints are not sure. */
  readonly redefined = new Set<string>();
  /** Where a migration takes away a `TABLE` or a `TABLE.COLUMN`. */
  readonly removed = new Map<string, string>();
  /** Statements in migrations that compiled when their turn came. */
  readonly compiledInTurn = new Set<string>();
  readonly warnings = new Set<string>();

  constructor(db: Database, files: readonly string[] = []) {
    this.db = db;
    this.files = new Set(files);
  }
}
