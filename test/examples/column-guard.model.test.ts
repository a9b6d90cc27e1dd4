// The model of the guard is two databases that differ only in `ssn`: what it allows must not tell them apart.
import { expect, test } from 'vitest';
import { columnGuard } from '../../examples/column-guard.cjs';
import type { Choices } from '../soundness/choices';
import { beside, outcome, rolledBack, seededRuns } from './support';

const schema = ([a, b, c]: string[]) => `
  CREATE TABLE team(id INTEGER PRIMARY KEY, name);
  CREATE TABLE person(id INTEGER PRIMARY KEY, team REFERENCES team ON DELETE CASCADE, name, ssn, area AS (substr(ssn, 1, 1)));
  CREATE TABLE note(name);
  CREATE VIEW staff AS SELECT * FROM person;
  CREATE VIEW names AS SELECT id, name, name AS ssn, name AS area FROM person;
  CREATE VIRTUAL TABLE f USING fts5(name, ssn UNINDEXED, content=person, content_rowid=id);
  INSERT INTO team VALUES (1, 'red'), (2, 'blue');
  INSERT INTO person VALUES (1, 1, 'Ann', '${a}'), (2, 1, 'Bo', '${b}'), (3, 2, 'Cy', '${c}');
  INSERT INTO f(f) VALUES ('rebuild')`;

/** Made on the driver, after the guard, and not committed. */
const UNSEEN = [
  'CREATE TEMP VIEW names AS SELECT id, ssn AS name, ssn, area FROM person',
  'DROP VIEW names; CREATE VIEW names AS SELECT id, ssn AS name, ssn, area FROM person',
  ...['TEMP', ''].map(
    (temp) => `CREATE ${temp} TRIGGER copy AFTER UPDATE ON main.person BEGIN INSERT INTO note VALUES (old.ssn); END`,
  ),
  'CREATE TEMP TABLE unrelated(a)',
];

function statement(choose: Choices) {
  const from = choose.pick(['person', 'staff', 'names', '(SELECT * FROM person LIMIT 9)']);
  const x = choose.pick(['name', 'name', 'id', 'upper(name)', 'ssn', 'area']);
  return choose.pick([
    `SELECT ${x} FROM ${from}`,
    `SELECT name FROM ${from} WHERE ${x} > '5'`,
    `SELECT name FROM ${from} ORDER BY ${x} LIMIT 1 OFFSET 1`,
    `SELECT count(*) FROM (SELECT DISTINCT ${x} FROM ${from})`,
    `SELECT name FROM (SELECT name, max(${x}) FROM ${from})`,
    `SELECT rank() OVER (ORDER BY ${x}), id FROM ${from}`,
    `WITH c AS MATERIALIZED (SELECT json_extract('{}', ${x}) FROM ${from}) SELECT 1 FROM c`,
    `SELECT highlight(f, ${choose.below(2)}, '', '') FROM f('Ann')`,
    `SELECT EXISTS(SELECT max(json_extract('{}', (SELECT group_concat(${x}) FROM ${from}))) LIMIT 1 OFFSET 0)`,
    `SELECT name FROM person WHERE id IN (SELECT id FROM (SELECT * FROM ${from} LIMIT 1) ORDER BY ${x})`,
    `SELECT name FROM person WHERE name IN (SELECT first_value(name) OVER () FROM ${from} ORDER BY rank() OVER (ORDER BY ${x}))`,
    `INSERT INTO note SELECT ${x} FROM ${from}`,
    `UPDATE person SET name = ${x} WHERE id = 1`,
    `UPDATE person SET team = 2 RETURNING ${x}`,
    `UPDATE team SET name = (SELECT min(${x}) FROM ${from})`,
    choose.pick(['DELETE FROM team', "UPDATE person SET ssn = '0'", "REPLACE INTO team VALUES (1, 'x')"]),
  ]);
}

test('nothing that the guard allows depends on the column, or changes it', () => {
  const worlds = [
    ['123', '456', '789'],
    ['987', '123', '123'],
  ].map((ssns) => {
    const { driver, origin } = beside(schema(ssns));
    return { ssns, driver, check: columnGuard(driver, origin, [{ table: 'person', column: 'ssn' }]) };
  });
  const counts = { allowed: 0, leaksRefused: 0 };
  for (const choose of seededRuns(1000, 10)) {
    const setUp = choose.percent(25) ? choose.pick(UNSEEN) : 'SELECT 1';
    const sql = statement(choose);
    const [first, second] = worlds.map(({ ssns, driver, check }) => {
      const read = (query: string) => driver.prepare(query).raw().all();
      const seen = { isAllowed: false, visible: [] as unknown[] };
      rolledBack(driver, () => {
        driver.exec(setUp);
        seen.isAllowed = !outcome(() => check(sql)).error;
        const run = () => (/^(SELECT|WITH)|RETURNING/.test(sql) ? read(sql) : driver.prepare(sql).run().changes);
        seen.visible = [
          outcome(run),
          ...['* FROM team', '* FROM note', 'id, team, name FROM person'].map((rest) => read(`SELECT ${rest}`)),
        ];
        if (seen.isAllowed) expect(read('SELECT ssn FROM person').flat(), sql).toEqual(ssns);
      });
      return seen;
    });
    if (first.isAllowed) {
      expect(first, `${setUp}; ${sql}`).toEqual(second);
      counts.allowed++;
    } else if (JSON.stringify(first) !== JSON.stringify(second)) counts.leaksRefused++;
  }
  expect(counts.allowed).toBeGreaterThan(400);
  expect(counts.leaksRefused).toBeGreaterThan(150);
}, 120_000);
