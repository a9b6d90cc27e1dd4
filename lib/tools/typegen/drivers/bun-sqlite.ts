import { tupleType } from '../syntax.js';
import type { Driver } from './driver.js';
import { byName, inOrder, isNamed, synchronous } from './synchronous.js';

export const bunSqlite: Driver = {
  module: 'bun:sqlite',
  blob: { read: 'Uint8Array', bound: ['Uint8Array'] },
  keepsColumnNames: true,
  ...synchronous({
    databaseType: 'Driver.Database',
    statementType: 'Driver.Statement',
    resultType: 'Driver.Changes',
    valuesType: 'unknown[]',
    // Older versions of Bun's types lack the method.
    enableBigInts: '(statement as unknown as { safeIntegers(on: boolean): void }).safeIntegers(true);',
    arrays: 'values',
    finish: 'statement.finalize();',
    workarounds: {
      $changes: `/** Bun 1.3's own count includes the rows that triggers and cascades change. */
function $changes(db: Driver.Database, sql: string, values: unknown[], keep = true): number {
  if (!$prepare(db, sql, keep).run(...values).changes) return 0;
  return Number(($prepare(db, "SELECT changes() AS n", true).get() as { n: number | bigint }).n);
}`,
    },
  }),
  statements: {
    methods: ['prepare', 'query'],
    integers: ['number', 'bigint', 'boolean'],
    nulls: ['null', 'undefined'],
    noRow: 'null',
    // Any parameter can be bound by position. Keys have their prefix, or in strict mode lack it.
    argumentLists(parameters) {
      if (parameters.length === 0) return ['[]'];
      const objects = [
        ...(parameters.every(({ name }) => name !== null) ? [byName(parameters, 'with prefix')] : []),
        ...(parameters.every(isNamed) ? [byName(parameters, 'bare')] : []),
      ];
      return [inOrder(parameters), tupleType([[`readonly ${inOrder(parameters)}`, ...objects].join(' | ')])];
    },
    declaration: () => `export interface TypedStatement<Args extends unknown[], Row, Values, NoRow>
  extends Omit<Driver.Statement<Row>, "run" | "get" | "all" | "iterate" | "values" | "as"> {
  run(...params: Args): Driver.Changes;
  get(...params: Args): Row | NoRow;
  all(...params: Args): Row[];
  iterate(...params: Args): IterableIterator<Row>;
  values(...params: Args): Values[];
  as<Instance>(Class: new (...args: never[]) => Instance): TypedStatement<Args, Instance, Values, NoRow>;
}`,
  },
};
