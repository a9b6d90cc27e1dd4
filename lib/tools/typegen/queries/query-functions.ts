import { SqliteError } from '../../../index.js';
import { phrase } from '../../wording/schema-wording.js';
import type { Driver, Helper } from '../drivers/driver.js';
import { docComment, member, stringLiteral, templateText } from '../syntax.js';
import type { DescribedQuery, QueryParameter } from './describe-query.js';
import { emptyListNote } from './empty-lists.js';

const SHARED_HELPERS = {
  $list: `function $list(values: readonly unknown[]): string {
  return "?, ".repeat(values.length).slice(0, -2);
}`,
  $keyed: `function $keyed(keys: string[], rows: unknown[][]): unknown[] {
  return rows.map((row) => Object.fromEntries(keys.map((key, index) => [key, row[index]])));
}`,
};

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
  readonly #used = new Set<string>();

  constructor(driver: Driver, bigint: boolean) {
    this.#driver = driver;
    this.#bigint = bigint;
  }

  get isEmpty(): boolean {
    return this.#used.size === 0;
  }

  write(name: string, stem: string, label: string, query: DescribedQuery): string {
    const { isAsync, databaseType, typeParameters = '' } = this.#driver;
    const { type, expression } = this.#result(`${stem}Row`, query);
    const params = query.parameters.length > 0 ? `, params: ${stem}Params` : '';
    const signature = `${name}${typeParameters}(db: ${databaseType}${params}): ${isAsync ? `Promise<${type}>` : type}`;
    return [
      docComment(phrase(query.header?.comment || `Runs ${label}`, emptyListNote(query))),
      `export ${isAsync ? 'async ' : ''}function ${signature} {`,
      `  const sql = \`${this.#sqlOf(query)}\`;`,
      `  return ${expression};`,
      '}',
    ].join('\n');
  }

  /** Only the helpers that are called, since users may compile with `noUnusedLocals`. */
  helpers(): string[] {
    if (this.isEmpty) return [];
    const { shared, ...helpers } = { ...this.#driver.helpers(this.#bigint), ...SHARED_HELPERS };
    return [shared, ...Object.entries(helpers).flatMap(([name, code]) => (this.#used.has(name) ? [code] : []))];
  }

  #use(helper: Helper | keyof typeof SHARED_HELPERS): string {
    this.#used.add(helper);
    return helper;
  }

  /** Every driver binds bare `?`s by position, whereas each has its own rules for names and numbers. */
  #sqlOf({ file, span, placeholders, parameters }: DescribedQuery): string {
    const parts = placeholders.map(({ start, index }, position) => {
      const { key, isList } = parameters[index - 1] as QueryParameter;
      const before = templateText(file.slice(placeholders[position - 1]?.end ?? span.start, start));
      return before + (isList ? `(\${${this.#use('$list')}(${member('params', key)})})` : '?');
    });
    return parts.join('') + templateText(file.slice(placeholders.at(-1)?.end ?? span.start, span.end));
  }

  #result(row: string, query: DescribedQuery): Result {
    const { header, cardinality, columns, readOnly, hasOwnKeys } = query;
    const command = header?.command ?? ({ none: 'exec', many: 'many' } as Record<string, string>)[cardinality] ?? 'one';
    const call = (helper: Helper) => this.#call(helper, query);
    if (command.startsWith('exec')) return this.#resultOfWrite(command, call('$run'), query);
    if (columns.length === 0)
      throw badCommand(query, `:${command} needs rows, and this statement returns none: add RETURNING, or use :exec`);
    const keys = () => `[${columns.map(({ name }) => stringLiteral(name)).join(', ')}]`;
    const rows = () => (hasOwnKeys ? `${this.#use('$keyed')}(${keys()}, ${call('$arrays')})` : call('$all'));
    if (command === 'many') return { type: `${row}[]`, expression: `${rows()} as ${row}[]` };
    const type = cardinality === 'one' ? row : `${row} | undefined`;
    // A write commits after its last row. better-sqlite3's and node:sqlite's get() do not say if that fails.
    const first = readOnly && !hasOwnKeys && !this.#driver.isAsync ? call('$get') : `${rows()}[0]`;
    return { type, expression: `${first} as ${type}` };
  }

  #resultOfWrite(command: string, result: string, query: DescribedQuery): Result {
    const hasReturning = query.columns.length > 0 && !query.readOnly;
    const { resultType, changes, lastRowid } = this.#driver.write;
    if (command === 'execrows') return { type: 'number', expression: `Number(${result}.${changes(hasReturning)})` };
    if (command !== 'execlastid') return { type: resultType, expression: result };
    const path = lastRowid(hasReturning);
    if (!path) throw badCommand(query, 'this driver gives no last rowid for a statement with RETURNING: use :one');
    const [type, convert] = this.#bigint ? ['bigint', 'BigInt'] : ['number', 'Number'];
    return { type, expression: `${convert}(${result}.${path})` };
  }

  #call(helper: Helper, { placeholders, parameters }: DescribedQuery): string {
    const values = placeholders.map(({ index }) => {
      const { key, isList } = parameters[index - 1] as QueryParameter;
      return `${isList ? '...' : ''}${member('params', key)}`;
    });
    const { isAsync } = this.#driver;
    // Lists make a new statement for each length, so those with long ones are not kept.
    const lists = parameters.filter(({ isList }) => isList).map(({ key }) => `${member('params', key)}.length`);
    const keep = lists.length > 0 && !isAsync ? `, ${lists.join(' + ')} <= 32` : '';
    const call = `${this.#use(helper)}(db, sql, [${values.join(', ')}]${keep})`;
    return isAsync ? `(await ${call})` : call;
  }
}
