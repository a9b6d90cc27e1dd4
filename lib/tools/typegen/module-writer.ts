import { type Database, SqliteError, type Table } from '../../index.js';
import { driverProblems } from '../drivers/index.js';
import { errorInFile, positionOf } from '../project/file-errors.js';
import { type FileQuery, parseQueryFile } from '../project/query-file.js';
import { Declarations } from './declarations.js';
import type { Driver } from './drivers/driver.js';
import { DRIVERS, type DriverName } from './drivers/index.js';
import { functionName, Namespace, typeStem } from './names.js';
import type { Query, SourceFile, TypegenOptions } from './options.js';
import { conversionWarnings, Overrides } from './values/overrides.js';
import { describeQuery } from './queries/describe-query.js';
import { emptyListWarning } from './queries/empty-lists.js';
import { QueryFunctions } from './queries/query-functions.js';
import { STAR_WARNING } from './queries/stars.js';
import { typeSources } from './source/type-sources.js';
import { TypedDatabase } from './source/typed-database.js';
import { isSqlError } from './sql-errors.js';
import { docComment, HEADER } from './syntax.js';
import { ValueTypes } from './values/value-types.js';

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
}

/** Builds one module from tables, query files and source files, and keeps every error until the end. */
export class ModuleWriter {
  readonly #db: Database;
  readonly #driver: Driver | undefined;
  readonly #driverName: DriverName | undefined;
  readonly #bigint: boolean;
  readonly #types: ValueTypes;
  readonly #declarations: Declarations;
  readonly #functions: QueryFunctions | undefined;
  #typedDatabase: TypedDatabase | undefined;
  readonly #stems = new Namespace();
  readonly #functionNames = new Namespace();
  /** The path of the file that has each header's name. */
  readonly #headers = new Map<string, string>();
  readonly #fileAliases: { name: string; stem: string }[] = [];
  readonly #blocks: string[] = [];
  readonly #errors: Error[] = [];
  readonly #summary: Omit<GeneratedModule, 'code'> = { queries: 0, typedCalls: 0, dynamicCalls: [], warnings: [] };

  constructor(db: Database, options: TypegenOptions) {
    const overrides = new Overrides(db, options.types ?? {});
    for (const type of overrides.unmatched) this.#summary.warnings.push(`no column has the declared type ${type}`);
    this.#db = db;
    this.#driverName = options.driver;
    this.#driver = options.driver && DRIVERS[options.driver];
    if (this.#driver) this.#summary.warnings.push(...conversionWarnings(options.types ?? {}, this.#driver));
    this.#bigint = options.bigint === true;
    this.#types = new ValueTypes(this.#driver, this.#bigint, overrides);
    this.#declarations = new Declarations(this.#types, this.#driver !== undefined);
    this.#functions = this.#driver && new QueryFunctions(this.#driver, this.#bigint);
  }

  addTable(table: Table): void {
    this.#attempt(`the table ${table.name}`, () => {
      this.#blocks.push(...this.#declarations.ofTable(this.#db, this.#stems.claim(typeStem(table.name)), table));
    });
  }

  addQueryFile({ name, sql, path = name }: Query): void {
    this.#attempt(path, () => {
      const { queries, unused } = parseQueryFile(sql);
      for (const header of unused) this.#warn(path, sql, header.start, `${header.name} has no statement`);
      if (queries.length + unused.length === 0) this.#summary.warnings.push(`${path} holds no statement`);
      for (const query of queries)
        this.#attempt(path, () => this.#addQuery({ name, sql, path }, query, queries.length === 1));
    });
  }

  addSourceFiles(sources: readonly SourceFile[]): void {
    const [driver, statements] = [this.#driverName, this.#driver?.statements];
    if (!driver || !statements || sources.length === 0) return;
    this.#typedDatabase = new TypedDatabase(this.#db, statements, this.#types);
    const target = { db: this.#db, driver, methods: statements.methods, typedDatabase: this.#typedDatabase };
    const { errors, warnings, ...calls } = typeSources(sources, target);
    for (const error of errors) this.#errors.push(error);
    Object.assign(this.#summary, calls, { warnings: this.#summary.warnings.concat(warnings) });
  }

  finish(): GeneratedModule {
    const errors = this.#errors;
    if (errors.length > 0) throw new AggregateError(errors, errors.map(({ message }) => message).join('\n'));
    const { module, databaseType = '' } = this.#driver ?? {};
    const onDriver = [
      ...(this.#typedDatabase?.write(databaseType, this.#bigint) ?? []),
      ...(this.#functions?.helpers() ?? []),
    ];
    const imports = module && onDriver.length > 0 ? [`import type * as Driver from "${module}";`] : [];
    const blocks = [HEADER, ...imports, ...this.#blocks, ...this.#aliasesByFile(), ...onDriver];
    if (!blocks.some((block) => block.includes('\nexport '))) blocks.push('export {};');
    return { code: `${blocks.join('\n\n')}\n`, ...this.#summary };
  }

  #addQuery({ name: fileName, sql, path }: Required<Query>, query: FileQuery, isAlone: boolean): void {
    const { header } = query;
    const bareFileName = fileName.replace(/\.sql$/i, '');
    // Without functions, a file's only query can always be told apart by the file's name.
    if (header && (this.#functions || !isAlone)) {
      const other = this.#headers.get(header.name);
      const fault = `there is already a query named ${header.name}, in ${other}`;
      if (other !== undefined) throw new SqliteError(fault, 'BAD_ANNOTATION', { sql, offset: header.start });
      this.#headers.set(header.name, path);
    }
    const name = header?.name ?? bareFileName;
    const label = header ? `${name} in ${fileName}` : fileName;
    const stem = this.#stems.claim(typeStem(name));
    const described = describeQuery(this.#db, sql, query, this.#driver);
    this.#blocks.push(...this.#declarations.ofQuery(stem, label, described));
    if (this.#functions) {
      this.#blocks.push(this.#functions.write(this.#functionNames.claim(functionName(name)), stem, label, described));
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
    if (!this.#driverName) return;
    for (const { message, offset = 0 } of driverProblems(this.#driverName, this.#db, sql))
      this.#warn(path, text, toText(offset), message);
  }

  #warn(path: string, text: string, offset: number, message: string): void {
    this.#summary.warnings.push(`${placeOf(path, text, offset)}: ${message}`);
  }

  #attempt(path: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!isSqlError(error)) throw error;
      this.#errors.push(errorInFile(path, error) as Error);
    }
  }
}

function placeOf(path: string, text: string, offset: number): string {
  const { line, column } = positionOf(text, offset);
  return `${path}:${line}:${column}`;
}
