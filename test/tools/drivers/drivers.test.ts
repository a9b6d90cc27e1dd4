// What the data says is proved on the real drivers, in test/packaging/lacks.matrix.test.ts. This is how it is reported.
import { generateModule } from 'sqlite-origin/typegen';
import { expect, test } from 'vitest';
import { declareDriver, driverProblems, withDriverFunctions } from '../../../dist/lib/tools/drivers/index.js';
import { memory } from '../../support/databases';
import { tempFolder } from '../../support/files';
import { cli } from '../../support/processes';
import { SCHEMA, STATEMENTS } from './cases';

const problemsOf = (driver, sql: string, db = memory(SCHEMA.join(';'))) =>
  driverProblems(driver, db, sql).map(({ severity, offset, message }) => `${severity} at ${offset}: ${message}`);

test.each([
  [
    'd1',
    'SELECT power(1, 2), POWER(a, 2) FROM nope',
    'error at 7: D1 does not support the function power(): use pow()',
  ],
  [
    'd1',
    'VALUES (1)'.concat(' UNION SELECT 1'.repeat(6)),
    'error at 71: D1 allows at most 5 arms in a compound SELECT, and this has 7',
  ],
  ['d1', 'SELECT ?101', 'error at undefined: D1 allows at most 100 parameters, and this has 101'],
  ['d1', 'PRAGMA journal_mode = WAL', 'error at 7: D1 does not allow PRAGMA journal_mode'],
  ['d1', 'PRAGMA FOREIGN_KEYS = ON', 'error at 7: D1 allows PRAGMA foreign_keys only in lower case'],
  ['d1', 'CREATE VIEW v AS SELECT log10(1)', 'warning at 24: D1 does not support the function log10(): use log()'],
  ['node:sqlite', 'SELECT median(a) FROM t', 'warning at 7: Node 22 does not support the function median()'],
  [
    'libsql',
    'SELECT b ->> -1 FROM t',
    'warning at 9: libSQL does not support a negative index after -> or ->>, which gives NULL',
  ],
  ['libsql', 'BEGIN', 'warning at 0: libSQL does not support BEGIN or SAVEPOINT in a call of its own'],
])('on %s, %s is reported', (driver, sql, problem) => {
  expect(problemsOf(driver, sql)).toEqual([expect.stringContaining(problem)]);
});

test('a function that the schema calls is a warning', () => {
  expect(problemsOf('libsql', 'SELECT p FROM v', memory('CREATE VIEW v AS SELECT trunc(1.5) AS p'))).toEqual([
    'warning at undefined: libSQL does not support the function trunc(), which the schema calls here',
  ]);
});

test('a function that the application defines is not lacking, where it can define one', () => {
  const db = memory('', { functions: { soundex: {} } });
  expect(problemsOf('node:sqlite', "SELECT soundex('a')", db)).toEqual([]);
  expect(problemsOf('d1', "SELECT soundex('a')", db)).toHaveLength(1);
});

test.each([
  ['nothing', ''],
  ['a NUL', 'SELECT \0'],
  ['unmatched brackets', ')) PRAGMA (('],
  ['half a statement', 'CREATE VIRTUAL'],
  ['a bare verb', 'ALTER'],
  ['deep brackets', `SELECT ${'('.repeat(40_000)}1`],
])('%s is for the caller to report', (_, sql) => {
  expect(problemsOf('d1', sql)).toEqual([]);
});

test('our own SQLite runs every statement that the drivers are tried on', () => {
  const db = memory(SCHEMA.join(';'));
  for (const sql of STATEMENTS.filter((each) => !/^(ATTACH|DETACH|VACUUM)/.test(each)))
    expect(() => db.query(sql, Array(sql.split('?').length - 1).fill(0)), sql).not.toThrow();
});

test("libSQL's vectors compile once they are declared", () => {
  const schema = 'CREATE TABLE m (title TEXT, e F32_BLOB(2)); CREATE INDEX near ON m (libsql_vector_idx(e))';
  const db = memory(schema, withDriverFunctions('libsql', {}));
  declareDriver('libsql', db);
  declareDriver('libsql', db);
  const { cardinality, columns } = db.describe(`SELECT title, vector_distance_cos(e, vector32(:q)), vector_extract(e)
    FROM vector_top_k('near', vector32(:q), 3) JOIN m ON m.rowid = id`);
  expect([cardinality, ...columns.map(({ types }) => types)]).toEqual(['many', ['text'], ['real'], ['text']]);
  expect(db.schema().tables.map(({ name }) => name)).toEqual(['m']);
});

test('the types command knows them on libSQL alone', () => {
  const cwd = tempFolder({
    'schema.sql': 'CREATE TABLE m (title TEXT, e F32_BLOB(2))',
    'near.sql': "SELECT title FROM vector_top_k('near', vector32(:q), 3) JOIN m ON m.rowid = id",
  });
  const types = (driver: string) => cli(['types', 'schema.sql', 'near.sql', '--driver', driver], { cwd });
  expect(types('libsql')).toEqual({ status: 0, stderr: '', stdout: expect.stringContaining('function near(') });
  expect(types('d1')).toMatchObject({ status: 1, stderr: expect.stringContaining('vector_top_k') });
});

test('types warns at the place in the file, of the statement that it sends', () => {
  const db = memory(SCHEMA.join(';'));
  const sql = `-- name: A :many\nSELECT a FROM t WHERE a IN (sqlc.slice(all)) AND ceiling(b);
    -- name: B :many\nSELECT a FROM t WHERE a IN (${Array(101).fill(':same')})`;
  expect(generateModule(db, [{ name: 'q.sql', sql }], { driver: 'd1' }).warnings).toEqual([
    'q.sql:2:50: D1 does not support the function ceiling(): use ceil()',
    'q.sql:4:1: D1 allows at most 100 parameters, and this has 101',
  ]);
  const sources = [{ path: 'a.ts', text: "db.prepare('DELETE FROM t LIMIT 1')" }];
  expect(generateModule(db, [], { driver: 'node:sqlite', sources }).warnings).toEqual([
    expect.stringContaining('a.ts:1:27: node:sqlite does not support LIMIT on an UPDATE or DELETE'),
  ]);
});
