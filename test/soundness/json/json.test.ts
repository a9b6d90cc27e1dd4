// Runs generated statements on our SQLite and on an older one. Each value must fit its shape, and a value that was planted
// in one column may turn up only where that column is a source. SOUNDNESS_JSON sets how many to run, and SOUNDNESS_SEED which.
import fc from 'fast-check';
import { type Database, fromSchema } from 'sqlite-origin';
import { expect, test } from 'vitest';
import { Choices, numbers } from '../choices';
import { OtherDrivers } from '../drivers';
import { unlessRefused } from '../worlds';
import { Fit } from './fit';
import { Statements } from './statements';
import { generateScript } from './world';

const COUNT = Number(process.env.SOUNDNESS_JSON ?? 1500);
const SEED = Number(process.env.SOUNDNESS_SEED ?? 1);
const STATEMENTS_PER_DATABASE = 50;
const ROW_LIMIT = 20;

/** How often each claim must be put to the test, for each statement generated. */
const FLOORS = {
  ran: 0.9,
  libSQL: 0.75,
  source: 1.8,
  origin: 0.4,
  'not nullable': 2,
  types: 1.3,
  values: 0.5,
  nested: 0.6,
  quoted: 0.4,
  maybe: 0.1,
  object: 1.1,
  tuple: 1.1,
  array: 0.4,
  map: 0.15,
};

/** libSQL aborts the process on text that is not UTF-8, which JSONB is once it is read as text. */
const mayGiveBadText = (sql: string) => /jsonb|\.raw/.test(sql) && /CAST\(|\|\| ''\)/.test(sql);

function runHere(db: Database, sql: string) {
  db.exec('BEGIN');
  const result = unlessRefused(() => db.query(sql));
  db.exec('ROLLBACK');
  return result;
}

test('JSON fits its shape on old and new drivers', { timeout: 3_600_000 }, () => {
  const fit = new Fit();
  const runs = { ran: 0, libSQL: 0, 'node:sqlite': 0 };
  const failures: string[] = [];
  for (let world = 0; world * STATEMENTS_PER_DATABASE < COUNT; world++) {
    const [drawn] = fc.sample(numbers(25000), { seed: SEED * 1_000_000 + world, numRuns: 1 });
    const choose = new Choices(drawn);
    const script = generateScript(choose);
    const db = fromSchema('');
    db.exec(script.join(';'));
    const others = new OtherDrivers(script);
    for (let count = 0; count < STATEMENTS_PER_DATABASE; count++) {
      const sql = new Statements(choose).statement();
      const here = runHere(db, sql);
      if (!here) continue;
      const there = mayGiveBadText(sql) ? undefined : others.run(sql, (query) => query(sql, [], ROW_LIMIT));
      runs.ran++;
      if (there) runs[there.driver]++;
      for (const [driver, rows] of [
        ['ours', here.rows.slice(0, ROW_LIMIT)],
        ...(there ? [[there.driver, there.result]] : []),
      ]) {
        for (const row of rows) for (const [index, value] of row.entries()) fit.column(value, here.columns[index]);
        const [fault] = fit.faults.splice(0);
        if (fault) failures.push(`${sql}\n  on ${driver}, in world ${world}: ${fault}`);
      }
    }
    others.close();
    db.close();
  }
  const counts = { ...fit.claims, ...runs };
  if (process.env.SOUNDNESS_JSON) console.log(counts, failures.length);
  expect(failures.sort((first, second) => first.length - second.length).slice(0, 10)).toEqual([]);
  for (const [claim, floor] of Object.entries(FLOORS)) expect(counts[claim], claim).toBeGreaterThan(floor * COUNT);
});
