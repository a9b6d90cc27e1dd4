// The readers for native/analysis/records/descriptor.h.
import { Unpacker } from '../../binding/unpacker.js';
import { plainConstructor } from '../base/plain-records.js';
import { storageClassesOf } from '../base/storage-classes.js';
import type {
  Cardinality,
  ColumnMetadata,
  ColumnRef,
  DeclaredType,
  KeyPart,
  Observation,
  Parameter,
  RawColumn,
  ResultColumn,
  ResultDescriptor,
} from '../types/results.js';
import { parseDeclaredType } from './declared-type.js';

const { freeze } = Object;

export function readDeclaredType(input: Unpacker): DeclaredType | null {
  const text = input.optionalText();
  const isStrictAny = input.flag();
  if (text === null) return null;
  // The type "" is numeric, unlike no type at all.
  const affinity = isStrictAny ? 'blob' : text === '' ? 'numeric' : undefined;
  return affinity ? freeze({ ...parseDeclaredType(text), affinity }) : parseDeclaredType(text);
}

export function readValues(input: Unpacker): ResultColumn['values'] {
  return input.flag() ? input.list(() => (input.flag() ? input.text() : input.real())) : null;
}

export function readColumnMetadata(input: Unpacker): ColumnMetadata {
  return input.shared(() => freeze(new Metadata(input)));
}

let lastTable = '';

const Metadata = plainConstructor(function (this: ColumnMetadata, input: Unpacker) {
  this.database = input.textLike('main');
  lastTable = input.textLike(lastTable);
  this.table = lastTable;
  this.column = input.text();
  this.declaredType = readDeclaredType(input);
  this.collation = input.textLike('BINARY');
  this.notNull = input.flag();
  this.primaryKey = input.flag();
  this.autoincrement = input.flag();
});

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

const Ref = plainConstructor(function (this: ColumnRef, { database, table, column }: ColumnRef) {
  this.database = database;
  this.table = table;
  this.column = column;
});

class TableColumn {
  readonly metadata: ColumnMetadata;
  /** The `sources` of every result column that reads only this. */
  readonly alone: readonly ColumnRef[];

  constructor(input: Unpacker) {
    this.metadata = freeze(new Metadata(input));
    // Not a literal, for the reason given at plainConstructor.
    const alone = new Array<ColumnRef>(1);
    alone[0] = freeze(new Ref(this.metadata));
    this.alone = freeze(alone);
  }
}

/** The addon sends a table column once, and links to it by its number from then on. */
function readLink(input: Unpacker): TableColumn | undefined {
  return input.linked<TableColumn>();
}

function readSource(input: Unpacker): ColumnRef {
  return (readLink(input) as TableColumn).alone[0] as ColumnRef;
}

function readSources(input: Unpacker): readonly ColumnRef[] {
  const length = input.number();
  return length === 1 ? (readLink(input) as TableColumn).alone : input.list(readSource, length);
}

const Part = plainConstructor(function (this: KeyPart, input: Unpacker) {
  this.column = input.text();
  this.position = input.number();
});

const Result = plainConstructor(function (this: ResultColumn, input: Unpacker) {
  const origin = readLink(input)?.metadata ?? null;
  this.name = input.textLike(origin?.column ?? '');
  this.origin = origin;
  this.declaredType = readLink(input)?.metadata.declaredType ?? null;
  this.from = input.flag() ? input.textLike(origin?.table ?? '') : null;
  this.sources = readSources(input);
  this.types = storageClassesOf(input.number());
  this.typesGuaranteed = input.flag();
  this.nullable = input.flag();
  this.rowKey = input.linked<readonly KeyPart[]>() ?? null;
  this.values = readValues(input);
});

const Placeholder = plainConstructor(function (this: Parameter, input: Unpacker, position: number) {
  this.index = position + 1;
  this.name = input.optionalText();
  this.types = storageClassesOf(input.number());
  this.nullable = input.flag();
  this.values = readValues(input);
  this.origin = readLink(input)?.metadata ?? null;
});

const readTableColumn = (input: Unpacker) => new TableColumn(input);
const readKeyPart = (input: Unpacker) => freeze(new Part(input));
const readRowKey = (input: Unpacker) => input.list(readKeyPart);
const readResultColumn = (input: Unpacker) => freeze(new Result(input));
const readSharedColumn = (input: Unpacker) => input.shared(readResultColumn);
const readParameter = (input: Unpacker, position: number) => freeze(new Placeholder(input, position));

const CARDINALITIES: readonly Cardinality[] = ['none', 'one', 'at most one', 'many'];

const Descriptor = plainConstructor(function (this: ResultDescriptor, input: Unpacker, sql: string) {
  this.sql = sql;
  this.readOnly = input.flag();
  this.cardinality = input.oneOf(CARDINALITIES);
  this.columns = input.list(readSharedColumn);
  this.parameters = input.list(readParameter);
});

/** The frozen columns and keys that descriptors have in common. See native/addon/shared_records.h. */
export interface SharedRecords {
  readonly list: unknown[];
  version: number;
}

export function readDescriptor(sql: string, packed: string, records: SharedRecords): ResultDescriptor {
  const read = (input: Unpacker): ResultDescriptor => {
    if (input.number() === 0) records.list.length = 0;
    for (let count = input.number(); count > 0; count--) input.shared(readTableColumn);
    for (let count = input.number(); count > 0; count--) input.shared(readRowKey);
    const descriptor = freeze(new Descriptor(input, sql));
    // Last, so that the addon starts afresh after a read that was cut short, as by a full stack.
    records.version = input.number();
    return descriptor;
  };
  return Unpacker.read(packed, read, records.list);
}
