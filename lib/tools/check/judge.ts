// Says whether one statement would fail.
import { type ResultDescriptor, SqliteError, tokenize } from '../../index.js';
import { asciiUpperCase } from '../../sql/sql-words.js';
import { driverProblems } from '../drivers/index.js';
import type { KnownSchema } from '../project/inferred/known-schema.js';
import { GAP, placeOf } from '../source/sql-text.js';
import { bindingFault } from './bindings.js';
import { constraintFaults } from './constraints.js';
import { type Doubts, FOR_OTHER_DATABASE, IS_MALFORMED, NO_COLUMN, NO_TABLE } from './doubts.js';
import type { Fault } from './faults.js';
import { builtAtRunTime, withGapsFilled } from './gaps.js';
import { combine, type FormVerdict } from './paths.js';
import type { ProjectDriver } from './project-driver.js';
import type { Remark, Verdict } from './report.js';
import { slipsIn } from './slips.js';
import type { Form, Statement } from './statements.js';

export interface Setting {
  /** Those that the statement is likely to be for, and the rest. */
  schemas: readonly KnownSchema[];
  others: readonly KnownSchema[];
  driver: ProjectDriver;
  doubts: Doubts;
  /** Why nothing can be said of names, if no schema was found. */
  lacksSchema: string | undefined;
}

interface Attempt {
  schema: KnownSchema;
  sql: string;
  result: ResultDescriptor | SqliteError;
  faults: Fault[];
}

/** These are built without the misfeature that reads an unknown "name" as a string. */
const REFUSE_DOUBLE_QUOTES: ProjectDriver[] = ['better-sqlite3', 'node:sqlite', undefined];

export function judge(statement: Statement, setting: Setting): Verdict {
  const { place, site, forms } = statement;
  const unchecked = (message: string): Verdict => ({ status: 'unchecked', place, message, warnings: [] });
  if (statement.isForOtherDatabase) return unchecked(FOR_OTHER_DATABASE);
  const verdict = combine(
    place,
    forms.map((form) => judgeForm(statement, form, setting)),
  );
  const isUnknown =
    forms.length === 0 ||
    (site?.unknown !== undefined && verdict.status === 'ok' && !forms.some(({ repeats }) => repeats));
  return isUnknown ? unchecked(builtAtRunTime(site?.unknown ?? '')) : verdict;
}

/** A statement such as BEGIN or PRAGMA has a verdict only if the driver refuses it. */
export function judgeCommand(
  { forms, site, isForOtherDatabase }: Statement,
  { schemas, driver }: Setting,
): Verdict | undefined {
  if (isForOtherDatabase || !site?.isCertain) return undefined;
  for (const { sql, text, start } of forms) {
    const fault = driverFaults(driver, schemas[0] as KnownSchema, sql).find(({ severity }) => severity === 'error');
    if (fault && !sql.includes(GAP))
      return {
        status: 'error',
        place: placeOf(text, start + (fault.offset ?? 0)),
        message: fault.message,
        warnings: [],
      };
  }
  return undefined;
}

function driverFaults(driver: ProjectDriver, { db }: KnownSchema, sql: string): Fault[] {
  return driver && driver !== 'other' ? driverProblems(driver, db, sql) : [];
}

function judgeForm(statement: Statement, form: Form, setting: Setting): FormVerdict {
  const at = (offset: number | null | undefined) => form.start + (offset ?? 0);
  const verdict = (status: Verdict['status'], message: string | null, offset?: number | null): FormVerdict => {
    return {
      form,
      status,
      message,
      offset: at(offset),
      place: placeOf(form.text, at(offset)),
      warnings: [],
      isMalformed: false,
    };
  };
  const gapped = withGapsFilled(form);
  const { schema, sql, result, faults } = compileOnBest(gapped?.sql ?? form.sql, setting);
  if (result instanceof SqliteError) {
    const { message, offset } = result;
    if (gapped && !gapped.isSure(result)) return verdict('unchecked', gapped.reason);
    if (
      statement.isInMigration &&
      [...setting.schemas, ...setting.others].some((each) => each.compiledInTurn.has(form.sql))
    )
      return verdict('ok', null);
    const isMalformed = IS_MALFORMED.test(message);
    const doubt = setting.doubts.about(result, statement, form, schema);
    const reason =
      doubt !== FOR_OTHER_DATABASE && !(isMalformed && setting.driver) ? (setting.lacksSchema ?? doubt) : doubt;
    return {
      ...verdict(reason ? 'unchecked' : 'error', reason ?? message + removalOf(message, sql, schema), offset),
      isMalformed,
    };
  }
  if (gapped) return verdict('unchecked', gapped.reason);

  const tokens = tokenize(sql);
  faults.push(...slipsIn(tokens), ...driverFaults(setting.driver, schema, sql));
  if (!form.isAlone && statement.site?.method === 'prepare' && setting.driver === 'better-sqlite3')
    faults.push({
      severity: 'error',
      message: 'better-sqlite3 prepares only one statement at a time: use exec, or prepare each',
    });
  if (!statement.isInMigration) {
    const isMadeUp = ({ offset }: Fault) =>
      form.text.spans.some(
        (span) =>
          span.piece.kind === 'gap' &&
          span.at >= at(offset) &&
          span.at < at(tokens.find(({ start }) => start === offset)?.end),
      );
    faults.push(...constraintFaults(schema, sql, tokens, form.text.approximate).filter((fault) => !isMadeUp(fault)));
  }
  const remarks = faults.map(({ severity, message, offset }) => ({
    severity,
    message,
    place: placeOf(form.text, at(offset)),
    offset,
  }));
  for (const bound of form.isAlone && !form.text.approximate && statement.forms.length === 1 ? form.bound : []) {
    const fault = bindingFault(result.parameters, bound, setting.driver);
    if (fault && statement.site)
      remarks.push({ ...fault, place: { file: statement.site.file, offset: bound.offset }, offset: 0 });
  }
  const error = remarks.find(({ severity }) => severity === 'error');
  const warnings: Remark[] = remarks.filter(({ severity }) => severity === 'warning');
  return error
    ? { ...verdict('error', error.message, error.offset), place: error.place, warnings }
    : { ...verdict('ok', null), warnings };
}

/** The first schema on which it compiles, or else the first that has its tables. */
function compileOnBest(sql: string, { schemas, others, driver }: Setting): Attempt {
  const lacksTable = ({ result }: Attempt) => result instanceof SqliteError && NO_TABLE.test(result.message);
  const attempts: Attempt[] = [];
  for (const schema of [...schemas, ...others]) {
    if (attempts.length >= schemas.length && !attempts.every(lacksTable)) break;
    const attempt = compile(sql, schema, driver);
    if (!(attempt.result instanceof SqliteError)) return attempt;
    attempts.push(attempt);
  }
  return attempts.find((attempt) => !lacksTable(attempt)) ?? (attempts[0] as Attempt);
}

function compile(given: string, schema: KnownSchema, driver: ProjectDriver): Attempt {
  const faults: Fault[] = [];
  for (let sql = given; ; ) {
    try {
      return { schema, sql, result: schema.db.describe(sql), faults };
    } catch (error) {
      if (!(error instanceof SqliteError)) throw error;
      const mayBeString =
        error.message.includes('should this be a string literal') && !REFUSE_DOUBLE_QUOTES.includes(driver);
      const token = mayBeString
        ? tokenize(sql).find(({ start, text }) => start === error.offset && text.startsWith('"'))
        : undefined;
      if (!token) return { schema, sql, result: error, faults };
      const message = `${token.text} names no column, so it is read as a string. If one is meant, write it in single quotes`;
      faults.push({ severity: 'warning', message, offset: token.start });
      sql = `${sql.slice(0, token.start)}'${token.text.slice(1, -1).replaceAll("'", ' ')}'${sql.slice(token.end)}`;
    }
  }
}

/** Points at the migration that broke the statement. */
function removalOf(message: string, sql: string, { removed }: KnownSchema): string {
  const [table, column] = [NO_TABLE, NO_COLUMN].map((pattern) => pattern.exec(message)?.[1]?.split('.').at(-1));
  const keys = table ? [table] : column ? tokenize(sql).map(({ value }) => `${value}.${column}`) : [];
  const place = keys.map((key) => removed.get(asciiUpperCase(key))).find(Boolean);
  return place ? `. It is dropped or renamed at ${place}` : '';
}
