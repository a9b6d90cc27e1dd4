import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createClient } from '@libsql/client';
import { mirror } from 'sqlite-origin';
import { getLoadablePath } from 'sqlite-vec';
import { describe, expect, test } from 'vitest';
import {
  closedAfterTest,
  databaseFile,
  expectPlainAndFrozen,
  failure,
  LEAGUE,
  memory,
  namesOf,
  opened,
  otherDriver,
} from '../support/databases';
import { fixture, tempPath } from '../support/files';

const AWKWARD = `${fixture('catalog.sql')};
  CREATE VIRTUAL TABLE box USING rtree(id, low, high);
  CREATE VIRTUAL TABLE old USING fts4(content="book");
  CREATE TRIGGER noted AFTER INSERT ON book BEGIN INSERT INTO lore VALUES ('a;b'); END;
  INSERT INTO book(title) VALUES ('x'); ANALYZE; VACUUM;`;

const mirrored = async (query, options?) => closedAfterTest(await mirror(query, options));
const through = (driver) => (sql) => driver.prepare(sql).all();
const tableRow = (sql) => ({ type: 'table', name: 't', sql });

describe.each([
  ['a synchronous driver', (path) => through(otherDriver(path))],
  [
    '@libsql/client',
    (path) => {
      const client = closedAfterTest(createClient({ url: pathToFileURL(path).href }));
      return async (sql) => (await client.execute(sql)).rows;
    },
  ],
])('through %s', (_, connect) => {
  test('the whole schema is the same as in the file, from one plain SELECT', async () => {
    const path = databaseFile(AWKWARD);
    const query = connect(path);
    const sent = [];
    const copy = await mirrored((sql) => sent.push(sql) && query(sql));
    const file = opened(path);
    const outline = (db) => db.schema({ internal: true }).tables.map(({ name, kind }) => `${kind} ${name}`);
    expect(copy.schema()).toEqual(file.schema());
    expect(outline(copy)).toEqual(outline(file));
    expect(sent).toEqual([expect.stringMatching(/^SELECT [\w, ]+ FROM sqlite_master\b[\w ]*$/)]);
    expect(copy.databases()).toEqual([{ name: 'main', file: null, readOnly: true }]);
  });

  test('refresh says whether the schema changed', async () => {
    const path = databaseFile(LEAGUE);
    const query = connect(path);
    const copy = await mirrored(query);
    expect(await copy.refresh()).toBe(false);
    await query('ALTER TABLE team ADD motto');
    expect(copy.hasColumn('team', 'motto')).toBe(false);
    expect(await copy.refresh()).toBe(true);
    expect(namesOf(copy.describe('SELECT * FROM team'))).toContain('motto');
  });
});

test('what the source has and we lack spoils only the statements that need it', async () => {
  const driver = otherDriver(':memory:', { allowExtension: true });
  driver.enableLoadExtension(true);
  driver.loadExtension(getLoadablePath());
  driver.function('slug', { deterministic: true }, (text) => text);
  driver.exec(`CREATE VIRTUAL TABLE near USING vec0(point float[2]);
    CREATE TABLE page(title CHECK (slug(title) <> ''), url AS (slug(title)));
    CREATE INDEX page_slug ON page(slug(title));`);
  const query = (sql) => [...through(driver)(sql), tableRow('CREATE TABLE t(a COLLATE klingon UNIQUE)')];
  const copy = await mirrored(query);
  expect(copy.table('near')).toMatchObject({
    kind: 'virtual',
    problem: expect.stringContaining('no such module: vec0'),
  });
  expect(namesOf(copy.describe('SELECT title, a FROM page, t'))).toEqual(['title', 'a']);
  expect(copy.hasIndex('page_slug')).toBe(true);
  expect(failure(() => copy.describe('SELECT url FROM page')).message).toMatch(/slug.*`functions`/);

  const equipped = await mirrored(query, { extensions: [getLoadablePath()], functions: { slug: {} } });
  expect(namesOf(equipped.describe('SELECT point, url FROM near, page'))).toEqual(['point', 'url']);
});

test.each([
  "ATTACH 'PATH' AS other",
  "CREATE TABLE t(a); VACUUM INTO 'PATH'",
  'CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n) SELECT i FROM n',
  'CREATE TEMP TABLE t(a)',
  'CREATE TABLE t(',
])('it refuses to run %s', async (template) => {
  const path = tempPath();
  await expect(mirror(() => [tableRow(template.replace('PATH', path))])).rejects.toThrow(/^cannot mirror t: /);
  expect(readdirSync(dirname(path))).toEqual([]);
});

test.each([[{ rows: [] }], [[['table', 't']]], [[null]]])('an answer of %j is a TypeError', async (answer) => {
  await expect(mirror(() => answer as never)).rejects.toThrow(TypeError);
});

test('any number of missing functions and collations are unknown again in the mirror', async () => {
  const check = (index) => `CHECK (f${index}(a) AND "g ${index}"(a) AND a REGEXP 'x' AND instr(a, 'b'))`;
  const rows = Array.from({ length: 300 }, (_, index) => ({
    name: `t${index}`,
    sql: `CREATE TABLE t${index}(a VARCHAR(9) COLLATE c${index} ${check(index)}, ${'n'.repeat(300)} ${'T'.repeat(300)}(1))`,
  }));
  const copy = await mirrored(() => rows);
  expect(copy.schema().tables).toHaveLength(300);
  expect(copy.table('t299').columns[0].collation).toBe('c299');
  expect(failure(() => copy.describe('SELECT f7(1)')).message).toMatch(/^no such function: f7/);
});

test('an empty source is an empty schema, and a mirror cannot be written to', async () => {
  const copy = await mirrored(() => []);
  expect(copy.schema()).toEqual(memory().schema());
  expect(failure(() => copy.exec('CREATE TABLE t(a)')).code).toBe('SQLITE_READONLY');
});

describe('refresh', () => {
  const withAnswers = (...answers) => mirrored(() => (answers.length ? answers.shift() : () => [])());
  const columnsAre = (columns) => () => [tableRow(`CREATE TABLE t(${columns})`)];

  test.each([
    ['the query fails', () => Promise.reject(new Error('offline')), 'offline'],
    ['a later entry is bad', () => [...columnsAre('b')(), { name: 'u', sql: 'CREATE TABLE u(' }], 'cannot mirror u'],
  ])('keeps the old schema if %s', async (_, answer, message) => {
    const copy = await withAnswers(columnsAre('a'), answer);
    await expect(copy.refresh()).rejects.toThrow(message);
    expect(namesOf(copy.describe('SELECT * FROM t'))).toEqual(['a']);
  });

  test('does not let a slow answer replace a newer one', async () => {
    let answerSlowly: (rows) => void;
    const copy = await withAnswers(
      columnsAre('a'),
      () =>
        new Promise((resolve) => {
          answerSlowly = resolve;
        }),
      columnsAre('newest'),
    );
    const slow = copy.refresh();
    await copy.refresh();
    answerSlowly(columnsAre('older')());
    await slow;
    expect(namesOf(copy.describe('SELECT * FROM t'))).toEqual(['newest']);
  });

  test('does not bring a closed mirror back', async () => {
    const copy = await withAnswers(columnsAre('a'), columnsAre('b'));
    const refreshing = copy.refresh();
    copy.close();
    await expect(refreshing).rejects.toMatchObject({ code: 'CLOSED' });
    expect(failure(() => copy.hasTable('t')).code).toBe('CLOSED');
  });
});

test("a content table with a shadow table's name is the user's own, trigger and all", async () => {
  const path =
    databaseFile(`CREATE TABLE doc_content(body); CREATE TRIGGER g AFTER INSERT ON doc_content BEGIN SELECT 1; END;
    CREATE VIRTUAL TABLE doc USING fts5(body, content = 'doc_content')`);
  const { tables } = (await mirrored(through(otherDriver(path)))).schema();
  expect(tables).toMatchObject([
    { kind: 'virtual', problem: null },
    { kind: 'table', triggers: [{ name: 'g' }] },
  ]);
  expect(tables).toEqual(opened(path).schema().tables);
});

describe('syntax that only the source has', () => {
  test("is one table's problem, on libSQL", async () => {
    const client = closedAfterTest(createClient({ url: ':memory:' }));
    await client.executeMultiple(`CREATE TABLE Event (at) RANDOM ROWID; CREATE INDEX event_at ON event (at);
      CREATE TRIGGER noted AFTER INSERT ON EVENT BEGIN SELECT 1; END; CREATE VIEW recent AS SELECT * FROM event;
      CREATE TABLE film (title TEXT, taste F32_BLOB(2)); CREATE TABLE ticket (event REFERENCES event);
      CREATE INDEX film_taste ON film (libsql_vector_idx(taste))`);
    const copy = await mirrored(async (sql) => (await client.execute(sql)).rows);
    const cause = /its definition cannot be mirrored: near "ROWID": syntax error|unknown table option: RANDOM/;
    const event = copy.table('event');
    expect(event).toMatchObject({
      name: 'Event',
      kind: 'table',
      sql: 'CREATE TABLE Event (at) RANDOM ROWID',
      columns: [],
    });
    expect(event.problem).toMatch(cause);
    expect(copy.schema().tables).toContainEqual(event);
    expectPlainAndFrozen(copy.schema());
    for (const sql of [
      'SELECT at FROM event',
      'SELECT * FROM recent',
      'INSERT INTO event VALUES (1)',
      'DELETE FROM event',
    ])
      expect(failure(() => copy.describe(sql)).message).toMatch(cause);
    expect(namesOf(copy.describe('INSERT INTO ticket VALUES (?) RETURNING event'))).toEqual(['event']);
    expect(copy.describe('SELECT title FROM film').columns[0].types).toEqual(['text']);

    await client.executeMultiple('DROP TABLE event; CREATE TABLE event (at)');
    await copy.refresh();
    expect(copy.table('event').problem).toBe(null);
  });

  test('leaves in doubt what a write reaches through its foreign keys', async () => {
    const copy = await mirrored(() => [
      tableRow('CREATE TABLE t(id INTEGER PRIMARY KEY)'),
      { name: 'child', sql: 'CREATE TABLE child(t REFERENCES t ON DELETE CASCADE) RANDOM ROWID' },
    ]);
    expect(['DELETE FROM t', 'SELECT id FROM t'].map((sql) => copy.access(sql).complete)).toEqual([false, true]);
    expect(['DELETE FROM t', 'SELECT id FROM t'].map((sql) => copy.lineage(sql).complete)).toEqual([false, true]);
  });

  test("in an index is its table's problem", async () => {
    const index = { name: 'i', tbl_name: 't', sql: 'CREATE INDEX i ON t USING fts (a)' };
    const copy = await mirrored(() => [tableRow('CREATE TABLE t(a)'), index, { name: 'u', sql: 'CREATE TABLE u(a)' }]);
    expect(copy.schema().tables.map(({ problem }) => problem)).toEqual([
      'its index i cannot be mirrored: near "USING": syntax error',
      null,
    ]);
  });
});
