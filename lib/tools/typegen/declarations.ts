import type { Column, Database, ResultColumn, Table } from '../../index.js';
import { displayName, quoteName } from '../../sql/sql-words.js';
import { displayRef, phrase } from '../wording/schema-wording.js';
import type { TypedParameter, TypedQuery } from './queries/typed-query.js';
import { arrayType, docComment, objectType, type Property, tupleType } from './syntax.js';
import type { ValueTypes } from './values/value-types.js';

/** Writes the types of one query or table. */
export class Declarations {
  readonly #types: ValueTypes;
  readonly #useAliases: boolean;

  /** An alias, unlike an interface, can be passed where a driver wants a `Record<string, …>`. */
  constructor(types: ValueTypes, useAliases: boolean) {
    this.#types = types;
    this.#useAliases = useAliases;
  }

  ofQuery(label: string, { stem, properties, parameters }: TypedQuery): string[] {
    const row =
      properties.length > 0
        ? this.#object(`A row of ${label}`, `${stem}Row`, properties)
        : `${docComment(`${label} returns no rows`)}\nexport type ${stem}Row = never;`;
    const params = `export type ${stem}Params = ${this.#parameters(parameters)};`;
    return [row, `${docComment(`The parameters of ${label}`)}\n${params}`];
  }

  ofTable(db: Database, stem: string, table: Table): string[] {
    const label = `the ${table.kind === 'view' ? 'view' : 'table'} ${displayName(table.name)}`;
    if (table.problem) return [docComment(`There are no types for ${label}: ${table.problem}`).replace('/**', '/*')];
    const { columns } = db.describe(`SELECT * FROM ${quoteName(table.database)}.${quoteName(table.name)}`);
    const properties = columns.map((column) => propertyOf(column, this.#types.ofColumn(column).type));
    const row = this.#object(`A row of ${label}`, `${stem}Row`, properties);
    if (table.kind === 'view') return [row];
    const writable = table.columns
      .filter(({ hidden }) => !hidden)
      .flatMap((column, index) => {
        if (column.generated) return [];
        const read = columns[index] as ResultColumn;
        return [{ ...propertyOf(read, this.#types.ofNewValue(read).type), optional: mayOmit(column) }];
      });
    return [row, this.#object(`A new row for ${label}`, `${stem}Insert`, writable)];
  }

  #object(comment: string, name: string, properties: readonly Property[]): string {
    const body = objectType(properties);
    return `${docComment(comment)}\nexport ${this.#useAliases ? `type ${name} = ${body};` : `interface ${name} ${body}`}`;
  }

  #parameters(parameters: readonly TypedParameter[]): string {
    const properties = parameters.map(({ key, type, isList }) => ({
      name: String(key),
      type: isList ? `readonly ${arrayType(type)}` : type,
    }));
    return typeof parameters[0]?.key === 'string'
      ? objectType(properties)
      : tupleType(properties.map(({ type }) => type));
  }
}

/** A column, with a comment that says where it comes from. */
export function propertyOf(column: ResultColumn, type: string, name = column.name): Property {
  const { origin, sources } = column;
  const comment = origin
    ? phrase(displayRef(origin), origin.declaredType?.text)
    : sources.length > 0 && `From ${sources.map(displayRef).join(', ')}`;
  return { name, type, comment: comment || undefined };
}

function mayOmit(column: Column): boolean {
  return column.rowidAlias || column.nullable || (column.default !== null && column.default.value !== null);
}
