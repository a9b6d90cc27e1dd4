import type { Cardinality, JsonShape, JsonValue, ResultColumn, ResultDescriptor, StorageClass } from '../index.js';
import { displayName } from '../sql/sql-words.js';
import { displayConstraints, displayRef } from '../tools/wording/schema-wording.js';
import { formatTable, yesOrNo } from './terminal.js';

const COLUMN_HEADER = [
  'name',
  'types',
  'json',
  'guaranteed',
  'nullable',
  'declared',
  'origin',
  'constraints',
  'from',
  'sources',
  'row key',
  'values',
];

const ROW_COUNTS: Record<Cardinality, string> = {
  none: 'It returns no rows.',
  one: 'It returns one row.',
  'at most one': 'It returns at most one row.',
  many: 'It may return many rows.',
};

const QUOTINGS: Record<JsonValue['quoted'], string> = { no: '', yes: ', quoted', maybe: ', maybe quoted' };

export function formatDescriptor({ columns, parameters, cardinality, readOnly }: ResultDescriptor): string[] {
  const columnRows = columns.flatMap((column) => [
    cellsOf(column.name || '""', column, column.from ?? '', displayRowKey(column, columns)),
    ...rowsOfParts(column.json, '  '),
  ]);
  const parameterRows = parameters.map(({ index, name, types, nullable, values }) => [
    name ?? `?${index}`,
    displayTypes(types),
    yesOrNo(nullable),
    displayValues(values),
  ]);
  return [
    ...(columns.length > 0 ? [...formatTable(COLUMN_HEADER, columnRows), ''] : []),
    ...(parameters.length > 0 ? [...formatTable(['parameter', 'types', 'nullable', 'values'], parameterRows), ''] : []),
    ROW_COUNTS[cardinality],
    ...(readOnly ? [] : ['It writes to the database.']),
  ];
}

function rowsOfParts(shape: JsonShape | null, indent: string): string[][] {
  return labelledParts(shape).flatMap(([label, part]) => [
    cellsOf(indent + label, part),
    ...rowsOfParts(part.json, `${indent}  `),
  ]);
}

function labelledParts(shape: JsonShape | null): [label: string, part: JsonValue][] {
  switch (shape?.kind) {
    case 'object':
      return shape.fields.map(({ name, value }) => [name || '""', value]);
    case 'tuple':
      return shape.items.map((item, index) => [`[${index}]`, item]);
    case 'array':
    case 'map':
      return [['[*]', shape.item]];
    default:
      return [];
  }
}

function displayJson(value: ResultColumn | JsonValue): string {
  return (value.json?.kind ?? '') + ('quoted' in value ? QUOTINGS[value.quoted] : '');
}

function cellsOf(name: string, column: ResultColumn | JsonValue, from = '', rowKey = ''): string[] {
  const { origin, sources } = column;
  const originIsOnlySource = origin !== null && sources.length === 1;
  return [
    name,
    displayTypes(column.types),
    displayJson(column),
    yesOrNo(column.typesGuaranteed),
    yesOrNo(column.nullable),
    column.declaredType?.text ?? '',
    origin ? displayRef(origin) : '',
    origin ? displayConstraints(origin) : '',
    from,
    originIsOnlySource ? '' : sources.map(displayRef).join(', '),
    rowKey,
    displayValues(column.values),
  ];
}

/** Each column of the key, and where that is not plain from its name, the result column that holds it. */
function displayRowKey({ rowKey }: ResultColumn, columns: readonly ResultColumn[]): string {
  const parts = (rowKey ?? []).map(({ column, position }) => {
    const holder = columns[position]?.name ?? '';
    if (columns.filter(({ name }) => name === holder).length > 1)
      return `${displayName(column)} in column ${position + 1}`;
    return holder === column ? displayName(column) : `${displayName(column)} as ${displayName(holder)}`;
  });
  return parts.join(', ');
}

function displayTypes(types: readonly StorageClass[]): string {
  return types.length === 4 ? 'any' : types.join('|') || 'none';
}

function displayValues(values: ResultColumn['values']): string {
  if (values?.length === 0) return 'none';
  return (values ?? [])
    .map((value) => (typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : value))
    .join(', ');
}
