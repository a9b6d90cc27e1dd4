import { DatabaseSync } from '@photostructure/sqlite';
import type { Choices } from '../choices';
import { FUNCTIONS, type Table } from './schemas';

/** Each cell as an SQL literal. */
export type Row = Record<string, string>;
export type Rows = Record<string, Row[]>;

export interface Run {
  /** The rows and the count of changes, or the error. */
  result: string;
  before: Rows;
  after: Rows;
  called: Set<string>;
}

const VALUES = [0n, 1n, 1n, 2n, 2n, 3n, 4n, null, null, 'x', 'X', 'x y', '1', 1, 0.5, -(2n ** 63n), 2n ** 63n - 1n];
const ROW_COUNT = 5;
const MOST_FIRINGS = 20;
const SEQUENCE = { name: 'sqlite_sequence', columns: ['seq'], tag: 'name' };

let worlds = 0;

/**
 * One database in another copy of SQLite, seen through two connections. One runs statements, with triggers and foreign
 * keys on, and rolls them back. The other has neither, and changes the data under them.
 */
export class World {
  readonly #runner: DatabaseSync;
  readonly #editor: DatabaseSync;
  readonly #edits = new Map();
  readonly #dumped: { name: string; columns: string[]; tag: string }[];
  readonly #dump;
  readonly #lastCursor;
  #lastDump: { text: string; rows: Row[] }[] = [];
  #called = new Set<string>();
  #firings = 0;
  #tags = 0n;

  constructor(
    readonly choose: Choices,
    readonly tables: Table[],
    ddl: string,
    triggers: [string, string][],
  ) {
    const path = `file:/access-${worlds++}?vfs=memdb`;
    [this.#runner, this.#editor] = [new DatabaseSync(path), new DatabaseSync(path)];
    for (const name of FUNCTIONS) {
      this.#editor.function(name, { deterministic: true, useBigIntArguments: true }, (value) => value);
      this.#runner.function(name, { deterministic: true, useBigIntArguments: true }, (value) => {
        this.#called.add(name.toLowerCase());
        return value;
      });
    }
    this.#editor.function('draw', () => this.choose.pick(VALUES));
    this.#editor.function('small', () => BigInt(this.choose.below(6)));
    this.#runner.function('firings', () => ++this.#firings);
    this.#editor.exec(`PRAGMA foreign_keys = OFF; ${ddl}`);
    // An automatic index would put rows in the order of columns that nothing reads.
    this.#runner.exec('PRAGMA foreign_keys = ON; PRAGMA recursive_triggers = ON; PRAGMA automatic_index = OFF');
    this.#runner.exec('PRAGMA temp_store = MEMORY');
    const brake = `SELECT RAISE(ABORT, 'too many') WHERE firings() > ${MOST_FIRINGS};`;
    for (const [head, body] of triggers) this.#runner.exec(`CREATE TEMP TRIGGER ${head} ${brake} ${body}`);

    this.#dumped = tables.map(({ name, columns, generated, hasRowid }) => ({
      name,
      columns: [...columns, ...generated, ...(hasRowid ? ['rowid'] : [])],
      tag: 'tag',
    }));
    if (ddl.includes('AUTOINCREMENT')) this.#dumped.push(SEQUENCE);
    const dumps = this.#dumped.map(({ name, columns, tag }) => {
      const cells = [tag, ...columns].map((column) => `quote(${column})`);
      return `(SELECT json_group_array(json_array(${cells})) FROM ${name}) AS ${name}`;
    });
    this.#dump = this.#runner.prepare(`SELECT ${dumps}`);
    if (ddl.includes('TABLE cursors')) this.#lastCursor = this.#runner.prepare('SELECT k FROM k');
  }

  /** Undefined if SQLite refuses it. */
  prepare(sql: string): (() => Run) | undefined {
    let statement: ReturnType<DatabaseSync['prepare']>;
    try {
      // This driver binds a whole number as an integer. Most bind it as a real.
      statement = this.#runner.prepare(this.choose.percent(50) ? sql : sql.replaceAll(':whole', '(:whole + 0.0)'));
    } catch {
      return undefined;
    }
    statement.setReadBigInts(true);

    const named = Object.entries({ three: '3', whole: this.choose.pick([1n, 2n]) });
    const values = Object.fromEntries(named.filter(([name]) => sql.includes(`:${name}`)));
    const isWrite = /^(INSERT|UPDATE|DELETE)/.test(sql);
    const changes = isWrite ? this.#runner.prepare('SELECT changes() AS count') : undefined;
    return () => {
      const before = isWrite ? this.#rows() : {};
      const called = new Set<string>();
      this.#called = called;
      this.#firings = 0;
      if (sql.includes('CROSS JOIN') && this.#lastCursor)
        this.#edit('UPDATE cursors SET n = ?', BigInt(this.#lastCursor.get().k + 1));
      if (isWrite) this.#runner.exec('BEGIN');
      let result: string;
      try {
        const rows = statement.all(values).map(Object.values);
        result = JSON.stringify([rows, changes?.get()], (_, cell) => (typeof cell === 'bigint' ? `${cell}n` : cell));
      } catch (error) {
        result = `error: ${error.message}`;
      }
      this.#called = new Set();
      const after = isWrite ? this.#rows() : {};
      if (isWrite) this.#runner.exec('ROLLBACK');
      return { result, before, after, called };
    };
  }

  /** Other rows altogether. */
  refill({ name, keys, isVirtual }: Table): void {
    this.#edit(`DELETE FROM ${name}`);
    const sourceOf = (column: string) => (keys.includes(column) || (isVirtual && keys.length) ? 'small()' : 'draw()');
    const sql = `INSERT OR IGNORE INTO ${name}(a, b, c, d, tag) VALUES (${[...'abcd'].map(sourceOf)}, ?)`;
    for (let count = this.choose.percent(5) ? 0 : ROW_COUNT; count > 0; count--) this.#edit(sql, ++this.#tags);
  }

  /** Other values in one column, as far as the table's constraints allow. */
  alter({ name, keys, isVirtual }: Table, column: string): void {
    if (column !== 'rowid' && !keys.includes(column)) {
      // Updating a row of an R*Tree moves it to the end, so there it is all of them or none.
      this.#edit(`UPDATE OR ${isVirtual ? 'ABORT' : 'IGNORE'} ${name} SET ${column} = draw()`);
      return;
    }
    // By way of values that no other row has.
    const shift = (by: number) => this.#edit(`UPDATE OR ABORT ${name} SET ${column} = ${column} + ?`, BigInt(by));
    this.#editor.exec('BEGIN');
    this.#editor.exec(shift(1000) && shift(this.choose.pick([-1002, -1001, -999, -998])) ? 'COMMIT' : 'ROLLBACK');
  }

  alterSequence(): void {
    if (this.#dumped.includes(SEQUENCE)) this.#edit('UPDATE sqlite_sequence SET seq = small() * 2');
  }

  close(): void {
    this.#runner.close();
    this.#editor.close();
  }

  /** False if a constraint or an expression refused the values. */
  #edit(sql: string, ...values): boolean {
    if (!this.#edits.has(sql)) this.#edits.set(sql, this.#editor.prepare(sql));
    try {
      this.#edits.get(sql).run(...values);
      return true;
    } catch (error) {
      if (!/constraint|overflow/.test(error.message)) throw error;
      return false;
    }
  }

  #rows(): Rows {
    const texts = this.#dump.get();
    this.#lastDump = this.#dumped.map(({ name, columns }, index) => {
      if (this.#lastDump[index]?.text === texts[name]) return this.#lastDump[index];
      const toRow = ([tag, ...cells]) => ({
        tag,
        ...Object.fromEntries(columns.map((column, at) => [column, cells[at]])),
      });
      return { text: texts[name], rows: JSON.parse(texts[name]).map(toRow) };
    });
    return Object.fromEntries(this.#dumped.map(({ name }, index) => [name, this.#lastDump[index].rows]));
  }
}
