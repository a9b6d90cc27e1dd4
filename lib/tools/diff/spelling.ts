import { type Database, fromSchema, SqliteError, type Table, type Token, tokenize } from '../../index.js';
import { asciiUpperCase, quoteName } from '../../sql/sql-words.js';

const SYNONYMS = new Map([
  ['==', '='],
  ['!=', '<>'],
]);

/**
 * Reduces SQL to a form in which case, quoting, comments and white space make no difference. SQLite says which words
 * are names and which are strings, in a database in memory that has only the names of the schema's tables and columns.
 */
export class Spelling {
  readonly #uncopied: Map<string, Table>;
  #names: Database | undefined;

  constructor(tables: readonly Table[]) {
    const usable = tables.filter(({ name, columns }) => columns.length > 0 && !/^sqlite_/i.test(name));
    this.#uncopied = new Map(usable.map((table) => [asciiUpperCase(table.name), table]));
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
    this.#names ??= fromSchema('');
    try {
      for (const { value } of written) this.#copyNames(this.#names, asciiUpperCase(value));
      return this.#names.tokenizeDefinition(create).map(wordOf);
    } catch (error) {
      if (!(error instanceof SqliteError) || !['SQLITE_ERROR', 'SQLITE_TOOBIG'].includes(error.code)) throw error;
      // It uses something that is missing, so nobody can say which "words" are strings.
      return written.map((token) => (token.text.startsWith('"') ? `?${token.value}` : wordOf(token)));
    }
  }

  #copyNames(db: Database, key: string): void {
    const table = this.#uncopied.get(key);
    if (!table) return;
    this.#uncopied.delete(key);
    const head = `${quoteName(table.name)} (${table.columns.map(({ column }) => quoteName(column)).join(', ')})`;
    const row = table.columns.map(() => 'NULL').join(', ');
    db.exec(table.kind === 'view' ? `CREATE VIEW ${head} AS SELECT ${row}` : `CREATE TABLE ${head}`);
  }
}

function wordOf({ kind, text, value }: Token): string {
  if (kind === 'string') return `'${value}`;
  const upper = asciiUpperCase(value);
  // Bare, these two are values, unless a column has the name.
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
