// A query's row and parameters as the program sees them, with the code that converts them.
import type { ResultColumn } from '../../../index.js';
import { propertyOf } from '../declarations.js';
import { Namespace } from '../names.js';
import { member, objectLiteral, objectType, orNull, type Property } from '../syntax.js';
import type { Typed, ValueTypes } from '../values/value-types.js';
import type { DescribedQuery } from './describe-query.js';
import type { NestedRow } from './embeds.js';
import type { QueryParameter } from './query-parameters.js';

export type TypedParameter = QueryParameter & Typed;

export interface TypedQuery extends DescribedQuery {
  /** What its types' names start with. */
  stem: string;
  properties: readonly Property[];
  /** Writes the code that makes a row from the driver's `row`, unless they are the same. */
  decode: (() => string) | undefined;
  parameters: readonly TypedParameter[];
}

interface Field {
  property: Property;
  code(): string;
  isConverted: boolean;
}

export function typeQuery(query: DescribedQuery, stem: string, types: ValueTypes): TypedQuery {
  const { columns, nestedRows } = query;
  const fieldOf = (column: ResultColumn, name: string, path: string[]): Field => {
    const { type, convert } = types.ofColumn(column, [...path, name]);
    const value = member('row', column.name);
    const property = propertyOf(column, type, name);
    return { property, code: () => convert?.(value) ?? value, isConverted: convert !== undefined };
  };
  const keys = new Namespace();
  if (nestedRows.length > 0) for (const { name } of columns) keys.claim(name);
  const fields = columns.flatMap((column) => {
    const nested = nestedRows.find(({ members }) => members.some(({ alias }) => alias === column.name));
    if (!nested) return [fieldOf(column, column.name, [stem])];
    if (nested.members[0]?.alias !== column.name) return [];
    const key = keys.claim(nested.key);
    return [nestedField(key, nested, columns, (each, name) => fieldOf(each, name, [stem, key]))];
  });
  return {
    ...query,
    stem,
    properties: fields.map(({ property }) => property),
    decode: fields.some(({ isConverted }) => isConverted) ? () => literalOf(fields) : undefined,
    parameters: query.parameters.map((each) => ({ ...each, ...types.ofParameter(each, [stem, String(each.key)]) })),
  };
}

function nestedField(
  key: string,
  { members, mayBeMissing }: NestedRow,
  columns: readonly ResultColumn[],
  fieldOf: (column: ResultColumn, name: string) => Field,
): Field {
  const read = members.map((each) => ({
    ...each,
    column: columns.find(({ name }) => name === each.alias) as ResultColumn,
  }));
  const required = read.find(({ isRequired }) => isRequired);
  const isOptional = read.every(({ column }) => column.nullable) && (required !== undefined || mayBeMissing);
  const fields = read.flatMap(({ name, column, isRequired }) =>
    name === undefined ? [] : [fieldOf({ ...column, nullable: column.nullable && !isRequired }, name)],
  );
  const isMissing = (required ? [required] : read).map(({ alias }) => `${member('row', alias)} === null`).join(' && ');
  return {
    property: { name: key, type: orNull(objectType(fields.map(({ property }) => property)), isOptional) },
    code: () => (isOptional ? `${isMissing} ? null : ${literalOf(fields)}` : literalOf(fields)),
    isConverted: true,
  };
}

function literalOf(fields: readonly Field[]): string {
  return objectLiteral(fields.map(({ property, code }) => ({ name: property.name, code: code() })));
}
