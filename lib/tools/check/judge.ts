// Says whether each statement would fail.
import { type ResultDescriptor, SqliteError, type Token, tokenize } from '../../index.js';
import { asciiUpperCase } from '../../sql/sql-words.js';
import { driverProblems } from '../drivers/index.js';
import type { KnownSchema } from '../project/inferred/known-schema.js';
import { GAP, placeOf, spanAt } from '../source/sql-text.js';
import { bindingFault } from './bindings.js';
import type { Clues } from './clues.js';
import { type Attempt, compileOnEach } from './compile.js';
import { constraintFaults } from './constraints.js';
import { doubtAbout, FOR_OTHER_DATABASE } from './doubts.js';
import type { Fault } from './faults.js';
import { builtAtRunTime, withGapsFilled } from './gaps.js';
import { IS_MALFORMED, NO_COLUMN, NO_TABLE } from './messages.js';
import { combine, type FormVerdict, soundPieces } from './paths.js';
import type { ProjectDriver } from './project-driver.js';
import type { Candidates } from './reach.js';
import type { Verdict } from './report.js';
import { slipsIn } from './slips.js';
import type { Form, Statement } from './statements.js';

interface Setting extends Candidates {
  driver: ProjectDriver;
  clues: Clues;
}

const MORE_THAN_ONE = 'better-sqlite3 prepares only one statement at a time: use exec, or prepare each';

export function judgeAll(
  statements: readonly Statement[],
  settingOf: (statement: Statement, index: number) => Setting,
): Verdict[] {
  const judged = statements.map((statement, index) => {
    const setting = settingOf(statement, index);
    const forms = statement.isAboutRows && !statement.isForOtherDatabase ? statement.forms : [];
    return { statement, setting, ways: forms.map((form) => judgeForm(statement, form, setting)) };
  });
  const soundAnywhere = soundPieces(judged.flatMap(({ ways }) => ways));
  return judged.flatMap(({ statement, setting, ways }) => {
    const { place, site, forms } = statement;
    const unchecked = (message: string): Verdict => ({ status: 'unchecked', place, message, warnings: [] });
    if (!statement.isAboutRows) return judgeCommand(statement, setting) ?? [];
    if (statement.isForOtherDatabase) return unchecked(FOR_OTHER_DATABASE);
    const verdict = combine(place, ways, soundAnywhere);
    const isPartlyKnown = site?.unknown !== undefined && site.method !== 'batch' && verdict.status === 'ok';
    return forms.length === 0 || (isPartlyKnown && !forms.some(({ repeats }) => repeats))
      ? unchecked(builtAtRunTime(site?.unknown ?? ''))
      : verdict;
  });
}

/** A statement such as BEGIN or PRAGMA has a verdict only if the driver refuses it. */
function judgeCommand({ forms, site, isForOtherDatabase }: Statement, { near, driver }: Setting): Verdict | undefined {
  if (isForOtherDatabase || !site?.isCertain) return undefined;
  for (const form of forms.filter(({ sql }) => !sql.includes(GAP))) {
    const fault = driverFaults(driver, near[0] as KnownSchema, form.sql).find(({ severity }) => severity === 'error');
    if (fault) return verdictOn(form, 'error', fault.message, fault.offset);
  }
  return undefined;
}

function judgeForm(statement: Statement, form: Form, setting: Setting): FormVerdict {
  const gapped = withGapsFilled(form);
  const attempts = compileOnEach(gapped?.sql ?? form.sql, setting, setting.driver);
  const { schema, sql, result } = attempts[0] as Attempt;
  if (gapped && !(result instanceof SqliteError && gapped.isSure(result)))
    return verdictOn(form, 'unchecked', gapped.reason);
  if (!(result instanceof SqliteError)) {
    const verdicts = attempts.flatMap((attempt) =>
      attempt.result instanceof SqliteError
        ? []
        : judgeCompiled(statement, form, attempt, attempt.result, setting.driver),
    );
    const isClean = ({ status, warnings }: Verdict) => status === 'ok' && warnings.length === 0;
    return verdicts.find(isClean) ?? verdicts.find(({ status }) => status === 'ok') ?? (verdicts[0] as FormVerdict);
  }
  const { clues, driver } = setting;
  if (statement.isInMigration && clues.schemas.some(({ compiledInTurn }) => compiledInTurn.has(form.sql)))
    return verdictOn(form, 'ok', null);
  const doubt = doubtAbout(result, { statement, form, schema, clues, driver });
  const message = doubt ?? result.message + removalOf(result.message, sql, schema);
  const verdict = verdictOn(form, doubt ? 'unchecked' : 'error', message, result.offset);
  return { ...verdict, isMalformed: IS_MALFORMED.test(result.message) };
}

function judgeCompiled(
  { site, forms, isInMigration }: Statement,
  form: Form,
  { schema, sql, faults: ofReading }: Attempt,
  { parameters }: ResultDescriptor,
  driver: ProjectDriver,
): FormVerdict {
  const tokens = tokenize(sql);
  const { text, start } = form;
  const nextPiece = text.approximate ? text.spans.find(({ at }) => at > start)?.at : undefined;
  const exactLength = nextPiece === undefined ? sql.length : nextPiece - start;
  const ofConstraints = isInMigration ? [] : constraintFaults(schema, sql, tokens, exactLength);
  const faults = [
    ...driverFaults(driver, schema, sql),
    ...[...ofReading, ...slipsIn(tokens), ...ofConstraints].filter((fault) => !isMadeUp(fault, form, tokens)),
  ];
  if (!form.isAlone && site?.method === 'prepare' && driver === 'better-sqlite3')
    faults.push({ severity: 'error', message: MORE_THAN_ONE });
  const remarks = faults.map((fault) => ({ ...fault, place: placeOf(form.text, form.start + (fault.offset ?? 0)) }));
  // Where the arms of a condition take different values, the call may choose its values by the same condition.
  const marksIn = (each: Form) => each.sql.match(/\?\d*|[:@$]\w+/g)?.join();
  const isCountable = forms.every((each) => each.isAlone && !each.text.approximate && marksIn(each) === marksIn(form));
  for (const bound of isCountable ? form.bound : []) {
    const fault = bindingFault(parameters, bound, driver);
    if (fault && site) remarks.push({ ...fault, place: { file: site.file, offset: bound.offset } });
  }
  const error = remarks.find(({ severity }) => severity === 'error');
  const warnings = remarks.filter(({ severity }) => severity === 'warning');
  return error
    ? { ...verdictOn(form, 'error', error.message, error.offset), place: error.place, warnings }
    : { ...verdictOn(form, 'ok', null), warnings };
}

/** The fault is in what stands for an unknown value. In Drizzle's templates, `${pet.name}` is not a value at all. */
function isMadeUp({ offset = 0 }: Fault, { text, start }: Form, tokens: readonly Token[]): boolean {
  const end = start + (tokens.find((token) => token.start === offset)?.end ?? 0);
  const { piece } = spanAt(text, start + offset);
  if (piece.kind === 'parameter') return /[.(]/.test(piece.text);
  return text.spans.some((span) => span.piece.kind === 'gap' && span.at >= start + offset && span.at < end);
}

function driverFaults(driver: ProjectDriver, { db }: KnownSchema, sql: string): Fault[] {
  return driver && driver !== 'other' ? driverProblems(driver, db, sql) : [];
}

function verdictOn(form: Form, status: Verdict['status'], message: string | null, at?: number | null): FormVerdict {
  const offset = form.start + (at ?? 0);
  return { form, status, message, offset, place: placeOf(form.text, offset), warnings: [], isMalformed: false };
}

/** Points at the migration that broke the statement. */
function removalOf(message: string, sql: string, { removed }: KnownSchema): string {
  const [table, column] = [NO_TABLE, NO_COLUMN].map((pattern) => pattern.exec(message)?.[1]?.split('.').at(-1));
  const keys = table ? [table] : column ? tokenize(sql).map(({ value }) => `${value}.${column}`) : [];
  const place = keys.map((key) => removed.get(asciiUpperCase(key))).find(Boolean);
  return place ? `. It is dropped or renamed at ${place}` : '';
}
