/** An integer is a number where that is exact, else a bigint. */
export type Value = null | number | bigint | string | Uint8Array;
/** Named parameters are keyed with or without their prefix. */
export type BindValues = readonly (Value | boolean)[] | Record<string, Value | boolean>;
/** Always listed in this order. */
export type StorageClass = 'integer' | 'real' | 'text' | 'blob';
export type Affinity = 'integer' | 'real' | 'text' | 'blob' | 'numeric';

/** `decimal (10, 2)` is { text: 'decimal (10, 2)', name: 'DECIMAL', size: 10, scale: 2, affinity: 'numeric' }. */
export interface DeclaredType {
  text: string;
  name: string;
  size: number | null;
  scale: number | null;
  affinity: Affinity;
}

export interface ColumnRef {
  database: string;
  table: string;
  column: string;
}

export interface ColumnMetadata extends ColumnRef {
  declaredType: DeclaredType | null;
  collation: string;
  notNull: boolean;
  primaryKey: boolean;
  /** The AUTOINCREMENT keyword. For "assigns itself", see `Column.rowidAlias`. */
  autoincrement: boolean;
}

/** `none` is a statement with no result columns. `many` claims nothing. */
export type Cardinality = 'none' | 'one' | 'at most one' | 'many';

/** A column of a unique key, and the position (from 0) of the result column that holds it. */
export interface KeyPart {
  column: string;
  position: number;
}

export interface ResultDescriptor {
  sql: string;
  readOnly: boolean;
  /** How many rows a run that succeeds returns. */
  cardinality: Cardinality;
  columns: readonly ResultColumn[];
  parameters: readonly Parameter[];
}

export interface ResultColumn {
  name: string;
  /** The one table column that every value is read from, unchanged. Null for expressions, and where UNION arms differ. */
  origin: ColumnMetadata | null;
  /** That of the columns whose values it gives unchanged, if they agree: through UNION, CASE, `coalesce`, `max`, `lag`. */
  declaredType: DeclaredType | null;
  /** For a plain column reference: the alias, or else the name, of its item in the statement's own FROM clause. */
  from: string | null;
  /** Every table column that the expression reads, through views, CTEs, subqueries and arms. Row filters are not sources. */
  sources: readonly ColumnRef[];
  /** The storage classes that a non-null value can have while stored values fit their declared types. */
  types: readonly StorageClass[];
  /** `types` holds whatever is stored (STRICT, rowid, CAST, count…), not just by declaration. */
  typesGuaranteed: boolean;
  /** False only where NULL is impossible. */
  nullable: boolean;
  /**
   * A unique key of the row of `origin`'s table that this value was read from. Wherever no part of it is NULL,
   * `WHERE column = value AND …` finds exactly that row. The rowid or primary key is preferred. Null if there is none.
   */
  rowKey: readonly KeyPart[] | null;
  /** The only non-null values that it can have while rows obey their CHECKs, in the order written. Null if open. */
  values: readonly (string | number)[] | null;
  /** What `JSON.parse` gives for each value that is not NULL. Null unless every such value is certainly JSON text. */
  json: JsonShape | null;
}

export type JsonShape =
  /** `json_object`, with constant keys. */
  | { kind: 'object'; fields: readonly { name: string; value: JsonValue }[] }
  /** `json_array`. */
  | { kind: 'tuple'; items: readonly JsonValue[] }
  /** `json_group_array`. */
  | { kind: 'array'; item: JsonValue }
  /** `json_group_object`, or keys that vary. */
  | { kind: 'map'; item: JsonValue }
  /** `json(prefs)`, `->`, or alternatives of different shapes. */
  | { kind: 'any' };

/**
 * A value inside JSON. Its fields mean what a result column's do, for the SQL value that was put there. Where `json` is
 * null it arrives as a number or a string, unless `types` has `blob`: then it can arrive as any JSON.
 */
export interface JsonValue
  extends Pick<
    ResultColumn,
    'origin' | 'declaredType' | 'sources' | 'types' | 'typesGuaranteed' | 'nullable' | 'values' | 'json'
  > {
  /**
   * Where `json` is set: whether the value arrives as a string that needs a `JSON.parse` of its own. `maybe` where that
   * depends on the row or on the version of SQLite. Where `json` is null, it is `no`.
   */
  quoted: 'no' | 'yes' | 'maybe';
}

export interface Parameter {
  /** From 1, as SQLite binds. */
  index: number;
  /** With its prefix; null for a bare `?`. */
  name: string | null;
  /** Those of what it is compared with or stored in; all four where nothing says. */
  types: readonly StorageClass[];
  /** Whether NULL makes sense: false for `= ?`, LIMIT and a NOT NULL column; true for `IS ?`, a nullable column, a new rowid. */
  nullable: boolean;
  /** Those of the column that it is stored in or tested for equality with. Null if open. */
  values: readonly (string | number)[] | null;
  /** The one table column that it is stored in or compared with, unchanged. Null if there is none, or its uses differ. */
  origin: ColumnMetadata | null;
}

/** A result column as the C API reports it. */
export interface RawColumn {
  name: string;
  column: string | null;
  table: string | null;
  database: string | null;
  type: string | null;
}

export interface QueryResult {
  columns: readonly ResultColumn[];
  /** Arrays, so columns of the same name never collide. */
  rows: Value[][];
  /** Rows that this statement inserted, updated or deleted. */
  changes: number;
  lastInsertRowid: number | bigint;
}

export type RowIterator = IterableIterator<Value[]> & Disposable & { columns: readonly ResultColumn[] };

export interface Observation {
  rows: number;
  /** `maxLength` counts characters of text and bytes of blobs. */
  columns: readonly { name: string; types: readonly StorageClass[]; nulls: number; maxLength: number }[];
}
