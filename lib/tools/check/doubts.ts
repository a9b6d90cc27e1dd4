// Why a statement that does not compile here may still run in the application.
import { type SqliteError, type Token, tokenize } from '../../index.js';
import { asciiUpperCase as upper } from '../../sql/sql-words.js';
import type { KnownSchema } from '../project/inferred/known-schema.js';
import type { Scan } from '../project/inferred/scan.js';
import type { Step } from '../project/inferred/units.js';
import { dialectNamedIn, hasOtherSyntax, isOtherDatabasePackage, looksLikePostgres } from '../source/dialects.js';
import { append, importsOf, type SourceFile } from '../source/source-file.js';
import { GAP } from '../source/sql-text.js';
import type { Form, Statement } from './statements.js';

export const FOR_OTHER_DATABASE =
  'it is for Postgres or another database. Leave it out with --exclude, or a `sqlite-origin-ignore` comment';
export const IS_MALFORMED = /syntax error|^incomplete input|^unrecognized token/;
export const NO_TABLE = /^no such (?:table|view): (.+?)(?: \(.*)?$/s;
export const NO_COLUMN =
  /^(?:no such column: "?|table .+ has no column named |cannot join using column )(.+?)(?:"? - .*| \(.*)?$/s;
const NAME_THE_SCHEMA = 'Name the whole schema with --schema';
const LOADS_EXTENSION = /\bload_?Extension\w*\(|['"]sqlite-(vec|vss|regex|lembed)['"]/i;
const DEFINES_TABLES =
  /\b(sqliteTable|createTable(IfNotExists)?|alterTable|addColumn|schema\.table|sequelize\.define|Entity|tableSchema)\(/;
const LOOKS_AT_SCHEMA = /table_x?info|sqlite_(master|schema)|\b(has|exists?)_?(Table|Column)|(table|column)_?Exists/i;
const OPENS_DATABASE = /\bnew\s+[\w.]*Database(Sync)?\(|\b(openDatabase\w*|createClient|Database\.load)\(/;

export class Doubts {
  readonly #scan: Scan;
  readonly #schemas: readonly KnownSchema[];
  readonly #isGiven: boolean;
  /** The tables that some DDL is about, and whether it is for SQLite. */
  readonly #inDdl = new Map<string, boolean>();
  /** The statements that have each word. */
  #uses: Map<string, Statement[]> | undefined;
  readonly #statements: readonly Statement[];
  readonly #matching = new Map<RegExp, SourceFile[]>();

  constructor(
    scan: Scan,
    schemas: readonly KnownSchema[],
    isGiven: boolean,
    ddl: { own: Step[]; foreign: Step[] },
    statements: readonly Statement[],
  ) {
    this.#scan = scan;
    this.#schemas = schemas;
    this.#isGiven = isGiven;
    this.#statements = statements;
    for (const [steps, isOwn] of [
      [ddl.foreign, false],
      [ddl.own, true],
    ] as const)
      for (const step of steps)
        if (step.ddl && (step.isInCode || !isGiven)) this.#inDdl.set(upper(step.ddl.name), isOwn);
  }

  /** The reason and the remedy, or undefined if the statement would fail. */
  about({ message, code }: SqliteError, statement: Statement, form: Form, schema: KnownSchema): string | undefined {
    const tokens = tokenize(form.sql.toWellFormed().replaceAll('\0', ' '));
    const missingTable = NO_TABLE.exec(message)?.[1];
    const missingColumn = NO_COLUMN.exec(message)?.[1];
    const missing = missingTable ?? missingColumn;
    const name = missing?.split('.').at(-1) ?? '';
    if (this.#mayBeForOtherDatabase(statement, form, missing === undefined)) return FOR_OTHER_DATABASE;
    if (code !== 'SQLITE_ERROR' && code !== 'SQLITE_MISUSE') return `it could not be compiled: ${message}`;
    if (statement.isInMigration && !IS_MALFORMED.test(message))
      return `it runs in the middle of a migration, when the schema differs. On the final one: ${message}`;
    const isFragment = statement.site && !statement.site.isCertain;
    if (missing === undefined) {
      if (/\(declare it|\(load it/.test(message))
        return this.#mayLoadExtension() ? `it may need an extension: ${message}` : undefined;
      if (form.text.approximate || form.text.spans.some(({ piece }) => piece.kind === 'parameter'))
        return `part of it is built at run time, and as it was read: ${message}`;
      if (IS_MALFORMED.test(message))
        return isFragment && /incomplete|token/.test(message)
          ? `it may be completed by ${statement.site?.method}(): ${message}`
          : undefined;
      const unsure = tokens.find(({ value }) => schema.redefined.has(upper(value)) || schema.doubts.has(upper(value)));
      const isInStatement = !/^error in|foreign key|no such/.test(message);
      if (unsure && /ON CONFLICT|values|ambiguous|number of/.test(message))
        return `${unsure.value} is defined in more than one way, and in one: ${message}. ${NAME_THE_SCHEMA}`;
      return isInStatement || !schema.isFromCode
        ? undefined
        : `the schema that was pieced together is at fault: ${message}. ${NAME_THE_SCHEMA}`;
    }
    const isWritten = tokens.some(({ value }) => upper(value) === upper(name));
    const reason =
      !isWritten && schema.isFromCode && !isRemoved(schema, name)
        ? 'a view, trigger or foreign key in the schema that was pieced together needs it'
        : missingTable
          ? this.#aboutTable(missingTable, message, statement, schema)
          : this.#aboutColumn(missing, message, tokens, schema, isFragment === true);
    const why = reason ?? this.#isTestedFor(name, statement, schema);
    return why && `${message}, but ${why}${why.includes('--') ? '' : `. ${NAME_THE_SCHEMA}`}`;
  }

  #mayLoadExtension(): boolean {
    return (
      this.#filesThat(LOADS_EXTENSION).length > 0 ||
      this.#scan.findings.registered.some(({ name }) => name === undefined)
    );
  }

  #mayBeForOtherDatabase({ site, place }: Statement, { sql }: Form, isNotOfNames: boolean): boolean {
    if (site && looksLikePostgres(site, sql)) return true;
    if (!this.#scan.hasOtherDatabase) return false;
    if (site?.method === 'prepare' && !hasOtherSyntax(sql)) return false;
    const { text } = place.file;
    const mentions =
      importsOf(place.file).some(isOtherDatabasePackage) ||
      dialectNamedIn(text.slice(...(site?.context.range ?? []))) === 'other';
    const isSqliteCall =
      /^(prepare|get|all|run)/.test(site?.method ?? '') &&
      !importsOf(place.file).some(isOtherDatabasePackage) &&
      site?.from !== undefined;
    return (
      (hasOtherSyntax(sql) && !isSqliteCall) ||
      (site?.method === 'query' && /\$1/.test(sql)) ||
      (mentions && (isNotOfNames || site?.method === 'query'))
    );
  }

  #aboutTable(path: string, message: string, statement: Statement, schema: KnownSchema): string | undefined {
    const [name = '', database = 'main'] = path.split('.').reverse();
    const key = upper(name);
    if (!/^(main|temp)$/i.test(database) && !schema.db.databases().some((each) => upper(each.name) === upper(database)))
      return `${database} may be attached at run time. Pass --attach ${database}=path`;
    const doubt = this.#schemas
      .map(({ doubts }) => doubts.get(key) ?? doubts.get(key.replace(/_[A-Z]+$/, '')))
      .find(Boolean);
    if (doubt) return doubt;
    if (this.#scan.findings.registered.some((each) => each.kind === 'table' && upper(each.name ?? name) === key))
      return 'the code registers it as a virtual table';
    if (/^(SQLITE_|_CF_|D1_MIGRATIONS$|__DRIZZLE|_PRISMA_|_SQLX_|KNEX_|KYSELY_)/.test(key))
      return 'SQLite or a tool makes it when it is needed';
    if (isRemoved(schema, name)) return undefined;
    if (this.#schemas.some(({ db }) => db.hasTable(name)))
      return this.#isGiven ? undefined : 'another database here has it';
    if (this.#inDdl.has(key))
      return this.#inDdl.get(key)
        ? 'the code creates or alters it at some time'
        : 'it is a table of Postgres or another database';
    if (this.#isGiven && !schema.isFromCode) return undefined;
    const isNear = message.includes('(did you mean');
    const blind = schema.blindSpots.find(
      ({ ddl }) => /create|rename$/.test(ddl.action) && fits(name, ddl.action === 'create' ? ddl.name : ddl.subject),
    );
    if (blind && (!isNear || blind.ddl.name !== GAP)) return blind.reason;
    const definer = this.#definerOf(name);
    if (definer) return `${definer.path} may define it, and not in SQL`;
    // A misspelling is made once, among statements that are right.
    const users = this.#usersOf(key);
    const isAmongOwn = this.#hasNeighbours(statement, schema);
    if (users.length > (isNear ? 2 : 1) && !(isNear && isAmongOwn))
      return `${users.length} statements use it, so it may be created elsewhere`;
    const mayBeStranger = OPENS_DATABASE.test(statement.place.file.text) || this.#filesThat(DEFINES_TABLES).length > 0;
    return !isNear && !isAmongOwn && mayBeStranger ? 'this file may use another database' : undefined;
  }

  #aboutColumn(
    path: string,
    message: string,
    tokens: readonly Token[],
    schema: KnownSchema,
    isFragment: boolean,
  ): string | undefined {
    const [name = '', qualifier] = path.split('.').reverse();
    const words = tokens.map(({ value }) => upper(value));
    if (words.some((table) => schema.removed.has(`${table}.${upper(name)}`))) return undefined;
    const doubt = words.map((word) => schema.doubts.get(word)).find(Boolean);
    if (doubt) return doubt;
    const isOuter = qualifier && !words.some((word, index) => word === upper(qualifier) && words[index + 1] !== '.');
    if (isFragment && isOuter)
      return 'it may be a subquery of SQL that is put together later. Leave it out with --exclude';
    const blind = schema.blindSpots.find(
      ({ ddl }) =>
        ddl.action !== 'create' && ddl.action !== 'rename' && (ddl.action !== 'add column' || fits(name, ddl.subject)),
    );
    if (blind && (!message.includes('(did you mean') || this.#filesThat(quoted(name)).length > 0)) return blind.reason;
    const definer = this.#isGiven ? undefined : this.#definerOf(name);
    return definer && `${definer.path} may define it, and not in SQL`;
  }

  /** As in `if (hasColumn('pet', 'age')) db.prepare('SELECT age FROM pet')`. */
  #isTestedFor(name: string, { site }: Statement, schema: KnownSchema): string | undefined {
    const code = site?.file.text.slice(...site.context.range) ?? '';
    const isTested = site?.context.isGuarded && LOOKS_AT_SCHEMA.test(site.file.text) && quoted(name).test(code);
    return isTested && !isRemoved(schema, name)
      ? 'the code tests whether it exists. Leave it out with --exclude'
      : undefined;
  }

  /** A file that describes tables to an ORM or a query builder, and has the name. */
  #definerOf(name: string): SourceFile | undefined {
    const pattern = quoted(name);
    return this.#filesThat(DEFINES_TABLES).find(
      (file) => pattern.test(file.text) && !/\b(ALTER|CREATE) TABLE\b/.test(file.text),
    );
  }

  /** Whether this or another statement of the same file and receiver names a table of the schema. */
  #hasNeighbours({ place, site }: Statement, { db }: KnownSchema): boolean {
    const isNeighbour = (other: Statement) =>
      other.place.file === place.file && other.site?.receiver === site?.receiver;
    return db.schema().tables.some(({ name }) => this.#usersOf(upper(name)).some(isNeighbour));
  }

  #usersOf(table: string): Statement[] {
    if (!this.#uses) {
      this.#uses = new Map();
      for (const statement of this.#statements) {
        const names = (statement.forms[0]?.sql ?? '').matchAll(
          /\b(?:FROM|JOIN|INTO|UPDATE|TABLE|EXISTS)\s+["`[]?([\w$]+)/gi,
        );
        for (const name of new Set(Array.from(names, ([, each = '']) => upper(each))))
          append(this.#uses, name, statement);
      }
    }
    return this.#uses.get(table) ?? [];
  }

  #filesThat(pattern: RegExp): SourceFile[] {
    if (!this.#matching.has(pattern))
      this.#matching.set(
        pattern,
        this.#scan.program.files.filter(({ text }) => pattern.test(text)),
      );
    return this.#matching.get(pattern) ?? [];
  }
}

function isRemoved({ removed }: KnownSchema, name: string): boolean {
  return [...removed.keys()].some((key) => key.split('.').at(-1) === upper(name));
}

const escaped = (text: string) =>
  text.replace(/[^\w]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

function quoted(name: string): RegExp {
  return new RegExp(`['"\`]${escaped(name)}['"\` ]|^\\s*${escaped(name)}\\s*:`, 'm');
}

/** `pattern` may have gaps, as in `log_${year}`. */
function fits(name: string, pattern: string): boolean {
  return new RegExp(`^${pattern.split(GAP).map(escaped).join('.*')}$`, 'i').test(name);
}
