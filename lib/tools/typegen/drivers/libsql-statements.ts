import type { Statements } from './driver.js';
import { byName, inOrder, isNamed } from './synchronous.js';

export const libsqlStatements: Statements = {
  methods: ['execute'],
  integers: ['number', 'bigint', 'boolean'],
  nulls: ['null'],
  noRow: 'undefined',
  keepsFirstColumn: true,
  argumentLists(parameters) {
    if (parameters.length === 0) return ['[]', 'Record<string, never>'];
    const hasNames = parameters.every(isNamed);
    const objects = hasNames ? [byName(parameters, 'bare'), byName(parameters, 'with prefix')] : [];
    return [inOrder(parameters), ...objects];
  },
  declaration: () => `export interface TypedStatement<Args, Row, _Values, _NoRow> {
  args: Args;
  /** A row is also an array, which hides a column that is called length. */
  result: Omit<Driver.ResultSet, "rows"> & {
    rows: (("length" extends keyof Row ? Omit<Row, "length"> : Row) & { length: number; [index: number]: Driver.Value })[];
  };
}`,
  // The client's own signature is left out, since it would accept any arguments that ours refuse. No call matches a
  // transaction's second overload, but with it the compiler erases `Sql`, so the driver's is assignable without a cast.
  database: `type $Lookup<Sql, Key extends "args" | "result", Otherwise> = Sql extends keyof TypedStatements ? TypedStatements[Sql][Key] : Otherwise;
type $Args<Sql> = unknown extends Sql ? Driver.InArgs : $Lookup<Sql, "args", Driver.InArgs>;
type $Executed<Sql> = Promise<$Lookup<Sql, "result", Driver.ResultSet>>;
type $InStatement<Sql> = [] extends $Args<Sql> ? Sql | { sql: Sql; args?: $Args<Sql> } : { sql: Sql; args: $Args<Sql> };

export interface TypedTransaction extends Omit<Driver.Transaction, "execute"> {
  execute<Sql extends string>(statement: $InStatement<Sql>): $Executed<Sql>;
  execute<Sql extends never>(statement: Sql): $Executed<Sql>;
}

/** A client, with types for the rows and parameters of each statement in the source. */
export interface TypedDatabase extends Omit<Driver.Client, "execute" | "transaction"> {
  execute<Sql extends string>(statement: $InStatement<Sql>): $Executed<Sql>;
  execute<Sql extends string>(sql: Sql, args: $Args<Sql>): $Executed<Sql>;
  transaction(mode?: Driver.TransactionMode): Promise<TypedTransaction>;
}`,
};
