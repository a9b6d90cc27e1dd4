import { expect, test } from 'vitest';
import { databaseFile, memory } from '../support/databases';
import { cli } from '../support/processes';

const SCHEMA = 'CREATE TABLE person(name, email); CREATE TABLE list(id INTEGER PRIMARY KEY, "to\nwhom", tag)';
const INSERT = 'INSERT INTO list SELECT NULL, name || email || ?, :tag FROM person';

const run = (sql: string, ...flags: string[]) => cli(['describe', databaseFile(SCHEMA), sql, '--lineage', ...flags]);

test('it lists each target, with parameters by name', () => {
  expect(run(INSERT)).toEqual({
    status: 0,
    stderr: '',
    stdout: `target                sources                              parameters
main.list.id
main.list."to\\nwhom"  main.person.name, main.person.email  ?1
main.list.tag                                              :tag
`,
  });
});

test.each([
  ['DELETE FROM list', 'It stores no values.\n'],
  ['DROP TABLE list', 'It may store more than is shown.\n'],
  ['UPDATE list SET tag = (SELECT name FROM dbstat)', 'main.dbstat.name\n\nIt may store more than is shown.\n'],
])('it says what a list cannot: %s', (sql, ending) => {
  expect(run(sql).stdout.slice(-ending.length)).toBe(ending);
});

test('--json prints the record', () => {
  expect(JSON.parse(run(INSERT, '--json').stdout)).toEqual(memory(SCHEMA).lineage(INSERT));
});

test.each([[['--access']], [['--json', '--mermaid']]])('%j with it is bad usage', (flags) => {
  expect(run(INSERT, ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining('choose one of') });
});
