import { SqliteError } from '../../../index.js';
import { isKeyword } from '../../../sql/sql-words.js';
import { phrase } from '../../wording/schema-wording.js';
import type { Driver, Helper, Workaround } from '../drivers/driver.js';
import { docComment, member, stringLiteral } from '../syntax.js';
import { Bindings } from './bindings.js';
import type { DescribedQuery } from './describe-query.js';
import { emptyListNote } from './empty-lists.js';
import { Helpers } from './helpers.js';

interface Result {
  type: string;
  expression: string;
}

function badCommand({ file, header }: DescribedQuery, message: string): SqliteError {
  return new SqliteError(message, 'BAD_ANNOTATION', { sql: file, offset: header?.start });
}

/** Writes the functions that run queries on one driver. */
export class QueryFunctions {
  readonly #driver: Driver;
  readonly #bigint: boolean;
  readonly #helpers: Helpers;
  readonly #bindings: Bindings;

  constructor(driver: Driver, bigint: boolean) {
    this.#driver = driver;
    this.#bigint = bigint;
    this.#helpers = new Helpers(driver, bigint);
    this.#bindings = new Bindings(driver, this.#helpers);
  }

  write(name: string, stem: string, label: string, query: DescribedQuery): string {
    const { isAsync, databaseType, typeParameters = '' } = this.#driver;
    const { type, expression } = this.#result(`${stem}Row`, query);
    const params = query.parameters.length > 0 ? `, params: ${stem}Params` : '';
    const signature = `${name}${typeParameters}(db: ${databaseType}${params}): ${isAsync ? `Promise<${type}>` : type}`;
    return [
      docComment(phrase(query.header?.comment || `Runs ${label}`, emptyListNote(query))),
      `export ${isAsync ? 'async ' : ''}function ${signature} {`,
      `  const sql = \`${this.#bindings.sqlOf(query)}\`;`,
      `  return ${expression};`,
      '}',
    ].join('\n');
  }

  helpers(): string[] {
    return this.#helpers.write();
  }

  #result(row: string, query: DescribedQuery): Result {
    const { header, cardinality, columns, readOnly, hasOwnKeys } = query;
    const command = header?.command ?? ({ none: 'exec', many: 'many' } as Record<string, string>)[cardinality] ?? 'one';
    const call = (helper: Helper) => this.#call(helper, query);
    if (command.startsWith('exec')) return this.#resultOfWrite(command, query);
    if (columns.length === 0)
      throw badCommand(query, `:${command} needs rows, and this statement returns none: add RETURNING, or use :exec`);
    const keys = () => `[${columns.map(({ name }) => stringLiteral(name)).join(', ')}]`;
    const rows = () => (hasOwnKeys ? `${this.#helpers.use('$keyed')}(${keys()}, ${call('$arrays')})` : call('$all'));
    if (command === 'many') return { type: `${row}[]`, expression: `${rows()} as ${row}[]` };
    const type = cardinality === 'one' ? row : `${row} | undefined`;
    // A write commits after its last row. better-sqlite3's and node:sqlite's get() do not say if that fails.
    const first = readOnly && !hasOwnKeys && !this.#driver.isAsync ? call('$get') : `${rows()}[0]`;
    return { type, expression: `${first} as ${type}` };
  }

  #resultOfWrite(command: string, query: DescribedQuery): Result {
    const hasReturning = query.columns.length > 0 && !query.readOnly;
    const { resultType, changes, lastRowid } = this.#driver.write;
    const workaround = (name: Workaround) => (this.#helpers.has(name) ? this.#call(name, query) : undefined);
    const begins = isKeyword(query.tokens[0], 'BEGIN', 'SAVEPOINT');
    const run = () => (begins && workaround('$begin')) || this.#call('$run', query);
    if (command === 'execrows')
      return { type: 'number', expression: workaround('$changes') ?? `Number(${run()}.${changes(hasReturning)})` };
    if (command !== 'execlastid') return { type: resultType, expression: run() };
    const path = lastRowid(hasReturning);
    if (!path) throw badCommand(query, 'this driver gives no last rowid for a statement with RETURNING: use :one');
    const [type, convert] = this.#bigint ? ['bigint', 'BigInt'] : ['number', 'Number'];
    return { type, expression: workaround('$lastRowid') ?? `${convert}(${run()}.${path})` };
  }

  #call(helper: Helper | Workaround, query: DescribedQuery): string {
    const { isAsync } = this.#driver;
    // Lists make a new statement for each length, so those with long ones are not kept.
    const lists = query.parameters.filter(({ isList }) => isList).map(({ key }) => `${member('params', key)}.length`);
    const keep = lists.length > 0 && !isAsync ? `, ${lists.join(' + ')} <= 32` : '';
    const call = `${this.#helpers.use(helper)}(db, sql, ${this.#bindings.valuesOf(query)}${keep})`;
    return isAsync ? `(await ${call})` : call;
  }
}
