import { type Database, type Schema, SqliteError, type Token, tokenize } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';
import { descriptionOf, type Feature, type Use, usesIn } from './features.js';
import { DIALECTS, type Dialect, type Driver } from './lacks.js';
import { excesses } from './limits.js';
import { isWord, nested, verbOf } from './statement.js';

export { declareDriver, withDriverFunctions } from './additions.js';
export type { Driver };

export interface DriverProblem {
  /** An error fails on every supported version of the driver. A warning depends on the version, or is silent there. */
  severity: 'error' | 'warning';
  message: string;
  /** An index into the SQL. */
  offset?: number;
}

/** What would go wrong with one statement on a driver. It is never run, and need not compile on `db`. */
export function driverProblems(driver: Driver, db: Database, sql: string): DriverProblem[] {
  const dialect = DIALECTS[driver];
  const all = unlessRefused(() => tokenize(sql)) ?? [];
  const tokens = all.slice(0, all.findLastIndex(({ text }) => text !== ';') + 1);
  const statement = nested(tokens);
  const verb = verbOf(statement);
  const isAboutRows = isKeyword(verb, 'SELECT', 'VALUES', 'INSERT', 'REPLACE', 'UPDATE', 'DELETE');
  // The body of a view or trigger, and a default, are not compiled until they are used.
  const isDeferred = isKeyword(verb, 'CREATE', 'ALTER') && !statement.parts.some((part) => isWord(part, 'INDEX'));

  const firstUses = new Map<Feature, Use>();
  for (const use of usesIn(statement, tokens)) if (!firstUses.has(use.feature)) firstUses.set(use.feature, use);
  const written = [...firstUses.values()].flatMap(({ feature, token, isResolved }) =>
    lackOf(dialect, db, feature).map((problem) => ({
      ...problem,
      ...(isDeferred && isResolved && { severity: 'warning' as const }),
      offset: token.start,
    })),
  );
  const called =
    (isAboutRows && schemaMayCallLacking(dialect, db) && unlessRefused(() => db.access(sql).functions)) || [];
  const indirect = called
    .filter((name) => !firstUses.has(`${name}()`))
    .flatMap((name) => lackOf(dialect, db, `${name}()`))
    .map(({ message }): DriverProblem => ({ severity: 'warning', message: `${message}, which the schema calls here` }));
  const mostColumns = dialect.limits?.columns;
  const mayBeWide =
    mostColumns &&
    (tokens.length > mostColumns || tokens.some(({ text }, at) => text === '*' && tokens[at - 1]?.text !== '('));
  const resultColumns = (isAboutRows && mayBeWide && unlessRefused(() => db.columns(sql).length)) || 0;
  const overLimits = excesses({ sql, tokens, statement, resultColumns }, dialect.limits ?? {}).map(({ words, token }) =>
    errorAt(token, `${dialect.title} allows ${words}`),
  );
  return [...written, ...refusedPragmas(dialect, tokens), ...overLimits, ...indirect];
}

/** For each schema, whether it names a function that a dialect lacks. Its record is replaced when it changes. */
const VERDICTS = new WeakMap<Schema, Map<Dialect, boolean>>();

/** Asking which functions a statement reaches costs as much as describing it, and few schemas call any that is lacking. */
function schemaMayCallLacking(dialect: Dialect, db: Database): boolean {
  return db.databases().some(({ name: database }) => {
    const schema = db.schema({ database });
    const verdicts = VERDICTS.get(schema) ?? new Map<Dialect, boolean>();
    if (!verdicts.has(dialect)) {
      const lacking = new Set<string>([...dialect.lacks, ...(dialect.oldest?.lacks ?? [])]);
      // A call can be in a view, a trigger, an index, a CHECK or a default, so all of the record's text is searched.
      const words = JSON.stringify(schema).replace(/\\./g, ' ').toLowerCase().match(/\w+/g) ?? [];
      VERDICTS.set(
        schema,
        verdicts.set(
          dialect,
          words.some((word) => lacking.has(`${word}()`)),
        ),
      );
    }
    return verdicts.get(dialect);
  });
}

function lackOf({ title, lacks, oldest, isExtensible }: Dialect, db: Database, feature: Feature): DriverProblem[] {
  const isAlways = lacks.includes(feature);
  if (!isAlways && !oldest?.lacks.includes(feature)) return [];
  if (isExtensible && isUsersOwn(db, feature)) return [];
  const { what, effect, remedy } = descriptionOf(feature);
  const message = `${isAlways ? title : oldest?.title} does not support ${what}${effect ? `, ${effect}` : ''}`;
  return [{ severity: isAlways && !effect ? 'error' : 'warning', message: remedy ? `${message}: ${remedy}` : message }];
}

/** A declared function takes any number of arguments, as of the extensions' functions only geopoly_svg does. */
function isUsersOwn(db: Database, feature: Feature): boolean {
  const sql = "SELECT 1 FROM pragma_function_list WHERE name || '()' = ? AND NOT builtin AND narg = -1";
  return feature !== 'geopoly_svg()' && db.query(sql, [feature]).rows.length > 0;
}

function refusedPragmas({ title, pragmas }: Dialect, tokens: readonly Token[]): DriverProblem[] {
  if (!pragmas) return [];
  const check = (token: Token, name: string, hasValue: boolean) => {
    if (pragmas.includes(`${name}=`) || (!hasValue && pragmas.includes(name))) return [];
    const problem = pragmas.some((each) => each.replace('=', '') === name.toLowerCase())
      ? `allows PRAGMA ${name.toLowerCase()} only ${pragmas.includes(name) ? 'with no value' : 'in lower case'}`
      : `does not allow PRAGMA ${name}`;
    return [errorAt(token, `${title} ${problem}`)];
  };
  const position = tokens[2]?.text === '.' ? 3 : 1;
  const named = tokens[position];
  if (isKeyword(tokens[0], 'PRAGMA') && named) return check(named, named.value, tokens.length > position + 1);
  return tokens.flatMap((token, index) => {
    const name = isKeyword(tokens[index - 1], 'FROM', 'JOIN') && /^pragma_(\w+)$/i.exec(token.value)?.[1];
    return name ? check(token, name.toLowerCase(), false) : [];
  });
}

function errorAt(token: Token | undefined, message: string): DriverProblem {
  return { severity: 'error', message, ...(token && { offset: token.start }) };
}

/** That the SQL is bad is for the caller to report. */
function unlessRefused<Result>(ask: () => Result): Result | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof SqliteError && error.code !== 'CLOSED') return undefined;
    throw error;
  }
}
