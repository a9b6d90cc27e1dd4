import type { Statements } from './driver.js';
import { inOrder } from './synchronous.js';

/** D1's types are globals in one project and a package in another, so the user passes theirs to `TypedDatabase`. */
export const d1Statements: Statements = {
  methods: ['prepare'],
  integers: ['number', 'boolean'],
  nulls: ['null'],
  noRow: 'null',
  argumentLists: (parameters) => [inOrder(parameters)],
  declaration: () => `export interface TypedStatement<Args extends unknown[], Row, Values, NoRow> {
  args: Args;
  row: Row;
  values: Values;
  noRow: NoRow;
}`,
  // The signatures with `Own` are for calls that give a type, as in `first<Pet>()`.
  database: `type $AnyStatement = TypedStatement<unknown[], unknown, unknown, unknown>;
type $AnyDatabase = { prepare(sql: string): { all(): Promise<unknown> } };
type $Results<Db extends $AnyDatabase, Row> = Omit<Awaited<ReturnType<ReturnType<Db["prepare"]>["all"]>>, "results"> & { results: Row[] };

export interface TypedPreparedStatement<Db extends $AnyDatabase, Typed extends $AnyStatement, Ready = unknown> {
  bind(...values: Typed["args"]): TypedPreparedStatement<Db, Typed>;
  first(this: Ready): Promise<Typed["row"] | Typed["noRow"]>;
  first<Key extends keyof Typed["row"]>(this: Ready, column: Key): Promise<Typed["row"][Key] | Typed["noRow"]>;
  first<Own = never>(this: Ready, column?: [Own] extends [never] ? never : string): Promise<Own | null>;
  all(this: Ready): Promise<$Results<Db, Typed["row"]>>;
  all<Own>(this: Ready): Promise<$Results<Db, Own>>;
  run(this: Ready): Promise<$Results<Db, Typed["row"]>>;
  run<Own>(this: Ready): Promise<$Results<Db, Own>>;
  raw(this: Ready, options?: { columnNames?: false }): Promise<Typed["values"][]>;
  raw(this: Ready, options: { columnNames: true }): Promise<[string[], ...Typed["values"][]]>;
  raw<Own>(this: Ready, options?: { columnNames?: false }): Promise<Own[]>;
  raw<Own>(this: Ready, options: { columnNames: true }): Promise<[string[], ...Own[]]>;
}

type $Ready<Typed extends $AnyStatement> = [] extends Typed["args"] ? unknown : "a statement that bind() has returned";
type $Prepared<Db extends $AnyDatabase> = { [Sql in keyof TypedStatements]: TypedPreparedStatement<Db, TypedStatements[Sql], $Ready<TypedStatements[Sql]>> };

/** A D1Database or a D1DatabaseSession, with types for the rows and parameters of each statement in the source. */
export type TypedDatabase<Db extends $AnyDatabase> = {
  prepare<Sql extends keyof TypedStatements>(sql: unknown extends Sql ? never : Sql): $Prepared<Db>[Sql];
  prepare(sql: never): unknown;
} & Db;`,
};
