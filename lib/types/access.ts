export interface Access {
  /**
   * Every table whose rows, and every column whose values, can affect what the statement returns, writes or raises.
   * One entry a table, sorted by database and name.
   */
  reads: readonly TableRead[];
  /** One entry for each table, action and cause, in the same order. */
  writes: readonly TableWrite[];
  /** The views that it goes through. Their tables are in `reads` and `writes`. */
  views: readonly { database: string; name: string }[];
  /** The functions that it can call, in views, triggers and generated columns too. Lower case, sorted. */
  functions: readonly string[];
  /** False where the lists may lack something: DDL, EXPLAIN, most PRAGMAs, ATTACH, VACUUM, a virtual table that we cannot see into. */
  complete: boolean;
}

export interface TableRead {
  database: string;
  table: string;
  /** In the table's order, then an undeclared rowid, spelled as `origin` spells it. Empty for `count(*)`. */
  columns: readonly string[];
}

export interface TableWrite {
  database: string;
  table: string;
  action: 'insert' | 'update' | 'delete';
  /** For an update, those that can change, generated ones included. Otherwise empty: it is the whole row. */
  columns: readonly string[];
  /** `replace` is the row that a REPLACE conflict deletes. */
  cause: 'statement' | 'trigger' | 'foreign key' | 'replace';
}
