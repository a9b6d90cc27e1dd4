// The model of the cache is the driver: after any history, both give the same rows in the same order.
import { expect, test } from 'vitest';
import { QueryCache } from '../../examples/query-cache.cjs';
import { beside, connect, outcome, rolledBack, seededRuns } from './support';

const SCHEMA = `
  CREATE TABLE team(id INTEGER PRIMARY KEY, name TEXT UNIQUE);
  CREATE TABLE player(id INTEGER PRIMARY KEY, team REFERENCES team ON DELETE CASCADE, name, goals, age, bio);
  CREATE INDEX by_goals ON player(goals, name);
  CREATE TABLE log(n);
  CREATE TABLE seat(place, who, paid);
  CREATE INDEX paid_seats ON seat(who, -paid);
  CREATE VIEW roster AS SELECT player.name, team.name AS team FROM player JOIN team ON team.id = team;
  CREATE VIRTUAL TABLE search USING fts5(bio, content=player, content_rowid=id);
  CREATE TRIGGER reindex AFTER UPDATE OF bio ON player BEGIN INSERT INTO search(search) VALUES ('rebuild'); END;
  INSERT INTO team VALUES (1, 't1'), (2, 't2'), (3, 't3');
  INSERT INTO player VALUES (1, 1, 'Ann', 1, 1, 'w1'), (2, 2, 'Bo', 2, 2, 'w2'), (3, 3, 'Cy', 3, 3, 'w3');
  INSERT INTO seat VALUES (1, 'a', 1), (2, 'a', 2), (3, 'a', 3);
  INSERT INTO search(search) VALUES ('rebuild')`;

const READS: [string, ...unknown[]][] = [
  ['SELECT * FROM roster'],
  ['SELECT name FROM player LIMIT 1'],
  ['SELECT sum(age) FROM player'],
  ['SELECT * FROM log'],
  ['SELECT place FROM seat'],
  ["SELECT place FROM seat WHERE who = 'a'"],
  ['SELECT rowid FROM search WHERE search MATCH ?', 'w1'],
  ...[1, 1n, '1', new Uint8Array([49])].map((value): [string, unknown] => ['SELECT typeof(?), name FROM team', value]),
];

const writes = (row: number, n: number) => [
  ...['goals', 'age'].map((column) => `UPDATE player SET ${column} = ${n} WHERE id = ${row}`),
  `UPDATE player SET bio = 'w${n % 3}' WHERE id = ${row}`,
  `UPDATE seat SET paid = ${n} WHERE place = ${row}`,
  `UPDATE OR IGNORE seat SET rowid = ${n} WHERE place = ${row}`,
  `UPDATE OR FAIL team SET name = 't${n}'`,
  `REPLACE INTO team VALUES (${n + 3}, 't${n}')`,
  `INSERT INTO log VALUES (${n}) RETURNING n`,
  'DELETE FROM log',
];

const SCHEMA_CHANGES = [
  'CREATE TEMP TRIGGER noted AFTER UPDATE ON main.player BEGIN INSERT INTO log VALUES (new.age); END',
  'CREATE TRIGGER aged AFTER UPDATE ON seat BEGIN UPDATE player SET age = age + 1; END',
  'CREATE TEMP VIEW roster AS SELECT paid FROM seat',
  'CREATE TEMP TABLE log(n)',
  ...['DROP TRIGGER noted', 'DROP TRIGGER aged', 'DROP VIEW temp.roster', 'DROP TABLE temp.log'],
];
const CONTROL = ['BEGIN', 'SAVEPOINT s', 'ROLLBACK TO s', 'RELEASE s', 'COMMIT', 'ROLLBACK'];
const ROLLS_BACK = 'INSERT OR ROLLBACK INTO team SELECT * FROM team';

test('the cache always gives what the driver gives', () => {
  const counts = { reads: 0, hits: 0 };
  for (const choose of seededRuns(30, 600)) {
    const { path, driver, origin } = beside(SCHEMA);
    const other = connect(path);
    other.exec('PRAGMA busy_timeout = 0');
    const cache = new QueryCache(driver, origin);
    const served = new Set();
    const history: string[] = [];

    const routes = {
      run: (sql) => cache.run(sql),
      all: (sql) => cache.all(sql),
      driver: (sql) => driver.exec(sql),
      other: (sql) => other.exec(sql),
    };
    const send = (sql: string, among: string[]) => {
      const route = choose.pick(among);
      history.push(`${route}: ${sql}`);
      outcome(() => routes[route](sql));
    };
    const compare = () => {
      for (const [sql, ...values] of READS) {
        const rows = cache.all(sql, ...values);
        expect(rows, [...history, sql].join('\n')).toEqual(driver.prepare(sql).all(...values));
        counts.reads++;
        if (served.has(rows)) counts.hits++;
        served.add(rows);
      }
    };
    const step = (depth: number) => {
      const kind = choose.below(20);
      if (kind < 2 && depth < 2) {
        history.push(kind ? 'transaction {' : 'transaction that throws {');
        const body = () => void choose.some(1, 3, () => step(depth + 1));
        if (kind) driver.transaction(body)();
        else rolledBack(driver, body);
        history.push('}');
      } else if (kind < 5 && depth === 0) send(choose.pick([...CONTROL, ROLLS_BACK]), ['run', 'driver']);
      else if (kind < 7) send(choose.pick(SCHEMA_CHANGES), ['run', 'driver']);
      else {
        const sql = choose.pick(writes(1 + choose.below(3), choose.below(9)));
        send(sql, ['run', 'run', 'run', 'run', 'run', 'all', 'driver', 'other']);
      }
      if (choose.percent(80)) compare();
    };
    for (let count = 0; count < 40; count++) step(0);
  }
  expect(counts.hits / counts.reads).toBeGreaterThan(0.15);
}, 120_000);
