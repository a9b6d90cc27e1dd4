import type { ColumnMetadata } from './results.js';

export interface AttachedDatabase {
  name: string;
  /** Null for one in memory. */
  file: string | null;
  readOnly: boolean;
}

export interface Schema {
  database: string;
  tables: readonly Table[];
}

export interface Table {
  database: string;
  name: string;
  kind: 'table' | 'view' | 'virtual' | 'shadow';
  sql: string;
  strict: boolean;
  withoutRowid: boolean;
  module: { name: string; arguments: readonly string[] } | null;
  /** Why the columns cannot be read (a broken view, a missing module). `columns` is then empty. */
  problem: string | null;
  columns: readonly Column[];
  /** In key order. */
  primaryKey: { name: string | null; columns: readonly string[] } | null;
  /** In the order written. */
  foreignKeys: readonly ForeignKey[];
  /** Sorted by name. */
  indexes: readonly Index[];
  /** In the order written. */
  checks: readonly Check[];
  /** The ON CONFLICT clauses that are in force, other than ABORT, which is the default. */
  conflictClauses: readonly ConflictClause[];
  /** Sorted by name. */
  triggers: readonly Trigger[];
}

export interface Column extends ColumnMetadata {
  rowidAlias: boolean;
  /** Whether reading it can give NULL: true for a plain TEXT PRIMARY KEY, false for a rowid alias, inferred for a view. */
  nullable: boolean;
  hidden: boolean;
  /** `sql` is valid after DEFAULT. `value` is there only for a null, text or exactly representable number literal, TRUE (1) or FALSE (0). */
  default: { sql: string; value?: null | number | string } | null;
  generated: { sql: string; stored: boolean } | null;
  /** The only non-null values that its CHECKs allow, in the order written; inferred for a view. Null if open. */
  values: readonly (string | number)[] | null;
}

export type Action = 'no action' | 'restrict' | 'set null' | 'set default' | 'cascade';

export interface ForeignKey {
  name: string | null;
  columns: readonly string[];
  /** An implicit target is resolved to the parent's primary key; empty if the parent is missing. */
  references: { table: string; columns: readonly string[] };
  onUpdate: Action;
  onDelete: Action;
  deferred: boolean;
}

export interface Index {
  name: string;
  createdBy: 'index' | 'unique' | 'primary key';
  constraintName: string | null;
  unique: boolean;
  keys: readonly { column: string | null; expression: string | null; descending: boolean; collation: string }[];
  where: string | null;
}

export interface Check {
  name: string | null;
  sql: string;
  /** The column that it is written on; null for a table constraint. */
  column: string | null;
}

export interface ConflictClause {
  constraint: 'not null' | 'primary key' | 'unique';
  columns: readonly string[];
  /** The name of the index that enforces it. Null for NOT NULL and for a rowid. */
  index: string | null;
  action: 'rollback' | 'fail' | 'ignore' | 'replace';
}

export interface Trigger {
  name: string;
  timing: 'before' | 'after' | 'instead of';
  event: 'insert' | 'update' | 'delete';
  sql: string;
}
