// Why a table or a column that the schema lacks may exist all the same.
import { tokenize } from '../../index.js';
import { asciiUpperCase as upper } from '../../sql/sql-words.js';
import type { KnownSchema } from '../project/inferred/known-schema.js';
import { GAP } from '../source/sql-text.js';
import { type Clues, escaped, quoted } from './clues.js';
import { NO_COLUMN, NO_TABLE } from './messages.js';
import type { ProjectDriver } from './project-driver.js';
import type { Form, Statement } from './statements.js';

/** A statement that did not compile, and where it was tried. */
export interface Case {
  statement: Statement;
  form: Form;
  schema: KnownSchema;
  clues: Clues;
  driver: ProjectDriver;
}

interface Missing {
  name: string;
  /** Its database or its table, if that is written. */
  qualifier: string | undefined;
  /** The schema has a name like it. */
  isNear: boolean;
}

const MADE_BY_TOOLS = /^(SQLITE_|_CF_|D1_MIGRATIONS$|__DRIZZLE|_PRISMA_|_SQLX_|KNEX_|KYSELY_)/;
const LOOKS_AT_SCHEMA = /table_x?info|sqlite_(master|schema)|\b(has|exists?)_?(Table|Column)|(table|column)_?Exists/i;
/** With fewer statements on a table, nothing shows that the application has ever run. */
const FEWEST_USERS = 10;
const OTHER_FILE = 'this file may use another database';

export function doubtAboutName(message: string, failed: Case): string | undefined {
  const { statement, form, schema, clues } = failed;
  const table = NO_TABLE.exec(message)?.[1];
  const [name = '', qualifier] = (table ?? NO_COLUMN.exec(message)?.[1] ?? '').split('.').reverse();
  const missing = { name, qualifier, isNear: message.includes('(did you mean') };
  const words = tokenize(form.sql).map(({ value }) => upper(value));
  const keys = table ? [upper(name)] : words.map((word) => `${word}.${upper(name)}`);
  const isRemoved = keys.some((key) => schema.removed.has(key));
  if (isRemoved) return table && schema.doubts.get(upper(name));
  const owner = /^table (\S+) has no/.exec(message)?.[1] ?? (/^(new|old)$/i.test(qualifier ?? '') ? qualifier : name);
  if (schema.isFromCode && ![name, owner ?? name].every((each) => words.includes(upper(each.replace(/^.*\./, '')))))
    return 'a view, trigger or foreign key in the schema that was pieced together needs it';
  const doubt = table ? aboutTable(missing, failed) : aboutColumn(missing, words, failed);
  if (doubt) return doubt;
  if (!clues.isGiven && !missing.isNear && clues.readsStranger(statement.place.file)) return OTHER_FILE;
  if (!missing.isNear && statement.site?.context.fallsBackFrom.includes(`${words[0]} `))
    return 'it runs only if a statement like it has failed, so it may be for an older schema. Leave it out with --exclude';
  return isTestedFor(name, statement) ? 'the code tests whether it exists. Leave it out with --exclude' : undefined;
}

function aboutTable({ name, qualifier = 'main', isNear }: Missing, failed: Case): string | undefined {
  const { statement, schema, clues } = failed;
  const key = upper(name);
  if (!['TEMP', ...schema.db.databases().map((each) => upper(each.name))].includes(upper(qualifier)))
    return `${qualifier} may be attached at run time. Pass --attach ${qualifier}=path`;
  // A virtual table has tables of its own, such as `docs_chunks`.
  const doubt = clues.schemas.map(({ doubts }) => doubts.get(key) ?? doubts.get(key.replace(/_[A-Z]+$/, '')));
  if (doubt.some(Boolean)) return doubt.find(Boolean);
  if (clues.scan.found.registered.some((each) => each.kind === 'table' && upper(each.name ?? name) === key))
    return 'the code registers it as a virtual table';
  if (MADE_BY_TOOLS.test(key)) return 'SQLite or a tool makes it when it is needed';
  if (clues.schemas.some(({ db }) => db.hasTable(name)))
    return clues.isGiven ? undefined : 'another database here has it';
  if (clues.inDdl.has(key))
    return clues.inDdl.get(key)
      ? 'the code creates or alters it at some time'
      : 'it is a table of Postgres or another database';
  if (!isNear && clues.attachesDatabase && schema.db.databases().length === 1)
    return 'the code attaches a database, which may have it. Pass --attach name=path';
  if (clues.isGiven && !schema.isFromCode) return undefined;
  const blind = schema.blindSpots.find(
    ({ ddl }) => /create|rename$/.test(ddl.action) && fits(name, ddl.action === 'create' ? ddl.name : ddl.subject),
  );
  if (blind && (!isNear || blind.ddl.name !== GAP)) return blind.reason;
  const definer = clues.definerOf(name);
  if (definer) return `${definer.path} may define it, and not in SQL`;
  // A misspelling is made once, among statements that are right.
  const users = clues.usersOf(name);
  if (clues.hasPartOfSchema && (!isNear || users > 2))
    return 'other tables are missing too, so only part of the schema was found';
  if (clues.isSelfContained) return undefined;
  const isAmongOwn = clues.hasNeighbours(statement, schema);
  if (users > (isNear ? 2 : 1) && !(isNear && isAmongOwn))
    return `${users} statements use it, so it may be created elsewhere`;
  return !isNear && !isAmongOwn && (clues.opensDatabase(statement.place.file) || clues.usesOrm)
    ? OTHER_FILE
    : undefined;
}

function aboutColumn({ name, qualifier, isNear }: Missing, words: string[], failed: Case): string | undefined {
  const { statement, schema, clues } = failed;
  const doubt = words.map((word) => schema.doubts.get(word)).find(Boolean);
  if (doubt) return doubt;
  const isOuter = qualifier && !words.some((word, index) => word === upper(qualifier) && words[index + 1] !== '.');
  if (isOuter && statement.site?.isCertain === false)
    return 'it may be a subquery of SQL that is put together later. Leave it out with --exclude';
  const blind = schema.blindSpots.find(({ ddl: { action, subject } }) =>
    action === 'add column' ? fits(name, subject) : action !== 'create' && action !== 'rename',
  );
  if (blind && (!isNear || clues.isQuoted(name))) return blind.reason;
  const definer = clues.isGiven ? undefined : clues.definerOf(name);
  if (definer) return `${definer.path} may define it, and not in SQL`;
  return schema.isFromCode && !isNear ? reliedOn(name, words, failed) : undefined;
}

/** A misspelling is made once. A column that several files store and read was added in a way that we did not see. */
function reliedOn(column: string, words: readonly string[], { schema, clues }: Case): string | undefined {
  const tables = [...new Set(words)].filter((word) => clues.usersOf(word) >= FEWEST_USERS && schema.db.hasTable(word));
  const has = (table: string) => schema.db.table(table).columns.some((each) => upper(each.column) === upper(column));
  if (tables.some(has)) return undefined;
  const stores = new RegExp(`\\b(INTO\\s+\\S+\\s*\\([^)]*|SET\\s((?!WHERE)[^])*)\\b${escaped(column)}\\b`, 'i');
  for (const table of tables) {
    const users = clues.usersOfColumn(table, column);
    const target = new RegExp(`\\b(INTO|UPDATE)\\W+${escaped(table)}\\b`, 'i');
    const isStored = users.some(({ forms }) => forms.some(({ sql }) => target.test(sql) && stores.test(sql)));
    if (isStored && users.length > 2 && new Set(users.map(({ place }) => place.file)).size > 1)
      return `${users.length} statements store or read it, so it may be added elsewhere`;
  }
  return undefined;
}

/** As in `if (hasColumn('pet', 'age')) db.prepare('SELECT age FROM pet')`. */
function isTestedFor(name: string, { site }: Statement): boolean {
  if (!site?.context.isGuarded || !LOOKS_AT_SCHEMA.test(site.file.text)) return false;
  return quoted(name).test(site.file.text.slice(...site.context.range));
}

/** `pattern` may have gaps, as in `log_${year}`. */
function fits(name: string, pattern: string): boolean {
  return new RegExp(`^${pattern.split(GAP).map(escaped).join('.*')}$`, 'i').test(name);
}
