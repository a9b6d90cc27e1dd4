// The statements to be judged, from the calls in source code and from query files.
import { SqliteError } from '../../index.js';
import { isKeyword } from '../../sql/sql-words.js';
import { ddlOf } from '../project/inferred/ddl.js';
import type { Scan } from '../project/inferred/scan.js';
import { isInMigration } from '../project/inferred/units.js';
import { isAboutRows, parseQueryFile } from '../project/query-file.js';
import { findPlaceholders } from '../project/query-file-parameters.js';
import { statementsOf, type Tokens, textOf } from '../project/script-statements.js';
import type { Bound } from '../source/bound-values.js';
import type { Site } from '../source/call-sites.js';
import { MIGRATION } from '../source/context.js';
import { dialectOfPath } from '../source/dialects.js';
import type { Place, SourceFile } from '../source/source-file.js';
import { isStatement, startsAsSql } from '../source/sql-shapes.js';
import { GAP, placeOf, type SqlText, verbatim } from '../source/sql-text.js';

/** One of the texts that a statement can have. */
export interface Form {
  sql: string;
  /** The string that it is in, and where it starts there. */
  text: SqlText;
  start: number;
  bound: readonly Bound[];
  /** Its string holds no other statement. */
  isAlone: boolean;
  repeats: boolean;
}

export interface Statement {
  place: Place;
  /** Undefined in a query file. */
  site: Site | undefined;
  forms: Form[];
  /** Otherwise it is reported only if the driver refuses it, as D1 does BEGIN. */
  isAboutRows: boolean;
  isInMigration: boolean;
  isForOtherDatabase: boolean;
}

const IGNORED = /(?:--|\/\*)\s*sqlite-origin-ignore\b/;

export function statementsOfCode(scan: Scan): Statement[] {
  const { sites } = scan.found;
  const keyOf = ({ file, context }: Site) => `${file.path}:${context.range}`;
  const lastIn = (pattern: RegExp) =>
    new Map(
      sites
        .filter(({ variants, context }) => context.range[0] > 0 && variants.some(({ sql }) => pattern.test(sql)))
        .map((site) => [keyOf(site), site.offset]),
    );
  const removing = lastIn(/\bDROP\s+(TABLE|COLUMN)\b|\bRENAME\b/i);
  // A table such as `pet_new` is part of a rebuild, which a helper may finish.
  const altering = lastIn(/\bALTER\s+TABLE\b|\bTABLE\s[\w\s]*_(new|old)\b/i);
  const isAmidChanges = (site: Site) => {
    const removal = removing.get(keyOf(site));
    // After a function has dropped its tables and made them anew, they are as they will stay.
    if (!altering.has(keyOf(site))) return removal !== undefined && site.offset <= removal;
    // Where it only adds columns, just what may be skipped or may fail can be meant for an older schema.
    return removal !== undefined || site.context.isGuarded || site.context.isTried;
  };
  return sites.flatMap((site) => {
    const traits = {
      site,
      isInMigration:
        isInMigration(scan, site) ||
        isAmidChanges(site) ||
        site.variants.some(({ sql }) => /;\s*(ALTER|DROP)\s/i.test(sql)),
      isForOtherDatabase: scan.isForOtherDatabase(site),
    };
    const statements = new Map<string, Statement>();
    const repeats = site.variants.some((variant) => variant.repeats);
    for (const variant of site.variants) {
      const all = statementsOf(variant.sql);
      for (const [index, tokens] of all.entries()) {
        const { start } = tokens[0];
        const first = placeOf(variant, start);
        const isOneOfMany = repeats || site.variants.some(({ slot }) => slot > 0) || all.length > 1;
        const key = `${variant.slot} ${index} ${repeats ? `${first.file.path}:${first.offset}` : ''}`;
        const statement = statements.get(key) ?? {
          ...traits,
          place: isOneOfMany ? first : site,
          forms: [],
          isAboutRows: false,
        };
        const sql = textOf(tokens, variant.sql);
        // What starts with no keyword at all is a misspelt statement.
        statement.isAboutRows ||=
          isAboutRows(tokens) ||
          isKeyword(tokens[0], 'EXPLAIN') ||
          (index === 0 && !startsAsSql(sql) && !sql.startsWith(GAP));
        statement.forms.push({
          sql,
          text: variant,
          start,
          bound: variant.bound,
          isAlone: all.length === 1,
          repeats: variant.repeats,
        });
        statements.set(key, statement);
      }
    }
    const hasUnread = statements.size === 0 || (site.method === 'batch' && site.unknown !== undefined);
    if (hasUnread && site.form !== 'string' && !(traits.isInMigration && site.method !== 'prepare'))
      statements.set('', { ...traits, place: site, forms: [], isAboutRows: true });
    return [...statements.values()];
  });
}

export function statementsOfQueryFile(scan: Scan, file: SourceFile, isForeign: boolean): Statement[] {
  const all = splitQueryFile(file.text);
  const path = scan.innerPath(file.path);
  const traits = {
    site: undefined,
    isAboutRows: true,
    isInMigration:
      MIGRATION.test(path) || all.some((tokens) => isKeyword(tokens[0], 'ALTER') || ddlOf(tokens)?.action === 'drop'),
    isForOtherDatabase: isForeign || dialectOfPath(path) === 'other',
  };
  const text = verbatim({ file, offset: 0 }, file.text);
  return all.flatMap((tokens, index) => {
    const { start } = tokens[0];
    const isMisspelt = !startsAsSql(tokens[0].text) && isStatement(textOf(tokens, file.text));
    if (!(isAboutRows(tokens) || isMisspelt) || IGNORED.test(file.text.slice(all[index - 1]?.at(-1)?.end ?? 0, start)))
      return [];
    const form = { sql: withoutMacros(tokens, file.text), text, start, bound: [], isAlone: true, repeats: false };
    return { ...traits, place: { file, offset: start }, forms: [form] };
  });
}

/** Under sqlc's headers, a statement needs no semicolon. */
function splitQueryFile(text: string): Tokens[] {
  try {
    if (/--\s*name:/.test(text)) return parseQueryFile(text).queries.map(({ tokens }) => tokens as unknown as Tokens);
  } catch (error) {
    if (!(error instanceof SqliteError)) throw error;
  }
  return statementsOf(text);
}

/** Writes `sqlc.arg(id)` as a parameter, and moves nothing. */
function withoutMacros(tokens: Tokens, text: string): string {
  const { start } = tokens[0];
  let sql = textOf(tokens, text).replace(/\bsqlc\.embed\(\s*(\w+)\s*\)/gi, (whole, name) =>
    `${name}.*`.padEnd(whole.length),
  );
  try {
    const kept = tokens.filter((_, index) => tokens[index + 2]?.text.toLowerCase() !== 'embed');
    for (const each of findPlaceholders(kept, text, false).placeholders.filter(({ macro }) => macro))
      sql = sql.slice(0, each.start - start) + '(?)'.padEnd(each.end - each.start) + sql.slice(each.end - start);
  } catch (error) {
    // SQLite will point at the macro.
    if (!(error instanceof SqliteError)) throw error;
  }
  return sql;
}
