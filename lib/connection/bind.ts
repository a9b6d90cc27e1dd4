import { isUint8Array } from 'node:util/types';
import { checkBytes, isRecord, wrongType } from '../base/arguments.js';
import { SqliteError } from '../base/sqlite-error.js';
import type { Parameter, ResultDescriptor, Value } from '../types/results.js';

/** One value for each parameter, in order. This is the only place where a caller's getters run. */
export function valuesToBind({ sql, parameters }: ResultDescriptor, values: unknown = []): Value[] {
  const fail = (message: string): never => {
    throw new SqliteError(message, 'SQLITE_RANGE', { sql });
  };
  const bound = inOrder(parameters, values, fail);
  // Values are checked only once every getter has run, since a getter could detach an earlier value's buffer.
  return parameters.map((parameter, position) => toValue(bound[position], parameter, fail));
}

function inOrder(parameters: readonly Parameter[], values: unknown, fail: (message: string) => never): unknown[] {
  if (Array.isArray(values)) {
    const { length } = values;
    const missing = parameters[length];
    if (missing) fail(`missing a value for ${labelOf(missing)}`);
    if (length > parameters.length)
      fail(`too many values: ${length} given, but the statement takes ${parameters.length}`);
    return parameters.map((_, position) => values[position]);
  }
  if (!isRecord(values)) throw wrongType('the bound values', 'an array or a plain object', values);

  const unused = new Set(Object.keys(values));
  const bound = parameters.map((parameter) => {
    const { name } = parameter;
    if (name === null) return fail(`missing a value for ${labelOf(parameter)}, which has no name: pass an array`);
    const key = Object.hasOwn(values, name) ? name : name.slice(1);
    if (!Object.hasOwn(values, key)) fail(`missing a value for ${labelOf(parameter)}`);
    unused.delete(key);
    return values[key];
  });
  for (const key of unused) fail(`too many values: no parameter takes ${JSON.stringify(key)}`);
  return bound;
}

function labelOf({ name, index }: Parameter): string {
  return `parameter ${name ?? index}`;
}

function toValue(value: unknown, parameter: Parameter, fail: (message: string) => never): Value {
  switch (typeof value) {
    case 'boolean':
      return value ? 1 : 0;
    case 'number':
      return Number.isNaN(value) ? fail(`${labelOf(parameter)} is NaN, which SQLite would store as NULL`) : value;
    case 'bigint':
      return BigInt.asIntN(64, value) === value ? value : fail(`${labelOf(parameter)} does not fit in 64 bits`);
    case 'string':
      return value.isWellFormed() ? value : fail(`${labelOf(parameter)} contains half of a surrogate pair`);
    default:
      if (value === null) return value;
      if (isUint8Array(value)) return checkBytes(value, labelOf(parameter));
      throw wrongType(labelOf(parameter), 'null, a number, bigint, string, boolean or Uint8Array', value);
  }
}
