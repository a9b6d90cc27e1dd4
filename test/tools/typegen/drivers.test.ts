// One run of the compiler for all the cases, since each run costs seconds.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromSchema } from 'sqlite-origin';
import { generateTypes } from 'sqlite-origin/typegen';
import { getLoadablePath } from 'sqlite-vec';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROOT } from '../../support/files';
import { runScript } from '../../support/processes';
import * as decoded from './decoded-programs';
import * as programs from './programs';

// Inside the project, where the drivers and their types can be found.
mkdirSync(join(ROOT, 'build'), { recursive: true });
const work = mkdtempSync(join(ROOT, 'build/typegen-'));
afterAll(() => rmSync(work, { recursive: true, force: true }));

const folderOf = (driver: string, bigint = false) =>
  join(work, `${driver.replace(':', '-')}${bigint ? '-bigint' : ''}`);
const VECTORS = 'CREATE VIRTUAL TABLE v USING vec0(e float[2])';
const RUNNABLE = ['node:sqlite', 'libsql'].flatMap((driver) => [false, true].map((bigint) => ({ driver, bigint })));

beforeAll(() => {
  for (const { driver, bigint } of RUNNABLE)
    for (const each of [programs, decoded]) each.writePrograms(folderOf(driver, bigint), driver, bigint);
});

/** Modules that have little in them, where an unused import or helper would be an error. */
function writeSparseModules(): string[] {
  using db = fromSchema(programs.SCHEMA);
  const headers = ['one', 'many', 'exec'].map((command) => `-- name: Q :${command}\nSELECT 1 AS a`);
  headers.push('-- name: Q :many\nSELECT 1 AS a, 2 AS a', '-- name: Q :execrows\nDELETE FROM pet');
  const modules = ['better-sqlite3', 'libsql', 'd1'].flatMap((driver) =>
    ['', ...headers].map((sql) => generateTypes(db, [{ name: 'q', sql }], { driver, tables: true })),
  );
  const withNoCalls = generateTypes(db, [], { driver: 'better-sqlite3', sources: [{ path: 'a.ts', text: '' }] });
  modules.push(`${withNoCalls} export const typed = (db: Driver.Database): TypedDatabase => db;`);
  return modules.map((code, index) => {
    writeFileSync(join(work, `${index}.mts`), code);
    return join(work, `${index}.mts`);
  });
}

test('generated code compiles under strict, and each misuse of it does not', () => {
  const paths = [
    ...[false, true].flatMap((bigint) =>
      [programs, decoded].flatMap((each) =>
        each.writePrograms(folderOf('better-sqlite3', bigint), 'better-sqlite3', bigint),
      ),
    ),
    ...['functions.ts', 'batches.ts', 'in-source.ts'].map((name) => join(folderOf('libsql'), name)),
    join(folderOf('libsql', true), 'quirks.ts'),
    ...writeSparseModules(),
  ];
  expect(programs.compileErrors(paths, { types: ['node'] })).toEqual([]);
});

/** @photostructure/sqlite stands in for node:sqlite, which Node 20 lacks. */
function run(folder: string, main: string) {
  const path = programs.bundle(folder, main, { 'node:sqlite': '@photostructure/sqlite' });
  const { stdout, stderr } = runScript(`import(require('node:url').pathToFileURL(${JSON.stringify(path)}))`);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test.each(RUNNABLE)('the functions run on $driver, with bigint $bigint', ({ driver, bigint }) => {
  expect(run(folderOf(driver, bigint), programs.RUN_FUNCTIONS)).toEqual(programs.resultOfFunctions(driver, bigint));
});

test.each(RUNNABLE)('the functions get round the quirks of $driver, with bigint $bigint', ({ driver, bigint }) => {
  expect(run(folderOf(driver, bigint), programs.RUN_QUIRKS)).toEqual(programs.resultOfQuirks(driver, bigint));
});

test.each(RUNNABLE)('values are converted on $driver, with bigint $bigint', ({ driver, bigint }) => {
  expect(run(folderOf(driver, bigint), decoded.mainOf(driver))).toEqual(decoded.resultOf(driver, bigint));
});

test('with bigints, a codec gets the exact text of JSON that is nested in more', () => {
  using db = fromSchema('');
  const sql = "SELECT json_object('inner', json_object('ids', json_array(9007199254740993, NULL, 'a'))) AS value";
  const options = { driver: 'node:sqlite', bigint: true, codecs: { 'get.value.inner': './text.js#text' } };
  const folder = folderOf('node:sqlite', true);
  writeFileSync(join(folder, 'text.ts'), 'export const text = { decode: String };');
  writeFileSync(join(folder, 'exact.ts'), generateTypes(db, [{ name: 'get', sql }], options));
  const main = `import { open } from './driver.js'; import { get } from './exact.js';
    console.log(JSON.stringify(get(await open('SELECT 1'))));`;
  expect(run(folder, main)).toEqual({ value: { inner: '{"ids":[9007199254740993,null,"a"]}' } });
});

test("a whole number reaches sqlite-vec's rowid as an integer", () => {
  using db = fromSchema(VECTORS, { extensions: [getLoadablePath()] });
  const sql = 'INSERT INTO v (rowid, e) VALUES (:id, :e)';
  const folder = folderOf('node:sqlite');
  writeFileSync(join(folder, 'vectors.ts'), generateTypes(db, [{ name: 'add', sql }], { driver: 'node:sqlite' }));
  const main = `import { DatabaseSync } from 'node:sqlite'; import { add } from './vectors.js';
    const db = new DatabaseSync(':memory:', { allowExtension: true });
    db.enableLoadExtension(true);
    db.loadExtension(${JSON.stringify(getLoadablePath())});
    db.exec(${JSON.stringify(VECTORS)});
    add(db, { id: 7, e: '[1, 2]' });
    console.log(JSON.stringify(db.prepare('SELECT rowid FROM v').all()));`;
  expect(run(folder, main)).toEqual([{ rowid: 7 }]);
});

test.each(['node:sqlite', 'libsql'])('SQL in the source runs on %s as TypedDatabase says', (driver) => {
  expect(run(folderOf(driver), programs.RUN_IN_SOURCE)).toEqual(programs.resultInSource(driver));
});

test('a statement is prepared once for each database', () => {
  const main = `import { open } from './driver.js'; import { countPets, anyAmong } from './queries.generated.js';
    const schema = ${JSON.stringify(programs.SCHEMA)};
    const [first, second] = [await open(schema), await open(schema)];
    let prepared = 0;
    const counting = (db) => ({ prepare: (sql) => (prepared++, db.prepare(sql)) });
    const [a, b] = [first, second].map(counting);
    const preparedBy = (call) => { prepared = 0; call(); call(); return prepared; };
    const counts = [a, a, b].map((db) => preparedBy(() => countPets(db)));
    for (const length of [2, 3, 100]) counts.push(preparedBy(() => anyAmong(a, { ids: Array(length).fill(1) })));
    console.log(JSON.stringify(counts));`;
  expect(run(folderOf('node:sqlite'), main)).toEqual([1, 0, 1, 1, 1, 2]);
});
