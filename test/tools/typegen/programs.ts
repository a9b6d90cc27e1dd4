// Small programs that use generated code, for the suite and for the tests on other runtimes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { buildSync } from 'esbuild';
import { fromSchema } from 'sqlite-origin';
import { generateTypes } from 'sqlite-origin/typegen';
import ts from 'typescript';
import { expect } from 'vitest';
import { fixture } from '../../support/files';

const QUERY_FILES = ['count-pets.sql', 'delete.sql', 'named.sql', 'pet-by-id.sql', 'pets-by-kind.sql'];
const BLOBS = { 'better-sqlite3': 'Buffer', libsql: 'ArrayBuffer', d1: 'Array' };

export const SCHEMA = fixture('typegen/schema.sql');
export const QUIRKS_SCHEMA = fixture('typegen/quirks/schema.sql');

/** Writes `functions.ts`, `quirks.ts` and without bigints `in-source.ts`, with all that they import. Returns those. */
export function writePrograms(folder: string, driver, bigint = false): string[] {
  const read = (name: string) => fixture(`typegen/${name.replace(':', '-')}`);
  const integer = bigint ? 'bigint' : 'number';
  const inSource = bigint ? [] : ['libsql', 'd1'].includes(driver) ? [driver] : ['common', driver];
  const sources = inSource.map((name) => ({
    path: name === driver ? 'in-source.ts' : 'common.ts',
    text: read(`in-source/${name}.ts`),
  }));
  const db = fromSchema(SCHEMA);
  const queries = QUERY_FILES.map((name) => ({ name, sql: read(`queries/${name}`) }));
  const code = generateTypes(db, queries, { driver, bigint, sources, tables: true, types: { UUID: 'string' } });
  db.close();
  using quirks = fromSchema(QUIRKS_SCHEMA);
  const quirksCode = generateTypes(quirks, [{ name: 'quirks', sql: read('quirks/queries.sql') }], { driver, bigint });
  const files = [
    ...sources,
    { path: 'package.json', text: '{ "type": "module" }' },
    { path: 'queries.generated.ts', text: code },
    { path: 'quirks.generated.ts', text: quirksCode },
    { path: 'quirks.ts', text: read('quirks/quirks.ts') },
    { path: 'driver.ts', text: read(`drivers/${driver}.ts`) },
    { path: 'integer.ts', text: `export type Integer = ${integer};\nexport const INTEGER = '${integer}';` },
    ...['same.ts', 'functions.ts'].map((path) => ({ path, text: read(path) })),
  ];
  mkdirSync(folder, { recursive: true });
  for (const { path, text } of files) writeFileSync(join(folder, path), text);
  return ['functions.ts', 'quirks.ts', ...(sources.length > 0 ? ['in-source.ts'] : [])].map((name) =>
    join(folder, name),
  );
}

/** The compiler's errors, under the strictest options that users are likely to have. */
export function compileErrors(paths: string[], options: ts.CompilerOptions = {}): string[] {
  const program = ts.createProgram(paths, {
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    verbatimModuleSyntax: true,
    erasableSyntaxOnly: true,
    skipLibCheck: true,
    noEmit: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2022.d.ts'],
    ...options,
  });
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const place = file && `${relative('.', file.fileName)}:${file.getLineAndCharacterOfPosition(start).line + 1}`;
    return `${place}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
}

/** Code for a function that writes its argument as JSON, with a bigint as `"1n"`. */
export const TO_JSON = `((value) => JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? part + 'n' : part)))`;

/** Bundles `main`, which may import the programs in `folder`, and returns the path of the result. */
export function bundle(folder: string, main: string, alias = {}): string {
  const outfile = join(folder, 'main.mjs');
  const stdin = { contents: main, resolveDir: folder };
  buildSync({
    stdin,
    outfile,
    alias,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    external: ['bun:*'],
  });
  return outfile;
}

export const RUN_FUNCTIONS = `import { exercise } from './functions.js'; import { open } from './driver.js';
  console.log(${TO_JSON}(await exercise(await open(${JSON.stringify(SCHEMA)}))));`;

export const RUN_QUIRKS = `import { exercise } from './quirks.js'; import { open } from './driver.js';
  console.log(${TO_JSON}(await exercise(await open(${JSON.stringify(QUIRKS_SCHEMA)}))));`;

export const RUN_IN_SOURCE = `import { exercise } from './in-source.js';
  console.log(${TO_JSON}(await exercise(${JSON.stringify(SCHEMA)})));`;

export function resultOfFunctions(driver: string, bigint = false) {
  const int = (value: number) => (bigint ? `${value}n` : value);
  const pets = (...names: string[]) => names.map((name) => ({ name }));
  const photo = BLOBS[driver] ?? 'Uint8Array';
  return {
    none: 'undefined',
    orphan: 'was refused',
    rex: { id: int(1), owner_id: int(1), name: 'Rex', kind: 'dog', legs: int(4), length: 1.5, photo },
    bytes: [1, 2],
    count: { pets: int(3) },
    byId: { name: 'Rex' },
    missing: 'undefined',
    byKind: [{ name: 'Rex', kind: 'dog', legs: int(4) }],
    token: { token: 'a-b' },
    first: { name: 'Rex' },
    asList: pets('Tom'),
    outOfOrder: pets('Rex', 'Zed'),
    sameBareName: pets('Tom', 'Zed'),
    among: pets('Rex', 'Zed'),
    amongMany: pets('Zed'),
    amongNone: [],
    notAmongNone: [{ owner_id: int(1) }, { owner_id: null }, { owner_id: null }],
    withOwner: { name: 'Rex', name_2: 'Ann' },
    anyAmong: { 'EXISTS (SELECT 1 FROM pet WHERE id IN (sqlc.slice(ids)))': int(1) },
    awkward: [
      ['a"`b', `\`\${x}\\n:a ? -- name: B :one;`],
      ['__proto__', 'p'],
    ],
    lostLeg: 3,
    renamed: { name: 'Max' },
    deleted: 1,
  };
}

export function resultOfQuirks(driver: string, bigint = false) {
  const int = (value: number) => (bigint ? `${value}n` : value);
  const player = { id: int(10), team: int(1), nick: 'ann' };
  const refusals = { libsql: /use client.transaction\(\)/, d1: /To execute a transaction/ };
  return {
    fraction: 'a rowid must be a whole number of 64 bits, not 1.5',
    notANumber: 'a rowid must be a whole number of 64 bits, not NaN',
    missing: 'a rowid must be a whole number of 64 bits, not undefined',
    noRowid: 'a rowid must be a whole number of 64 bits, not null',
    deleted: [1, 0, 1, 1, 0],
    left: [{ id: int(1) }, { id: int(3) }],
    computed: [[{ id: int(1) }], 'a rowid must be a whole number of 64 bits, not 2.5'],
    sharesAgree: true,
    tag: { tag: 'b', by_path: 'b' },
    bound: ['integer 2', 'integer 0', `integer ${-(2 ** 40)}`, 'real 1.5', `real ${2 ** 63}`, 'real 1e+300'],
    byIdOrName: [[{ id: int(1) }], []],
    unnamed: { 'substr(name, ?)': 'eds', running: int(7) },
    share: { plain: 2.8, whole: int(3), exact: 3.5 },
    emptyBlobs: ['blob', 'blob', 'blob', 'null'],
    migrated: [
      { a: 'a', b: 'b' },
      { a: 'a', b: 'b' },
      { ...player, id_2: int(1) },
      { name: 'reds', ...player },
    ],
    counts: [1, 0, 1],
    lastId: bigint ? '9007199254740993n' : null,
    transaction: expect.stringMatching(refusals[driver] ?? /^held$/),
  };
}

export function resultInSource(driver: string) {
  const rex = { name: 'Rex', legs: 4 };
  if (driver === 'libsql')
    return { names: ['Rex', 'Rex', 'Rex'], ofOneName: 2, dynamic: 4, count: 1, asDriver: [1, true] };
  if (driver === 'd1') {
    const byId = {
      first: rex,
      missing: null,
      column: 'Rex',
      all: [{ name: 'Tom', legs: 3 }],
      raw: [['Rex', 4]],
      own: rex,
    };
    return { ...byId, changes: 0, count: { pets: 2 }, ofOneName: { a: 'B' }, dynamic: { n: 1 } };
  }
  return {
    pet: { name: 'Rex', kind: 'cat', photo: 1 },
    count: { pets: 2 },
    all: [{ name: 'Rex' }],
    iterated: [1, 2],
    lastOfName: { a: 'b' },
    dynamic: { n: 1 },
    names: ['Rex'],
  };
}
