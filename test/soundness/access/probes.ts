import type { Choices } from '../choices';

/** Each raises an error that shows its argument, unless that is NULL. */
const REVEALING = ["json_extract('{}', #)", "json_extract('{}', nullif(#, 1))"];
const AGGREGATES = ['max(#)', 'min(#)', 'count(#)', 'group_concat(#)', 'count(*) FILTER (WHERE #)'];
const WINDOWS = [
  ...['first_value(#) OVER ()', 'row_number() OVER ()', 'rank() OVER (ORDER BY #)'],
  ...['count(*) OVER (PARTITION BY #)', 'lag(#) OVER (ORDER BY # DESC)'],
];
const LIMITS = ['LIMIT 1', 'LIMIT 1', 'LIMIT 2', 'LIMIT 1 OFFSET 0', 'LIMIT -1 OFFSET 1', 'LIMIT :whole OFFSET :whole'];
/** Most of what tables hold, so that IN shows which values a subquery has. */
const MEMBERS = "(0), (1), (2), (3), (4), (0.5), ('x'), ('X'), ('x y')";
const COMPOUNDS = ['UNION ALL', 'UNION ALL', 'UNION', 'EXCEPT'];

/**
 * Queries that try to learn of a column by some other way than selecting it: from an error, or from the order of rows,
 * in the parts that SQLite may or may not compute. Each names few columns, so that a missed one is seldom read anyway.
 */
export class Probes {
  #aliases = 0;

  /** Each relation has the columns a, b and c. */
  constructor(
    readonly choose: Choices,
    readonly relations: string[],
  ) {}

  statement(): string {
    const { choose } = this;
    const alias = `p${this.#aliases++}`;
    if (choose.percent(30)) return this.select(2, 1);
    if (choose.percent(45)) return `SELECT * FROM (VALUES ${MEMBERS}) WHERE column1 IN (${this.select(1, 1)})`;
    return `SELECT ${this.subquery(2, [`${alias}.a`])} FROM ${choose.pick(this.relations)} ${alias}`;
  }

  select(depth: number, width: number, outer: string[] = []): string {
    const { choose } = this;
    const first = this.#arm(depth, width, outer);
    const isCompound = choose.percent(12);
    const rest = isCompound ? ` ${choose.pick(COMPOUNDS)} ${this.#arm(0, width, outer).sql}` : '';
    const order = choose.percent(50) ? ` ORDER BY ${isCompound ? width : first.term()}` : '';
    return `${first.sql}${rest}${order}${choose.percent(40) ? ` ${choose.pick(LIMITS)}` : ''}`;
  }

  /** A value that is, or tests, a subquery. */
  subquery(depth: number, outer: string[]): string {
    const form = this.choose.pick(['', 'EXISTS', 'EXISTS', 'IN', 'IN']);
    const left = form === 'IN' ? (outer.length ? this.choose.pick(outer) : '1') : '';
    return `(${left} ${form} (${this.select(depth - 1, 1, outer)}))`;
  }

  #arm(depth: number, width: number, outer: string[]) {
    const { choose } = this;
    const items = choose.some(1, choose.percent(20) ? 2 : 1, () => this.#item(depth, outer));
    const own = items.flatMap(({ alias }) => [...'abc'].map((name) => `${alias}.${name}`));
    const columns = [...own, ...own, ...outer];
    const calls = choose.pick([[], [], AGGREGATES, WINDOWS, WINDOWS]);
    const fill = (pattern: string) => pattern.replaceAll('#', () => this.#value(depth, columns));
    const term = () => fill(calls.length && choose.percent(75) ? choose.pick(calls) : '#');
    const results = [...'abc'].slice(0, width).map((name) => `${term()} AS ${name}`);
    const clauses = [
      `SELECT ${choose.percent(8) ? 'DISTINCT ' : ''}${results.join(', ')}`,
      `FROM ${items.map(({ sql }) => sql).join(` ${choose.pick(['JOIN', 'LEFT JOIN', 'RIGHT JOIN'])} `)}`,
      choose.percent(15) && fill('WHERE #'),
      calls === AGGREGATES && choose.percent(40) && `GROUP BY ${choose.pick(own)}`,
    ];
    return { sql: clauses.filter(Boolean).join(' '), term };
  }

  #item(depth: number, outer: string[]) {
    const { choose } = this;
    const alias = `p${this.#aliases++}`;
    const relation = choose.pick(this.relations);
    if (choose.percent(30)) return { alias, sql: `(SELECT * FROM ${relation} ${choose.pick(LIMITS)}) ${alias}` };
    if (depth <= 0 || choose.percent(50)) return { alias, sql: `${relation} ${alias}` };
    const rows = this.select(depth - 1, 3, outer);
    const cte = `WITH w AS ${choose.pick(['', 'MATERIALIZED'])} (${rows}) SELECT * FROM w`;
    return { alias, sql: `(${choose.percent(25) ? cte : rows}) ${alias}` };
  }

  #value(depth: number, columns: string[]): string {
    const { choose } = this;
    const value = depth > 0 && choose.percent(12) ? this.subquery(depth, columns) : choose.pick(columns);
    return choose.percent(16) ? choose.pick(REVEALING).replace('#', () => value) : value;
  }
}
