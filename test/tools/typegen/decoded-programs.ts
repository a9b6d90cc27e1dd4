// Programs that use code generated with `decode`, for the suite and for the tests on other runtimes.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromSchema } from 'sqlite-origin';
import { generateTypes } from 'sqlite-origin/typegen';
import { fixture } from '../../support/files';
import { TO_JSON } from './programs';

export const SCHEMA = fixture('typegen/decoded/schema.sql');

const OPTIONS = {
  types: { 'book.signed': 'boolean', 'Shapes.text': 'string' },
  codecs: { DATETIME: './codecs.js#date', 'author.prefs': './codecs.js#prefs', 'Titles.titles': './codecs.js#words' },
  tables: true,
};

const isAsync = (driver: string) => ['libsql', 'd1'].includes(driver);
const programsFor = (driver: string) => ['nested', 'values', isAsync(driver) ? 'batches' : 'streams'];

/** Into a folder that `writePrograms` has filled. Returns their paths. */
export function writePrograms(folder: string, driver, bigint = false): string[] {
  const read = (name: string) => fixture(`typegen/decoded/${name}`);
  const files = ['queries.sql', 'nested.sql', ...(isAsync(driver) ? [] : ['streams.sql'])];
  using db = fromSchema(SCHEMA);
  const queries = files.map((name) => ({ name, sql: read(name) }));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'decoded.generated.ts'), generateTypes(db, queries, { ...OPTIONS, driver, bigint }));
  return ['codecs', ...programsFor(driver)].map((name) => {
    writeFileSync(join(folder, `${name}.ts`), read(`${name}.ts`));
    return join(folder, `${name}.ts`);
  });
}

/** Code that declares `exercise(db)`, which runs them all and returns JSON. */
export function exerciseOf(driver: string): string {
  const names = programsFor(driver);
  return `${names.map((name) => `import { exercise as ${name} } from './${name}.js';`).join('\n')}
    const exercise = async (db) => ${TO_JSON}({ ${names.map((name) => `${name}: await ${name}(db)`).join(', ')} });`;
}

export function mainOf(driver: string): string {
  return `${exerciseOf(driver)} import { open } from './driver.js';
    console.log(await exercise(await open(${JSON.stringify(SCHEMA)})));`;
}

export function resultOf(driver: string, bigint = false) {
  const int = (value: number) => (bigint ? `${value}n` : value);
  const day = (year: number) => `${year}-01-01T00:00:00.000Z`;
  const first = { title: '[1]', sold: true, signed: true, orphan: false, reviewed: true };
  const bob = { id: int(2), name: 'Bob', active: false, born: null, prefs: null };
  const pairs = [2, 1].map((id) => ({ id: int(id), id_2: int(1), active: true, 1: int(1) }));
  const book = { id: int(3), author: null, title: 'Three', sold: false, signed: true, at: day(2003) };
  const values = {
    ann: { id: int(1), name: 'Ann', active: true, born: 86_400_000, prefs: { theme: 'dark' } },
    bob,
    nobody: 'undefined',
    added: [
      { active: true, born: day(1970), prefs: { theme: 'light' } },
      { active: false, born: null, prefs: null },
    ],
    stored: { stored: `integer1 ${day(1970)} {"theme":"light"}` },
    some: [first],
    all: [
      first,
      { title: 'Two', sold: null, signed: false, orphan: false, reviewed: false },
      { title: 'Three', sold: false, signed: false, orphan: true, reviewed: false },
    ],
    titles: { titles: ['Two'] },
    pairs,
    embedded: [
      [true, { body: null }],
      [true, null],
      [null, null],
    ],
    signed: { book, sold: false },
  };
  const books = [
    { title: '[1]', sold: true, at: day(2001), reviews: [{ liked: true }, { liked: false }] },
    { title: 'Two', sold: null, at: day(2002), reviews: [] },
  ];
  const nested = {
    shelves: [
      { name: 'Ann', books },
      { name: 'Bob', books: [] },
    ],
    year: 2001,
    through: { value: { book: { title: '[1]', signed: true }, title: '[1]' } },
    shapes: {
      tuple: ['Ann', true, { theme: 'dark' }, '1970-01-02T00:00:00.000Z'],
      raw: { theme: 'dark' },
      text: '{"theme":"dark"}',
      map: { '[1]': true, Two: null, Three: false },
      odd: [['__proto__', true]],
    },
    serials: [bigint ? '9007199254740993n' : 2 ** 53, int(7)].map((serial) => [serial, '12345678901234567890', 1e300]),
  };
  const batches = {
    answers: [int(10), 1, bob, pairs, { books: int(4) }],
    failed: 'failed',
    afterFailure: { books: int(4) },
    signed: values.signed,
    counts: [1, 0],
    none: [],
  };
  const streams = {
    nested: ['11 true of 3', '12 null of 3', '22 null of 3', '33 false of 3'],
    first: { title: '[1]' },
    pairs: ['Two', '[1]'].map((title) => ({ title, title_2: 'Ann', active: true })),
  };
  return { nested, values, ...(isAsync(driver) ? { batches } : { streams }) };
}
