import fc from 'fast-check';
import { migrate } from 'sqlite-origin/migrate';
import { describe, expect, test, vi } from 'vitest';
import { memory } from '../../support/databases';
import { migrated, next, numbered, refusal } from './support';

describe.each(['', 'WITHOUT ROWID'])('foreign keys from a table %s', (option) => {
  const child = (name) =>
    `CREATE TABLE ${name}(id INT PRIMARY KEY, parent_id REFERENCES parent ON DELETE CASCADE) ${option};`;
  const FAMILY = {
    name: '1.sql',
    sql: `CREATE TABLE parent(id INTEGER PRIMARY KEY); ${child('child')} INSERT INTO parent VALUES (1); INSERT INTO child VALUES (5, 1);`,
  };
  const withOrphan = () => {
    const db = migrated(FAMILY);
    db.exec('PRAGMA foreign_keys = OFF; INSERT INTO child VALUES (4, 99); PRAGMA foreign_keys = ON');
    return db;
  };

  test('a rebuild of the parent does not cascade', () => {
    const db = migrated(FAMILY);
    const rebuild = `PRAGMA foreign_keys = ON; CREATE TABLE fresh(id INTEGER PRIMARY KEY, more); INSERT INTO fresh SELECT id, 0 FROM parent;
      DROP TABLE parent; ALTER TABLE fresh RENAME TO parent`;
    migrate(db, [FAMILY, next(rebuild)]);
    expect([db.query('SELECT * FROM child').rows, db.query('PRAGMA foreign_keys').rows]).toEqual([[[5, 1]], [[1]]]);
  });

  test.each([
    ['DELETE FROM parent', '(1) has no row in parent'],
    ['DROP TABLE parent', '(1) has no row in parent'],
    ['INSERT INTO child VALUES (6, 99)', '(99) has no row in parent'],
    ['UPDATE child SET parent_id = 98 WHERE id = 4', '(98) has no row in parent'],
    ['CREATE TABLE u(a REFERENCES child(parent_id))', 'foreign key mismatch'],
  ])('%s is rolled back', (sql, reason) => {
    expect(refusal(withOrphan(), [FAMILY, next(sql)])).toMatchObject({
      code: 'MIGRATION_FOREIGN_KEYS',
      message: expect.stringContaining(reason),
    });
  });

  test.each([
    'ALTER TABLE child RENAME TO kid; ALTER TABLE parent RENAME TO elder',
    `${child('fresh')} INSERT INTO fresh SELECT * FROM child ORDER BY id; DROP TABLE child; ALTER TABLE fresh RENAME TO child`,
    'ALTER TABLE child ADD friend REFERENCES child',
  ])('an old violation does not stop %s', (sql) => {
    expect(migrate(withOrphan(), [FAMILY, next(sql)]).applied).toEqual(['20_next.sql']);
  });
});

/** A database with one migration, and then some rows that no key was checked for. */
function withRows(schema: string, rows: string) {
  const [first] = numbered(schema);
  const db = migrated(first);
  db.exec(`PRAGMA foreign_keys = OFF; ${rows}; PRAGMA foreign_keys = ON`);
  return { db, adding: (sql: string) => [first, next(sql)] };
}

const TWO_CHILDREN = `CREATE TABLE p(id INTEGER PRIMARY KEY, loose);
  CREATE TABLE a(x REFERENCES p, y REFERENCES p); CREATE TABLE b(x REFERENCES p)`;
const OLD_ORPHANS = `INSERT INTO a VALUES (9, NULL);
  CREATE TABLE odd(x REFERENCES p, y REFERENCES p(loose)); INSERT INTO odd VALUES (7, NULL)`;

test.each([
  'UPDATE a SET x = NULL, y = 9',
  'DELETE FROM a; INSERT INTO b VALUES (9)',
  'DROP TABLE a; INSERT INTO b VALUES (9)',
  'DROP TABLE a; CREATE TABLE c(x REFERENCES p); INSERT INTO c VALUES (9)',
  'INSERT INTO odd VALUES (8, NULL)',
  'INSERT INTO odd VALUES (NULL, 8)',
  'ALTER TABLE a ADD z REFERENCES p DEFAULT 9',
])('an old orphan is no excuse for %s', (sql) => {
  const { db, adding } = withRows(TWO_CHILDREN, OLD_ORPHANS);
  expect(refusal(db, adding(sql)).code).toBe('MIGRATION_FOREIGN_KEYS');
});

test.each([
  'ALTER TABLE a RENAME x TO z; DELETE FROM p',
  'CREATE TABLE c(z REFERENCES p); INSERT INTO c SELECT x FROM a; DROP TABLE a',
  'ALTER TABLE a RENAME TO t; ALTER TABLE b RENAME TO a; ALTER TABLE t RENAME TO b',
  'INSERT INTO p VALUES (1, 1); INSERT INTO odd VALUES (1, 1); UPDATE odd SET x = x',
])('%s keeps the old orphans, and runs once', (sql) => {
  const { db, adding } = withRows(TWO_CHILDREN, OLD_ORPHANS);
  expect(migrate(db, adding(`${sql}; INSERT INTO p(loose) VALUES ('once')`)).applied).toEqual(['20_next.sql']);
  expect(db.query("SELECT count(*) FROM p WHERE loose = 'once'").rows).toEqual([[1]]);
});

test.each([
  'CREATE TABLE other(x REFERENCES p)',
  'ALTER TABLE b ADD more',
  'CREATE INDEX b_x ON b(x)',
  "INSERT INTO p VALUES (2, ''); UPDATE p SET loose = replace(loose, 'a', 'b')",
  'INSERT INTO b VALUES (1)',
])('%s does not scan the rows of a child', (sql) => {
  const { db, adding } = withRows(TWO_CHILDREN, 'INSERT INTO p VALUES (1, 1); INSERT INTO b VALUES (1)');
  const query = vi.spyOn(db, 'query');
  migrate(db, adding(sql));
  const scans = query.mock.calls.filter(([text]) => /foreign_key_check|AS child(?!.*BETWEEN)/s.test(text));
  expect(scans).toEqual([]);
});

test.each([
  'INSERT INTO b VALUES (NULL); DROP TABLE b; CREATE TABLE b(x PRIMARY KEY REFERENCES p) WITHOUT ROWID',
  `CREATE VIEW v AS SELECT x FROM b; CREATE TRIGGER g INSTEAD OF UPDATE ON v BEGIN SELECT 1; END;
    UPDATE v SET x = 1; DROP TABLE b`,
])('a table may be gone or made anew since it was written to: %#', (sql) => {
  expect(migrate(memory(), numbered(TWO_CHILDREN, sql)).applied).toHaveLength(2);
});

const SCHEMA = `CREATE TABLE p(id INTEGER PRIMARY KEY, code TEXT COLLATE nocase UNIQUE, tag UNIQUE, n, twice AS (n * 2) UNIQUE);
  CREATE TABLE q(id INT PRIMARY KEY, tag UNIQUE ON CONFLICT REPLACE) WITHOUT ROWID;
  CREATE TABLE c(p REFERENCES p, code REFERENCES p(code), twice REFERENCES p(twice), q REFERENCES q);
  CREATE TABLE g(n, p AS (n + 1) REFERENCES p, _rowid_);
  CREATE TABLE w(id PRIMARY KEY, p REFERENCES p) WITHOUT ROWID;
  CREATE TABLE log(n); CREATE TABLE copy(p REFERENCES p, code REFERENCES p(code), twice REFERENCES p(twice), q REFERENCES q);
  CREATE TRIGGER t AFTER INSERT ON log BEGIN INSERT OR REPLACE INTO p(id, tag) VALUES (new.n + 10, new.n); END;
  INSERT INTO p VALUES (1, 'a', 1, 1), (2, '2', 2, 2); INSERT INTO q VALUES (1, 1), (2, 2);
  INSERT INTO c VALUES (1, 'A', 2, 1); INSERT INTO g VALUES (0, -5); INSERT INTO w VALUES (1, 1)`;

const STATEMENTS = [
  'DELETE FROM p WHERE id = N',
  'UPDATE p SET rowid = 5 WHERE id = N',
  'UPDATE p SET n = 7 WHERE id = N',
  "UPDATE p SET code = 'z' WHERE id = N",
  'UPDATE OR REPLACE p SET tag = N WHERE id = 2',
  "INSERT INTO p(id) VALUES (N) ON CONFLICT DO UPDATE SET code = 'y'",
  'INSERT INTO q VALUES (8, N)',
  'INSERT INTO log VALUES (N)',
  "INSERT INTO c(rowid, p) VALUES (-N, 'N')",
  'INSERT INTO c(code) VALUES (N)',
  'INSERT INTO copy SELECT * FROM c',
  'UPDATE c SET q = N',
  'DELETE FROM c',
  'UPDATE g SET n = N',
  'INSERT INTO g VALUES (N, 100)',
  'INSERT INTO w VALUES (5, N)',
  'DROP TABLE q',
  'ALTER TABLE c RENAME TO d',
  'ALTER TABLE c RENAME q TO r',
  'ALTER TABLE w ADD z REFERENCES p DEFAULT N',
  'PRAGMA legacy_alter_table = ON; ALTER TABLE q RENAME TO s',
  'CREATE TABLE n(id INT PRIMARY KEY); INSERT INTO n VALUES (N); DROP TABLE q; ALTER TABLE n RENAME TO q',
];

test('a migration commits exactly when a check of the whole database finds nothing', () => {
  const statement = fc.tuple(fc.constantFrom(...STATEMENTS), fc.integer({ min: 1, max: 3 }));
  const outcomes = new Set();
  const agrees = fc.property(fc.array(statement, { minLength: 1, maxLength: 3 }), (parts) => {
    const sql = parts.map(([text, number]) => text.replace(/\bN\b/g, `${number}`)).join(';\n');
    const oracle = memory(`${SCHEMA}; PRAGMA foreign_keys = OFF`);
    try {
      oracle.exec(sql);
    } catch {
      return;
    }
    const isSound = oracle.query('PRAGMA foreign_key_check').rows.length === 0;
    const all = numbered(SCHEMA, sql);
    if (isSound) expect(migrate(memory(), all).applied).toHaveLength(2);
    else expect(() => migrate(memory(), all)).toThrow(/^2.sql: rolled back, as it breaks a foreign key/);
    outcomes.add(isSound);
  });
  fc.assert(agrees, { seed: 1, numRuns: Number(process.env.MIGRATION_RUNS ?? 100) });
  expect(outcomes.size).toBe(2);
});
