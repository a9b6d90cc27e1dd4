import type { Choices } from './choices';
import { type Context, Expressions } from './expressions';
import type { Relation, Term } from './schemas';

/** A statement, and what each of its columns reads. */
export interface Query {
  sql: string;
  reads: string[][];
  /** At most. */
  rows: number;
}

interface From {
  sql: string;
  columns: Term[];
  rows: number;
}

// Joins of joins would otherwise run for hours.
const MOST_JOINED_ROWS = 1500;
const NAMES = [...'abcd'];
const JOINS = ['JOIN', 'LEFT JOIN', 'LEFT JOIN', 'RIGHT JOIN', 'FULL JOIN', 'CROSS JOIN'];
const LIMITS = ['LIMIT 1', 'LIMIT 0', 'LIMIT -1', 'LIMIT 3 OFFSET 1', 'ORDER BY 1 LIMIT 2', 'ORDER BY 1 DESC'];

export const relationOf = (sql: string, { reads, rows }: Query): Relation => ({
  sql,
  rows,
  columns: reads.map((each, index) => ({ name: NAMES[index], reads: each })),
});

export class Queries {
  #aliases = 0;

  constructor(
    readonly choose: Choices,
    public relations: Relation[],
  ) {}

  select(depth: number, width: number, outer: Term[] = []): Query {
    const { choose } = this;
    if (depth > 0 && choose.percent(15)) return this.#withCte(depth, width, outer);
    let query = this.#arm(depth, width, outer);
    while (depth > 0 && choose.percent(20)) {
      const operator = choose.pick(['UNION ALL', 'UNION ALL', 'UNION', 'EXCEPT', 'INTERSECT']);
      const right = this.#arm(depth - 1, width, outer);
      const reads = query.reads.map((each, index) =>
        operator.startsWith('U') ? [...each, ...right.reads[index]] : each,
      );
      query = { sql: `${query.sql} ${operator} ${right.sql}`, reads, rows: query.rows + right.rows };
    }
    return choose.percent(15) ? { ...query, sql: `${query.sql} ${choose.pick(LIMITS)}` } : query;
  }

  expressions(depth: number, context: Context): Expressions {
    const subquery = (width: number, columns: Term[]) => this.select(depth - 1, width, columns);
    return new Expressions(this.choose, { ...context, subquery: depth > 0 ? subquery : undefined });
  }

  #arm(depth: number, width: number, outer: Term[]): Query {
    const { choose } = this;
    if (choose.percent(6)) return this.#values(width);
    const from = choose.percent(6) ? { sql: '', columns: [], rows: 1 } : this.#from(depth);
    const columns = [...from.columns, ...from.columns, ...outer];
    const rowLevel = this.expressions(depth, { columns });
    const grouping = choose.pick(['', '', '', '', 'all', 'groups']);
    const resultLevel = this.expressions(depth, { columns, aggregates: grouping !== '', windows: true });
    const results = NAMES.slice(0, width).map(() => resultLevel.value(choose.pick([0, 0, 1, 1, 2, 3])));
    const clauses = [
      `SELECT ${choose.percent(10) ? 'DISTINCT ' : ''}${results.map(({ sql }, index) => `${sql} AS ${NAMES[index]}`).join(', ')}`,
      from.sql && `FROM ${from.sql}`,
      choose.percent(45) && `WHERE ${rowLevel.condition(choose.below(3)).sql}`,
      grouping === 'groups' && `GROUP BY ${from.sql ? choose.pick(from.columns).sql : "'one'"}`,
      grouping === 'groups' &&
        choose.percent(40) &&
        `HAVING ${new Expressions(choose, { columns, aggregates: true }).condition(2).sql}`,
    ];
    return { sql: clauses.filter(Boolean).join(' '), reads: results.map(({ reads }) => reads), rows: from.rows };
  }

  #values(width: number): Query {
    const constants = new Expressions(this.choose, { columns: [] });
    const rows = this.choose.some(1, 4, () => `(${NAMES.slice(0, width).map(() => constants.value(1).sql)})`);
    const named = `SELECT ${NAMES.slice(0, width).map((name, index) => `column${index + 1} AS ${name}`)}`;
    return { sql: `${named} FROM (VALUES ${rows})`, reads: NAMES.slice(0, width).map(() => []), rows: rows.length };
  }

  #from(depth: number): From {
    const { choose } = this;
    let { sql, columns, rows } = this.#item(depth);
    let canShareNames = true;
    for (let joins = choose.pick([0, 0, 1, 1, 2]); joins > 0; joins--) {
      const isNested = depth > 0 && choose.percent(12);
      const right = isNested ? this.#from(0) : this.#item(depth);
      if (rows * right.rows > MOST_JOINED_ROWS) break;
      rows *= right.rows;
      const join = choose.pick(JOINS);
      canShareNames &&= !isNested && choose.percent(25);
      columns = [...columns, ...right.columns];
      if (canShareNames) {
        sql += choose.percent(20) ? ` NATURAL ${join} ${right.sql}` : ` ${join} ${right.sql} USING (a)`;
        if (joins === 1) columns.push({ sql: 'a', reads: [] }, { sql: 'a', reads: [] });
      } else {
        const on = new Expressions(choose, { columns }).condition(choose.below(2)).sql;
        sql += ` ${join} ${isNested && / JOIN /.test(right.sql) ? `(${right.sql})` : right.sql} ON ${on}`;
      }
    }
    return { sql, columns, rows };
  }

  #item(depth: number): From {
    const { choose } = this;
    const alias = `r${this.#aliases++}`;
    const subquery = depth > 0 && choose.percent(35) && this.select(depth - 1, 1 + choose.below(3));
    const relation = subquery ? relationOf(`(${subquery.sql})`, subquery) : choose.pick(this.relations);
    const columns = relation.columns.map(({ name, reads }) => ({ sql: `${alias}.${name}`, reads }));
    return { sql: `${relation.sql} ${alias}`, columns, rows: relation.rows };
  }

  #withCte(depth: number, width: number, outer: Term[]): Query {
    const { choose, relations } = this;
    const name = `w${this.#aliases++}`;
    const body = choose.percent(40) ? this.#recursion(name, depth) : this.select(depth - 1, 1 + choose.below(3));
    const cte = relationOf(name, body);
    this.relations = [cte, cte, cte, ...relations];
    const main = this.#arm(depth - 1, width, outer);
    this.relations = relations;
    const hint = choose.pick(['', 'MATERIALIZED', 'NOT MATERIALIZED']);
    return { ...main, sql: `WITH ${name} AS ${hint} (${body.sql}) ${main.sql}` };
  }

  #recursion(name: string, depth: number): Query {
    const { choose } = this;
    const anchor = this.#arm(depth - 1, 3, []);
    const other = this.#item(0);
    const own = relationOf(name, anchor).columns.map((column) => ({
      sql: `${name}.${column.name}`,
      reads: column.reads,
    }));
    const step = new Expressions(choose, { columns: [...own, ...own, ...other.columns] });
    const results = own.map(() => step.value(choose.below(2)));
    const join = `${choose.pick(['JOIN', 'LEFT JOIN'])} ${other.sql} ON ${step.condition(0).sql}`;
    const recursive = `SELECT ${results.map(({ sql }) => sql)} FROM ${name} ${join}`;
    return {
      sql: `${anchor.sql} ${choose.pick(['UNION ALL', 'UNION'])} ${recursive} LIMIT 12`,
      rows: 12,
      reads: anchor.reads.map((reads, index) => [...reads, ...results[index].reads]),
    };
  }
}
