import { readFileSync } from 'node:fs';
import { fromSchema, SqliteError } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { contradictions, unlistedValues } from '../../soundness/contradictions';

const db = fromSchema(`CREATE VIRTUAL TABLE f4 USING fts4(a, b); INSERT INTO f4 VALUES ('a b', NULL), (NULL, 'a');
  CREATE VIRTUAL TABLE f5 USING fts5(a, b, locale = 1); INSERT INTO f5 VALUES (fts5_locale('en', 'a b'), NULL), (NULL, 'a');
  CREATE VIRTUAL TABLE box USING rtree(id, low, high); INSERT INTO box VALUES (1, 0, 1)`);
/** These are only in a build with SQLITE_DEBUG. */
const FOR_DEBUGGING = `'datedebug', 'fpdecode', 'json_parse', 'oom', 'parseuri', 'rtree_round', 'sqlite_filestat',
  'sqlite_walstat'`;
const inBuild = db.query(
  `SELECT DISTINCT name, narg, type FROM pragma_function_list WHERE name NOT IN (${FOR_DEBUGGING})`,
).rows as [string, number, string][];

test('the function table has exactly the functions of the build', () => {
  const names = [...new Set(inBuild.map(([name]) => name))].sort();
  const source = readFileSync(new URL('../../../native/analysis/rules/function_table.cpp', import.meta.url), 'utf8');
  const inTable = [...source.matchAll(/^ {2}\{"(.*?)",/gm)].flatMap(([, row]) => row.split(' '));
  expect(inTable.sort()).toEqual(names);
});

const AWKWARD = ['NULL', '0', '1', '-2', '0.5', '-800.0', "''", "'a'", "'7'", "x''", "x'61'", "'$'", "'$.a'", "'%'"];
AWKWARD.push("'now'", "'subsec'", "'%Y'", "'[1]'", `'{"a":[1]}'`, `jsonb('{"a":{}}')`, "'[[0,0],[1,0],[0,1],[0,0]]'");

// Every triple takes minutes under the sanitizers.
const THIRD = process.env.SQLITE_ORIGIN_SANITIZED ? AWKWARD.filter((_, index) => index % 5 === 2) : AWKWARD;

function* argumentLists(count: number): Generator<string[]> {
  if (count === 0) yield [];
  else
    for (const rest of argumentLists(count - 1))
      for (const value of count > 2 ? THIRD : AWKWARD) yield [...rest, value];
}

const POLYGON = "'[[0,0],[1,0],[0,1],[0,0]]'";
const FULL_TEXT = ["WHERE TABLE MATCH 'a'", ''];

/** The functions that need a table, or more arguments than can all be combined. In `calls`, # is each awkward value. */
const SPECIAL: Record<string, { calls: string[]; from?: string[] }> = {
  bm25: { calls: ['(f5)', '(f5, #)'], from: ['f5'] },
  highlight: { calls: ["(f5, #, '[', ']')", '(f5, 0, #, #)'], from: ['f5'] },
  snippet: { calls: ['(TABLE)', "(TABLE, #, '[', ']', '…', 5)"], from: ['f4', 'f5'] },
  fts5_get_locale: { calls: ['(f5, #)'], from: ['f5'] },
  offsets: { calls: ['(f4)'], from: ['f4'] },
  matchinfo: { calls: ['(f4)', '(f4, #)'], from: ['f4'] },
  fts3_tokenizer: { calls: ["('simple')"] },
  rtreecheck: { calls: ["('box')", "('main', 'box')"] },
  rtreedepth: { calls: ['(#)', '((SELECT data FROM box_node))'] },
  geopoly_regular: { calls: ['(#, 0, 1, 3)', '(0, 0, #, 3)', '(0, 0, 1, #)'] },
  geopoly_xform: { calls: ['(#, 1, 0, 0, 1, 0, 0)', `(${POLYGON}, #, #, #, #, #, #)`] },
};

/** No call of these returns, so none can contradict its row. */
const ALWAYS_FAILS = { match: /unable to use function MATCH/, load_extension: /not authorized/ };

function* callsOf(name: string, arity: number, type: string): Generator<string> {
  if (name in SPECIAL) {
    const { calls, from } = SPECIAL[name];
    const rests = from?.flatMap((table) => FULL_TEXT.map((filter) => [table, `FROM ${table} ${filter}`])) ?? [['', '']];
    for (const call of new Set(calls.flatMap((each) => AWKWARD.map((value) => each.split('#').join(value))))) {
      for (const [table, rest] of rests) yield `SELECT ${name}${call} ${rest}`.replaceAll('TABLE', table);
    }
    return;
  }
  const rests = type === 's' ? [''] : ['', 'WHERE 0', 'OVER () FROM (VALUES (1), (2))', 'GROUP BY 1 + 0'];
  for (const count of arity < 0 ? [0, 1, 2, 3] : [arity]) {
    for (const values of argumentLists(count)) for (const rest of rests) yield `SELECT "${name}"(${values}) ${rest}`;
  }
}

// optimize() writes, so it cannot be observed. virtual-tables.test.ts runs it.
test.each(inBuild.filter(([name]) => name !== 'optimize'))(
  '%s with %i arguments (%s) never contradicts its row',
  (name, arity, type) => {
    const found: string[] = [];
    const errors = new Set<string>();
    let rowCount = 0;
    for (const sql of callsOf(name, arity, type)) {
      try {
        const described = db.describe(sql);
        const seen = db.observe(sql);
        const rows = described.columns[0].values ? db.query(sql).rows : [];
        found.push(
          ...[...contradictions(described, seen), ...unlistedValues(described, rows)].map(
            (fault) => `${sql}: ${fault}`,
          ),
        );
        rowCount += seen.rows;
      } catch (error) {
        if (!(error instanceof SqliteError) || error.code === 'SQLITE_INTERNAL') throw error;
        errors.add(error.message);
      }
    }
    expect(found.slice(0, 5)).toEqual([]);
    if (name in ALWAYS_FAILS) expect([rowCount, ...errors]).toEqual([0, expect.stringMatching(ALWAYS_FAILS[name])]);
    else expect(rowCount, [...errors].join('\n')).toBeGreaterThan(0);
  },
);
