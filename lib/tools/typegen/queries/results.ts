// The code that makes a function's answer from what the driver gave it.
import type { Driver } from '../drivers/driver.js';
import { stringLiteral } from '../syntax.js';
import { type Command, hasReturning } from './commands.js';
import type { Helpers } from './helpers.js';
import type { TypedQuery } from './typed-query.js';

export interface Result {
  type: string;
  expression: string;
}

export function decoderName({ stem }: TypedQuery): string {
  return `$to${stem}Row`;
}

/** For where a driver gives rows only as objects, in which two columns of one name would be one. */
export function withNumberedColumns({ columns }: TypedQuery, sql: string): string {
  return `WITH "$rows"(${columns.map((_, index) => `c${index}`).join(', ')}) AS (${sql}) SELECT * FROM "$rows"`;
}

export class Results {
  readonly #driver: Driver;
  readonly #bigint: boolean;
  readonly #helpers: Helpers;

  constructor(driver: Driver, bigint: boolean, helpers: Helpers) {
    this.#driver = driver;
    this.#bigint = bigint;
    this.#helpers = helpers;
  }

  /** Rows with the query's own keys, from code that gives them as arrays. */
  keyed({ columns }: TypedQuery, arrays: string): string {
    return `${this.#helpers.use('$keyed')}([${columns.map(({ name }) => stringLiteral(name)).join(', ')}], ${arrays})`;
  }

  ofRows(query: TypedQuery, rows: string): Result {
    const type = `${query.stem}Row[]`;
    return { type, expression: query.decode ? `${rows}.map(${decoderName(query)})` : `${rows} as ${type}` };
  }

  ofRow(query: TypedQuery, row: string): Result {
    const isCertain = query.cardinality === 'one';
    const type = `${query.stem}Row${isCertain ? '' : ' | undefined'}`;
    if (!query.decode) return { type, expression: `${row} as ${type}` };
    const decoder = decoderName(query);
    return {
      type,
      expression: isCertain ? `${decoder}(${row})` : `${this.#helpers.use('$first')}(${row}, ${decoder})`,
    };
  }

  /** `result` writes the code for the driver's result. `workaround` writes the whole answer, on a driver that needs one. */
  ofWrite(
    command: Command,
    query: TypedQuery,
    result: () => Result,
    workaround: (name: '$changes' | '$lastRowid') => string,
  ): Result {
    const { changes, lastRowid } = this.#driver.write;
    if (command !== 'execrows' && command !== 'execlastid') return result();
    const [name, path] =
      command === 'execrows' ? (['$changes', changes] as const) : (['$lastRowid', lastRowid] as const);
    const [type, convert] = command === 'execlastid' && this.#bigint ? ['bigint', 'BigInt'] : ['number', 'Number'];
    if (this.#helpers.has(name)) return { type, expression: workaround(name) };
    return { type, expression: `${convert}(${result().expression}.${path(hasReturning(query))})` };
  }
}
