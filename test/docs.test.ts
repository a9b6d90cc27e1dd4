import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/files';
import { cli, runScript } from './support/processes';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

function blocksIn(language: string) {
  const fence = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms');
  return PAGES.flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(fence)].map(([, code], index) => ({ page, index, code })),
  );
}

test.each(blocksIn('js'))('example $index in $page gives what its comments say', ({ code }) => {
  const checked = code.replace(/^(?!const )(\S.*); \/\/ (.*)$/gm, "require('node:assert').deepStrictEqual($1, $2);");
  expect(checked).toContain('deepStrictEqual');
  expect(runScript(checked)).toMatchObject({ status: 0, stderr: '' });
});

test.each(blocksIn('console'))('command $index in $page prints what is shown', ({ code }) => {
  const [command, ...output] = code.split('\n');
  expect(cli(command.split(' ').slice(2), { cwd: ROOT }).stdout).toBe(output.join('\n'));
});
