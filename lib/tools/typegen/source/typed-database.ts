import { type Database, type ResultDescriptor, type Token, tokenize } from '../../../index.js';
import { errorInFile } from '../../project/file-errors.js';
import { isAboutRows } from '../../project/query-file.js';
import { placeOf, type SqlText } from '../../source/sql-text.js';
import { propertyOf } from '../declarations.js';
import type { Statements } from '../drivers/driver.js';
import { isForAnotherMoment, isSqlError, movedTo } from '../sql-errors.js';
import { indented, objectType, stringLiteral, tupleType, unionType } from '../syntax.js';
import type { ValueTypes } from '../values/value-types.js';

/** Collects the SQL in source files, and writes a type that looks each statement up by the type of its literal. */
export class TypedDatabase {
  readonly #db: Database;
  readonly #statements: Statements;
  readonly #types: ValueTypes;
  readonly #entries = new Map<string, string>();

  constructor(db: Database, statements: Statements, types: ValueTypes) {
    this.#db = db;
    this.#statements = statements;
    this.#types = types;
  }

  /** Returns whether it has types. CREATE, PRAGMA and their like are only checked. */
  add(text: SqlText): boolean {
    if (this.#entries.has(text.sql)) return true;
    const descriptor = describeInSource(this.#db, text);
    if (descriptor) this.#entries.set(text.sql, this.#typeOf(descriptor));
    return descriptor !== undefined;
  }

  /** Sorted by SQL, so that moving code about changes nothing here. */
  write(databaseType: string, bigint: boolean): string[] {
    const entries = [...this.#entries.keys()]
      .sort()
      .map((sql) => `  ${stringLiteral(sql)}: ${this.#entries.get(sql)};`);
    // SQL of type `any` falls through to the driver's own signature. No call matches the second overload, but with it
    // the compiler erases `Sql` when it compares signatures, so the driver's database is assignable without a cast.
    const overloads = this.#statements.methods.flatMap((method) => [
      `  ${method}<Sql extends keyof TypedStatements>(sql: unknown extends Sql ? never : Sql): TypedStatements[Sql];`,
      `  ${method}(sql: never): unknown;`,
    ]);
    return [
      this.#statements.declaration(bigint),
      ['/** Each statement in the source, by its SQL. */', 'export interface TypedStatements {', ...entries, '}'].join(
        '\n',
      ),
      [
        "/** The driver's database, with types for the rows and parameters of each statement in the source. */",
        'export type TypedDatabase = {',
        ...overloads,
        `} & ${databaseType};`,
      ].join('\n'),
    ];
  }

  #typeOf({ columns, parameters, cardinality }: ResultDescriptor): string {
    const { argumentLists, integers, nulls, noRow } = this.#statements;
    const properties = columns.map((column) => propertyOf(column, this.#types.ofColumn(column)));
    // Of columns with one name, these drivers keep the last.
    const keys = new Map(properties.map((property) => [property.name, property]));
    const taken = { integer: integers, null: nulls };
    const typeArguments = [
      unionType(
        argumentLists(parameters.map((each) => ({ name: each.name, type: this.#types.ofParameter(each, taken) }))),
      ),
      columns.length > 0 ? objectType([...keys.values()]) : 'never',
      tupleType(properties.map(({ type }) => type)),
      cardinality === 'one' ? 'never' : noRow,
    ];
    return indented(`TypedStatement<${indented(`\n${typeArguments.join(',\n')}`)}\n>`);
  }
}

/** Undefined unless it is about rows. An error is thrown with its place in the source. */
export function describeInSource(db: Database, text: SqlText): ResultDescriptor | undefined {
  let tokens: readonly Token[] = [];
  try {
    tokens = tokenize(text.sql);
    const descriptor = db.describe(text.sql);
    return isAboutRows(tokens) ? descriptor : undefined;
  } catch (error) {
    if (!isSqlError(error)) throw error;
    if (isForAnotherMoment(error, tokens)) return undefined;
    const { file, offset } = placeOf(text, error.offset ?? tokens[0]?.start ?? 0);
    throw errorInFile(
      file.path,
      movedTo(file.text, error, offset, () => offset),
    );
  }
}
