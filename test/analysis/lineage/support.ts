import type { ColumnRef, Database, Lineage } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { memory } from '../../support/databases';

const nameOf = ({ database, table, column }: ColumnRef) =>
  `${database === 'main' ? '' : `${database}.`}${table}.${column}`;

/** As in `t.a < s.x ?1; t.b`. */
export function flowsIn({ targets }: Lineage, isShown = (_: Lineage['targets'][number]) => true): string {
  const flows = targets.filter(isShown).map((target) => {
    const inputs = [...target.sources.map(nameOf), ...target.parameters.map((index) => `?${index}`)];
    return [nameOf(target), ...(inputs.length ? ['<', ...inputs] : [])].join(' ');
  });
  return flows.join('; ');
}

export const flowsOf = (db: Database, sql: string) => flowsIn(db.lineage(sql));

/** Each case is a title, a statement, its flows and perhaps more DDL. Targets that nothing flows into are left out. */
export function testFlows(schema: string, cases: [string, string, string, string?][]): void {
  test.each(cases)('%s: %s', (_, sql, flows, more = '') => {
    const lineage = memory(`${schema}; ${more}`).lineage(sql);
    expect(flowsIn(lineage, ({ sources, parameters }) => sources.length + parameters.length > 0)).toBe(flows);
    expect(lineage.complete).toBe(true);
  });
}
