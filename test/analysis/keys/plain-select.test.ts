import { expect, test } from 'vitest';
import { memory } from '../../support/databases';
import { SHOP } from './schema';

const TESTS = ['= ?', "= 'a'", '= NULL', 'IS NULL', 'IS ?', '> 1', 'IN (1, 2)'];

test('a query on one table has the answers that it has as a subquery, where no shortcut is taken', () => {
  const db = memory(SHOP);
  const answersOf = (sql: string) => {
    const { cardinality, columns } = db.describe(sql);
    return [cardinality, ...columns.map(({ rowKey }) => rowKey)];
  };
  for (const table of ['team', 'post', 'seat', 'tag', 'hider', 'untyped', 'many_keys', 'account']) {
    const names = db.table(table).columns.map(({ column }) => column);
    for (const [index, name] of names.entries()) {
      const next = names[(index + 1) % names.length];
      const conditions = [...TESTS, `= ? AND ${next} = 1`, `= ${next}`].map((rest) => `${name} ${rest}`);
      const queries = conditions.map((condition) => `SELECT ${next}, 1, ${name} FROM ${table} WHERE ${condition}`);
      for (const sql of [...queries, `SELECT ${name}, count(*) FROM ${table}`]) {
        expect(answersOf(sql), sql).toEqual(answersOf(`SELECT * FROM (${sql})`));
      }
    }
  }
});
