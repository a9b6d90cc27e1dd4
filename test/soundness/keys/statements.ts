// Statements that are rich in equalities on keys, and in the near misses that defeat one.
import type { Choices } from '../choices';
import { COLUMNS, literal, PREDICATES, row, TABLES } from './schemas';

const JOINS = ['JOIN', 'JOIN', 'JOIN', 'LEFT JOIN', 'LEFT JOIN', 'LEFT JOIN', 'RIGHT JOIN', 'FULL JOIN'];
const LIMITS = ['1', '1', '0', '2', '-1', '1 OFFSET 1', '2 OFFSET 1', '1 OFFSET -1'];
const OPERATORS = ['UNION ALL', 'UNION ALL', 'UNION', 'UNION', 'EXCEPT', 'INTERSECT'];
// # is a column.
const DISGUISES = ['# COLLATE NOCASE', '# COLLATE BINARY', '# COLLATE RTRIM', '+#', 'lower(#)', 'lower(#)', '# + 1'];
DISGUISES.push("# || ''", 'CAST(# AS INTEGER)', 'CAST(# AS TEXT)', 'ifnull(#, 1)', 'typeof(#)', 'abs(random()) % 3');
const AGGREGATES = ['count(*)', 'max(#)', 'min(#)', 'max(DISTINCT #)', 'max(#) FILTER (WHERE # = 1)'];
const WINDOWS = ['row_number() OVER (PARTITION BY #)', 'row_number() OVER ()', 'rank() OVER (ORDER BY #)'];
WINDOWS.push('lag(#) OVER (ORDER BY #)');

interface From {
  sql: string;
  aliases: string[];
}

export class Statements {
  #aliases = 0;
  #joins = 0;

  constructor(
    readonly choose: Choices,
    public relations: string[],
    readonly isView = false,
  ) {}

  /** Joins of joins would otherwise run for minutes. */
  get mostJoins(): number {
    return this.isView ? 1 : 3;
  }

  select(depth: number): string {
    const { choose } = this;
    if (depth > 0 && choose.percent(12)) return this.#withCte(depth);
    let sql = this.#arm(depth);
    while (choose.percent(12)) {
      // Arms that differ in one word are the ones that keep an origin.
      const arm = choose.percent(50) ? this.#arm(0) : `SELECT * FROM (${this.#nearCopy(sql)})`;
      sql += ` ${choose.pick(OPERATORS)} ${arm}`;
    }
    if (choose.percent(8)) sql += ` ORDER BY ${1 + choose.below(4)}`;
    return choose.percent(10) ? `${sql} LIMIT ${choose.pick(LIMITS)}` : sql;
  }

  write(): string {
    const { choose } = this;
    const table = choose.pick(TABLES);
    const or = choose.pick(['', '', '', 'OR IGNORE', 'OR REPLACE', 'OR ABORT']);
    const returning = `RETURNING ${choose.pick(['*', '*', 'm, b, c', 'rowid, m', 'a, m, a IN (SELECT a FROM t0)'])}`;
    const limit = choose.percent(15) ? ` ORDER BY 1 + 1 LIMIT ${choose.pick(LIMITS)}` : '';
    const set = `SET ${choose.pick([...'abc'])} = ${choose.pick([literal(choose), `${table}.a + 5`])}`;
    const where = (...aliases: string[]) => `WHERE ${this.#conditions([table, ...aliases], [table], 1)}`;
    const upsert = () => choose.pick(['NOTHING', `UPDATE ${set}`, `UPDATE ${set}`, `UPDATE ${set} WHERE b = 1`]);
    const insert = (rows: string) =>
      `INSERT ${or} INTO ${table} ${rows} ${choose.percent(40) ? `ON CONFLICT DO ${upsert()}` : ''} ${returning}`;
    return choose.pick([
      () => insert(`VALUES ${row(choose, 'new')}`),
      () => insert(`VALUES ${choose.some(1, 3, (index) => row(choose, `new#${index}`))}`),
      () => insert(`SELECT * FROM (${this.select(0)}) WHERE true`),
      () => `UPDATE ${or} ${table} ${set} ${where()} ${returning}${limit}`,
      () => `UPDATE ${or} ${table} ${set} FROM ${choose.pick(this.relations)} f ${where('f')} ${returning}${limit}`,
      () => `DELETE FROM ${table} ${where()} ${returning}${limit}`,
    ])();
  }

  #nearCopy(sql: string): string {
    const references = [...sql.matchAll(/r\d+(?=\.)/g)];
    if (references.length === 0) return sql;
    const { index, 0: alias } = this.choose.pick(references.slice(0, 4));
    return sql.slice(0, index) + this.choose.pick(references.slice(0, 4))[0] + sql.slice(index + alias.length);
  }

  #arm(depth: number): string {
    const { choose } = this;
    if (choose.percent(4)) {
      const rows = choose.some(1, 2, () => row(choose, 'listed'));
      return `SELECT column1 AS a, column2 AS b, column3 AS c, column4 AS m FROM (VALUES ${rows})`;
    }
    const { sql, aliases } = this.#from(depth);
    const grouping = choose.pick(['', '', '', '', '', '', '', 'all', 'groups', 'groups']);
    const main = choose.pick(aliases);
    const results = COLUMNS.map((name) => {
      if (choose.percent(12)) return this.#fill(choose.pick(grouping ? AGGREGATES : WINDOWS), aliases);
      if (choose.percent(3)) return choose.percent(50) ? literal(choose) : this.#term(aliases, aliases, depth);
      if (choose.percent(20)) return this.#operand(aliases);
      return `${choose.percent(25) ? choose.pick(aliases) : main}.${name}`;
    });
    if (grouping === 'all') results[2] = this.#fill(choose.pick(AGGREGATES), aliases);
    return [
      `SELECT ${choose.percent(12) ? 'DISTINCT ' : ''}${results.map((each, index) => `${each} AS ${COLUMNS[index]}`)}`,
      `FROM ${sql}`,
      choose.percent(depth > 0 ? 75 : 50) && `WHERE ${this.#conditions(aliases, aliases, depth)}`,
      grouping === 'groups' && `GROUP BY ${choose.some(1, 2, () => this.#operand(aliases))}`,
      grouping && choose.percent(25) && `HAVING ${this.#conditions(aliases, aliases, 0)}`,
    ]
      .filter(Boolean)
      .join(' ');
  }

  #from(depth: number): From {
    const { choose } = this;
    let { sql, aliases } = this.#item(depth);
    for (let joins = choose.pick([0, 0, 1, 1, 1, 2]); joins > 0 && this.#joins++ < this.mostJoins; joins--) {
      const right = aliases.length === 1 && joins === 1 && choose.percent(10) ? this.#pair() : this.#item(depth);
      const isPlain = aliases.length === 1 && right.aliases.length === 1;
      aliases = [...aliases, ...right.aliases];
      const on =
        isPlain && choose.percent(15)
          ? `USING (${choose.pick(['a', 'b', 'a, b'])})`
          : `ON ${this.#conditions(aliases, right.aliases, 0, 75)}`;
      sql += ` ${choose.pick(JOINS)} ${right.sql} ${choose.percent(4) ? '' : on}`;
    }
    return { sql, aliases };
  }

  #pair(): From {
    this.#joins++;
    const [left, right] = [this.#item(0), this.#item(0)];
    const aliases = [...left.aliases, ...right.aliases];
    const on = this.#conditions(aliases, right.aliases, 0, 75);
    return { sql: `(${left.sql} ${this.choose.pick(JOINS)} ${right.sql} ON ${on})`, aliases };
  }

  #item(depth: number): From {
    const alias = `r${this.#aliases++}`;
    const isSubquery = depth > 0 && this.choose.percent(40);
    const relation = isSubquery ? `(${this.select(depth - 1)})` : this.choose.pick(this.relations);
    if (/^[vw]/.test(relation)) this.#joins++;
    return { sql: `${relation} ${alias}`, aliases: [alias] };
  }

  #withCte(depth: number): string {
    const { choose, relations } = this;
    const name = `w${this.#aliases++}`;
    let body = this.select(depth - 1);
    if (choose.percent(40)) {
      const table = choose.pick(TABLES);
      const results = COLUMNS.map((column) => `${choose.pick(['next', 'next', name])}.${column}`);
      const step = `SELECT ${results} FROM ${name} JOIN ${table} next ON next.a = ${name}.${choose.pick([...'abc'])}`;
      body = `SELECT * FROM ${table} WHERE ${this.#term([table], [table], 0)} ${choose.pick(['UNION', 'UNION ALL'])} ${step} LIMIT 9`;
    }
    this.relations = [name, name, name, ...relations];
    const main = this.#arm(depth - 1);
    this.relations = relations;
    return `WITH ${name} AS ${choose.pick(['', 'MATERIALIZED', 'NOT MATERIALIZED'])} (${body}) ${main}`;
  }

  #conditions(aliases: string[], targets: string[], depth: number, joining = 15): string {
    const count = this.choose.pick([1, 1, 1, 2, 2, 3]);
    return this.choose.some(count, count, () => this.#term(aliases, targets, depth, joining)).join(' AND ');
  }

  /** Mostly an equality on a column of one of `targets`. `joining` is the chance that its other side is a column. */
  #term(aliases: string[], targets: string[], depth: number, joining = 15): string {
    const { choose } = this;
    const left = this.#operand(choose.percent(10) ? aliases : targets);
    if (choose.percent(12)) return `(${choose.pick(PREDICATES).replaceAll('$', `${choose.pick(targets)}.`)})`;
    if (choose.percent(6)) return `${left} ${choose.pick(['IS NULL', 'IS NOT NULL', '> 0', '<> 2', 'IN (1, 2)'])}`;
    if (depth > 0 && choose.percent(12)) return this.#subqueryTerm(left, aliases, depth);
    const others = aliases.filter((alias) => !targets.includes(alias));
    const value = () => (choose.percent(joining) ? this.#operand(others.length ? others : aliases) : this.#constant());
    if (choose.percent(5)) return `(${left}, ${this.#operand(targets)}) = (${value()}, ${value()})`;
    const sides = choose.percent(30) ? [value(), left] : [left, value()];
    return sides.join(choose.percent(12) ? ' IS ' : ' = ');
  }

  #subqueryTerm(left: string, aliases: string[], depth: number): string {
    const { choose } = this;
    const inner = this.#item(depth - 1);
    const isVector = choose.percent(15);
    const results = choose.some(isVector ? 2 : 1, isVector ? 2 : 1, () => this.#operand(inner.aliases));
    const where = this.#term(choose.percent(35) ? [...aliases, ...inner.aliases] : inner.aliases, inner.aliases, 0, 40);
    const ending = choose.pick(['', '', 'LIMIT 1', 'ORDER BY random() LIMIT 1']);
    const subquery = `SELECT ${choose.percent(15) ? 'DISTINCT ' : ''}${results} FROM ${inner.sql} WHERE ${where} ${ending}`;
    return `${isVector ? `(${left}, ${this.#operand(aliases)})` : left} ${choose.pick(['=', 'IN'])} (${subquery})`;
  }

  #constant(): string {
    const { choose } = this;
    const constant = !this.isView && choose.percent(50) ? '?' : literal(choose);
    return choose.percent(15) ? choose.pick(DISGUISES).replace('#', constant) : constant;
  }

  #operand(aliases: string[]): string {
    return this.#fill(this.choose.percent(15) ? this.choose.pick(DISGUISES) : '#', aliases);
  }

  #fill(pattern: string, aliases: string[]): string {
    return pattern.replaceAll('#', () => `${this.choose.pick(aliases)}.${this.choose.pick([...'aaabbc'])}`);
  }
}
