/**
 * The functions that generated code calls, each with `(db, sql, values)`. They give the rows as objects, the first row,
 * the rows as arrays, and the result of a write.
 */
export type Helper = '$all' | '$get' | '$arrays' | '$run';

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
  /** `shared` is what the others all need. An asynchronous driver has no `$get`. */
  helpers(bigint: boolean): { shared: string } & Partial<Record<Helper | Workaround, string>>;
  /** Only the synchronous drivers have statements that `TypedDatabase` can type. */
  statements?: Statements;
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
  /** Each list of arguments, as a tuple type, that binds these parameters. */
  argumentLists(parameters: readonly TypedParameter[]): string[];
  /** Declares `TypedStatement<Args, Row, Values, NoRow>`. `Values` is a row as a tuple. */
  declaration(bigint: boolean): string;
}
