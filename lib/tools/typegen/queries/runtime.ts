import type { Driver } from '../drivers/driver.js';
import { functionName, Namespace } from '../names.js';
import { Codecs } from '../values/codecs.js';
import { BatchStatements } from './batch-statements.js';
import type { Command } from './commands.js';
import { Helpers } from './helpers.js';
import { QueryFunctions } from './query-functions.js';
import type { TypedQuery } from './typed-query.js';

/** The part of a generated module that runs: the queries' functions, and all that they call. */
export class Runtime {
  readonly helpers: Helpers;
  readonly codecs = new Codecs();
  readonly #names = new Namespace();
  readonly #functions: QueryFunctions;
  readonly #statements: BatchStatements | undefined;

  constructor(driver: Driver, bigint: boolean) {
    this.helpers = new Helpers(driver, bigint);
    this.#functions = new QueryFunctions(driver, bigint, this.helpers);
    this.#statements = driver.batches && new BatchStatements(driver, driver.batches, bigint, this.helpers);
  }

  /** Returns the code that stands beside the query's types. */
  add(queryName: string, label: string, command: Command, query: TypedQuery): string[] {
    const name = this.#names.claim(functionName(queryName));
    this.#statements?.add(name, command, query);
    return this.#functions.write(name, label, command, query);
  }

  /** The code that ends the module. */
  write(): string[] {
    return [...(this.#statements?.write(this.#names) ?? []), ...this.helpers.write()];
  }
}
