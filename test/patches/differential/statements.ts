import type { Choices } from '../../soundness/choices';

const TABLES = ['t', 'user', 'order', 'a b', 'n'];
const VIEWS = ['v', 'w'];
const COLUMNS = ['id', 'a', 'b', 'email', 'group', 'x"y'];
const NEEDS_QUOTES = /\W|^(order|group)$/;
const ACTIONS = ['CASCADE', 'SET NULL', 'SET DEFAULT', 'RESTRICT', 'NO ACTION'];
const POLICIES = ['', '', '', 'OR REPLACE', 'OR IGNORE', 'OR FAIL', 'OR ROLLBACK'];
const SWITCHES = [
  ...['defer_foreign_keys', 'defer_foreign_keys', 'defer_foreign_keys', 'foreign_keys', 'legacy_alter_table'],
  ...['recursive_triggers', 'ignore_check_constraints', 'trusted_schema', 'reverse_unordered_selects'],
];

/** A table or a view that is thought to exist. */
export interface Known {
  name: string;
  columns: string[];
}

/** Most statements name what exists, and some name what never did or no longer does. */
export class Statements {
  constructor(
    readonly choose: Choices,
    readonly known: Known[],
  ) {}

  any(): string {
    const kinds = [
      ...[this.createTable, this.createIndex, this.createIndex, this.createView, this.createTrigger, this.copyTable],
      ...[this.alter, this.alter, this.alter, this.alter, this.drop],
      ...[this.insert, this.insert, this.insert, this.insert, this.change, this.change, this.select],
      ...[this.transaction, this.transaction, this.pragma, this.pragma],
    ];
    return this.choose.pick(kinds).call(this);
  }

  table(): Known {
    const { choose, known } = this;
    return known.length && !choose.percent(3) ? choose.pick(known) : { name: choose.pick(TABLES), columns: COLUMNS };
  }

  createTable(): string {
    const { choose } = this;
    const first = choose.below(2);
    const table = { name: choose.pick(TABLES), columns: COLUMNS.slice(first, first + 3 + choose.below(3)) };
    const name = this.#inSomeDatabase(table.name);
    if (choose.percent(4)) return `CREATE VIRTUAL TABLE ${name} USING fts5(${this.#columns(table)})`;
    const key = choose.pick(['INTEGER PRIMARY KEY', 'INTEGER PRIMARY KEY AUTOINCREMENT', 'INT PRIMARY KEY', 'UNIQUE']);
    const parts = table.columns.map((column, index) =>
      index ? this.#definition(column, table) : `${this.#quoted(column)} ${key}`,
    );
    if (choose.percent(20)) parts.push(`CONSTRAINT ${this.#quoted('rule')} CHECK (${this.#condition(table)})`);
    const suffix = key === 'INT PRIMARY KEY' ? choose.pick(['', 'WITHOUT ROWID']) : '';
    return `CREATE TABLE ${name}(${parts.join(', ')}) ${suffix}`;
  }

  copyTable(): string {
    return `CREATE TABLE ${this.#inSomeDatabase(this.choose.pick(TABLES))} AS ${this.select()}`;
  }

  createIndex(): string {
    const table = this.table();
    const terms = this.choose.some(1, 2, () =>
      this.choose.pick(['%', '%', 'lower(%)']).replace('%', this.#column(table)),
    );
    const where = this.#sometimes(25, `WHERE ${this.#condition(table)}`);
    const name = this.#quoted(`i${this.choose.below(6)}`);
    return `CREATE ${this.#sometimes(30, 'UNIQUE')} INDEX ${name} ON ${this.#quoted(table.name)}(${terms}) ${where}`;
  }

  createView(): string {
    return `CREATE ${this.#sometimes(25, 'TEMP')} VIEW ${this.#quoted(this.choose.pick(VIEWS))} AS ${this.select()}`;
  }

  createTrigger(): string {
    const { choose } = this;
    const table = this.table();
    const time = VIEWS.includes(table.name) ? 'INSTEAD OF' : 'AFTER';
    const event = choose.pick(['INSERT', 'DELETE', 'UPDATE', `UPDATE OF ${this.#column(table)}`]);
    const value = `${event === 'DELETE' ? 'old' : 'new'}.${this.#column(table)}`;
    const other = this.table();
    const step = choose.pick([
      `DELETE FROM ${this.#quoted(other.name)} WHERE ${this.#column(other)} <> ${value}`,
      `UPDATE ${this.#quoted(other.name)} SET ${this.#column(other)} = ${value} WHERE ${this.#condition(other)}`,
      `SELECT RAISE(ABORT, 'no') FROM ${this.#quoted(other.name)} WHERE ${this.#condition(other)}`,
      this.insert(),
    ]);
    const head = `CREATE ${this.#sometimes(25, 'TEMP')} TRIGGER ${this.#quoted(`g${choose.below(3)}`)}`;
    return `${head} ${time} ${event} ON ${this.#quoted(table.name)} BEGIN ${step}; END`;
  }

  alter(): string {
    const { choose } = this;
    const table = this.table();
    const column = this.#column(table);
    return `ALTER TABLE ${this.#quoted(table.name)} ${choose.pick([
      `DROP COLUMN ${column}`,
      `DROP ${column}`,
      `DROP ${column}`,
      `RENAME COLUMN ${column} TO ${this.#quoted(choose.pick([...COLUMNS, 'c', 'd']))}`,
      `RENAME ${column} TO ${this.#quoted(choose.pick(['c', 'd']))}`,
      `RENAME TO ${this.#quoted(choose.pick(TABLES))}`,
      `ADD COLUMN ${this.#definition(choose.pick([...COLUMNS, 'c', 'd']), table)}`,
      `ALTER COLUMN ${column} ${choose.pick(['SET', 'DROP'])} NOT NULL`,
      `ADD ${this.#sometimes(50, `CONSTRAINT ${this.#quoted('rule')}`)} CHECK (${this.#condition(table)})`,
      `DROP CONSTRAINT ${this.#quoted('rule')}`,
    ])}`;
  }

  drop(): string {
    const { choose } = this;
    const [kind, name] = choose.pick([
      ['TABLE', this.table().name],
      ['VIEW', choose.pick(VIEWS)],
      ['INDEX', `i${choose.below(6)}`],
      ['TRIGGER', `g${choose.below(3)}`],
    ]);
    return `DROP ${kind} ${this.#sometimes(30, 'IF EXISTS')} ${this.#quoted(name)}`;
  }

  insert(): string {
    const { choose } = this;
    const table = this.table();
    const columns = table.columns.slice(0, 1 + choose.below(3));
    const rows = choose.percent(20)
      ? this.select(columns.length)
      : `VALUES ${choose.some(1, 3, () => `(${columns.map(() => this.#value())})`)}`;
    const upsert = this.#sometimes(15, `ON CONFLICT DO UPDATE SET ${this.#column(table)} = ${this.#operand(table)}`);
    const target = `${this.#quoted(table.name)}(${this.#columns({ ...table, columns })})`;
    return `INSERT ${choose.pick(POLICIES)} INTO ${target} ${rows} ${upsert}`;
  }

  change(): string {
    const table = this.table();
    const name = this.#quoted(table.name);
    const verb = this.choose.pick([
      `DELETE FROM ${name}`,
      `UPDATE ${this.choose.pick(POLICIES)} ${name} SET ${this.#column(table)} = ${this.#operand(table)}`,
    ]);
    const returning = this.#sometimes(20, `RETURNING ${this.#column(table)}`);
    const limit = this.#sometimes(10, `ORDER BY ${this.#column(table)} LIMIT 1`);
    return `${verb} WHERE ${this.#condition(table)} ${returning} ${limit}`;
  }

  select(width = 1 + this.choose.below(3)): string {
    const table = this.table();
    const name = this.#quoted(table.name);
    const source = this.choose.pick([name, name, `(SELECT * FROM ${name})`]);
    const columns = this.choose.some(width, width, () => this.#column(table));
    return `SELECT ${columns} FROM ${source} WHERE ${this.choose.percent(40) ? this.#condition(table) : 'true'} LIMIT 9`;
  }

  transaction(): string {
    const name = this.#quoted(this.choose.pick(['s', 'group']));
    return this.choose.pick([
      ...['BEGIN', 'BEGIN IMMEDIATE', 'COMMIT', 'COMMIT', 'ROLLBACK'],
      ...[`SAVEPOINT ${name}`, `RELEASE ${name}`, `ROLLBACK TO ${name}`],
    ]);
  }

  pragma(): string {
    const { choose } = this;
    if (choose.percent(65)) return `PRAGMA ${choose.pick(SWITCHES)} = ${choose.pick([1, 1, 0])}`;
    return choose.pick([
      ...['PRAGMA defer_foreign_keys', 'PRAGMA foreign_key_check', 'PRAGMA integrity_check', 'PRAGMA optimize'],
      `PRAGMA journal_mode = ${choose.pick(['WAL', 'DELETE', 'TRUNCATE'])}`,
      `PRAGMA user_version = ${choose.below(9)}`,
      ...['PRAGMA auto_vacuum = FULL', 'VACUUM', 'ANALYZE', 'REINDEX'],
    ]);
  }

  #definition(column: string, table: Known): string {
    const { choose } = this;
    const reference = `REFERENCES ${this.#quoted(choose.percent(20) ? table.name : this.table().name)}
      ON DELETE ${choose.pick(ACTIONS)} ON UPDATE ${choose.pick(ACTIONS)}`;
    const constraint = choose.pick([
      ...['', '', '', '', 'UNIQUE', 'COLLATE nocase', 'NOT NULL DEFAULT 1', `DEFAULT ${this.#value()}`],
      ...[reference, reference, `${reference} DEFERRABLE INITIALLY DEFERRED`, `CHECK (${this.#condition(table)})`],
      `AS (${this.#operand(table)} || 1) ${choose.pick(['STORED', 'VIRTUAL'])}`,
    ]);
    return `${this.#quoted(column)} ${choose.pick(['', 'TEXT', 'INT'])} ${constraint}`;
  }

  #condition(table: Known): string {
    return `${this.#column(table)} ${this.choose.pick(['<>', 'IS NOT', '>=', '='])} ${this.#operand(table)}`;
  }

  #operand(table: Known): string {
    return this.choose.percent(25) ? this.#column(table) : this.#value();
  }

  #value(): string {
    return this.choose.percent(4) ? '"text"' : this.choose.pick(['1', '2', '3', '4', '5', 'NULL', "'6'"]);
  }

  #column(table: Known): string {
    return this.#quoted(this.choose.pick(this.choose.percent(4) ? [...COLUMNS, 'nmae'] : table.columns));
  }

  #columns(table: Known): string {
    return table.columns.map((name) => this.#quoted(name)).join(', ');
  }

  #inSomeDatabase(name: string): string {
    return this.choose.pick(['', '', '', '', '', 'main.', 'temp.', '"aux".']) + this.#quoted(name);
  }

  #quoted(name: string): string {
    // In single quotes it is a name only where no expression can stand.
    const quote = this.choose.percent(4) ? "'" : this.choose.pick(['"', '"', '"', '`', '[', '']);
    if (quote === '' && !NEEDS_QUOTES.test(name)) return name;
    return quote === '[' || quote === '' ? `[${name}]` : quote + name.replaceAll(quote, quote + quote) + quote;
  }

  #sometimes(chance: number, text: string): string {
    return this.choose.percent(chance) ? text : '';
  }
}
