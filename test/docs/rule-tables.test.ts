// A table with a Query column shows answers, over the first `sql` block of its page.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { memory } from '../support/databases';
import { ROOT } from '../support/files';
import { notationOf } from '../support/json-notation';

const nameOf = ({ table, column }) => `${table}.${column}`;
const listOf = (items?: string[]) => items?.join(', ') || 'none';
const flowOf = (target) =>
  `${nameOf(target)}(${[...target.sources.map(nameOf), ...target.parameters.map((index) => `?${index}`)].join(', ')})`;
const literalOf = (value) => JSON.stringify(value).replaceAll('"', "'").replaceAll(',', ', ');

/** By heading. `subject` is the query's first column or, on the page of parameters, its last parameter. */
const ANSWERS = {
  origin: ({ subject }) => (subject.origin ? nameOf(subject.origin) : 'null'),
  sources: ({ subject }) => listOf(subject.sources.map(nameOf)),
  declaredType: ({ subject }) => subject.declaredType?.text ?? 'null',
  types: ({ subject }) => listOf(subject.types),
  Guaranteed: ({ subject }) => (subject.typesGuaranteed ? 'yes' : 'no'),
  nullable: ({ subject }) => String(subject.nullable),
  values: ({ subject }) => literalOf(subject.values),
  json: ({ subject }) => notationOf(subject.json),
  rowKey: ({ subject }) => listOf(subject.rowKey?.map(({ column, position }) => `${column} at ${position}`)),
  cardinality: ({ db, sql }) => db.describe(sql).cardinality,
  targets: ({ db, sql }) => listOf(db.lineage(sql).targets.map(flowOf)),
  reads: ({ db, sql }) => listOf(db.access(sql).reads.map(({ table, columns }) => `${table}(${columns.join(', ')})`)),
};

const cellsOf = (line: string) =>
  line
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => cell.trim().replaceAll('`', '').replaceAll('\\|', '|'));

// The tables of types.md are about generated code.
const PAGES = readdirSync(join(ROOT, 'docs/reference')).filter((page) => page !== 'types.md');

const rules = PAGES.flatMap((page) => {
  const text = readFileSync(join(ROOT, 'docs/reference', page), 'utf8');
  const schema = /```sql\n(.*?)```/s.exec(text)?.[1];
  return (text.match(/(^\|.*\n)+/gm) ?? []).flatMap((table) => {
    const [headings, , ...rows] = table.trim().split('\n').map(cellsOf);
    const place = headings.indexOf('Query');
    if (place < 0) return [];
    return rows.map((cells) => ({
      page,
      schema,
      sql: cells[place],
      shown: Object.fromEntries(headings.map((heading, index) => [heading, cells[index]]).slice(place + 1)),
    }));
  });
});

test('the rule tables are found', () => {
  expect(rules.length).toBeGreaterThan(100);
});

test.each(rules)('$page: $sql', ({ page, schema, sql, shown }) => {
  const db = memory(schema);
  const { columns, parameters } = db.describe(sql);
  const subject = page === 'parameters.md' ? parameters.at(-1) : columns[0];
  expect(shown).not.toEqual({});
  for (const [heading, cell] of Object.entries(shown)) expect(ANSWERS[heading]({ db, sql, subject })).toBe(cell);
});
