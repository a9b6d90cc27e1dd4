import { createRequire } from 'node:module';
import { fromSchema, SqliteError } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { contradictions } from '../../soundness/contradictions';

const require = createRequire(import.meta.url);
const { addon } = require('../../../dist/binding/index.js');
const { Unpacker } = require('../../../dist/binding/unpacker.js');
const db = fromSchema('');
const inBuild = db.query('SELECT DISTINCT name, narg, type FROM pragma_function_list').rows as [
  string,
  number,
  string,
][];

test('the function table has exactly the functions of the build', () => {
  const names = [...new Set(inBuild.map(([name]) => name))].sort();
  expect(Unpacker.read(addon.knownFunctions(), (input) => input.texts()).toSorted()).toEqual(names);
});

const AWKWARD = ['NULL', '0', '1', '-2', '0.5', '-800.0', "''", "'a'", "'7'", "x''", "x'61'", "'$'", "'$.a'", "'%'"];
AWKWARD.push("'now'", "'subsec'", "'%Y'", "'[1]'", `'{"a":[1]}'`, `jsonb('{"a":{}}')`, "'[[0,0],[1,0],[0,1],[0,0]]'");

function* argumentLists(count: number): Generator<string[]> {
  if (count === 0) yield [];
  else for (const rest of argumentLists(count - 1)) for (const value of AWKWARD) yield [...rest, value];
}

// These need a full-text table or an option, or are only placeholders for what one supplies.
const CANNOT_RUN_ALONE =
  /^(bm25|highlight|snippet|offsets|optimize|matchinfo|match|fts3_tokenizer|fts5_get_locale|rtreecheck|load_extension)$/;

test.each(inBuild.filter(([name]) => !CANNOT_RUN_ALONE.test(name)))(
  '%s with %i arguments (%s) never contradicts its row',
  (name, arity, type) => {
    const shapes = type === 's' ? [''] : ['', 'WHERE 0', 'OVER', 'GROUP BY 1 + 0'];
    const found: string[] = [];
    let ran = 0;
    for (const count of arity < 0 ? [0, 1, 2, 3] : [arity].filter((fixed) => fixed <= 3)) {
      for (const values of argumentLists(count)) {
        const call = `"${name}"(${values})`;
        for (const shape of shapes) {
          const sql = shape === 'OVER' ? `SELECT ${call} OVER () FROM (VALUES (1), (2))` : `SELECT ${call} ${shape}`;
          try {
            found.push(...contradictions(db.describe(sql), db.observe(sql)).map((fault) => `${sql}: ${fault}`));
            ran++;
          } catch (error) {
            if (!(error instanceof SqliteError) || error.code === 'SQLITE_INTERNAL') throw error;
          }
        }
      }
    }
    expect(found.slice(0, 5)).toEqual([]);
    expect(ran > 0 || arity > 3).toBe(true);
  },
);
