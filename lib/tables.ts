import type { PackedColumn, PackedDefault } from '../binding/packed.js';
import { deepFreeze } from './deep-freeze.js';
import { declaredTypeOf } from './descriptors.js';
import { withRemedy } from './remedies.js';
import type { Column, Schema, Table } from './schema-types.js';
import { numberOf } from './sql-words.js';

type Absent = 'module' | 'problem' | 'primaryKey';
type PackedTable = Omit<Table, Absent | 'columns'> & Partial<Pick<Table, Absent>> & { columns: PackedColumn[] };

export function unpackSchema({ database, tables }: { database: string; tables: PackedTable[] }): Schema {
  return Object.freeze({ database, tables: Object.freeze(tables.map(unpackTable)) });
}

export function unpackTable(table: PackedTable): Table {
  return Object.freeze({
    database: table.database,
    name: table.name,
    kind: table.kind,
    sql: table.sql,
    strict: table.strict,
    withoutRowid: table.withoutRowid,
    module: deepFreeze(table.module ?? null),
    problem: table.problem ? withRemedy(table.problem) : null,
    columns: Object.freeze(table.columns.map((column) => unpackColumn(table, column))),
    primaryKey: deepFreeze(table.primaryKey ?? null),
    foreignKeys: deepFreeze(table.foreignKeys),
    indexes: deepFreeze(table.indexes),
    checks: deepFreeze(table.checks),
    triggers: deepFreeze(table.triggers),
  });
}

// One literal rather than a spread of unpackMetadata: this runs for every column of a schema.
function unpackColumn(table: PackedTable, packed: PackedColumn): Column {
  return Object.freeze({
    database: table.database,
    table: table.name,
    column: packed.column,
    declaredType: declaredTypeOf(packed),
    collation: packed.collation ?? 'BINARY',
    notNull: packed.notNull === true,
    primaryKey: packed.primaryKey === true,
    autoincrement: packed.autoincrement === true,
    rowidAlias: packed.rowidAlias === true,
    nullable: packed.neverNull !== true,
    hidden: packed.hidden === true,
    default: packed.default ? Object.freeze(unpackDefault(packed.default)) : null,
    generated: packed.generated ? Object.freeze(packed.generated) : null,
  });
}

function unpackDefault({ sql, isNull, text, number }: PackedDefault): NonNullable<Column['default']> {
  const value = isNull ? null : number === undefined ? text : exactNumber(number);
  return value === undefined ? { sql } : { sql, value };
}

function exactNumber(literal: string): number | undefined {
  const value = numberOf(literal);
  const isInteger = /^-?(0x.*|[\d_]+)$/i.test(literal);
  return (isInteger ? Number.isSafeInteger(value) : Number.isFinite(value)) ? value : undefined;
}
