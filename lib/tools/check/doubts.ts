// Why a statement that does not compile here may still run in the application.
import { type SqliteError, tokenize } from '../../index.js';
import { asciiUpperCase as upper } from '../../sql/sql-words.js';
import { dialectNamedIn, hasOtherSyntax, isOtherDatabasePackage, looksLikePostgres } from '../source/dialects.js';
import { importsOf } from '../source/source-file.js';
import { hasDdl } from '../source/sql-shapes.js';
import { spanAt } from '../source/sql-text.js';
import { IS_MALFORMED, NO_COLUMN, NO_TABLE } from './messages.js';
import { type Case, doubtAboutName } from './missing-names.js';
import type { Form } from './statements.js';

const LEAVE_IT_OUT = 'Leave it out with --exclude, or a `sqlite-origin-ignore` comment';
export const FOR_OTHER_DATABASE = `it is for Postgres or another database. ${LEAVE_IT_OUT}`;
const NAME_THE_SCHEMA = 'Name the whole schema with --schema';
const NO_SCHEMA =
  'no schema for SQLite was found. Name a database file, a .sql file or a folder of migrations with --schema';
const OF_EXTENSION = /^no such module|function: (vec|vss|vector|st|crsql|rembed|lembed)_/i;

/** The reason and the remedy, or undefined if the statement would fail. */
export function doubtAbout({ message, code, offset }: SqliteError, failed: Case): string | undefined {
  const { statement, form, clues, driver } = failed;
  const isOfName = NO_TABLE.test(message) || NO_COLUMN.test(message);
  const isMalformed = IS_MALFORMED.test(message);
  if (form.sql.includes('\0') || !form.sql.isWellFormed()) return `it could not be compiled: ${message}`;
  if (mayBeForOtherDatabase(failed, isOfName)) return FOR_OTHER_DATABASE;
  if (!clues.hasSchema && !(isMalformed && (driver || statement.site?.method === 'prepare'))) return NO_SCHEMA;
  if (!code.startsWith('SQLITE_ERROR') && code !== 'SQLITE_MISUSE') return `it could not be compiled: ${message}`;
  if (statement.isInMigration && !isMalformed)
    return `it runs in the middle of a migration, and on the final schema: ${message}. ${LEAVE_IT_OUT}`;
  const mayBeProse = statement.site?.isCertain === false && !/[A-Z]{3}|[=*?(,_]/.test(form.sql);
  if (mayBeProse && !NO_COLUMN.test(message) && !message.includes('(did you mean'))
    return `it may not be SQL at all: ${message}. ${LEAVE_IT_OUT}`;
  if (
    statement.site?.form === 'string' &&
    !statement.isInMigration &&
    !message.includes('(did you mean') &&
    !hasDdl(form.text.sql)
  )
    return `no call is seen to run it, and as it stands: ${message}. ${LEAVE_IT_OUT}`;
  if (!isOfName || hasMadeUpName(form, offset)) return doubtAboutRest(message, offset, failed);
  const why = doubtAboutName(message, failed);
  return why && `${message}, but ${why}${why.includes('--') ? '' : `. ${NAME_THE_SCHEMA}`}`;
}

/** The fault is in the first piece of text, or after a word of its own piece, so no made-up value is its cause. */
function isInWrittenPart({ text, start }: Form, offset: number | null): boolean {
  if (offset === null) return false;
  const { at, piece } = spanAt(text, start + offset);
  return piece.kind === 'literal' && (at <= start || /\s\w+\s|\)/.test(` ${text.sql.slice(at, start + offset)}`));
}

/** As in `a = "${b}"`, where `b` may be a column's name. */
function hasMadeUpName({ sql, text, start }: Form, offset: number | null): boolean {
  if (offset === null || sql[offset] !== '"') return false;
  const end = start + sql.indexOf('"', offset + 1);
  return text.spans.some(({ at, piece }) => piece.kind === 'gap' && at > start + offset && at < end);
}

function doubtAboutRest(message: string, offset: number | null, failed: Case): string | undefined {
  const { statement, form, schema, clues } = failed;
  const { site } = statement;
  if (/\(declare it|\(load it/.test(message))
    return clues.mayLoadExtension || OF_EXTENSION.test(message) ? `it may need an extension: ${message}` : undefined;
  const isMadeUp = form.text.approximate || form.text.spans.some(({ piece }) => piece.kind === 'parameter');
  if (isMadeUp && !(/syntax error|^ambiguous/.test(message) && isInWrittenPart(form, offset)))
    return `part of it is built at run time, and as it was read: ${message}`;
  if (IS_MALFORMED.test(message)) {
    const mayBeFragment = site?.isCertain === false && /incomplete|token/.test(message);
    return mayBeFragment ? `it may be completed by ${site.method}(): ${message}` : undefined;
  }
  const isUnsure = (name: string) => schema.redefined.has(upper(name)) || schema.doubts.has(upper(name));
  const unsure = tokenize(form.sql).find(({ value }) => isUnsure(value));
  if (unsure && /ON CONFLICT|values|ambiguous|number of/.test(message))
    return `${unsure.value} is defined in more than one way, and in one: ${message}. ${NAME_THE_SCHEMA}`;
  return schema.isFromCode && /^error in|foreign key|no such/.test(message)
    ? `the schema that was pieced together is at fault: ${message}. ${NAME_THE_SCHEMA}`
    : undefined;
}

function mayBeForOtherDatabase({ statement: { site, place }, form: { sql }, clues }: Case, isOfName: boolean): boolean {
  if (site && looksLikePostgres(site, sql)) return true;
  if (!clues.scan.hasOtherDatabase) return false;
  const { method = '', from, context } = site ?? {};
  if (method === 'prepare' && !hasOtherSyntax(sql)) return false;
  const importsOther = importsOf(place.file).some(isOtherDatabasePackage);
  const mentionsOther = importsOther || dialectNamedIn(place.file.text.slice(...(context?.range ?? []))) === 'other';
  const isSqliteCall = /^(prepare|get|all|run)/.test(method) && !importsOther && from !== undefined;
  if (hasOtherSyntax(sql) && !isSqliteCall) return true;
  return method === 'query' ? mentionsOther || sql.includes('$1') : mentionsOther && !isOfName;
}
