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
