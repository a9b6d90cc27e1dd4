// Statements that compile, but store what a constraint forbids or look for what it rules out.
import type { Column, Parameter, Table, Token } from '../../index.js';
import { asciiUpperCase, displayName, isKeyword, numberOf } from '../../sql/sql-words.js';
import type { KnownSchema } from '../project/inferred/known-schema.js';
import { failureOf } from '../project/inferred/replay.js';
import { listAt } from '../project/script-statements.js';
import type { Fault } from './faults.js';

interface Constant {
  token: Token;
  isStored: boolean;
}

const EQUALITY = /^(==?|!=|<>)$/;
const CLAUSES = ['SELECT', 'VALUES', 'SET', 'FROM', 'WHERE', 'ON', 'RETURNING', 'GROUP', 'ORDER', 'LIMIT'];
const AFTER_VALUE = 'AND OR THEN AS END HAVING UNION EXCEPT INTERSECT JOIN LEFT INNER CROSS'.split(' ');

export function constraintFaults(
  schema: KnownSchema,
  sql: string,
  tokens: readonly Token[],
  /** How much of its start has no made-up part. */
  exactLength: number,
): Fault[] {
  const sure = (name: string, database?: string): Table | undefined => {
    const key = asciiUpperCase(name);
    if (schema.redefined.has(key) || schema.doubts.has(key) || !schema.db.hasTable(name, { database }))
      return undefined;
    const table = schema.db.table(name, { database });
    // A trigger can store the row in another way, and then RAISE(IGNORE).
    const isDiverted = table.triggers.some((each) => each.timing === 'before' && /RAISE\s*\(\s*IGNORE/i.test(each.sql));
    return table.kind === 'table' && !isDiverted ? table : undefined;
  };
  const conflict =
    tokens.find((token, index) => isKeyword(tokens[index - 1], 'OR') && isKeyword(token, 'IGNORE', 'REPLACE')) ??
    tokens[0];
  const violation = (table: Table, column: Column, message: string, offset: number, isNull: boolean): Fault[] => {
    const own = table.conflictClauses.find(
      (each) => each.constraint === 'not null' && each.columns.includes(column.column),
    );
    const action = isKeyword(conflict, 'IGNORE', 'REPLACE')
      ? conflict?.text.toLowerCase()
      : isNull
        ? own?.action
        : undefined;
    if (isNull && action === 'replace' && column.default) return [];
    return [
      action === 'ignore'
        ? { severity: 'warning', message: `${message}, so the row is skipped`, offset }
        : { severity: 'error', message, offset },
    ];
  };
  const nameOf = ({ table, column }: Column) => `${displayName(table)}.${displayName(column)}`;

  const faults: Fault[] = [];
  const written = insertOf(tokens);
  const insert = written && written.end <= exactLength ? written : undefined;
  const target = insert && sure(insert.table.value, insert.database);
  for (const column of target?.columns ?? []) {
    const isRequired = isNotNull(column) && !column.generated && (!column.default || column.default.value === null);
    if (!insert || !target || !isRequired || insert.columns.includes(asciiUpperCase(column.column))) continue;
    faults.push(
      ...violation(
        target,
        column,
        `${nameOf(column)} is NOT NULL and has no default, but is given no value`,
        insert.table.start,
        true,
      ),
    );
  }
  for (const [{ token, isStored }, { origin }] of describeConstants(schema, sql, constantsIn(tokens))) {
    const table = origin && sure(origin.table, origin.database);
    const column = table?.columns.find((each) => each.column === origin?.column);
    if (!table || !column) continue;
    if (isKeyword(token, 'NULL')) {
      if (isStored && isNotNull(column))
        faults.push(...violation(table, column, `${nameOf(column)} is NOT NULL, but is given NULL`, token.start, true));
    } else if (column.values && !column.values.some((value) => mayEqual(value, token))) {
      const listed = column.values.slice(0, 12).map((value) => (typeof value === 'string' ? `'${value}'` : value));
      const message = `${nameOf(column)} is never ${token.text}: its CHECK allows ${listed.join(', ')}${column.values.length > 12 ? ', …' : ''}`;
      faults.push(
        ...(isStored
          ? violation(table, column, message, token.start, false)
          : [{ severity: 'warning' as const, message, offset: token.start }]),
      );
    }
  }
  return faults;
}

/** NULL for a rowid asks for a new one. */
function isNotNull({ nullable, rowidAlias }: Column): boolean {
  return !nullable && !rowidAlias;
}

/** Affinity can turn text into a number, and a number into text. */
function mayEqual(value: string | number, token: Token): boolean {
  return String(value) === token.value || (token.value.trim() !== '' && Number(value) === numberOf(token.value));
}

/** Undefined unless it is an INSERT that says which columns it fills. */
function insertOf(
  tokens: readonly Token[],
): { table: Token; database: string | undefined; columns: string[]; end: number } | undefined {
  let at = tokens.findIndex((token) => isKeyword(token, 'INTO')) + 1;
  const database = tokens[at + 1]?.text === '.' ? tokens[at]?.value : undefined;
  if (database !== undefined) at += 2;
  const table = at > 0 ? tokens[at] : undefined;
  const open = at + (isKeyword(tokens[at + 1], 'AS') ? 3 : 1);
  if (table && isKeyword(tokens[open], 'DEFAULT')) return { table, database, columns: [], end: table.end };
  if (!table || tokens[open]?.text !== '(') return undefined;
  const names = listAt(tokens, open).flatMap(([name]) => name ?? []);
  // It ends after the bracket, as more columns could be put before that.
  const end = tokens.slice(open).find(({ text }) => text === ')')?.end ?? Number.POSITIVE_INFINITY;
  return { table, database, columns: names.map(({ value }) => asciiUpperCase(value)), end };
}

/** `-1` is two tokens. */
function withSignedNumbers(tokens: readonly Token[]): Token[] {
  const isSign = (at: number) =>
    tokens[at]?.text === '-' &&
    tokens[at + 1]?.kind === 'number' &&
    /^([(,]|[!=]?=|<>)$/.test(tokens[at - 1]?.text ?? '');
  return tokens.flatMap((token, at) => {
    if (!isSign(at - 1)) return isSign(at) ? [] : token;
    return {
      ...token,
      start: (tokens[at - 1] as Token).start,
      text: `-${token.text}`,
      value: `${-numberOf(token.value)}`,
    };
  });
}

/** The literals that are the whole of a value that is stored, or of one side of a test for equality. */
function constantsIn(written: readonly Token[]): Constant[] {
  const tokens = withSignedNumbers(written);
  const constants: Constant[] = [];
  const opens: number[] = [];
  const isInsert = tokens.some((token) => isKeyword(token, 'INTO'));
  let clause = '';
  for (const [index, token] of tokens.entries()) {
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    if (token.text === '(') opens.push(index);
    else if (token.text === ')') opens.pop();
    else if (opens.length === 0 && isKeyword(token, ...CLAUSES)) clause = token.text.toUpperCase();
    if (token.kind !== 'string' && token.kind !== 'number' && !isKeyword(token, 'NULL')) continue;
    // `kind COLLATE NOCASE = 'CAT'` can be true.
    if (isKeyword(tokens[index - 3], 'COLLATE') || isKeyword(tokens[(opens.at(-1) ?? 0) - 3], 'COLLATE')) continue;
    const ends = !after || after.text === ',' || after.text === ')' || isKeyword(after, ...CLAUSES, ...AFTER_VALUE);
    const isItem = before?.text === '(' || before?.text === ',';
    const isStored =
      (clause === 'VALUES' && opens.length === 1 && isItem) ||
      (clause === 'SELECT' && isInsert && opens.length === 0 && (isItem || isKeyword(before, 'SELECT'))) ||
      (clause === 'SET' &&
        opens.length === 0 &&
        before?.text === '=' &&
        /^(SET|,)$/i.test(tokens[index - 3]?.text ?? ''));
    const isCompared =
      EQUALITY.test(before?.text ?? '') ||
      isKeyword(before, 'IS', 'WHEN') ||
      (isItem && isKeyword(tokens[(opens.at(-1) ?? 0) - 1], 'IN', 'NOT'));
    const isOnLeft = isKeyword(before, 'WHERE', 'AND', 'OR', 'ON', 'WHEN') && EQUALITY.test(after?.text ?? '');
    if (isOnLeft || (ends && (isStored ? !isKeyword(after, 'AND', 'OR') : isCompared)))
      constants.push({ token, isStored });
  }
  return constants;
}

/** With a parameter in its place, `describe` says which column a constant meets. */
function describeConstants({ db }: KnownSchema, sql: string, constants: readonly Constant[]): [Constant, Parameter][] {
  if (constants.length === 0) return [];
  const parts = constants.map(
    ({ token }, index) => `${sql.slice(constants[index - 1]?.token.end ?? 0, token.start)} :__constant${index} `,
  );
  let parameters: readonly Parameter[] = [];
  // It fails where only a literal will do, as in an upsert's target, and then nothing is claimed.
  failureOf(() => ({ parameters } = db.describe(parts.join('') + sql.slice(constants.at(-1)?.token.end))));
  return parameters.flatMap((parameter) => {
    const constant = constants[Number(/^:__constant(\d+)$/.exec(parameter.name ?? '')?.[1])];
    return constant ? [[constant, parameter] as [Constant, Parameter]] : [];
  });
}
