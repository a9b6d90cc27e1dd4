import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, tempFolder } from '../support/files';
import { cli, runScript } from '../support/processes';
import { withAssertions } from './examples';

const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll('\\', '/')}`),
];

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

function blocksIn(language: string) {
  const fence = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms');
  return PAGES.flatMap((page) => [...read(page).matchAll(fence)].map(([, code], index) => ({ page, index, code })));
}

test.each(blocksIn('js').filter(({ page }) => page !== 'docs/tutorial.md'))(
  'example $index in $page gives what its comments say',
  ({ page, code }) => {
    const checked = withAssertions(code);
    // Files go to a temporary folder, not to the checkout.
    const folder = tempFolder();
    const moved = checked.replace(/'(books\.db|league\.db)'/g, (_, name) => JSON.stringify(join(folder, name)));
    // The README's driver takes minutes to compile, and its calls there are node:sqlite's too.
    const runnable =
      page === 'README.md'
        ? moved.replace("require('better-sqlite3')", "require('@photostructure/sqlite').DatabaseSync")
        : moved;
    expect(runScript(runnable)).toMatchObject({ status: 0, stderr: '' });
  },
);

test.each(blocksIn('console'))('command $index in $page prints what is shown', ({ code }) => {
  const [command, ...output] = code.split('\n');
  const { stdout, stderr } = cli(command.split(' ').slice(2), { cwd: ROOT });
  expect({ stdout, stderr }).toEqual({ stdout: output.join('\n'), stderr: '' });
});

test("the README's picture is what its command draws", () => {
  const [, schema, sql, picture] = /describe (\S+) --mermaid "(.*?)"\n.*?```mermaid\n(.*?)```/s.exec(read('README.md'));
  expect(cli(['describe', schema, '--mermaid', sql], { cwd: ROOT }).stdout).toBe(picture);
});

test('the tutorial goes as it says', () => {
  const codeIn = (language) =>
    blocksIn(language).flatMap(({ page, code }) => (page === 'docs/tutorial.md' ? [code] : []));
  const [schema, query] = codeIn('sql');
  const cwd = tempFolder({ 'schema.sql': schema, 'books.sql': query });
  expect(cli(['check'], { cwd })).toMatchObject({ status: 1, stdout: expect.stringMatching(/b\.titel.*title/) });
  writeFileSync(join(cwd, 'books.sql'), query.replace('titel', 'title'));
  const commands = [['check'], ...codeIn('sh').map((line) => line.trim().split(' ').slice(2))];
  expect(commands.map((args) => cli(args, { cwd }).status)).toEqual([0, 0, 0]);
  expect(readFileSync(join(cwd, 'db.generated.ts'), 'utf8')).toMatch(/title: string \| null.*function booksBy/s);
  const script = `process.chdir(${JSON.stringify(cwd)}); ${withAssertions(codeIn('js')[0])}`;
  expect(runScript(script)).toMatchObject({ status: 0, stderr: '' });
});

test('the index lists every page', () => {
  const index = read('docs/README.md');
  const pages = PAGES.filter((page) => /^docs\/(?!README)/.test(page));
  expect(pages.filter((page) => !index.includes(`(${page.slice('docs/'.length)})`))).toEqual([]);
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const anchorsOf = (path: string) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const prose = read(page).replace(/^```.*?^```|`[^`\n]*`/gms, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the API page lists every field of every record, and every method and option', () => {
  const page = read('docs/reference/api.md');
  const types = readdirSync(join(ROOT, 'lib/types')).map((name) =>
    read(`lib/types/${name}`).replace(/\/\*.*?\*\//gs, ''),
  );
  const interfaces = [...types.join('').matchAll(/^export interface (\w+).*?\{$(.*?)^\}/gms)];
  expect(interfaces.length).toBeGreaterThan(20);
  const missing = interfaces.flatMap(([, name, body]) => {
    const isRecord = !/^(Database|Mirror|Scope|Environment|\w+Options)$/.test(name);
    const text = isRecord ? (new RegExp(`^\\| \`${name}\` \\|.*?\\n(\\n|$(?!.))`, 'ms').exec(page)?.[0] ?? '') : page;
    const fields = [...body.matchAll(isRecord ? /(\w+)\??:/g : /^ {2}(\w+)/gm)].map(([, field]) => field);
    return fields.filter((field) => !new RegExp(`[\`. ]${field}[\`(:]`).test(text)).map((field) => `${name}.${field}`);
  });
  expect(missing).toEqual([]);
});

test('the API page lists every error code', () => {
  const sources = ['lib', 'native'].flatMap((root) =>
    readdirSync(join(ROOT, root), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(ts|h|cpp)$/.test(name))
      .map((name) => read(join(root, name))),
  );
  const constants = new Set(sources.join('').match(/(?<=['"])[A-Z]{3,}(_[A-Z]+)+(?=['"])/g));
  // A signal between the addon and lib/.
  const notCodes = ['SCHEMA_HELD_BACK'];
  // The page leaves SQLite's extended codes to SQLite's own.
  const isExtended = (code: string) => /^SQLITE_(CORRUPT|CONSTRAINT|IOERR)_/.test(code);
  const codes = [...constants].filter((code) => !notCodes.includes(code) && !isExtended(code));
  expect(codes).toEqual(expect.arrayContaining(['NOT_CONTAINED', 'BAD_ANNOTATION', 'MIGRATION_EDITED']));
  const page = read('docs/reference/api.md');
  expect(codes.filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});
