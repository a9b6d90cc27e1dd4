import { expect, test } from 'vitest';
import { contradictions } from '../../soundness/contradictions';
import { typesNotation } from '../../support/cases';
import { memory } from '../../support/databases';

const FUNCTIONS = ['json_each', 'json_tree', 'jsonb_each', 'jsonb_tree'];
const DOCUMENT = `'{"":[1,2.5,"x",null,true,{}],"a b":{"c":1e400,"d":99999999999999999999}}'`;
const ARGUMENTS = [DOCUMENT, `jsonb(${DOCUMENT})`, `${DOCUMENT}, '$.""[2]'`, `${DOCUMENT}, '$."a b"'`, '1.5', "'null'"];

test.each(FUNCTIONS)('%s has the types that its rows have', (name) => {
  const db = memory();
  const { columns } = db.describe(`SELECT * FROM ${name.toUpperCase()}('[]')`);
  const value = name.startsWith('jsonb') ? 'irtb?' : 'irt?';
  expect(columns.map((column) => `${column.name}:${typesNotation(column)}`).join(' ')).toBe(
    `key:it? value:${value} type:t atom:irt? id:i parent:i? fullkey:t path:t`,
  );
  for (const given of ARGUMENTS) {
    const sql = `SELECT * FROM ${name}(${given})`;
    const seen = db.observe(sql);
    expect(seen.rows).toBeGreaterThan(0);
    expect(contradictions(db.describe(sql), seen)).toEqual([]);
  }
});

test('the types of a key are not guaranteed, since malformed JSONB can have a real for a label', () => {
  const { rows, columns } = memory().query("SELECT key FROM json_each(x'9c35312e354731323334')");
  expect([rows, columns[0].typesGuaranteed]).toEqual([[[1.5]], false]);
});

test('a table of the same name is described by its own declaration', () => {
  const { columns } = memory('CREATE TABLE json_each(id TEXT, type)').describe('SELECT * FROM json_each');
  expect(columns.map(typesNotation)).toEqual(['t?', 'irtb?']);
});
