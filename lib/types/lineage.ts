import type { ColumnRef } from './results.js';

export interface Lineage {
  /** One for each column that can be given a value, by any cause. Sorted by database and table, then in the table's order. */
  targets: readonly Target[];
  /** False where a target or a source may be missing. */
  complete: boolean;
}

export interface Target extends ColumnRef {
  /**
   * The columns, as they stood before the statement, whose values can flow into this one: through triggers, foreign key
   * actions, generated columns and upserts, to any depth. As for a result column, filters are not sources. Sorted as
   * the targets are.
   */
  sources: readonly ColumnRef[];
  /** The `index` of each parameter that can, in order. */
  parameters: readonly number[];
}
