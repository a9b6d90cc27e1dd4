// The notation of test/fixtures/describe.txt, whose head explains it.
import type { ResultColumn } from 'sqlite-origin';

export function parseCases(text: string): { sql: string; expected: string[] }[] {
  const cases: { sql: string; expected: string[] }[] = [];
  for (const line of text.split('\n').filter((each) => each.trim() && !each.startsWith('#'))) {
    if (line.startsWith(' ')) cases.at(-1).expected.push(line.trim());
    else cases.push({ sql: line, expected: [] });
  }
  return cases;
}

export function typesNotation({ types, nullable }: Pick<ResultColumn, 'types' | 'nullable'>): string {
  return (types.map((type) => type[0]).join('') || '-') + (nullable ? '?' : '');
}

export function notationOf(column: ResultColumn): string {
  const nameOf = (ref) => `${ref.table}.${ref.column}`;
  const origin = column.origin && nameOf(column.origin);
  const sources = column.sources.map(nameOf).join(',');
  return [typesNotation(column), origin && `=${origin}`, sources !== (origin ?? '') && `<${sources}`]
    .filter(Boolean)
    .join(' ');
}
