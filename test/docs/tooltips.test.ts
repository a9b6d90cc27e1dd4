// What an editor shows for each public call.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT, tempFolder } from '../support/files';
import { runScript } from '../support/processes';
import { withAssertions } from './examples';

const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const entries = Object.keys(exports).filter((name) => name !== './package.json');
const typesOf = (entry: string) => join(ROOT, exports[entry].types);
const program = ts.createProgram(entries.map(typesOf), { module: ts.ModuleKind.Node16, types: [] });
const checker = program.getTypeChecker();

const calls = entries.flatMap((entry) =>
  checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(typesOf(entry))))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
    .flatMap((symbol) => [symbol, ...(/^(Database|Mirror)$/.test(symbol.name) ? symbol.members.values() : [])])
    .filter(({ flags }) => flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Method))
    .map((symbol) => ({
      entry: `sqlite-origin${entry.slice(1)}`,
      name: symbol.name,
      tags: Object.fromEntries(symbol.getJsDocTags().map(({ name, text }) => [name, ts.displayPartsToString(text)])),
    })),
);

const PETS = 'CREATE TABLE pet (id INTEGER PRIMARY KEY, name TEXT NOT NULL)';

test('the API page has a heading for each call', () => {
  const page = readFileSync(join(ROOT, 'docs/reference/api.md'), 'utf8');
  const names = calls
    .filter(({ entry, name }) => entry === 'sqlite-origin' && name !== 'refresh')
    .map(({ name }) => name);
  const headings = [...page.matchAll(/^### `(?:db\.)?(\w+)\(/gm)].map(([, name]) => name);
  expect(headings.toSorted()).toEqual(names.toSorted());
});

test.each(calls)('$name says what it throws, and its example gives what its comments say', ({ entry, tags }) => {
  expect(tags).toMatchObject({ example: expect.any(String), throws: expect.any(String) });
  const folder = tempFolder({ 'migrations/1_pet.sql': PETS, 'app.js': "db.prepare('SELECT nmae FROM pet').all();" });
  const script = `
    Object.assign(globalThis, require('sqlite-origin'), require('${entry}'));
    const db = fromSchema('${PETS}');
    const driver = new (require('@photostructure/sqlite').DatabaseSync)(':memory:');
    driver.exec('${PETS}');
    process.chdir(${JSON.stringify(folder)});
    (async () => { ${withAssertions(tags.example)} })();`;
  expect(runScript(script)).toMatchObject({ status: 0, stderr: '' });
});
