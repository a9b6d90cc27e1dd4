import type { Table } from '../access/schemas';
import { Statements } from '../access/statements';
import type { Choices } from '../choices';

/** Writes whose expressions only copy, so that each source can be seen to arrive. */
export class Copies extends Statements {
  #aliases = 0;

  constructor(
    choose: Choices,
    readonly tables: Table[],
  ) {
    super(choose, tables, []);
  }

  view(name: string): string {
    return `CREATE VIEW ${name} AS ${this.rows(3, [])};`;
  }

  rows(width: number, outer): string {
    const { choose } = this;
    const { name, columns, generated } = choose.pick(this.tables);
    const alias = `c${this.#aliases++}`;
    const own = [...columns, ...generated].map((column) => ({ sql: `${alias}.${column}` }));
    const results = [...'abcd'].slice(0, width).map((as) => `${choose.pick([...own, ...own, ...outer]).sql} AS ${as}`);
    // Looking at the outer row makes SQLite run a subquery again for each.
    const filter = outer.length && choose.percent(50) ? ` WHERE ${alias}.b IS NOT ${choose.pick(outer).sql}` : '';
    return `SELECT ${results} FROM ${name} ${alias}${filter} ORDER BY ${choose.pick(own).sql} ${choose.pick(['', 'DESC'])}`;
  }

  condition(columns): string {
    const { choose } = this;
    return `${choose.pick(columns).sql} ${choose.pick(['=', '=', '>', 'IS NOT'])} ${choose.below(4)}`;
  }

  value(columns): string {
    const { choose } = this;
    if (choose.percent(12)) return `(${this.rows(1, columns)})`;
    if (choose.percent(columns.length ? 25 : 100)) return String(choose.below(6));
    const column = () => choose.pick(columns).sql;
    return choose.percent(10) ? `${column()} || '_' || ${column()}` : column();
  }
}
