import { addon } from '../../binding/index.js';
import type { NativeDatabase, NativeOptions } from '../../binding/native.js';

const nativeRecords = addon.sharedRecords();

/** The frozen columns and keys that all descriptors share, in the order in which `nativeRecords` numbers them. */
export const sharedRecords: unknown[] = [];

export function openNative(options: NativeOptions): NativeDatabase {
  const handle = addon.open(options, nativeRecords);
  // Written out, since V8 takes its quick way into the addon only from a call that has one target.
  return {
    refresh: () => addon.refresh(handle),
    describe: (sql, recordsHeld, skipSettings) => addon.describe(handle, sql, recordsHeld, skipSettings),
    access: (sql) => addon.access(handle, sql),
    tokenKinds: (create) => addon.tokenKinds(handle, create),
    compile: (sql) => addon.compile(handle, sql),
    compileAsDescribed: (sql) => addon.compileAsDescribed(handle, sql),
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
    start: (sql, values, describedAt, recordsHeld) => addon.start(handle, sql, values, describedAt, recordsHeld),
    fetch: (cursor, oneRow, tags, numbers) => addon.fetch(handle, cursor, oneRow, tags, numbers),
    finish: (cursor) => addon.finish(handle, cursor),
    observe: (sql, values, limit) => addon.observe(handle, sql, values, limit),
    inTransaction: () => addon.inTransaction(handle),
    attach: (name, uri) => addon.attach(handle, name, uri),
    serialize: () => addon.serialize(handle),
    close: () => addon.close(handle),
  };
}
