/**
 * The functions that generated code calls, each with `(db, sql, values)`. They give the rows as objects, the first row,
 * the rows as arrays, the result of a write, and the rows one by one. `$rows` takes a result in a batch.
 */
export type Helper = '$all' | '$get' | '$arrays' | '$run' | '$iterate' | '$rows';

/**
 * Functions that only a driver with a fault has, and that are used wherever it has them. The first three take the place
 * of `$run`: to count the rows changed, to get the last rowid, and to open a transaction. `$blob` takes a value to bind.
 */
export type Workaround = '$changes' | '$lastRowid' | '$begin' | '$blob';

/** What generated code must know of a driver. */
export interface Driver {
  /** Whose types are imported, as `Driver`. */
  module: string | null;
  isAsync: boolean;
  hasBigInts: boolean;
  /** Whether a kept statement can go on naming its columns as it did before the schema changed. */
  keepsColumnNames?: boolean;
  blob: { read: string; bound: readonly string[] };
  /** The type of a function's `db`, and the type parameters that it needs. */
  databaseType: string;
  typeParameters?: string;
  write: {
    resultType: string;
    /** Paths within the result, where it has them. */
    changes(hasReturning: boolean): string;
    lastRowid(hasReturning: boolean): string | undefined;
  };
  /** With any that only they call. An asynchronous driver has no `$get` or `$iterate`. */
  helpers(bigint: boolean): Record<`$${string}`, string>;
  /** Only the asynchronous drivers need batches, since the others have transactions. */
  batches?: Batches;
  statements: Statements;
}

export interface Batches {
  /** The type of each statement's result. */
  resultType: string;
  /** Code for the rows of `result` as arrays, if the driver keeps columns of one name apart in a batch. */
  arrays?: string;
  /** For a workaround: SQL that runs next in the batch, and code that makes the answer from `result` and `next`. */
  followUps: Partial<Record<Workaround, { sql: string; code: string }>>;
  /** The type of `batch`'s `db`, its last parameter, and code that runs `all`, an array of `{ sql, args }`. */
  database: string;
  options?: string;
  run: string;
}

export interface TypedParameter {
  /** With its prefix; null for a bare `?`. */
  name: string | null;
  type: string;
}

export interface Statements {
  /** The database's methods that take SQL and return a statement. */
  methods: readonly string[];
  /** All that the driver takes for an integer. */
  integers: readonly string[];
  /** All that it takes for NULL. */
  nulls: readonly string[];
  /** What `get` returns when there is no row. */
  noRow: string;
  /** Of columns with one name, a row has the last, unless this is set. */
  keepsFirstColumn?: boolean;
  /** Each list of arguments, as a tuple type, that binds these parameters. */
  argumentLists(parameters: readonly TypedParameter[]): string[];
  /** Declares `TypedStatement<Args, Row, Values, NoRow>`. `Values` is a row as a tuple. */
  declaration(bigint: boolean): string;
  /** Declares `TypedDatabase`, where its `methods` do not simply return a `TypedStatement`. */
  database?: string;
}
