import { type Database, type DefinitionToken, fromSchema, SqliteError, type Table, tokenize } from '../../index.js';
import { asciiUpperCase, quoteName } from '../../sql/sql-words.js';

const SYNONYMS = new Map([
  ['==', '='],
  ['!=', '<>'],
]);

const WITH_SQLITE_SEQUENCE = 'CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT); DROP TABLE t';

/**
 * Reduces SQL to a form in which case, quoting, comments and white space make no difference. SQLite says which words
 * are names and which are strings, in a database in memory that has only the names of the schema's tables and columns.
 */
export class Spelling {
  /** By the name of the table, and of each of its indexes. */
  readonly #tables = new Map<string, Table>();
  readonly #copied = new Set<Table>();
  #names: Database | undefined;

  constructor(tables: readonly Table[]) {
    for (const table of tables)
      for (const { name } of [table, ...table.indexes]) this.#tables.set(asciiUpperCase(name), table);
  }

  /** SQLite stores a view or trigger as CREATE, its kind, its name, and then its body. */
  ofBody(create: string): string[] {
    return this.#wordsOf(create).slice(3);
  }

  /** An expression on a row of `table`. */
  ofExpression(sql: string | null, table: Table): string[] {
    if (sql === null) return [];
    const words = this.#wordsOf(`CREATE VIEW v AS SELECT (${sql}\n) FROM ${quoteName(table.name)}`);
    return withoutOuterParentheses(words.slice(5, -2));
  }

  close(): void {
    this.#names?.close();
  }

  #wordsOf(create: string): string[] {
    const written = tokenize(create);
    this.#names ??= fromSchema(WITH_SQLITE_SEQUENCE);
    for (const { value } of written) this.#copyNames(this.#names, asciiUpperCase(value));
    const understood = unlessRefused(() => this.#names?.tokenizeDefinition(create));
    return (understood ?? written.map((token) => ({ ...token, ambiguous: token.text.startsWith('"') }))).map(wordOf);
  }

  #copyNames(db: Database, key: string): void {
    const table = this.#tables.get(key);
    if (!table || this.#copied.has(table)) return;
    this.#copied.add(table);
    // The first script that works makes the table. The later ones then fail, as its name is taken.
    for (const script of standInsFor(table)) unlessRefused(() => db.exec(script));
  }
}

/** Scripts that make something with the names of `table`, best first. */
function standInsFor(table: Table): string[] {
  const name = quoteName(table.name);
  const columns = table.columns.map(({ column }) => quoteName(column));
  const [first] = columns;
  // The table's columns cannot be read. A view of itself has no readable columns either, and can still have triggers.
  if (!first) return [`CREATE VIEW ${name} AS SELECT * FROM ${name}`];
  if (table.kind === 'view') return [`CREATE VIEW ${name} (${columns}) AS SELECT ${columns.map(() => 'NULL')}`];
  const body = table.withoutRowid ? `(${columns}, PRIMARY KEY (${first})) WITHOUT ROWID` : `(${columns})`;
  const indexes = table.indexes
    .filter(({ createdBy }) => createdBy === 'index')
    .map((index) => `CREATE INDEX ${quoteName(index.name)} ON ${name} (${first});`);
  const plain = `CREATE TABLE ${name} ${body}; ${indexes.join('')}`;
  if (!table.module) return [plain];
  // Only the real module takes arguments, as in `FROM docs('word')`.
  return [`CREATE VIRTUAL TABLE ${name} USING ${quoteName(table.module.name)}(${table.module.arguments})`, plain];
}

function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof SqliteError && error.code !== 'SQLITE_NOMEM') return undefined;
    throw error;
  }
}

function wordOf({ kind, text, value, ambiguous }: DefinitionToken): string {
  if (ambiguous) return `?${value}`;
  if (kind === 'string') return `'${value}`;
  const upper = asciiUpperCase(value);
  // Without quotes, TRUE and FALSE are values unless a column has that name, so they never equal "true" and "false".
  const isName = kind === 'name' && !/^(true|false)$/i.test(text);
  return isName ? `"${upper}` : (SYNONYMS.get(upper) ?? upper);
}

function withoutOuterParentheses(words: string[]): string[] {
  const openings: number[] = [];
  const closingOf = new Map<number, number>();
  for (const [index, word] of words.entries()) {
    if (word === '(') openings.push(index);
    if (word === ')') closingOf.set(openings.pop() ?? -1, index);
  }
  let depth = 0;
  while (closingOf.get(depth) === words.length - 1 - depth) depth++;
  return words.slice(depth, words.length - depth);
}
