// Runs generated queries on generated data, on our connection and on another driver, and looks for a row that contradicts a descriptor.
// SOUNDNESS_QUERIES sets how many to run, and SOUNDNESS_SEED which.
import fc from 'fast-check';
import type { Database, ResultDescriptor, Value } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { Choices, numbers } from './choices';
import { contradictions, unlistedValues } from './contradictions';
import { OtherDrivers } from './drivers';
import { Queries, type Query } from './queries';
import { columnsMarkedIn, generateRow } from './schemas';
import { generateWorld, unlessRefused, type World } from './worlds';

const QUERY_COUNT = Number(process.env.SOUNDNESS_QUERIES ?? 8000);
const SEED = Number(process.env.SOUNDNESS_SEED ?? 1);
const QUERIES_PER_DATABASE = 20;
const ROW_LIMIT = 300;

function generateWrite(choose: Choices, { tables, relations, wellTyped }: World): Query {
  const table = choose.pick(tables);
  const columns = table.columns.map(({ name, reads }) => ({ sql: `${table.sql}.${name}`, reads }));
  const expressions = new Queries(choose, relations).expressions(1, { columns });
  const row = () => generateRow(choose, table, wellTyped);
  const where = `WHERE ${expressions.condition(1).sql}`;
  const statement = choose.pick([
    () => `INSERT OR REPLACE INTO ${table.sql} VALUES ${choose.some(1, 3, row)}`,
    () => `INSERT INTO ${table.sql} VALUES ${row()} ON CONFLICT DO UPDATE SET (a, b, c, d) = ${row()} ${where}`,
    () => `UPDATE OR IGNORE ${table.sql} SET (a, b, c, d) = ${row()} ${where}`,
    () => `DELETE FROM ${table.sql} ${where}`,
  ])();
  const results = choose.some(1, 3, () => expressions.value(choose.below(3)));
  const returning = results.map(({ sql }) => `${sql}, typeof(${sql})`);
  return {
    sql: `${statement} RETURNING ${returning}`,
    reads: results.flatMap(({ reads }) => [reads, reads]),
    rows: table.rows,
  };
}

/** A guarded division alone, so that its floor is not met by other columns that are never NULL. */
function generateDivision(choose: Choices, { relations }: World): Query {
  const relation = choose.pick(relations);
  const columns = relation.columns.map(({ name, reads }) => ({ sql: name, reads }));
  const aggregates = choose.percent(30);
  const { sql, reads } = new Queries(choose, relations).expressions(0, { columns, aggregates }).division(2);
  return { sql: `SELECT ${sql} FROM ${relation.sql}`, reads: [reads], rows: relation.rows };
}

function generateSelect(choose: Choices, { relations }: World): Query {
  const query = new Queries(choose, relations).select(choose.below(4), 1 + choose.below(4));
  return choose.percent(15) ? { ...query, sql: query.sql.replaceAll('(-2)', '(?1)') } : query;
}

/** JavaScript cannot tell 1 from 1.0, and a write cannot be observed, so each value comes with its typeof. */
function runWrite(db: Database, sql: string) {
  db.exec('BEGIN');
  try {
    const { rows, columns } = db.query(sql);
    const seen = columns.map(({ name }, index) => ({
      name,
      maxLength: 0,
      nulls: rows.filter((row) => row[index] === null).length,
      types: index % 2 || /random/.test(sql) ? [] : rows.map((row) => row[index + 1]).filter((type) => type !== 'null'),
    }));
    return { rows, seen: { rows: rows.length, columns: seen } };
  } finally {
    db.exec('ROLLBACK');
  }
}

function runRead(db: Database, sql: string, bound: Value[]) {
  const rows = [];
  for (const row of db.iterate(sql, bound)) if (rows.push(row) === ROW_LIMIT) break;
  return { rows, seen: db.observe(sql, bound, { limit: ROW_LIMIT }) };
}

const TYPE_OF = { bigint: 'integer', number: 'real', string: 'text', object: 'blob' };

/** For rows from another driver, where an integer is a bigint. */
function faultsOfRows(described: ResultDescriptor, rows: Value[][], wellTyped: boolean): string[] {
  const columns = described.columns.map(({ name }, index) => {
    const values = rows.map((row) => row[index]).filter((value) => value !== null);
    return {
      name,
      maxLength: 0,
      nulls: rows.length - values.length,
      types: values.map((value) => TYPE_OF[typeof value]),
    };
  });
  const asOurs = (value: Value) =>
    typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
  return [
    ...contradictions(described, { rows: rows.length, columns }, wellTyped),
    ...unlistedValues(
      described,
      rows.map((row) => row.map(asOurs)),
    ),
  ];
}

function lineageFaults(db: Database, described: ResultDescriptor, query: Query, rows): string[] {
  return described.columns.flatMap(({ sources, origin }, index) => {
    const values = rows.map((row) => row[index]).filter((value) => value !== null);
    const marks = values.flatMap((value) => (typeof value === 'string' ? columnsMarkedIn(value) : []));
    const listed = sources.map(({ table, column }) => `${table}.${column}`);
    const missed = [...query.reads[index], ...marks].filter((source) => !listed.includes(source));
    const faults = missed.map((source) => `column ${index} misses the source ${source}`);
    if (!origin || !described.readOnly) return faults;
    const stored = db.query(`SELECT ${origin.column} FROM ${origin.table}`).rows.map(String);
    return values.every((value) => stored.includes(String(value)))
      ? faults
      : [...faults, `column ${index} is not its origin's`];
  });
}

test.each([
  ['well-typed', true],
  ['ill-typed', false],
])('no row of %s data contradicts a descriptor', { timeout: 0 }, (label, wellTyped) => {
  const tally = { queries: 0, refused: 0, withRows: 0, columns: 0, neverNull: 0, narrow: 0, guaranteed: 0 };
  const claims = { listed: 0, listedOfStored: 0, divisions: 0, safeDivisions: 0 };
  const runsOn = { libSQL: 0, 'node:sqlite': 0 };
  const check = (world: World, others: OtherDrivers, choose: Choices): string[] => {
    const { db } = world;
    const isWrite = choose.percent(8);
    const isDivision = !isWrite && choose.percent(5);
    const query = (isWrite ? generateWrite : isDivision ? generateDivision : generateSelect)(choose, world);
    const described = unlessRefused(() => db.describe(query.sql));
    const bound = described?.parameters.map(() => choose.pick([null, 0, 0n, 1, 1n, 'a']));
    const result = described && unlessRefused(() => (isWrite ? runWrite : runRead)(db, query.sql, bound));
    tally[result ? 'queries' : 'refused']++;
    if (!result) return [];
    if (result.rows.length > 0) tally.withRows++;
    for (const column of described.columns) {
      tally.columns++;
      if (!column.nullable) tally.neverNull++;
      if (column.types.length <= 2) tally.narrow++;
      if (column.types.length <= 2 && column.typesGuaranteed) tally.guaranteed++;
      if (column.values?.length) claims.listed++;
      if (column.values?.length && column.origin) claims.listedOfStored++;
      if (isDivision) claims.divisions++;
      if (isDivision && !column.nullable) claims.safeDivisions++;
    }
    const other = others.run(query.sql, (run) => faultsOfRows(described, run(query.sql, bound, ROW_LIMIT), wellTyped));
    if (other) runsOn[other.driver]++;
    const faults = [
      ...contradictions(described, result.seen, wellTyped),
      ...unlistedValues(described, result.rows),
      ...lineageFaults(db, described, query, result.rows),
      ...(other?.result.map((fault) => `on ${other.driver}, ${fault}`) ?? []),
    ];
    return faults.map((fault) => `${fault}\n${world.script}${query.sql};`);
  };

  const queries = fc.array(numbers(400), { minLength: 1, maxLength: 2 * QUERIES_PER_DATABASE, size: 'max' });
  const property = fc.property(numbers(1200), queries, (worldNumbers, queryNumbers) => {
    const world = generateWorld(new Choices(worldNumbers), wellTyped);
    const others = new OtherDrivers(world.statements);
    try {
      const [fault] = queryNumbers.flatMap((each) => check(world, others, new Choices(each)));
      if (fault) throw new Error(fault);
    } finally {
      world.db.close();
      others.close();
    }
  });
  const numRuns = QUERY_COUNT / QUERIES_PER_DATABASE / 2;
  const { failed, errorInstance } = fc.check(property, { seed: SEED + Number(wellTyped), numRuns, unbiased: true });
  if (failed) throw errorInstance;
  if (process.env.SOUNDNESS_QUERIES) console.log(label, tally, claims, runsOn);

  // Vague answers, refused queries and empty results would all pass the check above.
  expect(tally.refused / tally.queries).toBeLessThan(0.15);
  expect(runsOn.libSQL / tally.queries).toBeGreaterThan(0.5);
  expect(tally.withRows / tally.queries).toBeGreaterThan(0.5);
  expect(tally.neverNull / tally.columns).toBeGreaterThan(0.4);
  expect(tally.narrow / tally.columns).toBeGreaterThan(0.7);
  expect(tally.guaranteed / tally.columns).toBeGreaterThan(0.35);
  expect(claims.listed / tally.columns).toBeGreaterThan(0.12);
  expect(claims.listedOfStored / tally.columns).toBeGreaterThan(0.03);
  expect(claims.safeDivisions / claims.divisions).toBeGreaterThan(0.2);
});
