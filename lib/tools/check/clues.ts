// What the rest of a project says about a name that its schema lacks.
import { asciiUpperCase as upper } from '../../sql/sql-words.js';
import type { KnownSchema } from '../project/inferred/known-schema.js';
import type { Scan } from '../project/inferred/scan.js';
import type { Units } from '../project/inferred/units.js';
import { append, type SourceFile } from '../source/source-file.js';
import type { Statement } from './statements.js';

interface Project {
  scan: Scan;
  schemas: readonly KnownSchema[];
  /** The user named the schemas. */
  isGiven: boolean;
  hasSchema: boolean;
  units: Units;
  statements: readonly Statement[];
}

const LOADS_EXTENSION = /\bload_?Extension\w*\(|['"]sqlite-(vec|vss|regex|lembed)['"]/i;
const DEFINES_TABLES =
  /\b(sqliteTable|createTable(IfNotExists)?|alterTable|addColumn|schema\.table|sequelize\.define|Entity|tableSchema)\(/;
const OPENS_DATABASE = /\bnew\s+[\w.]*Database(Sync)?\(|\b(openDatabase\w*|createClient|Database\.(load|open))\(/g;
const ATTACHES = /['"`;]\s*(ATTACH\s|attach database\s)/;
const MAY_MAKE_TABLES = /\.(py|rs|go|rb|php|java|kt|swift|cs|exs?|prisma|db|sqlite3?)$/i;
const NAMES_TABLE = /\b(?:FROM|JOIN|INTO|UPDATE|TABLE|EXISTS)\s+["`[]?([\w$]+)/gi;
const NO_OWN_TABLE = /^(SQLITE_|PRAGMA_|JSONB?_|SET$)|__UNKNOWN__/;
/** The columns that Knex and Sequelize add without naming them. */
const IMPLIED_COLUMN = /^(id|(created|updated|deleted)_?at)$/i;
const IMPLIES_COLUMNS = /\.(timestamps|increments)\((?!['"`])|sequelize\.define\(/;

export class Clues {
  readonly scan: Scan;
  readonly schemas: readonly KnownSchema[];
  readonly isGiven: boolean;
  readonly hasSchema: boolean;
  /** The tables that some DDL is about, and whether it is for SQLite. */
  readonly inDdl = new Map<string, boolean>();
  readonly #lacking: string[];
  readonly #users = new Map<string, Statement[]>();
  readonly #inFile = new Map<SourceFile, { table: string; statement: Statement }[]>();
  readonly #matching = new Map<RegExp, SourceFile[]>();

  constructor({ scan, schemas, isGiven, hasSchema, units, statements }: Project) {
    this.scan = scan;
    this.schemas = schemas;
    this.isGiven = isGiven;
    this.hasSchema = hasSchema;
    const foreign = new Set(units.foreign);
    for (const step of [...foreign, ...units.units.flatMap(({ steps }) => steps)])
      if (step.ddl && (step.isInCode || !isGiven)) this.inDdl.set(upper(step.ddl.name), !foreign.has(step));
    for (const statement of statements) {
      const names = (statement.forms[0]?.sql ?? '').matchAll(NAMES_TABLE);
      for (const table of new Set(Array.from(names, ([, name = '']) => upper(name)))) {
        append(this.#users, table, statement);
        append(this.#inFile, statement.place.file, { table, statement });
      }
    }
    this.#lacking = [...this.#users].flatMap(([table, users]) => {
      if (NO_OWN_TABLE.test(table) || schemas.some(({ db, removed }) => removed.has(table) || db.hasTable(table)))
        return [];
      const isDefinedBy = new RegExp(`\\b${escaped(table)}\\W*(\\([^()]*\\)\\s*)?AS\\s*(\\(|NOT|MATERIALIZED)`, 'i');
      const needing = users.filter(
        (each) =>
          each.isAboutRows &&
          !each.isInMigration &&
          !each.isForOtherDatabase &&
          !isDefinedBy.test(each.forms[0]?.sql ?? ''),
      );
      return needing.length > 2 ? table : [];
    });
  }

  /** One table may have been forgotten. If several that are much used are missing, the DDL is kept elsewhere. */
  get hasPartOfSchema(): boolean {
    return this.#lacking.length > 1;
  }

  get mayLoadExtension(): boolean {
    const { registered } = this.scan.found;
    return this.#filesThat(LOADS_EXTENSION).length > 0 || registered.some(({ name }) => name === undefined);
  }

  get attachesDatabase(): boolean {
    return this.#filesThat(ATTACHES).length > 0;
  }

  get usesOrm(): boolean {
    return this.#filesThat(DEFINES_TABLES).length > 0;
  }

  /** It opens one database, and has nothing but the SQL that we read to make tables with. */
  get isSelfContained(): boolean {
    const openings = this.#filesThat(OPENS_DATABASE).flatMap(({ text }) => text.match(OPENS_DATABASE) ?? []);
    const { paths, problems, found, hasOtherDatabase } = this.scan;
    if (openings.length > 1 || this.usesOrm || hasOtherDatabase || problems.length > 0) return false;
    const runsUnknown = found.sites.some(({ variants, method }) => variants.length === 0 && method === 'exec');
    return !runsUnknown && !paths.some((path) => MAY_MAKE_TABLES.test(path));
  }

  opensDatabase({ text }: SourceFile): boolean {
    return text.search(OPENS_DATABASE) >= 0;
  }

  /** The file opens a second database to read it, and often asks for tables that no schema here has. */
  readsStranger(file: SourceFile): boolean {
    const isReader = this.opensDatabase(file) && /readonly\W+true|OPEN_READONLY/i.test(file.text);
    if (!isReader) return false;
    const isUnknown = (table: string) => !NO_OWN_TABLE.test(table) && !this.inDdl.has(table);
    const tables = (this.#inFile.get(file) ?? []).map(({ table }) => table);
    // The project's own database may be opened for it, as D1 is.
    const isSecond =
      this.#filesThat(OPENS_DATABASE).length > 1 ||
      (this.#inFile.size > 1 && !tables.some((table) => this.inDdl.has(table)));
    // A file of the project's own queries may open a backup too.
    return isSecond && tables.filter(isUnknown).length * 10 > tables.length;
  }

  usersOf(table: string): number {
    return this.#users.get(upper(table))?.length ?? 0;
  }

  /** The statements that name both. */
  usersOfColumn(table: string, column: string): Statement[] {
    const pattern = new RegExp(`\\b${escaped(column)}\\b`, 'i');
    return (this.#users.get(upper(table)) ?? []).filter(({ forms }) => pattern.test(forms[0]?.sql ?? ''));
  }

  /** Whether this or another statement of the same file and receiver names a table of the schema. */
  hasNeighbours({ place, site }: Statement, { db }: KnownSchema): boolean {
    const uses = this.#inFile.get(place.file) ?? [];
    return uses.some(({ table, statement }) => statement.site?.receiver === site?.receiver && db.hasTable(table));
  }

  /** A file that describes tables to an ORM or a query builder, and has the name. */
  definerOf(name: string): SourceFile | undefined {
    const pattern = quoted(name);
    const hasName = ({ text }: SourceFile) => pattern.test(text) && !/\b(ALTER|CREATE) TABLE\b/.test(text);
    const implying = IMPLIED_COLUMN.test(name) ? this.#filesThat(IMPLIES_COLUMNS)[0] : undefined;
    return this.#filesThat(DEFINES_TABLES).find(hasName) ?? implying;
  }

  /** As a string or a key, anywhere in the code. */
  isQuoted(name: string): boolean {
    const pattern = quoted(name);
    return this.scan.program.files.some(({ text }) => text.includes(name) && pattern.test(text));
  }

  #filesThat(pattern: RegExp): SourceFile[] {
    const files =
      this.#matching.get(pattern) ?? this.scan.program.files.filter(({ text }) => text.search(pattern) >= 0);
    this.#matching.set(pattern, files);
    return files;
  }
}

export function escaped(text: string): string {
  return text.replace(/\W/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function quoted(name: string): RegExp {
  return new RegExp(`['"\`]${escaped(name)}['"\` ]|^[ \\t]*${escaped(name)}\\s*:`, 'm');
}
