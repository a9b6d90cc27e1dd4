import {
  type Column,
  type Database,
  type Parameter,
  type ResultColumn,
  SqliteError,
  type Table,
  type Token,
  tokenize,
} from '../../index.js';
import { displayName, quoteName } from '../../sql/sql-words.js';
import { displayRef, phrase } from '../wording/schema-wording.js';
import { docComment, objectType, type Property } from './syntax.js';

/** Writes the declarations for one statement or table. */
export class Declarations {
  readonly #db: Database;
  readonly #names: Record<ResultColumn['types'][number], string>;

  constructor(db: Database, bigint: boolean) {
    this.#db = db;
    this.#names = { integer: bigint ? 'bigint' : 'number', real: 'number', text: 'string', blob: 'Uint8Array' };
  }

  ofQuery(stem: string, label: string, sql: string): string[] {
    const { columns, parameters } = this.#db.describe(sql);
    checkDistinct(columns, sql);
    const row =
      columns.length > 0
        ? `interface ${stem}Row ${objectType(columns.map((column) => this.#property(column)))}`
        : `type ${stem}Row = never;`;
    return [
      `${docComment(columns.length > 0 ? `A row of ${label}` : `${label} returns no rows`)}\nexport ${row}`,
      `${docComment(`The parameters of ${label}`)}\nexport type ${stem}Params = ${this.#parameters(parameters)};`,
    ];
  }

  ofTable(stem: string, table: Table): string[] {
    const label = `the ${table.kind === 'view' ? 'view' : 'table'} ${displayName(table.name)}`;
    if (table.problem) return [docComment(`There are no types for ${label}: ${table.problem}`).replace('/**', '/*')];
    const { columns } = this.#db.describe(`SELECT * FROM ${quoteName(table.database)}.${quoteName(table.name)}`);
    const properties = columns.map((column) => this.#property(column));
    const row = `${docComment(`A row of ${label}`)}\nexport interface ${stem}Row ${objectType(properties)}`;
    if (table.kind === 'view') return [row];
    const writable = table.columns
      .filter(({ hidden }) => !hidden)
      .flatMap((column, index) =>
        column.generated ? [] : [{ ...(properties[index] as Property), optional: mayOmit(column) }],
      );
    return [row, `${docComment(`A new row for ${label}`)}\nexport interface ${stem}Insert ${objectType(writable)}`];
  }

  #property(column: ResultColumn): Property {
    const { name, origin, sources } = column;
    const comment = origin
      ? phrase(displayRef(origin), origin.declaredType?.text)
      : sources.length > 0 && `From ${sources.map(displayRef).join(', ')}`;
    return { name, type: this.#typeOf(column), comment: comment || undefined };
  }

  /** An object where every parameter has a name, and otherwise a tuple. */
  #parameters(parameters: readonly Parameter[]): string {
    const names = parameters.map(({ name }) => name ?? '?');
    if (names.length === 0 || names.some((name) => name.startsWith('?'))) {
      return `[${parameters.map((parameter) => this.#typeOf(parameter)).join(', ')}]`;
    }
    const bareNames = names.map((name) => name.slice(1));
    const keys = new Set(bareNames).size === names.length ? bareNames : names;
    return objectType(
      parameters.map((parameter, index) => ({ name: keys[index] as string, type: this.#typeOf(parameter) })),
    );
  }

  #typeOf({ types, nullable }: ResultColumn | Parameter): string {
    return [...new Set(types.map((type) => this.#names[type])), ...(nullable ? ['null'] : [])].join(' | ') || 'never';
  }
}

function mayOmit(column: Column): boolean {
  return column.rowidAlias || column.nullable || (column.default !== null && column.default.value !== null);
}

function checkDistinct(columns: readonly ResultColumn[], sql: string): void {
  const seen = new Set<string>();
  for (const { name } of columns) {
    if (!seen.has(name)) {
      seen.add(name);
      continue;
    }
    const endsColumn = (next?: Token) => !next || /^(,|;|FROM)$/i.test(next.text);
    const mentions = tokenize(sql).filter(
      ({ value }, index, tokens) => value === name && endsColumn(tokens[index + 1]),
    );
    const offset = mentions[1]?.start ?? null;
    throw new SqliteError(`two columns are named ${displayName(name)}: alias one of them with AS`, 'DUPLICATE_COLUMN', {
      sql,
      offset,
    });
  }
}
