// The DDL of a project, in units that each belong to one database: a folder of migrations, or one file.
import { posix } from 'node:path';
import type { Site } from '../../source/call-sites.js';
import { MIGRATION } from '../../source/context.js';
import { dialectOfPath, hasOtherSyntax } from '../../source/dialects.js';
import { append, type Place, type SourceFile } from '../../source/source-file.js';
import { hasDdl } from '../../source/sql-shapes.js';
import { placeOf, type SqlText, verbatim } from '../../source/sql-text.js';
import { isAboutRows, withoutNamedQueries } from '../query-file.js';
import { readScripts } from '../read-scripts.js';
import { statementsOf, type Tokens, textOf } from '../script-statements.js';
import { compareNaturally, readSqlFile } from '../sql-files.js';
import { type Ddl, ddlOf } from './ddl.js';
import type { Scan } from './scan.js';

export interface Step {
  sql: string;
  /** Their positions are in `script`. */
  tokens: Tokens;
  script: string;
  /** Undefined for a statement that reads or writes rows in the middle of a migration. */
  ddl: Ddl | undefined;
  place: Place;
  isInCode: boolean;
  isMigration: boolean;
  /** It may never run on a new database. */
  isGuarded: boolean;
}

export interface Unit {
  path: string;
  isFolder: boolean;
  steps: Step[];
}

export interface Units {
  units: Unit[];
  /** The DDL that is for another kind of database. */
  foreign: Step[];
  /** The `.sql` files that are no migrations, and so may hold queries. */
  queryFiles: SourceFile[];
  warnings: string[];
}

const UNDOES = /(^|[._/-])(down|undo|rollback|revert)([._-][^/]*)?\.sql$/i;
const OF_SCHEMA_CHANGES = /migrat|legacy|schema|version|\b(up|down)\b\s*[(:=]|\b(CREATE|ALTER|DROP)\s/i;
/** DDL is also kept in the strings of JSON files, and in Tauri in those of Rust. */
const MAY_HOLD_DDL = /src-tauri\/.*\.rs$|(schema|migrat|table|database|\bdb|sql)[^/]*(\/[^/]*)?\.json$/i;
const STRING = /r(#*)"(.*?)"\1|"((?:\\.|[^"\\])*)"/gs;

export function unitsOf(scan: Scan): Units {
  const found: Units = { units: [], foreign: [], queryFiles: [], warnings: [] };
  const add = (path: string, isFolder: boolean, steps: Step[]) => {
    if (!steps.some(({ ddl }) => ddl)) return;
    const isOther = (step: Step) => step.ddl && hasOtherSyntax(step.sql);
    const isForeign =
      dialectOfPath(scan.innerPath(path)) === 'other' ||
      (steps.some(isOther) &&
        !steps.some(({ sql }) => /AUTOINCREMENT/i.test(sql)) &&
        (scan.hasOtherDatabase || steps.filter(isOther).length > 2));
    if (isForeign) found.foreign = found.foreign.concat(steps);
    else found.units.push({ path, isFolder, steps });
  };

  const folders = new Map<string, SourceFile[]>();
  for (const path of scan.paths.filter((each) => /\.sql$/i.test(each))) {
    const file = scan.attempt(path, () => readSqlFile(path));
    const hasOwnFolder = /\d[^/]*\/(migration|up|down)\.sql$/.test(path);
    if (file) append(folders, posix.dirname(hasOwnFolder ? posix.dirname(path) : path), file);
  }
  for (const [folder, files] of folders) {
    const numbered = files.filter(({ path }) => /^[vV]?\d/.test(posix.relative(folder, path)));
    const isHistory = MIGRATION.test(posix.basename(folder)) || numbered.some(({ text }) => hasDdl(text));
    const history = !isHistory
      ? []
      : numbered.length > 0
        ? files.filter((file) => numbered.includes(file) || /\/R__/.test(file.path))
        : files;
    add(
      folder,
      true,
      migrationsIn(folder, history, found.warnings).flatMap((file) => stepsOfFile(file, true)),
    );
    for (const file of files.filter((each) => !history.includes(each) && !UNDOES.test(each.path))) {
      found.queryFiles.push(file);
      const text = withoutNamedQueries(file.text);
      if (!hasDdl(text)) continue;
      const steps = stepsOfFile({ ...file, text }, MIGRATION.test(scan.innerPath(file.path)));
      if (steps.length === 0 && text.includes('\u00a0'))
        found.warnings.push(`${file.path} has no-break spaces, which SQLite does not read as spaces`);
      add(file.path, false, steps);
    }
  }
  for (const path of scan.paths.filter((each) => MAY_HOLD_DDL.test(scan.innerPath(each))))
    add(path, false, stepsOfStrings(scan.read(path)));
  addCode(scan, found);
  return found;
}

/** In the order of their own tool. Where that cannot be told, in the order of their names. */
function migrationsIn(folder: string, files: readonly SourceFile[], warnings: string[]): SourceFile[] {
  const listed = new Set(files.map(({ path }) => path));
  const read = (path: string) =>
    readScripts(path, {})
      .map((script) => ({ path: posix.normalize(script.path.replaceAll('\\', '/')), text: script.sql }))
      .filter((script) => listed.has(script.path));
  const attempt = (path: string) => {
    try {
      return read(path);
    } catch (error) {
      warnings.push((error as Error).message);
      return undefined;
    }
  };
  if (files.length === 0) return [];
  const byName = () => [...listed].filter((path) => !UNDOES.test(path)).sort(compareNaturally);
  return attempt(folder) ?? byName().flatMap((path) => attempt(path) ?? []);
}

function stepsOf(text: SqlText, traits: Pick<Step, 'isInCode' | 'isMigration' | 'isGuarded'>): Step[] {
  return statementsOf(text.sql).flatMap((tokens) => {
    const ddl = ddlOf(tokens);
    if (!ddl && !(traits.isInCode && isAboutRows(tokens))) return [];
    return {
      sql: textOf(tokens, text.sql),
      tokens,
      script: text.sql,
      ddl,
      place: placeOf(text, tokens[0].start),
      ...traits,
    };
  });
}

function stepsOfFile(file: SourceFile, isMigration: boolean): Step[] {
  return stepsOf(verbatim({ file, offset: 0 }, file.text), { isInCode: false, isMigration, isGuarded: false });
}

function stepsOfStrings(file: SourceFile | undefined): Step[] {
  if (!file || !/\b(CREATE|ALTER) TABLE/i.test(file.text)) return [];
  const isMigration = /MigrationKind|"up"\s*:/.test(file.text) || /migrat.*\.json$/i.test(file.path);
  return [...file.text.replaceAll(`'"'`, '   ').matchAll(STRING)].flatMap(
    ({ 0: whole, 2: raw, 3: plain = '', index }) => {
      const sql = raw ?? plain.replace(/\\[nrt\n]/g, '  ').replaceAll('\\"', '"');
      const isDown =
        /"(down|rollback)\w*"\s*:\s*(\[[^\]]*)?$/i.test(file.text.slice(Math.max(0, index - 2000), index)) ||
        /^[^}]*MigrationKind::Down/.test(file.text.slice(index + whole.length, index + whole.length + 200));
      const traits = { isInCode: true, isMigration, isGuarded: false };
      return hasDdl(sql) && !isDown ? stepsOf(verbatim({ file, offset: index }, sql), traits) : [];
    },
  );
}

export function isInMigration(scan: Scan, { context, file }: Site): boolean {
  const path = scan.innerPath(file.path);
  if (!context.isMigration && !context.isDown && !MIGRATION.test(path)) return false;
  // A customer can upgrade and downgrade too.
  return OF_SCHEMA_CHANGES.test(path) || OF_SCHEMA_CHANGES.test(file.text);
}

function addCode(scan: Scan, found: Units): void {
  const scripts = new Map<SourceFile, { offset: number; steps: Step[] }[]>();
  const withDdl = new Set(
    scan.found.sites.filter(({ variants }) => variants.some(({ sql }) => hasDdl(sql))).map(({ file }) => file),
  );
  for (const site of scan.found.sites) {
    if (site.context.isDown) continue;
    const traits = { isInCode: true, isMigration: isInMigration(scan, site), isGuarded: site.context.isGuarded };
    if (!withDdl.has(site.file) && !traits.isMigration) continue;
    for (const variant of site.variants) {
      const steps = stepsOf(variant, traits);
      // A helper's DDL runs where the helper is called.
      const { file, offset } = variant.caller ?? site;
      if (scan.isForOtherDatabase(site) || (scan.hasOtherDatabase && hasOtherSyntax(variant.sql)))
        found.foreign.push(...steps);
      else append(scripts, file, { offset, steps });
    }
  }
  for (const [{ path }, all] of scripts) {
    const steps = all.sort((left, right) => left.offset - right.offset).flatMap((each) => each.steps);
    found.units.push({ path, isFolder: false, steps });
  }
}
