// Statements that build JSON, and send it along every path that a value can take.
import type { Choices } from '../choices';
import { COLUMNS, TABLES } from './world';

interface Scope {
  /** Any that can be read, and among them those that are likely to hold JSON. */
  columns: string[];
  built: string[];
  aggregates?: boolean;
  windows?: boolean;
}

const NO_SCOPE: Scope = { columns: ['1'], built: [] };
const LITERALS = ['NULL', '1', '0.1234567890123456', "'word'", "'[]'", "'{}'", "json('null')"];
const KEYS = ["'p'", "'q'", "'r'"];
const FRAMES = ['', '', 'ROWS 1 PRECEDING', 'ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING'];

export class Statements {
  #names = 0;
  constructor(readonly choose: Choices) {}

  statement(): string {
    const { choose } = this;
    if (!choose.percent(8)) return this.#select(1 + choose.below(3), NO_SCOPE, 2);
    const table = choose.pick(TABLES);
    const scope = { columns: COLUMNS.map((column) => `${table}.${column}`), built: [`${table}.note`, `${table}.doc`] };
    // A blob would not fit the declared type.
    const value = () => this.#value(1, NO_SCOPE, false).replaceAll('jsonb', 'json');
    const insert = `INSERT INTO ${table}(id, name, n, note) VALUES (${1 + choose.below(5)}, 'new', 0, ${value()})`;
    const write = choose.pick([
      () => `UPDATE ${table} SET note = ${value()}`,
      () => `DELETE FROM ${table}`,
      () => `${insert} ON CONFLICT DO UPDATE SET doc = ${choose.pick(['excluded.note', 'excluded.doc', value()])}`,
    ])();
    return `${write} RETURNING ${this.#built(2, scope)}`;
  }

  #select(depth: number, outer: Scope, width: number): string {
    const { choose } = this;
    if (depth > 0 && choose.percent(15)) {
      const operator = choose.pick(['UNION ALL', 'UNION ALL', 'UNION', 'EXCEPT']);
      return `${this.#arm(depth - 1, outer, width)} ${operator} ${this.#arm(depth - 1, outer, width)}`;
    }
    return this.#arm(depth, outer, width) + choose.pick(['', '', '', ' ORDER BY 1', ' LIMIT 2']);
  }

  #arm(depth: number, outer: Scope, width: number): string {
    const { choose } = this;
    const items = choose.some(1, choose.percent(40) ? 3 : 2, () => this.#item(depth));
    const own = { columns: items.flatMap(({ columns }) => columns), built: items.flatMap(({ built }) => built) };
    const rows = { columns: [...own.columns, ...outer.columns.slice(0, 4)], built: [...own.built, ...outer.built] };
    const join = () => choose.pick(['JOIN', 'LEFT JOIN', 'LEFT JOIN', 'LEFT JOIN', 'FULL JOIN']);
    const from = items
      .map(({ sql, columns }, index) =>
        index ? `${join()} ${sql} ON ${items[index - 1].columns[0]} = ${columns[1]}` : sql,
      )
      .join(' ');
    const scope = { ...rows, aggregates: choose.percent(40), windows: choose.percent(20) };
    const results = ['x', 'y'].slice(0, width).map((name) => `${this.#built(depth, scope)} AS ${name}`);
    const where = choose.percent(25) ? ` WHERE ${this.#condition(own)}` : '';
    const groups = scope.aggregates && choose.percent(50) ? ` GROUP BY ${this.#value(0, own, false)} || ''` : '';
    return `SELECT ${choose.percent(10) ? 'DISTINCT ' : ''}${results} FROM ${from}${where}${groups}`;
  }

  #item(depth: number): Scope & { sql: string } {
    const { choose } = this;
    const alias = `s${this.#names++}`;
    const named = (sql: string, columns: string[], built: string[]) => ({
      sql: `${sql} AS ${alias}`,
      columns: columns.map((column) => `${alias}.${column}`),
      built: built.map((column) => `${alias}.${column}`),
    });
    if (depth <= 0 || choose.percent(50)) return named(choose.pick(TABLES), COLUMNS, []);
    const rows = () => this.#select(depth - 1, NO_SCOPE, 2);
    const row = () => `(${this.#built(1, NO_SCOPE)}, ${this.#built(1, NO_SCOPE)})`;
    const sql = choose.pick([
      rows,
      rows,
      rows,
      () => 'SELECT x, y FROM v',
      () => `WITH w AS ${choose.pick(['', 'MATERIALIZED'])} (${rows()}) SELECT * FROM w`,
      () => `SELECT column1 AS x, column2 AS y FROM (VALUES ${row()}, ${row()})`,
      () => `SELECT e.value AS x, e.key AS y FROM ${choose.pick(TABLES)}, json_each(doc) e`,
      () => this.#recursion(depth - 1),
    ])();
    return named(`(${sql})`, ['x', 'y'], ['x', 'y']);
  }

  #recursion(depth: number): string {
    const scope = { columns: ['r.x', 'r.y', 'b.name', 'b.note'], built: ['r.x', 'r.y', 'json(r.x)'] };
    const next = () => (this.choose.percent(50) ? this.choose.pick(scope.built) : this.#built(1, scope));
    return `WITH RECURSIVE r(x, y, step) AS (SELECT *, 0 FROM (${this.#select(depth, NO_SCOPE, 2)} ) WHERE 1
      UNION ALL SELECT ${next()}, ${next()}, step + 1 FROM r LEFT JOIN b ON b.id = step WHERE step < 3) SELECT x, y FROM r`;
  }

  #condition(scope: Scope): string {
    const column = this.choose.pick(scope.columns);
    return this.choose.pick([`${column} IS NOT NULL`, `${column} IS NULL`, `${column} > 1`, `${column} <> ''`]);
  }

  #value(depth: number, scope: Scope, subqueries = true): string {
    const { choose } = this;
    if (choose.percent(depth > 0 ? 45 : 8)) return this.#built(subqueries ? depth - 1 : 0, scope);
    if (choose.percent(20)) return choose.pick(LITERALS);
    const column = choose.pick(scope.columns);
    return choose.percent(8) ? `json_extract(${column.replace(/\.(?![xy]$).*/, '.doc')}, '$.k')` : column;
  }

  /** Most often JSON. */
  #built(depth: number, scope: Scope): string {
    const { choose } = this;
    if (scope.built.length > 0 && choose.percent(30)) return choose.pick(scope.built);
    if (scope.windows && choose.percent(40)) return this.#window(depth, { ...scope, windows: false });
    if (scope.aggregates && choose.percent(50)) return this.#aggregate(depth, scope);
    if (depth > 0 && choose.percent(45)) return this.#passedOn(depth - 1, scope);
    const value = () => (depth < 0 ? choose.pick(scope.columns) : this.#value(depth, scope));
    const key = () => (choose.percent(5) ? `'k' || quote(${choose.pick(scope.columns)})` : choose.pick(KEYS));
    return choose.percent(50)
      ? `${this.#json()}_array(${choose.some(choose.percent(10) ? 0 : 1, 2, value)})`
      : `${this.#json()}_object(${choose.some(1, 2, () => `${key()}, ${value()}`)})`;
  }

  #json(): string {
    return this.choose.percent(8) ? 'jsonb' : 'json';
  }

  #passedOn(depth: number, scope: Scope): string {
    const { choose } = this;
    const built = () => this.#built(depth, scope);
    // The same shape twice is rare by chance.
    const alike = (sql: string) => sql.replace(/\.(name|note)\b/, (_, name) => (name === 'name' ? '.note' : '.name'));
    const subquery = () => `(${this.#select(depth, scope, 1)})`;
    const sql = built();
    return choose.pick([
      subquery,
      subquery,
      subquery,
      () => `json(${sql})`,
      () => `json(${sql})`,
      () => `coalesce(${sql}, ${choose.pick(["'[]'", "'{}'", 'json_array()', "json('[]')", built()])})`,
      () => `CASE WHEN ${this.#condition(scope)} THEN NULL ELSE ${sql} END`,
      () => `iif(${this.#condition(scope)}, ${sql}, ${choose.percent(70) ? alike(sql) : this.#value(depth, scope)})`,
      () =>
        choose.pick([`+${sql}`, `${sql} COLLATE NOCASE`, `likely(${sql})`, `nullif(${sql}, '[]')`, `jsonb(${sql})`]),
      () => choose.pick([`CAST(${sql} AS TEXT)`, `max(${sql}, ${alike(sql)})`, `(${sql} -> '$')`, `(${sql} ->> '$')`]),
      () => choose.pick([`json_set(${sql}, '$.z', 1)`, `json_quote(${sql})`, `json_pretty(${sql})`, `(${sql} || '')`]),
    ])();
  }

  #aggregateCall(depth: number, scope: Scope, mayOrder: boolean): string {
    const { choose } = this;
    const value = this.#value(depth + 1, scope);
    const order = mayOrder && choose.percent(25) ? ` ORDER BY ${choose.pick([value, ...scope.columns])}` : '';
    const array = `${this.#json()}_group_array(${mayOrder && choose.percent(10) ? 'DISTINCT ' : ''}${value}${order})`;
    const key = choose.pick(["'k'", ...scope.columns.filter((column) => !/\.(raw|x|y)$/.test(column))]);
    const object = `${this.#json()}_group_object(${key}, ${value}${order})`;
    const filter = choose.percent(35) ? ` FILTER (WHERE ${this.#condition(scope)})` : '';
    return choose.pick([array, array, array, object, `max(${value})`]) + filter;
  }

  #aggregate(depth: number, { columns, built }: Scope): string {
    return this.#aggregateCall(depth - 1, { columns, built }, true);
  }

  #window(depth: number, scope: Scope): string {
    const { choose } = this;
    const call = choose.percent(70)
      ? this.#aggregateCall(depth - 1, scope, false)
      : `${choose.pick(['lag', 'first_value', 'last_value'])}(${this.#built(depth - 1, scope)})`;
    return `${call} OVER (${choose.percent(50) ? `ORDER BY ${choose.pick(scope.columns)} ` : ''}${choose.pick(FRAMES)})`;
  }
}
