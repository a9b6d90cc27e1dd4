import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixturePath, tempFolder, tempPath } from '../support/files';
import { cli } from '../support/processes';

test.each([
  ['collation.sql', '--collation folded'],
  ['double-quotes.sql', '--double-quoted-strings'],
])('the error for %s names %s, which cures it', (file, flag) => {
  const args = ['schema', fixturePath(`projects/remedy-not-a-flag/${file}`)];
  const { stderr } = cli(args);
  expect(stderr).toContain(flag);
  expect(stderr).not.toContain('option');
  expect(cli([...args, ...flag.split(' ')]).status).toBe(0);
});

test('all that a schema and a statement lack is listed at once', () => {
  const folder = tempFolder({ '1.sql': 'CREATE TABLE t(a COLLATE "my fold" CHECK (valid(a)))' });
  expect(cli(['describe', join(folder, '1.sql'), 'SELECT slug(a) FROM t']).stderr).toContain(
    "pass --function valid --function slug --collation 'my fold'\n",
  );
  expect(cli(['migrate', tempPath(), folder]).stderr).toContain("pass --function valid --collation 'my fold'\n");
});

const errorOf = (sql: string) => {
  const tables = 'CREATE TABLE a(x, colour); CREATE TABLE new_a(x, y);';
  return cli(['migrate', tempPath(), tempFolder({ '1.sql': tables + sql })]).stderr;
};

test.each([
  'INSERT INTO new_a("x", "y") SELECT "x", "y" FROM a',
  'INSERT INTO new_a SELECT "x", "Y" FROM a',
  'UPDATE a SET x = "y" WHERE x IN (SELECT x FROM new_a)',
  'SELECT x AS total, "total" FROM a',
  'UPDATE a SET x = "color"',
])('%s gets no advice to read a name as a string', (sql) => {
  const error = errorOf(sql);
  expect(error).toContain('no such column');
  expect(error).not.toContain('--double-quoted-strings');
});

test('the advice to read a name as a string says what will be stored', () => {
  expect(errorOf('INSERT INTO a(x) SELECT "it\'s"')).toContain("the text 'it''s' is what will be stored");
});
