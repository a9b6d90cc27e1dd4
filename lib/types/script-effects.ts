/** What a script that was run by `execContained` did. */
export interface ScriptEffects {
  /** One for each CREATE, DROP or ALTER that was not rolled back, in order. A CREATE … IF NOT EXISTS always has one. */
  changes: readonly SchemaChange[];
  /** The tables and views of `main` that it may have written to, through triggers too, or that `changes` names. */
  tables: readonly TouchedTable[];
}

export interface SchemaChange {
  /** `rename` is of a whole table. Any other ALTER TABLE is `alter`. */
  action: 'create' | 'drop' | 'alter' | 'rename';
  type: 'table' | 'view' | 'index' | 'trigger';
  database: string;
  name: string;
  /** The table or view that it is or belongs to. For `rename`, the new name. */
  table: string;
}

export interface TouchedTable {
  name: string;
  inserts: boolean;
  /** By DELETE or DROP. A row that REPLACE removes is not reported. */
  deletes: boolean;
  /** The columns that an UPDATE sets. */
  updates: readonly string[];
  /** Bounds every row that was inserted or updated. Null if there were none, or the table has no rowids. */
  rowids: { least: bigint; greatest: bigint } | null;
  /** The tables that have a foreign key to this name, now that the script has run. */
  children: readonly string[];
}
