import { type Database, SqliteError, type Table } from '../../index.js';
import { driverProblems } from '../drivers/index.js';
import { errorInFile, positionOf } from '../project/file-errors.js';
import { type FileQuery, parseQueryFile } from '../project/query-file.js';
import { Declarations } from './declarations.js';
import { DRIVERS } from './drivers/index.js';
import { Namespace, typeStem } from './names.js';
import { decodes, type Query, type SourceFile, type TypegenOptions } from './options.js';
import { commandOf } from './queries/commands.js';
import { describeQuery, type QuerySettings } from './queries/describe-query.js';
import { emptyListWarning } from './queries/empty-lists.js';
import { Runtime } from './queries/runtime.js';
import { STAR_WARNING } from './queries/stars.js';
import { typeQuery } from './queries/typed-query.js';
import { typeSources } from './source/type-sources.js';
import { TypedDatabase } from './source/typed-database.js';
import { isSqlError } from './sql-errors.js';
import { docComment, HEADER } from './syntax.js';
import { DecodedTypes } from './values/decoded-types.js';
import { conversionWarnings, Overrides } from './values/overrides.js';
import { StoredValues } from './values/stored-values.js';
import { type Settings, ValueTypes } from './values/value-types.js';

export interface GeneratedModule {
  code: string;
  /** How many queries the query files hold. */
  queries: number;
  /** How many calls in the source files `TypedDatabase` has types for. */
  typedCalls: number;
  /** Each call whose SQL is built at run time, as `path:line:column`. These keep the driver's own types. */
  dynamicCalls: string[];
  /** What was passed over that the user may have meant to count. */
  warnings: string[];
  /** With `keepGoing`, the queries that were left out. Each message starts with its path, line and column. */
  errors: Error[];
}

/** Builds one module from tables, query files and source files, and keeps every error until the end. */
export class ModuleWriter {
  readonly #db: Database;
  readonly #options: TypegenOptions;
  readonly #settings: Settings & QuerySettings;
  readonly #types: ValueTypes;
  readonly #declarations: Declarations;
  readonly #runtime: Runtime | undefined;
  #typedDatabase: TypedDatabase | undefined;
  readonly #stems = new Namespace();
  /** Whether each query has types, by their stem. */
  readonly #isTyped = new Map<string, boolean>();
  /** The path of the file that has each header's name. */
  readonly #headers = new Map<string, string>();
  readonly #fileAliases: { name: string; stem: string }[] = [];
  #hasUnreadFile = false;
  readonly #blocks: string[] = [];
  readonly #summary: Omit<GeneratedModule, 'code'> = {
    queries: 0,
    typedCalls: 0,
    dynamicCalls: [],
    warnings: [],
    errors: [],
  };

  constructor(db: Database, options: TypegenOptions) {
    const { types = {}, codecs = {} } = options;
    const [driver, decode, bigint] = [
      options.driver && DRIVERS[options.driver],
      decodes(options),
      options.bigint === true,
    ];
    const overrides = new Overrides(db, types, codecs);
    const warn = (message: string) => this.#summary.warnings.push(message);
    for (const type of overrides.unmatched) warn(`no column has the declared type ${type}`);
    // A query's own column may be JSON, which is parsed.
    const unconverted = Object.entries(types).filter(
      ([target, type]) => !decode || !(type.trim() === 'boolean' || overrides.isOfQuery(target)),
    );
    if (driver) conversionWarnings(unconverted, driver).forEach(warn);
    this.#db = db;
    this.#options = options;
    const looseParameters = options.looseParameters === true;
    const settings = { driver, decode, bigint, looseParameters, overrides, stored: new StoredValues(db) };
    const runtime = driver && new Runtime(driver, bigint);
    this.#settings = settings;
    this.#runtime = runtime;
    this.#types =
      runtime && decode ? new DecodedTypes(settings, runtime.helpers, runtime.codecs, warn) : new ValueTypes(settings);
    this.#declarations = new Declarations(this.#types, driver !== undefined);
  }

  addTable(table: Table): void {
    this.#attempt(`the table ${table.name}`, () => {
      this.#blocks.push(...this.#declarations.ofTable(this.#db, this.#stems.claim(typeStem(table.name)), table));
    });
  }

  addQueryFile({ name, sql, path = name }: Query): void {
    const isRead = this.#attempt(path, () => {
      const { queries, unused } = parseQueryFile(sql);
      for (const header of unused) this.#warn(path, sql, header.start, `${header.name} has no statement`);
      if (queries.length + unused.length === 0) this.#summary.warnings.push(`${path} holds no statement`);
      for (const query of queries)
        this.#attempt(path, () => this.#addQuery({ name, sql, path }, query, queries.length === 1));
    });
    if (!isRead) this.#hasUnreadFile = true;
  }

  addSourceFiles(sources: readonly SourceFile[]): void {
    const [driver, statements] = [this.#options.driver, this.#settings.driver?.statements];
    if (!driver || !statements || sources.length === 0) return;
    // Such SQL goes straight to the driver, so nothing converts its values.
    const types = new ValueTypes(this.#settings);
    this.#typedDatabase = new TypedDatabase(this.#db, statements, types, this.#settings.looseParameters);
    const target = { db: this.#db, driver, methods: statements.methods, typedDatabase: this.#typedDatabase };
    const { errors, warnings, ...calls } = typeSources(sources, target);
    for (const error of errors) this.#summary.errors.push(error);
    Object.assign(this.#summary, calls, { warnings: this.#summary.warnings.concat(warnings) });
  }

  finish(): GeneratedModule {
    const { errors } = this.#summary;
    const { driver, bigint, overrides } = this.#settings;
    // A file that cannot be split into queries may hold the one that a target names.
    if (!this.#hasUnreadFile) overrides.checkFound(this.#isTyped);
    if (errors.length > 0 && !this.#options.keepGoing)
      throw new AggregateError(errors, errors.map(({ message }) => message).join('\n'));
    const { module, databaseType = '' } = driver ?? {};
    const onDriver = [...(this.#typedDatabase?.write(databaseType, bigint) ?? []), ...(this.#runtime?.write() ?? [])];
    const usesDriver = module && onDriver.some((block) => block.includes('Driver.'));
    const imports = [
      ...(usesDriver ? [`import type * as Driver from "${module}";`] : []),
      ...(this.#runtime?.codecs.write() ?? []),
    ];
    const blocks = [HEADER, ...imports, ...this.#blocks, ...this.#aliasesByFile(), ...onDriver];
    if (!blocks.some((block) => block.includes('\nexport '))) blocks.push('export {};');
    return { code: `${blocks.join('\n\n')}\n`, ...this.#summary };
  }

  #addQuery({ name: fileName, sql, path }: Required<Query>, query: FileQuery, isAlone: boolean): void {
    const { header } = query;
    const bareFileName = fileName.replace(/\.sql$/i, '');
    // Without functions, a file's only query can always be told apart by the file's name.
    if (header && (this.#runtime || !isAlone)) {
      const other = this.#headers.get(header.name);
      const fault = `there is already a query named ${header.name}, in ${other}`;
      if (other !== undefined) throw new SqliteError(fault, 'BAD_ANNOTATION', { sql, offset: header.start });
      this.#headers.set(header.name, path);
    }
    const name = header?.name ?? bareFileName;
    const label = header ? `${name} in ${fileName}` : fileName;
    const stem = this.#stems.claim(typeStem(name));
    const { driver } = this.#settings;
    this.#isTyped.set(stem, false);
    // Whatever can fail comes first, so that a bad query leaves nothing behind.
    const described = describeQuery(this.#db, sql, query, this.#settings);
    const command = driver && commandOf(described, driver);
    const typed = typeQuery(described, stem, this.#types);
    this.#isTyped.set(stem, true);
    this.#blocks.push(...this.#declarations.ofQuery(label, typed));
    if (this.#runtime && command) {
      this.#blocks.push(...this.#runtime.add(name, label, command, typed));
      for (const warning of [emptyListWarning(described), described.stars ? undefined : STAR_WARNING])
        if (warning) this.#warn(path, sql, header?.start ?? described.span.start, warning);
      this.#warnOfDriver(path, sql, described.sent.sql, (offset) => described.sent.offsetInFile(offset));
    } else if (header && isAlone && typeStem(bareFileName) !== stem) {
      this.#fileAliases.push({ name: bareFileName, stem });
    }
    this.#summary.queries++;
  }

  /** Programs may know the only query of a file by the file's name, even if it has a header. */
  #aliasesByFile(): string[] {
    return this.#fileAliases.map(({ name, stem }) => {
      const alias = this.#stems.claim(typeStem(name));
      const types = ['Row', 'Params'].map((suffix) => `export type ${alias}${suffix} = ${stem}${suffix};`);
      return [docComment(`${stem}, by the name of its file`), ...types].join('\n');
    });
  }

  /** Only a warning even if it is certain, so that a project which has such a query can still generate the rest. */
  #warnOfDriver(path: string, text: string, sql: string, toText: (offset: number) => number): void {
    const { driver } = this.#options;
    if (!driver) return;
    for (const { message, offset = 0 } of driverProblems(driver, this.#db, sql))
      this.#warn(path, text, toText(offset), message);
  }

  #warn(path: string, text: string, offset: number, message: string): void {
    this.#summary.warnings.push(`${placeOf(path, text, offset)}: ${message}`);
  }

  #attempt(path: string, action: () => void): boolean {
    try {
      action();
      return true;
    } catch (error) {
      if (!isSqlError(error)) throw error;
      this.#summary.errors.push(errorInFile(path, error) as Error);
      return false;
    }
  }
}

function placeOf(path: string, text: string, offset: number): string {
  const { line, column } = positionOf(text, offset);
  return `${path}:${line}:${column}`;
}
