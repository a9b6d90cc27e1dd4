import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { memory } from '../support/databases';
import { ROOT } from '../support/files';

test('each query in the tables of the guide has the answer shown beside it', () => {
  const guide = readFileSync(join(ROOT, 'docs/reference/row-keys-and-cardinality.md'), 'utf8');
  const db = memory(guide.match(/```sql\n(.*?)```/s)[1]);
  const rules = [...guide.matchAll(/\| `((?:SELECT|INSERT|UPDATE|DELETE) .*)` \| (.*) \|$/gm)];
  expect(rules.length).toBeGreaterThan(30);
  for (const { 1: sql, 2: shown, index } of rules) {
    const { cardinality, columns } = db.describe(sql);
    const key = columns[0].rowKey?.map(({ column, position }) => `\`${column}\` at ${position}`).join(', ') ?? 'none';
    expect(index > guide.indexOf('## The rules of `cardinality`') ? cardinality : key, sql).toBe(shown);
  }
});
