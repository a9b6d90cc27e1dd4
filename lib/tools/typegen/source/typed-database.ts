import { type Database, type Parameter, type ResultDescriptor, type Token, tokenize } from '../../../index.js';
import { errorInFile } from '../../project/file-errors.js';
import { isAboutRows } from '../../project/query-file.js';
import { findPlaceholders } from '../../project/query-file-parameters.js';
import { placeOf, type SqlText } from '../../source/sql-text.js';
import { propertyOf } from '../declarations.js';
import type { Statements } from '../drivers/driver.js';
import { RewrittenSql } from '../queries/rewritten-sql.js';
import { isForAnotherMoment, isSqlError, movedTo } from '../sql-errors.js';
import { indented, objectType, type Property, stringLiteral, tupleType, unionType } from '../syntax.js';
import { looseIndexes, usesOf } from '../values/parameter-uses.js';
import type { ValueTypes } from '../values/value-types.js';

/** Collects the SQL in source files, and writes a type that looks each statement up by the type of its literal. */
export class TypedDatabase {
  readonly #db: Database;
  readonly #statements: Statements;
  readonly #types: ValueTypes;
  readonly #isLoose: boolean;
  readonly #entries = new Map<string, string>();

  constructor(db: Database, statements: Statements, types: ValueTypes, isLoose: boolean) {
    this.#isLoose = isLoose;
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
      this.#statements.database ??
        [
          "/** The driver's database, with types for the rows and parameters of each statement in the source. */",
          'export type TypedDatabase = {',
          ...overloads,
          `} & ${databaseType};`,
        ].join('\n'),
    ];
  }

  #typeOf({ sql, columns, parameters, cardinality }: ResultDescriptor): string {
    const { argumentLists, integers, nulls, noRow, keepsFirstColumn } = this.#statements;
    const properties = columns.map((column) => propertyOf(column, this.#types.ofColumn(column).type));
    const keys = new Map<string, Property>();
    for (const each of properties) if (!(keepsFirstColumn && keys.has(each.name))) keys.set(each.name, each);
    const loose = this.#isLoose ? looseIndexesIn(this.#db, sql) : undefined;
    const typeOf = (each: Parameter) =>
      this.#types.ofParameter({ ...each, isLoose: loose?.has(each.index) }, undefined, taken).type;
    const taken = { integer: integers, null: nulls };
    const typeArguments = [
      unionType(argumentLists(parameters.map((each) => ({ name: each.name, type: typeOf(each) })))),
      columns.length > 0 ? objectType([...keys.values()]) : 'never',
      tupleType(properties.map(({ type }) => type)),
      cardinality === 'one' ? 'never' : noRow,
    ];
    return indented(`TypedStatement<${indented(`\n${typeArguments.join(',\n')}`)}\n>`);
  }
}

function looseIndexesIn(db: Database, sql: string): Set<number> {
  const tokens = tokenize(sql);
  const { placeholders } = findPlaceholders(tokens, sql, false);
  const edits = placeholders.map(({ start, end }) => ({ start, end, text: '?' }));
  const bare = new RewrittenSql(sql, { start: 0, end: sql.length }, edits);
  return looseIndexes(db, usesOf(db, bare.sql), placeholders, tokens);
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
