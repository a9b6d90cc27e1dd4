// @vitest-environment jsdom
import { createRequire } from 'node:module';
import fc from 'fast-check';
import mermaid from 'mermaid';
import { fromSchema } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { databaseFile } from '../support/databases';
import { distinctOddNames, quoteName } from '../support/odd-names';
import { cli } from '../support/processes';

const { drawLineage, drawResults } = createRequire(import.meta.filename)('../../dist/lib/cli/flowchart.js');
const SCHEMA = 'CREATE TABLE person(id INTEGER PRIMARY KEY, name, email); CREATE TABLE list(address, tag)';

/** Mermaid holds character references in this form until it draws them. */
const decoded = (label: string) =>
  label.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(code)).replace('\u200b', '');

/** What Mermaid's own parser makes of a chart. A node is its box's title, then its label. */
async function parse(text: string) {
  await mermaid.parse(text);
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
  const nameOf = (id: string) => {
    const box = db.getSubGraphs().find(({ nodes }) => nodes.includes(id));
    return `${decoded(box?.title ?? '')}/${decoded(db.getVertices().get(id).text)}`;
  };
  return {
    nodes: [...db.getVertices().keys()].map(nameOf),
    arrows: db
      .getEdges()
      .map(({ start, end, stroke }) => `${nameOf(start)} ${stroke === 'dotted' ? '~' : '>'} ${nameOf(end)}`),
  };
}

const drawn = (sql: string) => parse(cli(['describe', databaseFile(SCHEMA), sql, '--mermaid']).stdout);

test('a query has a solid arrow from an origin, and a dotted one from any other source', async () => {
  const { nodes, arrows } = await drawn('SELECT name, name || email AS name, 1 AS one FROM person');
  expect(nodes).toEqual(['person/name', 'person/email', 'result/name', 'result/name', 'result/one']);
  expect(arrows).toEqual(['person/name > result/name', 'person/name ~ result/name', 'person/email ~ result/name']);
});

test('JSON is drawn part by part, and as a whole only for the sources that no part has', async () => {
  const { arrows } =
    await drawn(`SELECT json_object('a.b', max(name), 'emails', json_group_array(json_array(email) ORDER BY id)) AS j
    FROM person`);
  expect(arrows).toEqual([
    'person/name ~ result/j."a.b"',
    'person/id ~ result/j.emails',
    'person/email > result/j.emails[*][0]',
  ]);
});

test('a write has its targets, apart from the same columns as they were', async () => {
  const { nodes, arrows } = await drawn('UPDATE list SET address = tag, tag = address || :tag RETURNING rowid');
  expect(nodes).toHaveLength(5);
  expect(arrows).toEqual(['list/tag > list/address', 'list/address > list/tag', 'parameters/:tag > list/tag']);
});

test.each([
  ['DELETE FROM list RETURNING tag', ['list/tag', 'result/tag']],
  ['DELETE FROM list', ['/It stores no values.']],
  ['DROP TABLE list', ['/It may store more than is shown.']],
])('with no target, %s shows %j', async (sql, nodes) => {
  expect((await drawn(sql)).nodes).toEqual(nodes);
});

test('odd names stay text', async () => {
  const property = fc.asyncProperty(distinctOddNames(3), async (names) => {
    const [table, column, alias] = names.map(quoteName);
    using db = fromSchema(`CREATE TABLE ${table}(${column})`);
    const query = `SELECT ${column} AS ${alias} FROM ${table}`;
    const results = drawResults(db.describe(query).columns).join('\n');
    const targets = drawLineage(db.lineage(`CREATE TABLE ${column} AS ${query}`)).join('\n');
    expect((await parse(results)).arrows).toEqual([`${names[0]}/${names[1]} > result/${names[2]}`]);
    expect((await parse(targets)).arrows).toEqual([`${names[0]}/${names[1]} > ${names[1]}/${names[2]}`]);
    expect((results + targets).replaceAll('-->', '')).not.toMatch(/[<>&`*%\\]/);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
