// Binds every kind of value to a generated statement. One that the descriptor rules out must come to nothing: no row
// matches it, a constraint refuses it, or it only wipes out the value that it was to adjust.
import { DatabaseSync } from '@photostructure/sqlite';
import fc from 'fast-check';
import type { Value } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { Choices, numbers } from './choices';
import { generateWorld, unlessRefused, type World } from './worlds';

const STATEMENT_COUNT = Number(process.env.SOUNDNESS_QUERIES ?? 8000) / 8;
const SEED = Number(process.env.SOUNDNESS_SEED ?? 1);
const STATEMENTS_PER_DATABASE = 10;

// The other driver binds a bigint as an integer, and any number as a real.
const CANDIDATES = [
  null,
  ...[0n, 1n, 2n, -3n, 0, 1, 2, -3, 0.5, -2.5],
  ...['', 'a', 'A', 'a ', '1', '2.0', '2024-02-30'],
  new Uint8Array([49]),
];

// In a pattern, # is the column and ? the parameter, or an expression of it.
const WRAPPERS = [
  ...[
    '?',
    '?',
    '?',
    '?',
    '?',
    '(SELECT ?)',
    'coalesce(?, #)',
    'CASE WHEN ? IS NULL THEN # ELSE ? END',
    'trim(?)',
    '? + 0',
  ],
  ...["coalesce(nullif(?, 'a'), #)", "iif(? = 'A', #, ?)", "? || ''", 'CAST(? AS TEXT)', 'max(?, 1)', "concat(?, '')"],
  ...['coalesce(lower(?), #)', 'iif(? IS NOT NULL, abs(?), #)', '? COLLATE NOCASE', 'iif(length(?) = 1, ?, #)'],
  ...["iif(coalesce(?, '') = '', #, ?)", 'min(1, 2, ?)', "printf('%s', ?)"],
];
const ADJUSTMENTS = ['# + ?', '? || #', 'max(#, ?)', 'coalesce(# - ?, #)'];
const FILTERS = ['# = ?', '? = #', '# IS ?', '# IN (?, ?)', '# >= ?', '? IS NULL OR # = ?', '? IN (SELECT #)'];
FILTERS.push('# NOTNULL AND coalesce(# = ?, 1)', '(# < ?) IS NOT FALSE');
FILTERS.push('coalesce(# >= ? AND # NOTNULL, 1)', '(# BETWEEN ? AND ?) IS NOT FALSE');
FILTERS.push('# NOTNULL AND coalesce(# IN (?, ?), 1)');

// Tests of the parameter @, each true for some candidate.
const SENTINELS = ['@ IS NULL', "@ = 'a'", "'' = @", '@ = 2', "@ IN ('a', '')", "coalesce(@, '') = ''", '@ < 0'];
SENTINELS.push('length(@) = 1', "@ IS NULL OR @ = 'A'", "NOT (@ <> 'a')");
// The test goes at the ^, and what it turns off at the $.
const SWITCHED_FILTERS = ['(^) OR $', '$ OR (^)', '((^) AND # NOTNULL) OR $', 'NOT (NOT (^) AND NOT ($))'];
SWITCHED_FILTERS.push(
  'CASE WHEN ^ THEN 1 ELSE $ END',
  'iif(NOT (^), $, 1)',
  '# NOTNULL AND NOT EXISTS (SELECT 1 WHERE NOT (^) AND NOT ($))',
);
const SWITCHED_VALUES = ['CASE WHEN ^ THEN # ELSE ? END', 'iif(NOT (^), ?, #)', 'iif(^, #, trim(?))'];
const LOOKUPS = [
  '(SELECT count(*) FROM TABLE WHERE # = ?)',
  '# <> ?',
  'EXISTS (SELECT 1 FROM TABLE WHERE # IN (?, 1))',
];

interface Generated {
  sql: string;
  /** The index of the parameter that is judged. */
  judged: number;
  /** The calls that give it this value, and that the statement is written for. */
  callsWith(value: Value): Value[][];
}

function generateStatement(choose: Choices, { tables }: World): Generated {
  const table = choose.pick(tables);
  const column = choose.pick(table.writable);
  const select = (filter: string) => `SELECT # FROM TABLE WHERE ${filter}`;
  const update = (value: string) => `UPDATE OR IGNORE TABLE SET # = ${value} RETURNING #`;
  const fill = (pattern: string) => pattern.replaceAll('#', column.name).replaceAll('TABLE', table.sql);

  if (choose.percent(65)) {
    const pattern = choose.pick([
      ...Array(5).fill(select(choose.pick(FILTERS))),
      ...Array(3).fill(update('?')),
      `${update(choose.pick(ADJUSTMENTS))} AS adjusted`,
      `${update('?')}, ${choose.pick(LOOKUPS)}`,
    ]);
    const wrapper = choose.pick(WRAPPERS).replaceAll('?', '?1');
    return { sql: fill(pattern.replaceAll('?', `(${wrapper})`)), judged: 0, callsWith: (value) => [[value]] };
  }

  const pattern = choose.percent(60)
    ? select(choose.pick(SWITCHED_FILTERS).replace('$', choose.pick(['# = ?', '(#, 1) > (?, 0)', '# IN (SELECT ?)'])))
    : update(choose.pick(SWITCHED_VALUES));
  const sql = fill(pattern.replace('^', choose.pick(SENTINELS)));
  if (choose.percent(50)) {
    // With a name, it is left NULL while it is off.
    const callsWith = (value: Value) => (value === null ? CANDIDATES.map((each) => [each, null]) : []);
    return { sql: sql.replaceAll('@', '?1').replace(/\?(?!1)/, '?2'), judged: 1, callsWith };
  }
  // Without, one value is bound everywhere.
  const marks = sql.match(/[@?]/g);
  return { sql: sql.replaceAll('@', '?'), judged: marks.indexOf('?'), callsWith: (value) => [marks.map(() => value)] };
}

interface Runner {
  exec(sql: string): unknown;
  firstColumn(sql: string, values: Value[]): unknown[];
}

function runnersOf({ db, script }: World, driver: DatabaseSync): Runner[] {
  driver.exec(script);
  const onDriver = (sql: string, values: Value[]) => {
    const named = Object.fromEntries(values.map((value, index) => [`?${index + 1}`, value]));
    try {
      const statement = driver.prepare(sql);
      statement.setReadBigInts(true);
      return statement.all(...(sql.includes('?1') ? [named] : values)).map((row) => Object.values(row)[0]);
    } catch (error) {
      if (/constraint failed|datatype mismatch|cannot store/.test(error.message)) return [];
      throw error;
    }
  };
  const onOurs = (sql: string, values: Value[]) =>
    unlessRefused(() => db.query(sql, values).rows.map(([first]) => first)) ?? [];
  return [
    { exec: (sql) => db.exec(sql), firstColumn: onOurs },
    { exec: (sql) => driver.exec(sql), firstColumn: onDriver },
  ];
}

function hasEffect(runner: Runner, sql: string, values: Value[]): boolean {
  runner.exec('BEGIN');
  try {
    return runner.firstColumn(sql, values).some((first) => first !== null || !sql.endsWith('adjusted'));
  } finally {
    runner.exec('ROLLBACK');
  }
}

/** A column's affinity makes '1' and 1 one value. */
const isListed = (values: readonly (string | number)[], value: Value) =>
  !(value instanceof Uint8Array) &&
  values.some((each) =>
    typeof each === 'string' && typeof value === 'string'
      ? each === value
      : each !== '' && value !== '' && Number(each) === Number(value),
  );

test('a value that a parameter rules out has no effect', { timeout: 0 }, () => {
  const tally = { statements: 0, effective: 0, neverNull: 0, listed: 0 };
  const check = (world: World, runners: Runner[], choose: Choices): string[] => {
    const { sql, judged, callsWith } = generateStatement(choose, world);
    const { nullable, values } = world.db.describe(sql).parameters[judged];
    const works = (value: Value) =>
      callsWith(value).some((call) => runners.some((runner) => hasEffect(runner, sql, call)));
    tally.statements++;
    if (!CANDIDATES.some(works)) return [];
    tally.effective++;
    if (!nullable) tally.neverNull++;
    if (values) tally.listed++;
    // A parameter that a condition compares is not meant to be NULL, even if another branch would then serve.
    const refusesNull = !nullable && !/iif\((\?1|length\(\?1\)) = [^,]*, (\w|\?1), (\w|\?1)\)/.test(sql);
    return CANDIDATES.filter((value) => (value === null ? refusesNull : values && !isListed(values, value)))
      .filter(works)
      .map(
        (value) =>
          `${typeof value} ${value} works, against ${JSON.stringify({ nullable, values })}\n${world.script}${sql};`,
      );
  };

  const statements = fc.array(numbers(12), { minLength: 1, maxLength: 2 * STATEMENTS_PER_DATABASE, size: 'max' });
  const property = fc.property(numbers(1200), statements, (worldNumbers, statementNumbers) => {
    const world = generateWorld(new Choices(worldNumbers), false);
    const driver = new DatabaseSync(':memory:');
    try {
      const runners = runnersOf(world, driver);
      const [fault] = statementNumbers.flatMap((each) => check(world, runners, new Choices(each)));
      if (fault) throw new Error(fault);
    } finally {
      driver.close();
      world.db.close();
    }
  });
  const numRuns = STATEMENT_COUNT / STATEMENTS_PER_DATABASE;
  const { failed, errorInstance } = fc.check(property, { seed: SEED, numRuns, unbiased: true });
  if (failed) throw errorInstance;
  if (process.env.SOUNDNESS_QUERIES) console.log(tally);

  expect(tally.effective / tally.statements).toBeGreaterThan(0.5);
  expect(tally.neverNull / tally.effective).toBeGreaterThan(0.15);
  expect(tally.listed / tally.effective).toBeGreaterThan(0.04);
});
