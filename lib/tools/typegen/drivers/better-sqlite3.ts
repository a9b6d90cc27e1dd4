import { tupleType } from '../syntax.js';
import type { Driver } from './driver.js';
import { byName, inOrder, synchronous } from './synchronous.js';

export const betterSqlite3: Driver = {
  module: 'better-sqlite3',
  blob: { read: 'Buffer', bound: ['Uint8Array'] },
  ...synchronous({
    databaseType: 'Driver.Database',
    statementType: 'Driver.Statement',
    resultType: 'Driver.RunResult',
    valuesType: 'unknown[]',
    enableBigInts: 'statement.safeIntegers(true);',
    enableArrays: 'statement.raw(true);',
    arrays: 'all',
  }),
  statements: {
    methods: ['prepare'],
    integers: ['number', 'bigint'],
    nulls: ['null', 'undefined'],
    noRow: 'undefined',
    // `?1` counts as a name, with the key 1. Values for a bare `?` can be spread out or in an array.
    argumentLists(parameters) {
      const anonymous = parameters.filter(({ name }) => name === null);
      const named = parameters.filter(({ name }) => name !== null);
      const lists = [anonymous.map(({ type }) => type), [`readonly ${inOrder(anonymous)}`]];
      if (named.length === 0) return anonymous.length > 0 ? lists.map(tupleType) : ['[]'];
      const object = byName(named, 'bare');
      if (anonymous.length === 0) return [tupleType([object])];
      return lists.flatMap((list) => [tupleType([...list, object]), tupleType([object, ...list])]);
    },
    declaration: (
      bigint,
    ) => `export interface TypedStatement<Args extends unknown[], Row, Values extends unknown[], NoRow>
  extends Omit<Driver.Statement, "run" | "get" | "all" | "iterate" | "bind" | "pluck" | "raw" | "expand" | "safeIntegers"> {
  run(...params: Args): Driver.RunResult;
  get(...params: Args): Row | NoRow;
  all(...params: Args): Row[];
  iterate(...params: Args): IterableIterator<Row>;
  bind(...params: Args): TypedStatement<[], Row, Values, NoRow>;
  pluck(on?: true): TypedStatement<Args, Values[0], Values, NoRow>;
  pluck(on?: boolean): Driver.Statement;
  raw(on?: true): TypedStatement<Args, Values, Values, NoRow>;
  raw(on?: boolean): Driver.Statement;
  expand(on?: boolean): Driver.Statement;
  safeIntegers(${bigint ? 'on?: true' : 'on: false'}): this;
  safeIntegers(on?: boolean): Driver.Statement;
}`,
  },
};
