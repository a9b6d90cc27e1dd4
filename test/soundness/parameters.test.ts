// Binds every kind of value to a generated statement. One that the descriptor rules out must come to nothing: no row
// matches it, a constraint refuses it, or it only wipes out the value that it was to adjust.
import fc from 'fast-check';
import type { Database, Value } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { Choices, numbers } from './choices';
import { generateWorld, unlessRefused, type World } from './worlds';

const STATEMENT_COUNT = Number(process.env.SOUNDNESS_QUERIES ?? 8000) / 8;
const SEED = Number(process.env.SOUNDNESS_SEED ?? 1);
const STATEMENTS_PER_DATABASE = 10;

const CANDIDATES = [
  null,
  0n,
  1n,
  2n,
  -3n,
  0.5,
  -2.5,
  '',
  'a',
  'A',
  'a ',
  '1',
  '2.0',
  '2024-02-30',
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

function generateStatement(choose: Choices, { tables }: World) {
  const table = choose.pick(tables);
  const column = choose.pick(table.writable);
  const pattern = choose.percent(50)
    ? `SELECT # FROM ${table.sql} WHERE ${choose.pick(FILTERS)}`
    : choose.percent(20)
      ? `UPDATE OR IGNORE ${table.sql} SET # = ${choose.pick(ADJUSTMENTS)} RETURNING # AS adjusted`
      : `UPDATE OR IGNORE ${table.sql} SET # = ? RETURNING #`;
  const wrapper = choose.pick(WRAPPERS).replaceAll('?', '?1');
  return pattern.replaceAll('?', `(${wrapper})`).replaceAll('#', column.name);
}

function hasEffect(db: Database, sql: string, value: Value): boolean {
  db.exec('BEGIN');
  try {
    const rows = unlessRefused(() => db.query(sql, [value]).rows) ?? [];
    return rows.some(([first]) => first !== null || !sql.endsWith('adjusted'));
  } finally {
    db.exec('ROLLBACK');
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
  const check = (world: World, choose: Choices): string[] => {
    const sql = generateStatement(choose, world);
    const { nullable, values } = world.db.describe(sql).parameters[0];
    const effective = CANDIDATES.filter((value) => hasEffect(world.db, sql, value));
    tally.statements++;
    if (effective.length === 0) return [];
    tally.effective++;
    if (!nullable) tally.neverNull++;
    if (values) tally.listed++;
    // A parameter that a condition compares is not meant to be NULL, even if another branch would then serve.
    const refusesNull = !nullable && !/iif\([^,]* = /.test(sql);
    return effective
      .filter((value) => (value === null ? refusesNull : values && !isListed(values, value)))
      .map(
        (value) =>
          `${typeof value} ${value} works, against ${JSON.stringify({ nullable, values })}\n${world.script}${sql};`,
      );
  };

  const statements = fc.array(numbers(6), { minLength: 1, maxLength: 2 * STATEMENTS_PER_DATABASE, size: 'max' });
  const property = fc.property(numbers(1200), statements, (worldNumbers, statementNumbers) => {
    const world = generateWorld(new Choices(worldNumbers), false);
    try {
      const [fault] = statementNumbers.flatMap((each) => check(world, new Choices(each)));
      if (fault) throw new Error(fault);
    } finally {
      world.db.close();
    }
  });
  const numRuns = STATEMENT_COUNT / STATEMENTS_PER_DATABASE;
  const { failed, errorInstance } = fc.check(property, { seed: SEED, numRuns, unbiased: true });
  if (failed) throw errorInstance;
  if (process.env.SOUNDNESS_QUERIES) console.log(tally);

  expect(tally.effective / tally.statements).toBeGreaterThan(0.5);
  expect(tally.neverNull / tally.effective).toBeGreaterThan(0.3);
  expect(tally.listed / tally.effective).toBeGreaterThan(0.04);
});
