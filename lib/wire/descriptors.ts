// The readers for native/analysis/records/descriptor.h.
import { Unpacker } from '../../binding/unpacker.js';
import { storageClassesOf } from '../base/storage-classes.js';
import { parseDeclaredType } from '../sql/declared-type.js';
import type {
  Cardinality,
  ColumnMetadata,
  ColumnRef,
  KeyPart,
  Observation,
  Parameter,
  RawColumn,
  ResultColumn,
  ResultDescriptor,
} from '../types/results.js';

const { freeze } = Object;

export function readDeclaration(input: Unpacker): Omit<ColumnMetadata, keyof ColumnRef> {
  const text = input.optionalText();
  const type = text === null ? null : parseDeclaredType(text);
  const isStrictAny = input.flag();
  // The type "" is numeric, unlike no type at all.
  const affinity = isStrictAny ? 'blob' : text === '' ? 'numeric' : undefined;
  return {
    declaredType: type && affinity ? freeze({ ...type, affinity }) : type,
    collation: input.text(),
    notNull: input.flag(),
    primaryKey: input.flag(),
    autoincrement: input.flag(),
  };
}

export function readValues(input: Unpacker): ResultColumn['values'] {
  return input.flag() ? input.list(() => (input.flag() ? input.text() : input.real())) : null;
}

export function readColumnMetadata(input: Unpacker): ColumnMetadata {
  return input.shared([], readMetadata);
}

function readMetadata(input: Unpacker): ColumnMetadata {
  const [database, table, column] = [input.text(), input.text(), input.text()];
  const { declaredType, collation, notNull, primaryKey, autoincrement } = readDeclaration(input);
  return freeze({ database, table, column, declaredType, collation, notNull, primaryKey, autoincrement });
}

export function readRawColumns(input: Unpacker): readonly RawColumn[] {
  return input.list(() =>
    freeze({
      name: input.text(),
      column: input.optionalText(),
      table: input.optionalText(),
      database: input.optionalText(),
      type: input.optionalText(),
    }),
  );
}

export function readObservation(input: Unpacker): Observation {
  const readColumn = () =>
    freeze({
      name: input.text(),
      types: storageClassesOf(input.number()),
      nulls: input.number(),
      maxLength: input.number(),
    });
  return freeze({ rows: input.number(), columns: input.list(readColumn) });
}

interface TableColumn {
  metadata: ColumnMetadata;
  ref: ColumnRef;
}

function readTableColumn(input: Unpacker): TableColumn {
  const metadata = readMetadata(input);
  return { metadata, ref: freeze({ database: metadata.database, table: metadata.table, column: metadata.column }) };
}

function readKeyPart(input: Unpacker): KeyPart {
  return freeze({ column: input.text(), position: input.number() });
}

const CARDINALITIES: readonly Cardinality[] = ['none', 'one', 'at most one', 'many'];

/** Holds the frozen columns that one connection's descriptors share. */
export class DescriptorReader {
  readonly #records: (TableColumn | ResultColumn)[] = [];

  get recordsHeld(): number {
    return this.#records.length;
  }

  read(sql: string, packed: string): ResultDescriptor {
    return Unpacker.read(packed, (input) => this.#descriptor(sql, input));
  }

  #descriptor(sql: string, input: Unpacker): ResultDescriptor {
    if (input.number() === 0) this.#records.length = 0;
    for (let count = input.number(); count > 0; count--) input.shared(this.#records, readTableColumn);
    return freeze({
      sql,
      readOnly: input.flag(),
      cardinality: input.oneOf(CARDINALITIES),
      columns: input.list(this.#sharedColumn),
      parameters: input.list(this.#parameter),
    });
  }

  readonly #sharedColumn = (input: Unpacker): ResultColumn => input.shared(this.#records, this.#newColumn);

  readonly #newColumn = (input: Unpacker): ResultColumn =>
    freeze({
      name: input.text(),
      origin: this.#tableColumn(input)?.metadata ?? null,
      declaredType: this.#tableColumn(input)?.metadata.declaredType ?? null,
      from: input.optionalText(),
      sources: input.list(this.#source),
      types: storageClassesOf(input.number()),
      typesGuaranteed: input.flag(),
      nullable: input.flag(),
      rowKey: input.flag() ? input.list(readKeyPart) : null,
      values: readValues(input),
    });

  readonly #parameter = (input: Unpacker, position: number): Parameter =>
    freeze({
      index: position + 1,
      name: input.optionalText(),
      types: storageClassesOf(input.number()),
      nullable: input.flag(),
      values: readValues(input),
      origin: this.#tableColumn(input)?.metadata ?? null,
    });

  readonly #source = (input: Unpacker): ColumnRef => (this.#tableColumn(input) as TableColumn).ref;

  #tableColumn(input: Unpacker): TableColumn | undefined {
    const number = input.number();
    return number === 0 ? undefined : (this.#records[number - 1] as TableColumn);
  }
}
