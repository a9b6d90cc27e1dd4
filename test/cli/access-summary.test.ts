import { expect, test } from 'vitest';
import { databaseFile, memory } from '../support/databases';
import { cli } from '../support/processes';

const SCHEMA = `
  CREATE TABLE team(id INTEGER PRIMARY KEY, name TEXT);
  CREATE TABLE player(team REFERENCES team ON DELETE SET NULL, name TEXT);
  CREATE VIEW red AS SELECT id FROM team WHERE lower(name) = 'red';
  CREATE TABLE "a\nb"("c, d", "\u001b[2J");
  CREATE VIEW "e\nf" AS SELECT * FROM "a\nb";`;
const DELETE = 'DELETE FROM team WHERE id IN red';

const run = (sql: string, ...flags: string[]) => cli(['describe', databaseFile(SCHEMA), sql, '--access', ...flags]);

test('it prints reads, writes, views and functions', () => {
  expect(run(DELETE)).toEqual({
    status: 0,
    stderr: '',
    stdout: `reads        columns
main.player  team
main.team    id, name

writes       action  cause        columns
main.player  update  foreign key  team
main.team    delete  statement

Views: main.red
Functions: lower
`,
  });
});

test.each([
  ['SELECT 1 FROM team', 'reads      columns\nmain.team  (only its rows)\n'],
  ['SELECT 1', 'It reads and writes no table.\n'],
  ['DROP TABLE team', 'It may read or write more than is listed.\n'],
  ['SELECT name FROM dbstat', 'reads        columns\nmain.dbstat  name\n\nIt may read or write more than is listed.\n'],
])('an empty list is put in words: %s', (sql, stdout) => {
  expect(run(sql)).toEqual({ status: 0, stderr: '', stdout });
});

test('odd names are quoted, and cannot move the cursor', () => {
  const { stdout } = run('SELECT * FROM "e\nf"');
  expect(stdout).toContain('main."a\\nb"  "c, d", "');
  expect(stdout).toContain('Views: main."e\\nf"\n');
  expect(stdout).not.toContain('\u001b');
});

test('--json prints what access returns', () => {
  expect(JSON.parse(run(DELETE, '--json').stdout)).toEqual(memory(SCHEMA).access(DELETE));
});

test('a statement that does not compile is an error', () => {
  expect(run('SELECT nope FROM team')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('no such column: nope'),
  });
});
