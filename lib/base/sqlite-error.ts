export interface SqliteErrorDetails {
  sql?: string | null;
  offset?: number | null;
  cause?: unknown;
}

/** Wrong argument types are TypeErrors; everything else is this. */
export class SqliteError extends Error {
  /** SQLite's extended code by name, or one of ours, such as NO_SUCH_TABLE or CLOSED. docs/reference/api.md lists them. */
  code: string;
  sql: string | null;
  /** Where in `sql`, as a JavaScript string index. */
  offset: number | null;

  constructor(message: string, code = 'SQLITE_ERROR', details: SqliteErrorDetails = {}) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.sql = details.sql ?? null;
    this.offset = details.offset ?? null;
  }
}

// Not in the class, which a bundler would rename if it referred to itself.
SqliteError.prototype.name = 'SqliteError';
