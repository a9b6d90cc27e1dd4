import { addon } from '../../binding/index.js';
import type { NativeDatabase, NativeOptions } from '../../binding/native.js';
import type { SharedRecords } from '../wire/descriptors.js';

const nativeRecords = addon.sharedRecords();

/** What JavaScript has of `nativeRecords`. All connections share them. */
export const sharedRecords: SharedRecords = { list: [], version: 0 };

const MOST_RECORDS_KEPT_AT_CLOSE = 2000;

/** They may be of use to no other connection. A few are kept, for a program that opens one for each request. */
export function releaseSharedRecords(): void {
  if (sharedRecords.list.length <= MOST_RECORDS_KEPT_AT_CLOSE) return;
  // No version of the addon's, so it starts afresh too.
  sharedRecords.version = -1;
  sharedRecords.list.length = 0;
}

export function openNative(options: NativeOptions): NativeDatabase {
  const handle = addon.open(options, nativeRecords);
  // Written out, since V8 takes its quick way into the addon only from a call that has one target.
  return {
    refresh: () => addon.refresh(handle),
    describe: (sql, recordsVersion, skipSettings) => addon.describe(handle, sql, recordsVersion, skipSettings),
    access: (sql) => addon.access(handle, sql),
    lineage: (sql) => addon.lineage(handle, sql),
    tokenKinds: (create) => addon.tokenKinds(handle, create),
    compile: (sql) => addon.compile(handle, sql),
    columns: (sql) => addon.columns(handle, sql),
    columnMetadata: (table, column, database) => addon.columnMetadata(handle, table, column, database),
    databases: () => addon.databases(handle),
    schema: (database, internal) => addon.schema(handle, database, internal),
    table: (name, database) => addon.table(handle, name, database),
    tableNames: (database) => addon.tableNames(handle, database),
    hasTable: (name, database) => addon.hasTable(handle, name, database),
    hasColumn: (table, column, database) => addon.hasColumn(handle, table, column, database),
    hasIndex: (name, database) => addon.hasIndex(handle, name, database),
    exec: (script) => addon.exec(handle, script),
    load: (script) => addon.load(handle, script),
    execContained: (script, dryRun) => addon.execContained(handle, script, dryRun),
    start: (sql, values, describedAt, recordsVersion) => addon.start(handle, sql, values, describedAt, recordsVersion),
    fetch: (cursor, oneRow, tags, numbers) => addon.fetch(handle, cursor, oneRow, tags, numbers),
    finish: (cursor) => addon.finish(handle, cursor),
    observe: (sql, values, limit) => addon.observe(handle, sql, values, limit),
    inTransaction: () => addon.inTransaction(handle),
    attach: (name, uri) => addon.attach(handle, name, uri),
    serialize: () => addon.serialize(handle),
    close: () => addon.close(handle),
  };
}
