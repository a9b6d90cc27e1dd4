// Generated code, compiled against each driver's own types and run on the driver itself. For Linux on x64.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mirror } from 'sqlite-origin';
import { beforeAll, describe, expect, test } from 'vitest';
import { closedAfterTest, memory } from '../support/databases';
import { ROOT } from '../support/files';
import * as decoded from '../tools/typegen/decoded-programs';
import * as programs from '../tools/typegen/programs';
import { HOME, installDrivers, NODE, run, runWorker, VERSIONS } from './real-drivers';

const WORK = join(HOME, 'programs');
beforeAll(() => installDrivers(WORK));

const folderOf = (driver: string, bigint = false) =>
  join(WORK, `${driver.replace(':', '-')}${bigint ? '-bigint' : ''}`);
const compileErrors = (paths: string[], types: string) =>
  programs.compileErrors(paths, {
    types: [types],
    typeRoots: [join(HOME, 'node_modules/@types'), join(HOME, 'node_modules')],
  });

describe.each(VERSIONS)('$driver $version', ({ driver, version, runtimeFor }) => {
  const folder = (bigint = false) => folderOf(`${driver}-${version}`, bigint);
  const runMain = (main: string, bigint = false) =>
    run(runtimeFor(folder(bigint)), programs.bundle(folder(bigint), main));
  let paths: string[];
  beforeAll(() => {
    paths = [false, true].flatMap((bigint) =>
      [programs, decoded].flatMap((each) => each.writePrograms(folder(bigint), driver, bigint)),
    );
  });

  // Only the newest version's types are installed.
  if (version === VERSIONS.findLast((each) => each.driver === driver).version) {
    test('the programs compile, and their misuses do not', () => {
      expect(compileErrors(paths, driver === 'bun:sqlite' ? 'bun-types' : 'node')).toEqual([]);
    });
  }

  test.each([false, true])('the functions run, with bigint %s', (bigint) => {
    expect(runMain(programs.RUN_FUNCTIONS, bigint)).toEqual(programs.resultOfFunctions(driver, bigint));
  });

  test.each([false, true])("the functions get round the driver's quirks, with bigint %s", (bigint) => {
    expect(runMain(programs.RUN_QUIRKS, bigint)).toEqual(programs.resultOfQuirks(driver, bigint));
  });

  test.each([false, true])('values are converted, and rows streamed or batched, with bigint %s', (bigint) => {
    expect(runMain(decoded.mainOf(driver), bigint)).toEqual(decoded.resultOf(driver, bigint));
  });

  // Before 1.4.4, Bun binds `{ id }` to `:id` only in strict mode.
  if (version !== '1.3') {
    test('each way of binding that TypedDatabase allows does bind', () => {
      expect(runMain(programs.RUN_IN_SOURCE)).toEqual(programs.resultInSource(driver));
    });
  }
});

test('a node:sqlite database that is closed and opened again gets new statements', () => {
  const folder = join(WORK, 'reopened');
  programs.writePrograms(folder, 'node:sqlite');
  const main = `import { open } from './driver.js'; import { countPets } from './queries.generated.js';
    const schema = ${JSON.stringify(programs.SCHEMA)};
    const db = await open(schema);
    const before = countPets(db);
    db.close(); db.open(); db.exec(schema + "INSERT INTO pet (name) VALUES ('Rex')");
    console.log(JSON.stringify([before, countPets(db)]));`;
  expect(run(NODE, programs.bundle(folder, main))).toEqual([{ pets: 0 }, { pets: 1 }]);
});

describe('d1', () => {
  const create = (schema: string) =>
    `await DB.batch(${JSON.stringify(schema.split(/;\s*$/m).filter((sql) => sql.trim()))}.map((sql) => DB.prepare(sql)));`;

  let paths: string[];
  beforeAll(() => {
    paths = [programs, decoded].flatMap((each) => each.writePrograms(folderOf('d1'), 'd1'));
  });

  test('the functions compile and run', () => {
    expect(compileErrors(paths, '@cloudflare/workers-types')).toEqual([]);
    const worker = `import { exercise } from './functions.js';
      export default { async fetch(_, { DB }) { ${create(programs.SCHEMA)} return Response.json(await exercise(DB)); } };`;
    expect(runWorker(folderOf('d1'), worker)).toEqual(programs.resultOfFunctions('d1'));
  });

  test("the functions get round the driver's quirks", () => {
    const worker = `import { exercise } from './quirks.js';
      export default { async fetch(_, { DB }) { ${create(programs.QUIRKS_SCHEMA)} return Response.json(await exercise(DB)); } };`;
    expect(runWorker(folderOf('d1'), worker)).toEqual(programs.resultOfQuirks('d1'));
  });

  test('values are converted, and a batch is atomic', () => {
    const worker = `${decoded.exerciseOf('d1')}
      export default { async fetch(_, { DB }) { ${create(decoded.SCHEMA)} return new Response(await exercise(DB)); } };`;
    expect(runWorker(folderOf('d1'), worker)).toEqual(decoded.resultOf('d1'));
  });

  test('SQL in the source runs as TypedDatabase says', () => {
    const worker = `import { exercise } from './in-source.js';
      export default { async fetch(_, { DB }) { ${create(programs.SCHEMA)} return Response.json(await exercise(DB)); } };`;
    expect(runWorker(folderOf('d1'), worker)).toEqual(programs.resultInSource('d1'));
  });

  test('mirror reads D1 and a Durable Object', async () => {
    const schema = `${programs.SCHEMA} CREATE VIRTUAL TABLE note USING fts5(body);\n CREATE INDEX pet_name ON pet (name);`;
    const fetchRows = (sql: string) => `
      export class Store {
        constructor(ctx) { this.ctx = ctx; }
        async fetch() {
          await this.ctx.storage.put('key', 'value');
          this.ctx.storage.sql.exec(${JSON.stringify(schema)});
          return Response.json(this.ctx.storage.sql.exec(${JSON.stringify(sql)}).toArray());
        }
      }
      export default { async fetch(_, { DB, STORE }) {
        ${create(schema)}
        const stored = await STORE.get(STORE.idFromName('one')).fetch('http://localhost/');
        return Response.json([(await DB.prepare(${JSON.stringify(sql)}).all()).results, await stored.json()]);
      } };`;
    const durableObjects = { STORE: { className: 'Store', useSQLite: true } };
    let answers: object[][];
    for (const index of [0, 1]) {
      const query = (sql: string) => {
        answers ??= runWorker(join(WORK, 'mirror'), fetchRows(sql), { durableObjects });
        return answers[index];
      };
      const { tables } = closedAfterTest(await mirror(query)).schema();
      expect(tables.filter(({ name }) => !name.startsWith('_cf_'))).toEqual(memory(schema).schema().tables);
    }
  });
});

test('the example service compiles, and answers', () => {
  const folder = join(WORK, 'service');
  cpSync(join(ROOT, 'examples/service'), folder, { recursive: true });
  const options = { types: ['node'], typeRoots: [join(HOME, 'node_modules/@types')], allowImportingTsExtensions: true };
  expect(programs.compileErrors([join(folder, 'src/main.ts')], options)).toEqual([]);
  writeFileSync(
    join(folder, 'visit.mjs'),
    `import { once } from 'node:events';
    import { createService } from './src/service.ts';
    const server = createService(':memory:').listen(0, '127.0.0.1');
    await once(server, 'listening');
    const answers = [];
    for (const [path, body] of [
      ['/pets', '{ "name": "Rex", "kind": "dog" }'], ['/pets', '{'],
      ['/pets?kind=dog'], ['/pets?kind=fish'], ['/pets/1'], ['/pets/2'], ['/census'],
    ]) {
      const response = await fetch('http://127.0.0.1:' + server.address().port + path, body && { method: 'POST', body });
      answers.push(response.ok ? await response.json() : response.status);
    }
    console.log(JSON.stringify(answers));
    server.close().closeAllConnections();`,
  );
  const rex = { name: 'Rex', kind: 'dog' };
  expect(run(NODE, join(folder, 'visit.mjs'))).toEqual([{ id: 1 }, 400, [{ id: 1, ...rex }], [], rex, 404, { dog: 1 }]);
});
