// A read-only `open`, a mirror and `fromSchema` must give one answer, or one error, for one schema.
import { fromSchema, mirror, open, SqliteError } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { databaseFile, memory, opened } from '../support/databases';
import type { Choices } from './choices';
import { TABLES } from './keys/schemas';
import { Statements } from './keys/statements';
import { choicesFor, fill, generateStatement } from './keys/worlds';

const QUERY_COUNT = Number(process.env.SOUNDNESS_QUERIES ?? 2400);
const QUERIES_PER_DATABASE = 40;
const ACTIONS = ['CASCADE', 'CASCADE', 'SET NULL', 'SET DEFAULT', 'RESTRICT', 'NO ACTION'];

/** Some name a parent that is missing, or columns that are no key. */
function withForeignKeys(choose: Choices, sql: string): string {
  const keys = choose.some(0, 2, () => {
    const parent = choose.percent(5) ? 'gone' : `${choose.pick(TABLES)}${choose.pick(['', '', '', '(a)', '(b)'])}`;
    const actions = `ON UPDATE ${choose.pick(ACTIONS)} ON DELETE ${choose.pick(ACTIONS)}`;
    return `, FOREIGN KEY (${choose.pick([...'abc'])}) REFERENCES ${parent} ${actions}`;
  });
  return sql.replace(/^CREATE TABLE t\d\(.*m TEXT/, (columns) => columns + keys.join(''));
}

function answersOf(db, sql: string) {
  return ['describe', 'access', 'lineage'].map((method) => {
    try {
      return db[method](sql);
    } catch (error) {
      if (!(error instanceof SqliteError)) throw error;
      return { error: error.message, code: error.code };
    }
  });
}

test('the three entry points agree on generated statements', { timeout: 0 }, async () => {
  const tally = { answered: 0, refusedForKeys: 0, cascades: 0 };
  for (let round = 0; round < QUERY_COUNT / QUERIES_PER_DATABASE; round++) {
    const choose = choicesFor(round);
    const scratch = fromSchema('');
    const world = fill(scratch, choose);
    scratch.close();
    const schema = world.script
      .filter((sql) => /^CREATE (?!TEMP)/.test(sql))
      .map((sql) => withForeignKeys(choose, sql))
      .join(';\n');
    const made = fromSchema(schema);
    const file = open(databaseFile(schema));
    const mirrored = await mirror((sql) => {
      const { columns, rows } = file.query(sql);
      return rows.map((row) => Object.fromEntries(columns.map(({ name }, index) => [name, row[index]])));
    });
    try {
      for (let index = 0; index < QUERIES_PER_DATABASE; index++) {
        const next = choicesFor(round, index);
        const sql = index % 2 ? generateStatement(next, world).sql : new Statements(next, [...TABLES, 'v']).write();
        const [expected, ...others] = [made, file, mirrored].map((db) => answersOf(db, sql));
        expect(others, `${schema};\n${sql}`).toEqual([expected, expected]);
        const [described, access] = expected;
        if (!described.error) tally.answered++;
        if (/foreign key mismatch|main\.gone/.test(described.error)) tally.refusedForKeys++;
        if (access.writes?.some(({ cause }) => cause === 'foreign key')) tally.cascades++;
      }
    } finally {
      for (const db of [made, file, mirrored]) db.close();
    }
  }
  if (process.env.SOUNDNESS_QUERIES) console.log(tally);
  expect(tally.answered / QUERY_COUNT).toBeGreaterThan(0.6);
  expect(tally.refusedForKeys / QUERY_COUNT).toBeGreaterThan(0.05);
  expect(tally.cascades / QUERY_COUNT).toBeGreaterThan(0.01);
});

test.each([
  ['CREATE TABLE c(a REFERENCES gone)', /no such table: main.gone/],
  ['CREATE TABLE p(k); CREATE TABLE c(a REFERENCES p(k))', /foreign key mismatch/],
])('a read-only database refuses a write to the child in %s', (schema, message) => {
  const db = opened(databaseFile(schema));
  expect(() => db.describe('INSERT INTO c VALUES (?)')).toThrow(message);
});

test('a key that a cascade can move is no key, on a read-only database too', () => {
  const schema =
    'CREATE TABLE n(id INTEGER PRIMARY KEY, v, parent REFERENCES n ON UPDATE CASCADE, pos, UNIQUE (parent, pos))';
  const sql = 'UPDATE n SET id = id + 10 RETURNING v, parent, pos';
  const keys = [memory(schema), opened(databaseFile(schema))].map((db) => db.describe(sql).columns[0].rowKey);
  expect(keys).toEqual([null, null]);
});

test('a dump gives the answers of the file that it came from', () => {
  const dump = 'PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\nCREATE TABLE c(p REFERENCES gone);\nCOMMIT;\n';
  const answers = answersOf(memory(dump), 'INSERT INTO c VALUES (?)');
  expect(answers).toEqual(answersOf(opened(databaseFile(dump)), 'INSERT INTO c VALUES (?)'));
  expect(answers[0].error).toMatch(/no such table: main.gone/);
});
