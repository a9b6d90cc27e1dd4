import type { Choices } from '../choices';
import { Queries } from '../queries';
import type { Relation } from '../schemas';
import { Probes } from './probes';
import { relation, type Table } from './schemas';

export type Target = Pick<Table, 'name' | 'columns' | 'generated' | 'targets' | 'hasRowid' | 'isVirtual'>;

const POLICIES = ['', '', '', ' OR REPLACE', ' OR REPLACE', ' OR IGNORE', ' OR FAIL', ' OR ABORT'];
const VIEW = { columns: [...'abc'], generated: [], targets: [], hasRowid: false, isVirtual: false };

const termsOf = (qualifier: string, { columns, generated }: Target) =>
  [...columns, ...generated].map((column) => ({ sql: `${qualifier}.${column}`, reads: [] }));

/** Makes the shared generator's SQL repeatable, and gives it calls that can fail and calls that are watched. */
export const adapted = (sql: string, spy: string) =>
  sql
    .replaceAll('random()', 'pi()')
    .replaceAll("'now'", "'2000-01-01'")
    .replaceAll('sin(', `${spy}(`)
    .replaceAll('unicode(', 'json(');

export class Statements {
  readonly #queries: Queries;
  readonly #probes: Probes;
  readonly #targets: Target[];

  constructor(
    readonly choose: Choices,
    tables: Table[],
    relations: Relation[],
    /** Full-text functions on something other than the table's own handle. */
    readonly indirectCalls: string[] = [],
  ) {
    const stored = tables.map(({ name, columns, generated }) => relation(name, [...columns, ...generated]));
    this.#queries = new Queries(choose, [...stored, ...relations]);
    this.#probes = new Probes(
      choose,
      tables.map(({ name }) => name),
    );
    this.#targets = [...tables];
  }

  /** Later statements may use it. */
  view(name: string): string {
    const { sql, rows } = this.#queries.select(this.choose.below(2), 3);
    this.#queries.relations.push({ ...relation(name, 'abc'), rows });
    return `CREATE VIEW ${name} AS ${adapted(sql, 'inQuery')};`;
  }

  /** A view that only probes use. */
  probedView(name: string): string {
    const sql = this.#probes.select(this.choose.below(2), 3).replaceAll(':whole', '1');
    this.#probes.relations.push(name);
    return `CREATE VIEW ${name} AS ${sql};`;
  }

  /** The text after CREATE [TEMP] TRIGGER, in two parts: before its first step, and from there on. */
  triggers(view: string): [string, string][] {
    const { choose } = this;
    const tables = this.#targets.filter(({ isVirtual }) => !isVirtual);
    const written = { ...VIEW, name: view };
    this.#targets.push(written);
    const onTables = choose.some(0, 4, () => {
      const event = choose.pick(['INSERT', 'DELETE', 'UPDATE', `UPDATE OF ${choose.pick([...'abcd'])}`]);
      return this.#trigger(choose.pick(['BEFORE', 'AFTER', 'AFTER']), event, choose.pick(tables));
    });
    const onView = ['INSERT', 'UPDATE', 'DELETE'].map((event) => this.#trigger('INSTEAD OF', event, written));
    return [...onTables, ...onView].map(([head, body], index) => [`r${index} ${head}`, adapted(body, 'inTrigger')]);
  }

  statement(): string {
    const { choose } = this;
    if (this.indirectCalls.length && choose.percent(5)) return choose.pick(this.indirectCalls);
    if (choose.percent(35)) return this.#probes.statement();
    const sql = choose.percent(35)
      ? this.#queries.select(1 + choose.below(2), 1 + choose.below(2)).sql
      : this.write([]);
    return adapted(sql, 'inQuery')
      .replaceAll("'3'", ':three')
      .replace(/(?<=[(,]|= )[12](?=[),]| WHERE|$)/g, ':whole');
  }

  #trigger(time: string, event: string, table: Target): [string, string] {
    const { choose } = this;
    const row = [
      ...(event === 'DELETE' ? [] : termsOf('new', table)),
      ...(event === 'INSERT' ? [] : termsOf('old', table)),
    ];
    const when = choose.percent(30) ? `WHEN ${adapted(this.condition(row), 'inTrigger')}` : '';
    const raise = () =>
      `SELECT RAISE(${choose.pick(['IGNORE', "ABORT, 'no'", "FAIL, 'no'"])}) WHERE ${this.condition(row)}`;
    const steps = choose.some(1, 2, () => (choose.percent(15) ? raise() : this.write(row, true)));
    return [`${time} ${event} ON ${table.name} ${when} BEGIN`, `${steps.join('; ')}; END;`];
  }

  write(outer, inTrigger = false): string {
    const { choose } = this;
    // Most steps keep to the tables, so that fewer runs end in a loop through the view.
    const table = choose.pick(inTrigger && choose.percent(70) ? this.#targets.slice(0, -1) : this.#targets);
    const kind = choose.pick(['insert', 'insert', 'update', 'update', 'delete']);
    const own = termsOf(table.name, table);
    const sql = kind === 'insert' ? this.#insert(table, outer) : this.#change(kind, table, own, outer);
    if (inTrigger) return sql;
    const returning = !table.isVirtual && choose.percent(25) ? ` RETURNING ${this.value(own)}` : '';
    const limit = kind !== 'insert' && choose.percent(10) ? ` ORDER BY ${choose.pick(own).sql} LIMIT 2` : '';
    return sql + returning + limit;
  }

  #insert(table: Target, outer): string {
    const { choose } = this;
    const columns = table.columns.filter(() => choose.percent(75));
    if (columns.length === 0) columns.push('a');
    const names = [...'abcd'].slice(0, columns.length);
    const rows = choose.percent(35)
      ? `SELECT ${names} FROM (${this.rows(columns.length, outer)}) WHERE true LIMIT 3`
      : `VALUES ${choose.some(1, 2, () => `(${columns.map(() => this.value(outer))})`)}`;
    const known = [...termsOf(table.name, table), ...termsOf('excluded', table), ...outer];
    const action = () =>
      choose.percent(30) ? 'NOTHING' : `UPDATE SET ${this.#assignments(table, known)}${this.#where(known)}`;
    const clauses = table.targets.length && choose.percent(30) ? [choose.pick(table.targets), ''] : [];
    const upsert = clauses.filter(() => choose.percent(60)).map((target) => ` ON CONFLICT ${target} DO ${action()}`);
    return `INSERT${choose.pick(POLICIES)} INTO ${table.name}(${columns}) ${rows}${upsert.join('')}`;
  }

  #change(kind: string, table: Target, own, outer): string {
    const { choose } = this;
    if (kind === 'delete') return `DELETE FROM ${table.name}${this.#where([...own, ...outer])}`;
    const other = choose.percent(15) && choose.pick(this.#queries.relations);
    const joined = other ? other.columns.map(({ name }) => ({ sql: `other.${name}`, reads: [] })) : [];
    const known = [...own, ...joined, ...outer];
    const from = other ? ` FROM ${other.sql} other` : '';
    return `UPDATE${choose.pick(POLICIES)} ${table.name} SET ${this.#assignments(table, known)}${from}${this.#where(known)}`;
  }

  #assignments(table: Target, known): string {
    const { choose } = this;
    if (choose.percent(8)) return `(b, c) = (${this.rows(2, known)})`;
    const column = () => (table.hasRowid && choose.percent(8) ? 'rowid' : choose.pick(table.columns));
    return choose.some(1, 2, () => `${column()} = ${this.value(known)}`).join(', ');
  }

  #where(known): string {
    return this.choose.percent(65) ? ` WHERE ${this.condition(known)}` : '';
  }

  rows(width: number, outer): string {
    return this.#queries.select(0, width, outer).sql;
  }

  condition(columns): string {
    return this.#queries.expressions(1, { columns }).condition(this.choose.below(2)).sql;
  }

  /** Often a small integer, so that keys meet. */
  value(columns): string {
    const { choose } = this;
    if (choose.percent(4))
      return this.#probes
        .subquery(
          1,
          columns.map(({ sql }) => sql),
        )
        .replaceAll(':whole', '1');
    if (choose.percent(columns.length ? 35 : 75)) return String(choose.below(6));
    return this.#queries.expressions(1, { columns }).value(choose.pick([0, 0, 1, 2])).sql;
  }
}
