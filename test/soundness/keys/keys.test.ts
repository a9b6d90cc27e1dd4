// Runs generated statements on generated data. It counts their rows against `cardinality`, and follows every
// `rowKey` to the table. SOUNDNESS_QUERIES sets how many to run, and SOUNDNESS_SEED which.
import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { type Database, fromSchema, type ResultDescriptor, SqliteError } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { Choices } from '../choices';
import { Queries } from '../queries';
import { generateLookup } from './lookups';
import { boundValue, COLUMNS, generateTable, generateTrigger, type Key, MOST_ROWS, TABLES } from './schemas';
import { Statements } from './statements';

const QUERY_COUNT = Number(process.env.SOUNDNESS_QUERIES ?? 7200);
const SEED = Number(process.env.SOUNDNESS_SEED ?? 1);
const QUERIES_PER_DATABASE = 60;
const ROW_LIMIT = 40;
const RUNS_PER_LOOKUP = 4;

/** A hash gives the numbers, since fast-check takes longer to make them than SQLite takes to run the statement. */
function choicesFor(...path: number[]): Choices {
  const bytes = createHash('shake256', { outputLength: 1200 })
    .update([SEED, ...path].join())
    .digest();
  return new Choices(new Uint16Array(Uint8Array.from(bytes).buffer));
}

/**
 * Some generated SQL is not valid, and some breaks a constraint. SQLite also leaves it undefined what happens when a
 * BEFORE trigger deletes the row that is being updated, and in an upsert it reports corruption.
 */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof SqliteError && /^SQLITE_(ERROR|CONSTRAINT|MISMATCH|CORRUPT)/.test(error.code))) throw error;
  }
}

function fill(db: Database, choose: Choices, keys: Key[]): string {
  const statements = [
    ...TABLES.flatMap((name) => generateTable(choose, name, keys)),
    ...choose.some(0, 2, (index) => generateTrigger(choose, `g${index}`)),
    `CREATE VIEW v AS ${new Statements(choose, TABLES, true).select(0)}`,
  ];
  return statements.filter((sql) => attempt(() => [db.exec(sql)])).join(';\n');
}

/** The descriptors' own generator has fewer keys, but many more kinds of expression. */
function generateAnyQuery(choose: Choices): string {
  const columns = COLUMNS.map((name) => ({ name, reads: [] }));
  const relations = TABLES.map((sql) => ({ sql, columns, rows: MOST_ROWS }));
  return new Queries(choose, relations).select(choose.below(3), 1 + choose.below(4)).sql;
}

function generateStatement(choose: Choices): string {
  const statements = new Statements(choose, [...TABLES, ...TABLES, 'v']);
  const kind = choose.below(20);
  return kind < 15 ? statements.select(kind % 3) : kind < 18 ? statements.write() : generateAnyQuery(choose);
}

function firstRows(db: Database, { sql, readOnly }: ResultDescriptor, values) {
  if (!readOnly) return db.query(sql, values).rows;
  const rows = [];
  for (const row of db.iterate(sql, values)) if (rows.push(row) === ROW_LIMIT) break;
  return rows;
}

const ALLOWS = { one: (count) => count === 1, 'at most one': (count) => count <= 1, many: () => true };

/** What following each key finds, for each row in which no part of it is NULL. */
function followKeys(db: Database, described: ResultDescriptor, rows) {
  return described.columns.flatMap(({ origin, rowKey }, index) => {
    if (!rowKey) return [];
    const where = rowKey.map(({ column }) => `${column} = ?`).join(' AND ');
    // A trigger can change another column of a row after RETURNING has read it. None changes `m`.
    const isCompared = described.readOnly || origin.column === 'm';
    return rows.flatMap((row) => {
      const key = rowKey.map(({ position }) => row[position]);
      if (key.includes(null)) return [];
      const found = db.query(`SELECT ${origin.column} FROM ${origin.table} WHERE ${where}`, key).rows;
      // SQLite can hand back the text '1' as the number 1. See InPlaceConversions.
      const isConverted = /IN \(SELECT/.test(described.sql) && typeof found[0]?.[0] !== typeof row[index];
      const isRight = found.length === 1 && (!isCompared || isConverted || isDeepStrictEqual(found[0][0], row[index]));
      return [{ index, row, found, isRight }];
    });
  });
}

test('no run contradicts a cardinality or a row key', { timeout: 0 }, () => {
  const tally = { run: 0, refused: 0, one: 0, 'at most one': 0, many: 0, byKey: 0, columns: 0, keyed: 0, followed: 0 };
  const check = (db: Database, choose: Choices, keys: Key[]) => {
    const isLookup = keys.length > 0 && choose.percent(55);
    const sql = isLookup ? generateLookup(choose, keys) : generateStatement(choose);
    const described = attempt(() => db.describe(sql));
    const run = () => {
      const values = described.parameters.map(() => boundValue(choose));
      return attempt(() => ({ values, rows: firstRows(db, described, values) }));
    };
    // Of several runs, the one with the most rows is the likeliest to contradict a claim.
    const times = !described ? 0 : isLookup && described.cardinality !== 'many' ? RUNS_PER_LOOKUP : 1;
    const runs = Array.from({ length: times }, run).filter(Boolean);
    tally[runs.length > 0 ? 'run' : 'refused']++;
    if (runs.length === 0) return;

    const [{ values, rows }] = runs.sort((first, second) => second.rows.length - first.rows.length);
    const { cardinality, columns } = described;
    const followed = followKeys(db, described, rows);
    tally[cardinality]++;
    if (cardinality === 'at most one' && rows.length === 1 && !/LIMIT|HAVING|VALUES/.test(sql)) tally.byKey++;
    tally.columns += columns.length;
    tally.keyed += columns.filter(({ rowKey }) => rowKey).length;
    tally.followed += followed.length;
    const wrongKey = followed.find(({ isRight }) => !isRight);
    const fault = ALLOWS[cardinality](rows.length) ? wrongKey : { cardinality, rows };
    return fault && `${sql};\n${JSON.stringify({ values, ...fault })}`;
  };

  for (let round = 0; round < QUERY_COUNT / QUERIES_PER_DATABASE; round++) {
    const db = fromSchema('');
    try {
      const keys: Key[] = [];
      const script = fill(db, choicesFor(round), keys);
      for (let index = 0; index < QUERIES_PER_DATABASE; index++) {
        db.exec('BEGIN');
        const fault = check(db, choicesFor(round, index), keys);
        if (fault) throw new Error(`${script};\n${fault}`);
        db.exec('ROLLBACK');
      }
    } finally {
      db.close();
    }
  }
  if (process.env.SOUNDNESS_QUERIES) console.log(tally);

  // An analysis that claimed nothing, or claims that no row tested, would pass the check above.
  expect(tally.refused / tally.run).toBeLessThan(0.05);
  expect(tally.one / tally.run).toBeGreaterThan(0.025);
  expect(tally['at most one'] / tally.run).toBeGreaterThan(0.25);
  expect(tally.byKey / tally.run).toBeGreaterThan(0.08);
  expect(tally.keyed / tally.columns).toBeGreaterThan(0.5);
  expect(tally.followed / tally.run).toBeGreaterThan(2);
});
