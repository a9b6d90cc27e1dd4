import { isAboutRows } from '../../project/query-file.js';
import type { Batches, Driver } from '../drivers/driver.js';
import type { Namespace } from '../names.js';
import { docComment, functionCode, stringLiteral } from '../syntax.js';
import { Bindings } from './bindings.js';
import type { Command } from './commands.js';
import type { Helpers } from './helpers.js';
import { type Result, Results, withNumberedColumns } from './results.js';
import type { TypedQuery } from './typed-query.js';

/** Writes a function for each query that gives its statement, and `batch`, which runs several of those atomically. */
export class BatchStatements {
  readonly #batches: Batches;
  readonly #helpers: Helpers;
  readonly #bindings: Bindings;
  readonly #results: Results;
  readonly #queries: { name: string; command: Command; query: TypedQuery }[] = [];

  constructor(driver: Driver, batches: Batches, bigint: boolean, helpers: Helpers) {
    this.#batches = batches;
    this.#helpers = helpers;
    this.#bindings = new Bindings(driver, helpers);
    this.#results = new Results(driver, bigint, helpers);
  }

  add(name: string, command: Command, query: TypedQuery): void {
    this.#queries.push({ name, command, query });
  }

  /** Call it after every query has its name, so that none loses it to one of these. */
  write(names: Namespace): string[] {
    if (this.#queries.length === 0) return [];
    const batch = names.claim('batch');
    const statements = this.#queries.map(({ name, command, query }) =>
      this.#statement(names.claim(`${name}Statement`), `${name}, as a statement for ${batch}`, command, query),
    );
    return [...statements, ...this.#batch(batch)];
  }

  #statement(name: string, comment: string, command: Command, query: TypedQuery): string {
    const { hasOwnKeys, readOnly, tokens, parameters, stem } = query;
    const isNumbered = hasOwnKeys && !command.startsWith('exec') && !this.#batches.arrays;
    if (isNumbered && !(readOnly && isAboutRows(tokens)))
      return `/* There is no ${name}: in a batch, each column that a write returns needs an alias of its own. */`;
    const { type, expression, next } = this.#result(command, query);
    const sql = this.#bindings.sqlOf(query);
    const fields = [
      'sql',
      `args: ${this.#bindings.valuesOf(query)}`,
      ...(next ? [`next: ${stringLiteral(next)}`] : []),
      `read: (${/\bresult\b/.test(expression) ? 'result' : '_'}${next ? ', next' : ''}) => ${expression}`,
    ];
    const signature = `${name}(${parameters.length > 0 ? `params: ${stem}Params` : ''}): BatchStatement<${type}>`;
    const code = functionCode(`export function ${signature}`, [
      ...this.#bindings.encodingsOf(query),
      `const sql = \`${isNumbered ? withNumberedColumns(query, sql) : sql}\`;`,
      `return { ${fields.join(', ')} };`,
    ]);
    return `${docComment(comment)}\n${code}`;
  }

  #result(command: Command, query: TypedQuery): Result & { next?: string | undefined } {
    const { resultType, followUps, arrays } = this.#batches;
    if (command.startsWith('exec')) {
      let next: string | undefined;
      const own = () => ({ type: resultType, expression: 'result' });
      const result = this.#results.ofWrite(command, query, own, (name) => {
        next = followUps[name]?.sql;
        return followUps[name]?.code as string;
      });
      return { ...result, next };
    }
    const objects = () => `${this.#helpers.use('$rows')}(result)`;
    const rows = query.hasOwnKeys
      ? this.#results.keyed(query, arrays ?? `${objects()}.map((row) => Object.values(row as object))`)
      : objects();
    return command === 'many' ? this.#results.ofRows(query, rows) : this.#results.ofRow(query, `${rows}[0]`);
  }

  #batch(name: string): string[] {
    const { resultType, database, options, run } = this.#batches;
    return [
      `/** A query with its values, which has not been run. */
export interface BatchStatement<Answer> {
  sql: string;
  args: unknown[];
  /** SQL that must run straight after it, for its answer. */
  next?: string;
  read(result: ${resultType}, next: ${resultType}): Answer;
}`,
      `/** Runs the statements in one transaction, and returns what each query's own function would. */
export async function ${name}<Statements extends readonly BatchStatement<unknown>[]>(
  db: ${database},
  statements: readonly [...Statements],${options ? `\n  ${options},` : ''}
): Promise<{ -readonly [Index in keyof Statements]: Statements[Index] extends BatchStatement<infer Answer> ? Answer : never }> {
  const all = statements.flatMap(({ sql, args, next }) => (next ? [{ sql, args }, { sql: next, args: [] }] : [{ sql, args }]));
  const results = all.length > 0 ? await ${run} : [];
  let position = 0;
  const take = () => results[position++] as ${resultType};
  return statements.map(({ next, read }) => read(take(), next ? take() : (undefined as never))) as never;
}`,
    ];
  }
}
