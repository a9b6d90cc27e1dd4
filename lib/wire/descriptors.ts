// The readers for native/analysis/records/descriptor.h.
import { Unpacker } from '../../binding/unpacker.js';
import type { Sized } from '../base/bounded-cache.js';
import { storageClassesOf } from '../base/storage-classes.js';
import type {
  Cardinality,
  ColumnMetadata,
  ColumnRef,
  DeclaredType,
  JsonShape,
  JsonValue,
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
  return input.shared(readMetadata);
}

function readMetadata(input: Unpacker): ColumnMetadata {
  return freeze({
    database: input.textLike('main'),
    table: input.text(),
    column: input.text(),
    declaredType: readDeclaredType(input),
    collation: input.textLike('BINARY'),
    notNull: input.flag(),
    primaryKey: input.flag(),
    autoincrement: input.flag(),
  });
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
  /** The `sources` of every result column that reads only this. */
  alone: readonly [ColumnRef];
}

function readTableColumn(input: Unpacker): TableColumn {
  const metadata = readMetadata(input);
  const { database, table, column } = metadata;
  return { metadata, alone: freeze([freeze({ database, table, column })] as const) };
}

/** The addon sends a table column once, and links to it by its number from then on. */
function readLink(input: Unpacker): TableColumn | undefined {
  return input.linked<TableColumn>();
}

function readSource(input: Unpacker): ColumnRef {
  return (readLink(input) as TableColumn).alone[0];
}

function readSources(input: Unpacker): readonly ColumnRef[] {
  const length = input.number();
  return length === 1 ? (readLink(input) as TableColumn).alone : input.list(readSource, length);
}

function readKeyPart(input: Unpacker): KeyPart {
  return freeze({ column: input.text(), position: input.number() });
}

const JSON_KINDS: readonly JsonShape['kind'][] = ['object', 'tuple', 'array', 'map', 'any'];
const QUOTINGS: readonly JsonValue['quoted'][] = ['no', 'yes', 'maybe'];

function readJsonField(input: Unpacker): { name: string; value: JsonValue } {
  const name = input.text();
  const value = freeze({
    origin: readLink(input)?.metadata ?? null,
    declaredType: readLink(input)?.metadata.declaredType ?? null,
    sources: readSources(input),
    types: storageClassesOf(input.number()),
    typesGuaranteed: input.flag(),
    nullable: input.flag(),
    values: readValues(input),
    json: input.linked<JsonShape>() ?? null,
    quoted: input.oneOf(QUOTINGS),
  });
  return freeze({ name, value });
}

function readJsonShape(input: Unpacker): JsonShape {
  const kind = input.oneOf(JSON_KINDS);
  if (kind === 'object') return freeze({ kind, fields: input.list(readJsonField) });
  const items = input.list(() => readJsonField(input).value);
  if (kind === 'tuple') return freeze({ kind, items });
  return freeze(kind === 'any' ? { kind } : { kind, item: items[0] as JsonValue });
}

function readResultColumn(input: Unpacker): ResultColumn {
  const origin = readLink(input)?.metadata ?? null;
  return freeze({
    name: input.textLike(origin?.column ?? ''),
    origin,
    declaredType: readLink(input)?.metadata.declaredType ?? null,
    from: input.flag() ? input.textLike(origin?.table ?? '') : null,
    sources: readSources(input),
    types: storageClassesOf(input.number()),
    typesGuaranteed: input.flag(),
    nullable: input.flag(),
    rowKey: input.linked<readonly KeyPart[]>() ?? null,
    values: readValues(input),
    json: input.linked<JsonShape>() ?? null,
  });
}

function readParameter(input: Unpacker, position: number): Parameter {
  return freeze({
    index: position + 1,
    name: input.optionalText(),
    types: storageClassesOf(input.number()),
    nullable: input.flag(),
    values: readValues(input),
    origin: readLink(input)?.metadata ?? null,
  });
}

const readRowKey = (input: Unpacker) => input.list(readKeyPart);
const readSharedColumn = (input: Unpacker) => input.shared(readResultColumn);

const CARDINALITIES: readonly Cardinality[] = ['none', 'one', 'at most one', 'many'];

/** The frozen columns and keys that descriptors have in common. See native/addon/shared_records.h. */
export interface SharedRecords {
  readonly list: unknown[];
  version: number;
}

export function readDescriptor(sql: string, packed: string, records: SharedRecords): Sized<ResultDescriptor> {
  const read = (input: Unpacker): Sized<ResultDescriptor> => {
    if (input.number() === 0) records.list.length = 0;
    for (let count = input.number(); count > 0; count--) input.shared(readTableColumn);
    for (let count = input.number(); count > 0; count--) input.shared(readRowKey);
    for (let count = input.number(); count > 0; count--) input.shared(readJsonShape);
    const answer = freeze({
      sql,
      readOnly: input.flag(),
      cardinality: input.oneOf(CARDINALITIES),
      columns: input.list(readSharedColumn),
      parameters: input.list(readParameter),
    });
    // A descriptor keeps the records that it shares alive, so they count though they were sent before.
    const packedLength = packed.length + input.number();
    // Last, so that the addon starts afresh after a read that was cut short, as by a full stack.
    records.version = input.number();
    return { answer, packedLength };
  };
  return Unpacker.read(packed, read, records.list);
}
