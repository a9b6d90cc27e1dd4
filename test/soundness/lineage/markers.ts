import { rowidOf } from '../access/judge';
import type { Table } from '../access/schemas';
import type { Choices } from '../choices';

const DIGITS = 9;
const ROW_COUNT = 5;

/** Numbers that each occur once, so that any of them tells where it came from. */
export class Markers {
  readonly #origins = new Map<string, string>();
  #tags = 0;

  constructor(readonly choose: Choices) {}

  /** They are too far apart for arithmetic to turn one into another. */
  next(origin: string): string {
    const marker = Array.from({ length: DIGITS }, () => 1 + this.choose.below(9)).join('');
    this.#origins.set(marker, origin);
    return marker;
  }

  originsIn(literal: string): string[] {
    const origins = [];
    for (let at = 0; at + DIGITS <= literal.length; at++)
      origins.push(this.#origins.get(literal.slice(at, at + DIGITS)));
    return origins.filter(Boolean);
  }

  /** A script for new rows. The cells with no marker are small, so that keys meet. */
  fill(tables: Table[]): string {
    const { choose } = this;
    const inserts = tables.flatMap((table) => {
      const hasOwnRowid = table.hasRowid && rowidOf(table) !== 'a';
      const columns = [...table.columns, ...(hasOwnRowid ? [rowidOf(table)] : [])];
      const cell = (column: string) =>
        choose.percent(table.keys.includes(column) || !table.columns.includes(column) ? 35 : 60)
          ? this.next(`${table.name}.${column}`)
          : choose.below(6);
      const row = () =>
        `INSERT OR IGNORE INTO ${table.name}(${columns}, tag) VALUES (${columns.map(cell)}, ${++this.#tags});`;
      return [`DELETE FROM ${table.name};`, ...Array.from({ length: ROW_COUNT }, row)];
    });
    const hasSequence = tables.some(({ ddl }) => ddl.includes('AUTOINCREMENT'));
    return [...inserts, hasSequence ? 'UPDATE sqlite_sequence SET seq = 0;' : ''].join('\n');
  }
}
