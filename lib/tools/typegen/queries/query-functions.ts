import { isKeyword } from '../../../sql/sql-words.js';
import { phrase } from '../../wording/schema-wording.js';
import type { Driver, Helper, Workaround } from '../drivers/driver.js';
import { docComment, functionCode, indented, member } from '../syntax.js';
import { Bindings } from './bindings.js';
import type { Command } from './commands.js';
import { emptyListNote } from './empty-lists.js';
import type { Helpers } from './helpers.js';
import { decoderName, type Result, Results, withNumberedColumns } from './results.js';
import type { TypedQuery } from './typed-query.js';

/** Writes the functions that run queries on one driver. */
export class QueryFunctions {
  readonly #driver: Driver;
  readonly #helpers: Helpers;
  readonly #bindings: Bindings;
  readonly #results: Results;

  constructor(driver: Driver, bigint: boolean, helpers: Helpers) {
    this.#driver = driver;
    this.#helpers = helpers;
    this.#bindings = new Bindings(driver, helpers);
    this.#results = new Results(driver, bigint, helpers);
  }

  write(name: string, label: string, command: Command, query: TypedQuery): string[] {
    const { isAsync, databaseType, typeParameters = '' } = this.#driver;
    const { stem, decode, parameters, header, hasOwnKeys } = query;
    const { type, expression } = this.#result(command, query);
    const params = parameters.length > 0 ? `, params: ${stem}Params` : '';
    const signature = `${name}${typeParameters}(db: ${databaseType}${params}): ${isAsync ? `Promise<${type}>` : type}`;
    const sql = this.#bindings.sqlOf(query);
    const code = functionCode(`export ${isAsync ? 'async ' : ''}function ${signature}`, [
      ...this.#bindings.encodingsOf(query),
      `const sql = \`${command === 'iter' && hasOwnKeys ? withNumberedColumns(query, sql) : sql}\`;`,
      `return ${expression};`,
    ]);
    const comment = docComment(phrase(header?.comment || `Runs ${label}`, emptyListNote(query)));
    if (!decode || command.startsWith('exec')) return [`${comment}\n${code}`];
    const decoder = `function ${decoderName(query)}(row: any): ${stem}Row`;
    return [`${comment}\n${code}`, functionCode(decoder, [`return ${indented(decode())};`])];
  }

  #result(command: Command, query: TypedQuery): Result {
    const { readOnly, hasOwnKeys, tokens } = query;
    const call = (helper: Helper | Workaround) => this.#call(helper, query);
    if (command === 'iter') return this.#iterator(query);
    if (command.startsWith('exec')) {
      const begins = isKeyword(tokens[0], 'BEGIN', 'SAVEPOINT') && this.#helpers.has('$begin');
      const run = () => ({ type: this.#driver.write.resultType, expression: call(begins ? '$begin' : '$run') });
      return this.#results.ofWrite(command, query, run, call);
    }
    const rows = () => (hasOwnKeys ? this.#results.keyed(query, call('$arrays')) : call('$all'));
    if (command === 'many') return this.#results.ofRows(query, rows());
    // A write commits after its last row. better-sqlite3's and node:sqlite's get() do not say if that fails.
    return this.#results.ofRow(query, readOnly && !hasOwnKeys && !this.#driver.isAsync ? call('$get') : `${rows()}[0]`);
  }

  #iterator(query: TypedQuery): Result {
    const row = `${query.stem}Row`;
    const args = ['db', 'sql', this.#bindings.valuesOf(query)];
    if (query.hasOwnKeys) {
      const keyed = `${this.#results.keyed(query, '[Object.values(row as object)]')}[0]`;
      args.push(`(row) => ${query.decode ? `${decoderName(query)}(${keyed})` : `${keyed} as ${row}`}`);
    } else if (query.decode) {
      args.push(decoderName(query));
    }
    const type = `Generator<${row}, void, undefined>`;
    return { type, expression: `${this.#helpers.use('$iterate')}<${row}>(${args.join(', ')})` };
  }

  #call(helper: Helper | Workaround, query: TypedQuery): string {
    const { isAsync } = this.#driver;
    // Lists make a new statement for each length, so those with long ones are not kept.
    const lists = query.parameters.filter(({ isList }) => isList).map(({ key }) => `${member('params', key)}.length`);
    const keep = lists.length > 0 && !isAsync ? `, ${lists.join(' + ')} <= 32` : '';
    const call = `${this.#helpers.use(helper)}(db, sql, ${this.#bindings.valuesOf(query)}${keep})`;
    return isAsync ? `(await ${call})` : call;
  }
}
