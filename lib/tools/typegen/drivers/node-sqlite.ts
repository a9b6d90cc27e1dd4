import { tupleType } from '../syntax.js';
import type { Driver } from './driver.js';
import { byName, inOrder, isNamed, synchronous } from './synchronous.js';

const RESULT = 'ReturnType<Driver.StatementSync["run"]>';

export const nodeSqlite: Driver = {
  module: 'node:sqlite',
  blob: { read: 'Uint8Array', bound: ['Uint8Array'] },
  ...synchronous({
    databaseType: 'Driver.DatabaseSync',
    statementType: 'Driver.StatementSync',
    resultType: RESULT,
    valuesType: '(null | number | bigint | string | Uint8Array)[]',
    enableBigInts: 'statement.setReadBigInts(true);',
    enableArrays: 'statement.setReturnArrays(true);',
    arrays: 'all',
    finish: 'void statement; // An iterator may not keep its statement from being collected.',
    checkKept: `try {
    void statement?.sourceSQL;
  } catch {
    // The database has been closed, and perhaps opened again.
    statement = undefined;
  }`,
    workarounds: {
      $blob: `/** Node 22 binds NULL for an empty array that has no memory behind it. */
function $blob(value: unknown): unknown {
  return ArrayBuffer.isView(value) && value.byteLength === 0 ? new Uint8Array(new ArrayBuffer(1), 0, 0) : value;
}`,
    },
  }),
  statements: {
    methods: ['prepare'],
    integers: ['number', 'bigint'],
    nulls: ['null'],
    noRow: 'undefined',
    // Names go in an object, which comes first. `?1` can be bound by position or by name.
    argumentLists(parameters) {
      const objectsOf = (named: typeof parameters) => [byName(named, 'bare'), byName(named, 'with prefix')].join(' | ');
      const named = parameters.filter(isNamed);
      const rest = parameters.filter((parameter) => !isNamed(parameter)).map(({ type }) => type);
      if (named.length > 0) return [tupleType([objectsOf(named), ...rest])];
      const allNumbered = parameters.length > 0 && parameters.every(({ name }) => name !== null);
      return [inOrder(parameters), ...(allNumbered ? [tupleType([objectsOf(parameters)])] : [])];
    },
    declaration: () => `export interface TypedStatement<Args extends unknown[], Row, _Values, NoRow>
  extends Omit<Driver.StatementSync, "run" | "get" | "all" | "iterate"> {
  run(...params: Args): ${RESULT};
  get(...params: Args): Row | NoRow;
  all(...params: Args): Row[];
  iterate(...params: Args): NodeJS.Iterator<Row>;
  // No call matches these. They let the statement be stored where a StatementSync is expected.
  run(named: never): never;
  get(named: never): never;
  all(named: never): never;
  iterate(named: never): never;
}`,
  },
};
