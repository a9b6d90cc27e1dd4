import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../support/files';
import { cli } from '../support/processes';

const NAME = 'a\u007f\u0085\u009b\u061c\u200e\u202e\u2066\u2028\n';

test.each(['schema', 'describe', 'diff'])('%s --json escapes what a terminal would obey', (command) => {
  const folder = tempFolder({ 'a.sql': `CREATE TABLE t(x, "${NAME}")`, 'b.sql': 'CREATE TABLE t(x)' });
  const rest = { schema: [], describe: ['SELECT * FROM t'], diff: [join(folder, 'b.sql')] }[command];
  const { stdout } = cli([command, join(folder, 'a.sql'), ...rest, '--json']);
  expect(stdout).toMatch(/^[\n -~]+$/);
  expect(JSON.stringify(JSON.parse(stdout))).toContain(JSON.stringify(NAME));
});
