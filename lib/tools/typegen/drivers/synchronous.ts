// What better-sqlite3, node:sqlite and bun:sqlite have in common.
import { indented, keyOf, tupleType } from '../syntax.js';
import type { Driver, TypedParameter, Workaround } from './driver.js';

interface Dialect {
  databaseType: string;
  statementType: string;
  resultType: string;
  /** What the statement's methods take for their arguments. */
  valuesType: string;
  /** Code, in which `statement` is the statement. */
  enableBigInts: string;
  enableArrays?: string;
  /** The method that returns arrays. */
  arrays: string;
  /** Code for a driver whose statements can end before their database does. It clears `statement` if it has. */
  checkKept?: string;
  /** Code that follows a loop over the statement's rows, however that ends. */
  finish?: string;
  workarounds?: Partial<Record<Workaround, string>>;
}

export function synchronous(
  dialect: Dialect,
): Pick<Driver, 'isAsync' | 'hasBigInts' | 'databaseType' | 'write' | 'helpers'> {
  const { databaseType, statementType, resultType, valuesType, enableBigInts, enableArrays, arrays, checkKept } =
    dialect;
  const values = valuesType === 'unknown[]' ? '...values' : `...(values as ${valuesType})`;
  const helper = (name: string, type: string, ...body: string[]) =>
    `function ${name}(db: ${databaseType}, sql: string, values: unknown[], keep = true): ${type} {\n  ${body.join('\n  ')}\n}`;
  const loop = `for (const row of statement.iterate(${values})) yield decode(row);`;
  const prepared = '$prepare(db, sql, keep)';
  const prepare = (
    bigint: boolean,
  ) => `const $statements = new WeakMap<${databaseType}, Map<string, ${statementType}>>();

function $prepare(db: ${databaseType}, sql: string, keep: boolean): ${statementType} {
  let kept = $statements.get(db);
  if (!kept) $statements.set(db, (kept = new Map()));
  let statement = kept.get(sql);${checkKept ? `\n  ${checkKept}` : ''}
  if (!statement) {
    statement = db.prepare(sql);${bigint ? `\n    ${enableBigInts}` : ''}
    if (keep) kept.set(sql, statement);
  }
  return statement;
}`;
  return {
    isAsync: false,
    hasBigInts: true,
    databaseType,
    write: { resultType, changes: () => 'changes', lastRowid: () => 'lastInsertRowid' },
    helpers: (bigint) => ({
      $prepare: prepare(bigint),
      $all: helper('$all', 'unknown[]', `return ${prepared}.all(${values});`),
      $get: helper('$get', 'unknown', `return ${prepared}.get(${values}) ?? undefined;`),
      $arrays: helper(
        '$arrays',
        'unknown[][]',
        '// The comment keeps this statement apart from one with the same text that returns objects.',
        'const statement = $prepare(db, "/* arrays */ " + sql, keep);',
        ...(enableArrays ? [enableArrays] : []),
        `return statement.${arrays}(${values}) as unknown[] as unknown[][];`,
      ),
      $run: helper('$run', resultType, `return ${prepared}.run(${values});`),
      $iterate: `/** Each loop has a statement of its own, so that one can run inside another. */
function* $iterate<Row>(db: ${databaseType}, sql: string, values: unknown[], decode = (row: unknown) => row as Row): Generator<Row, void, undefined> {
  const statement: ${statementType} = db.prepare(sql);${bigint ? `\n  ${enableBigInts}` : ''}
  ${indented(dialect.finish ? `try {\n  ${loop}\n} finally {\n  ${dialect.finish}\n}` : loop)}
}`,
      ...dialect.workarounds,
    }),
  };
}

export function inOrder(parameters: readonly TypedParameter[]): string {
  return tupleType(parameters.map(({ type }) => type));
}

/** An object of named parameters. Where two have one key, its value must suit both. */
export function byName(parameters: readonly TypedParameter[], prefix: 'with prefix' | 'bare'): string {
  const types = new Map<string, string>();
  for (const { name, type } of parameters) {
    const key = (name ?? '').slice(prefix === 'bare' ? 1 : 0);
    types.set(key, types.has(key) ? `(${types.get(key)}) & (${type})` : type);
  }
  return `{ ${Array.from(types, ([key, type]) => `${keyOf(key)}: ${type}`).join('; ')} }`;
}

export function isNamed({ name }: TypedParameter): boolean {
  return name !== null && !name.startsWith('?');
}
