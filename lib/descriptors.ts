import type { PackedDeclaration, PackedDescriptor, PackedMetadata, PackedObservation } from '../binding/packed.js';
import { parseDeclaredType } from './declared-type.js';
import { storageClassesOf } from './storage-classes.js';
import type { ColumnMetadata, ColumnRef, DeclaredType, Observation, ResultDescriptor } from './types.js';

const { freeze } = Object;

export function declaredTypeOf({ type, strictAny }: PackedDeclaration): DeclaredType | null {
  if (type === undefined) return null;
  return strictAny ? freeze({ ...parseDeclaredType(type), affinity: 'blob' }) : parseDeclaredType(type);
}

export function unpackMetadata(packed: PackedMetadata): ColumnMetadata {
  return freeze({
    database: packed.database,
    table: packed.table,
    column: packed.column,
    declaredType: declaredTypeOf(packed),
    collation: packed.collation ?? 'BINARY',
    notNull: packed.notNull === true,
    primaryKey: packed.primaryKey === true,
    autoincrement: packed.autoincrement === true,
  });
}

export function unpackObservation({ rows, columns }: PackedObservation): Observation {
  const seen = columns.map((column) => freeze({ ...column, types: storageClassesOf(column.types) }));
  return freeze({ rows, columns: freeze(seen) });
}

interface TableColumn {
  metadata: ColumnMetadata;
  ref: ColumnRef;
}

/** The other end of native/addon/descriptor_packer.h. */
export class DescriptorUnpacker {
  readonly #tableColumns: TableColumn[] = [];

  get columnsReceived(): number {
    return this.#tableColumns.length;
  }

  unpack(sql: string, json: string): ResultDescriptor {
    const packed: PackedDescriptor = JSON.parse(json);
    const known = this.#tableColumns;
    known.length = packed.firstNew;
    for (const added of packed.newColumns) {
      const { database, table, column } = added;
      known.push({ metadata: unpackMetadata(added), ref: freeze({ database, table, column }) });
    }
    const metadataOf = (number: number) => (number < 0 ? null : (known[number] as TableColumn).metadata);
    const columns = packed.columns.map((column) =>
      freeze({
        name: column.name,
        origin: metadataOf(column.origin),
        declaredType: metadataOf(column.declaredLike)?.declaredType ?? null,
        from: column.from,
        sources: freeze(column.sources.map((number) => (known[number] as TableColumn).ref)),
        types: storageClassesOf(column.types),
        typesGuaranteed: column.guaranteed,
        nullable: column.nullable,
      }),
    );
    const parameters = packed.parameters.map(({ name, types, nullable }, position) =>
      freeze({ index: position + 1, name, types: storageClassesOf(types), nullable }),
    );
    return freeze({ sql, readOnly: packed.readOnly, columns: freeze(columns), parameters: freeze(parameters) });
  }
}
