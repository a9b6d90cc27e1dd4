// What the addon exports. It trusts its arguments' types, which lib/ checks.

import type { NativeOptions } from './native-options.js';

export type * from './native-options.js';

export type NativeValue = null | number | bigint | string | Uint8Array;

export interface NativeError extends Error {
  sqliteCode: string;
  offset?: number;
  /** Where the failing statement of a script starts. */
  statementOffset?: number;
}

export interface NativeStart {
  /** Absent if there are no rows. */
  cursor?: number;
  /** Present if the columns may differ from those described. */
  descriptor?: string;
  changes: number;
  lastInsertRowid: bigint;
}

/** See native/sqlite/row_batch.h. */
export interface NativeBatch {
  rowCount: number;
  ascii: string;
  boxed: NativeValue[];
  done: boolean;
}

/** A result of type string is for an Unpacker. Metadata comes from the schema as the last `refresh` left it. */
export interface NativeDatabase {
  /** Returns a number that changes whenever a schema may have. */
  refresh(): number;
  describe(sql: string, recordsVersion: number, skipSettings: boolean): string;
  access(sql: string): string;
  lineage(sql: string): string;
  tokenKinds(create: string): string;
  compile(sql: string): void;
  columns(sql: string): string;
  columnMetadata(table: string, column: string, database: string | undefined): string;
  databases(): string;
  schema(database: string, internal: boolean): string[];
  table(name: string, database: string | undefined): string;
  tableNames(database: string): string;
  hasTable(name: string, database: string | undefined): boolean;
  hasColumn(table: string, column: string, database: string | undefined): boolean;
  hasIndex(name: string, database: string | undefined): boolean;

  exec(script: string): void;
  /** Like `exec`, and also takes what the sqlite3 shell's `.schema` and `.dump` write. */
  load(script: string): void;
  execContained(script: string, dryRun: boolean): string;
  start(sql: string, values: NativeValue[], describedAt: number, recordsVersion: number): NativeStart;
  fetch(cursor: number, oneRow: boolean, tags: Uint8Array, numbers: Float64Array): NativeBatch;
  finish(cursor: number): void;
  observe(sql: string, values: NativeValue[], limit: number): string;
  inTransaction(): boolean;
  attach(name: string, uri: string): void;
  serialize(): Uint8Array;
  close(): void;
}

/** Opaque values of the addon's. */
export type NativeHandle = { readonly __brand: 'database' };
export type NativeRecords = { readonly __brand: 'records' };

type TakingHandle<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...rest: infer Rest) => infer Result
    ? (handle: NativeHandle, ...rest: Rest) => Result
    : never;
};

export interface Addon extends TakingHandle<NativeDatabase> {
  /** Of the package that it was built from. */
  version: string;
  /** A new, empty list of the records that descriptors share. See native/addon/shared_records.h. */
  sharedRecords(): NativeRecords;
  open(options: NativeOptions, records: NativeRecords): NativeHandle;
  libraryInfo(): string;
  /** Three numbers for each token: its kind, start and end. */
  tokenize(sql: string): Uint32Array;
  declaredType(text: string): string;
  closeParkedFiles(): void;
  unguardedFile(): string | undefined;
}
