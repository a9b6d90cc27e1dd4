// @vitest-environment jsdom
import { createRequire } from 'node:module';
import fc from 'fast-check';
import mermaid from 'mermaid';
import { fromSchema } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { databaseFile, LEAGUE, memory } from '../support/databases';
import { fixture, fixturePath, sample, tempFolder } from '../support/files';
import { distinctOddNames, quoteName } from '../support/odd-names';
import { cli } from '../support/processes';

const { formatDiagram } = createRequire(import.meta.filename)('../../dist/lib/cli/mermaid.js');
const CATALOG = fixturePath('catalog.sql');

/** What Mermaid's own parser makes of a diagram. */
async function parse(text: string) {
  await mermaid.parse(text);
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
  return { entities: [...db.getEntities().values()], relations: db.getRelationships() };
}

/** Mermaid holds character references in this form until it draws them. */
const decoded = (label: string) =>
  label.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(code)).replace('\u200b', '');

test('it prints a summary of one table', () => {
  expect(cli(['schema', CATALOG, 'stub']).stdout).toBe(`table stub STRICT
  column  type     nullable
  a       TEXT     yes
  n       INTEGER  yes
  foreign key "sits in" (a, n) references seat (aisle, num) on delete cascade deferred
  unique "one each" (a, n)
`);
});

test('the summary of a schema shows every kind of detail', () => {
  const { stdout, status } = cli(['schema', CATALOG]);
  expect(status).toBe(0);
  for (const line of [
    'unique index coin_key (substr(mint, 1, 2) COLLATE NOCASE, year DESC) where sold = 0',
    "virtual table lore USING fts5(tale, tokenize = 'porter ascii')",
    'problem: no such table: main.dropped_long_ago',
    'PRIMARY KEY AUTOINCREMENT rowid',
    'AS (side * side) STORED',
    'check warm (heat > 0)',
  ]) {
    expect(stdout).toContain(line);
  }
});

test('--json prints the records', () => {
  const db = memory(fixture('catalog.sql'));
  expect(JSON.parse(cli(['schema', CATALOG, '--json', '--internal']).stdout)).toEqual(db.schema({ internal: true }));
  expect(JSON.parse(cli(['schema', CATALOG, 'book', '--json']).stdout)).toEqual(db.table('book'));
});

test('--database shows an attached file', () => {
  expect(cli(['schema', CATALOG, '--attach', `l=${databaseFile(LEAGUE)}`, '--database', 'l']).stdout).toContain(
    'view roster',
  );
});

test('an unknown table is a failure, and two formats are bad usage', () => {
  expect(cli(['schema', CATALOG, 'nope'])).toMatchObject({ status: 1, stderr: 'error: no such table: nope\n' });
  expect(cli(['schema', CATALOG, '--json', '--mermaid']).status).toBe(2);
});

test('--mermaid draws keys and relations', async () => {
  const path = databaseFile(`CREATE TABLE a(id INTEGER PRIMARY KEY, code VARCHAR(9) UNIQUE, "a fee" DECIMAL(8,2));
    CREATE TABLE b(id INTEGER PRIMARY KEY REFERENCES a, other CONSTRAINT likes REFERENCES a)`);
  const { stdout } = cli(['schema', path, '--mermaid']);
  expect(stdout).toBe(`erDiagram
  "a" {
    INTEGER id PK
    VARCHAR(9) code UK
    DECIMAL a_fee "a fee DECIMAL(8,2)"
  }
  "b" {
    INTEGER id PK, FK
    ANY other FK
  }
  "a" ||--o| "b" : "id"
  "a" |o--o{ "b" : "likes"
`);
  expect((await parse(stdout)).relations).toHaveLength(2);
});

test('odd names stay text in a diagram', async () => {
  const property = fc.asyncProperty(distinctOddNames(5), async (names) => {
    const [parent, child, column, type, key] = names.map(quoteName);
    const db = fromSchema(
      `CREATE TABLE ${parent}(id); CREATE TABLE ${child}(${column} ${type} CONSTRAINT ${key} REFERENCES ${parent})`,
    );
    const text = formatDiagram([db.table(names[0]), db.table(names[1])]).join('\n');
    db.close();
    const { entities, relations } = await parse(text);
    expect(entities.map(({ label, attributes }) => [decoded(label), attributes.length])).toEqual([
      [names[0], 1],
      [names[1], 1],
    ]);
    const [{ name, comment, keys }] = entities[1].attributes;
    expect(name === names[2] || decoded(comment).startsWith(names[2])).toBe(true);
    expect([keys, relations.map(({ roleA }) => decoded(roleA))]).toEqual([['FK'], [names[4]]]);
    expect(text).not.toMatch(/[<>&`*%\\]/);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test.for([
  ['chinook.sqlite', 11, 11],
  ['sakila-schema.sql', 21, 22],
] as const)('Mermaid parses the diagram of %s', async ([name, entityCount, relationCount], { skip }) => {
  const { entities, relations } = await parse(cli(['schema', sample(name, skip), '--mermaid']).stdout);
  expect([entities.length, relations.length]).toEqual([entityCount, relationCount]);
});

test('an empty main points to the other databases', () => {
  const cwd = tempFolder({ 'schema.sql': 'CREATE TABLE side.note(a)' });
  expect(cli(['schema', 'schema.sql'], { cwd }).stdout).toBe(
    'It has no tables in main. Choose another database with --database: side\n',
  );
});
