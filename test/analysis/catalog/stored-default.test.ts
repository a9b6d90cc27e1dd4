import { expect, test } from 'vitest';
import { memory } from '../../support/databases';

const LITERALS = ["'7'", "' 7 '", "'07.50'", "'1e2'", "'0x10'", "'7a'", "''", '"7"', "'0.30000000000000004'", 'NULL'];
LITERALS.push('7', '-7', '007', '1.50', '-1.0', '1e2', '1_000', '0x1E', '-0x10', 'TRUE', '-0', '.5');

test.each(['INT', 'TEXT', 'REAL', 'DECIMAL(8, 2)', 'BLOB', '', 'ANY'])(
  "a default's value is what a column of type %j stores",
  (type) => {
    const columns = LITERALS.map((literal, index) => `c${index} ${type} DEFAULT ${literal}`);
    const db = memory(`CREATE TABLE t(${columns}); INSERT INTO t DEFAULT VALUES`);
    expect(db.table('t').columns.map((column) => column.default.value)).toEqual(db.query('SELECT * FROM t').rows[0]);
  },
);

test('an ANY column of a STRICT table converts nothing', () => {
  expect(memory("CREATE TABLE t(a ANY DEFAULT '7') STRICT").table('t').columns[0].default.value).toBe('7');
});
