// Runs generated statements on generated data, on our connection and on another driver. It counts their rows against
// `cardinality`, and follows every `rowKey` to the table. SOUNDNESS_QUERIES sets how many to run, and SOUNDNESS_SEED which.
import { inspect, isDeepStrictEqual } from 'node:util';
import { type Database, fromSchema, type ResultDescriptor, type Value } from 'sqlite-origin';
import { expect, test } from 'vitest';
import type { Choices } from '../choices';
import { OtherDrivers, type Query } from '../drivers';
import { boundValue } from './schemas';
import { attempt, choicesFor, fill, generateStatement, type World } from './worlds';

const QUERY_COUNT = Number(process.env.SOUNDNESS_QUERIES ?? 7200);
const QUERIES_PER_DATABASE = 60;
const ROW_LIMIT = 40;
const RUNS_PER_LOOKUP = 4;

const ALLOWS = { one: (count) => count === 1, 'at most one': (count) => count <= 1, many: () => true };

/** What following each key finds, for each row in which no part of it is NULL. */
function followKeys(query: Query, described: ResultDescriptor, rows) {
  return described.columns.flatMap(({ origin, rowKey }, index) => {
    if (!rowKey) return [];
    const where = rowKey.map(({ column }) => `${column} = ?`).join(' AND ');
    // A trigger can change another column of a row after RETURNING has read it. None changes `m`.
    const isCompared = described.readOnly || origin.column === 'm';
    return rows.flatMap((row) => {
      const key = rowKey.map(({ position }) => row[position]);
      if (key.includes(null)) return [];
      const found = query(`SELECT ${origin.column} FROM ${origin.table} WHERE ${where}`, key);
      // SQLite can hand back the text '1' as the number 1. See InPlaceConversions.
      const isConverted = /IN \(SELECT/.test(described.sql) && typeof found[0]?.[0] !== typeof row[index];
      const isRight = found.length === 1 && (!isCompared || isConverted || isDeepStrictEqual(found[0][0], row[index]));
      return [{ index, row, found, isRight }];
    });
  });
}

/** Runs a statement with each list of values, and holds the run with the most rows to its descriptor. */
function judge(query: Query, described: ResultDescriptor, bindings: Value[][]) {
  const { sql, cardinality, columns, readOnly } = described;
  const runs = bindings.map((values) => ({ values, rows: query(sql, values, readOnly ? ROW_LIMIT : Infinity) }));
  const [{ values, rows }] = runs.sort((first, second) => second.rows.length - first.rows.length);
  const followed = followKeys(query, described, rows);
  const withNull = rows.find((row) => columns.some(({ nullable }, index) => !nullable && row[index] === null));
  const fault = ALLOWS[cardinality](rows.length) ? (followed.find(({ isRight }) => !isRight) ?? withNull) : rows;
  return { rows, followed, fault: fault && inspect({ values, cardinality, fault }, { depth: 4 }) };
}

function queryOn(db: Database): Query {
  return (sql, values, limit) => {
    const rows = [];
    for (const row of db.iterate(sql, values)) if (rows.push(row) === limit) break;
    return rows;
  };
}

test('no run contradicts a cardinality or a row key', { timeout: 0 }, () => {
  const tally = { run: 0, refused: 0, one: 0, 'at most one': 0, many: 0, byKey: 0, columns: 0, keyed: 0, followed: 0 };
  const runsOn = { libSQL: 0, 'node:sqlite': 0 };
  const check = (db: Database, others: OtherDrivers, choose: Choices, world: World) => {
    const { sql, isLookup } = generateStatement(choose, world);
    const described = attempt(() => db.describe(sql));
    const times = isLookup && described?.cardinality !== 'many' ? RUNS_PER_LOOKUP : 1;
    const bindings = Array.from({ length: times }, () => described?.parameters.map(() => boundValue(choose)));
    const ours = described && attempt(() => judge(queryOn(db), described, bindings));
    tally[ours ? 'run' : 'refused']++;
    if (!ours) return;

    const { cardinality, columns } = described;
    tally[cardinality]++;
    if (cardinality === 'at most one' && ours.rows.length === 1 && !/LIMIT|HAVING|VALUES/.test(sql)) tally.byKey++;
    tally.columns += columns.length;
    tally.keyed += columns.filter(({ rowKey }) => rowKey).length;
    tally.followed += ours.followed.length;
    if (ours.fault) return `${sql};\n${ours.fault}`;
    const other = others.run(sql, (query) => judge(query, described, bindings));
    if (other) runsOn[other.driver]++;
    return other?.result.fault && `${sql};\nOn ${other.driver}: ${other.result.fault}`;
  };

  for (let round = 0; round < QUERY_COUNT / QUERIES_PER_DATABASE; round++) {
    const db = fromSchema('');
    const world = fill(db, choicesFor(round));
    const others = new OtherDrivers(world.script);
    try {
      for (let index = 0; index < QUERIES_PER_DATABASE; index++) {
        db.exec('BEGIN');
        const fault = check(db, others, choicesFor(round, index), world);
        if (fault) throw new Error(`${world.script.join(';\n')};\n${fault}`);
        db.exec('ROLLBACK');
      }
    } finally {
      db.close();
      others.close();
    }
  }
  if (process.env.SOUNDNESS_QUERIES) console.log(tally, runsOn);

  // An analysis that claimed nothing, or claims that no row tested, would pass the check above.
  expect(tally.refused / tally.run).toBeLessThan(0.05);
  expect(runsOn.libSQL / tally.run).toBeGreaterThan(0.8);
  expect(tally.one / tally.run).toBeGreaterThan(0.025);
  expect(tally['at most one'] / tally.run).toBeGreaterThan(0.25);
  expect(tally.byKey / tally.run).toBeGreaterThan(0.08);
  expect(tally.keyed / tally.columns).toBeGreaterThan(0.5);
  expect(tally.followed / tally.run).toBeGreaterThan(2);
});
