// The expected answers are model-labelled. test/soundness/keys/ checks such claims by running them.
import { fromSchema } from 'sqlite-origin';
import { afterAll, describe, expect, test } from 'vitest';
import { parseCases } from '../../support/cases';
import { expectPlainAndFrozen, memory } from '../../support/databases';
import { SHOP } from './schema';

const db = fromSchema(SHOP);
afterAll(() => db.close());

// Under each query is the key of each of its columns, as column@position, or - for none.
const CASES = {
  'one table': `
SELECT id, name FROM person
  id@0 id@0
SELECT name, upper(name), id AS k, 1 FROM person ORDER BY name LIMIT 3
  id@2 - id@2 -
SELECT name FROM person
  -
SELECT name FROM person WHERE id = 1
  -
SELECT id + 0, +id, CAST(id AS TEXT), name FROM person
  - - - -
SELECT id, id, name FROM person
  id@0 id@0 id@0
SELECT name COLLATE NOCASE, id COLLATE NOCASE FROM person
  id@1 id@1
SELECT rowid, name FROM person
  id@0 id@0
SELECT message, _rowid_ FROM log
  rowid@1 rowid@1
SELECT rowid, note FROM hider
  - -
SELECT oid, rowid FROM hider
  _rowid_@0 _rowid_@0
SELECT price, num, aisle FROM seat
  aisle@2,num@1 aisle@2,num@1 aisle@2,num@1
SELECT price, num FROM seat
  - -
SELECT * FROM tag
  name@0 name@0
SELECT name, email FROM person
  email@1 email@1
SELECT slug, person_id FROM post
  person_id@1,slug@0 person_id@1,slug@0`,
  'the choice of key': `
SELECT email, id FROM person
  id@1 id@1
SELECT name, rowid FROM tag
  rowid@1 rowid@1
SELECT code, name FROM team
  name@1 name@1
SELECT e, d FROM many_keys
  d@1 d@1
SELECT b, c, e FROM many_keys
  e@2 e@2 e@2
SELECT a, b, c FROM many_keys
  b@1,c@2 b@1,c@2 b@1,c@2`,
  'indexes that a search does not follow': `
SELECT login, status FROM account WHERE deleted_at IS NULL
  - -
SELECT mail, status FROM account
  - -
SELECT exact, status FROM account
  - -
SELECT folded, status FROM account
  folded@0 folded@0
SELECT phone, status FROM account
  phone@0 phone@0`,
  joins: `
SELECT p.id, p.name, t.id, t.city FROM person p JOIN team t ON t.id = p.team_id
  id@0 id@0 id@2 id@2
SELECT p.id, t.city FROM person p JOIN team t ON t.id = p.team_id
  id@0 -
SELECT p.id, t.id, t.city FROM person p FULL JOIN team t ON t.id = p.team_id
  id@0 id@1 id@1
SELECT w.id, m.name, w.name, m.id FROM person w LEFT JOIN person m ON m.id = w.boss_id
  id@0 id@3 id@0 id@3
SELECT a.aisle, b.num, a.price FROM seat a, seat b
  - - -
SELECT s.id, p.id, p.name FROM post s LEFT JOIN (person p JOIN team t ON t.id = p.team_id) ON p.id = s.person_id
  id@0 id@1 id@1`,
  'an equal column': `
SELECT p.team_id, t.city FROM person p JOIN team t ON t.id = p.team_id
  - id@0
SELECT p.team_id, t.city, t.id FROM person p, team t WHERE p.team_id = t.id
  - id@2 id@2
SELECT p.id, f.bio FROM person p JOIN profile f ON f.person_id = p.id
  id@0 person_id@0
SELECT w.boss_id, m.name FROM person w JOIN person m ON m.id = w.boss_id
  - id@0
SELECT s.person_id, f.bio FROM post s JOIN person p ON p.id = s.person_id JOIN profile f ON f.person_id = p.id
  - person_id@0
SELECT * FROM ticket JOIN seat USING (aisle, num)
  id@0 id@0 id@0 aisle@1,num@2
SELECT p.loose, t.city FROM person p JOIN team t ON t.id = p.loose
  - id@0
SELECT p.team_code, t.city FROM person p JOIN team t ON t.code = p.team_code
  - code@0
SELECT p.team_id, t.city FROM person p JOIN team t ON t.code = p.team_id
  - -
SELECT p.team_code, t.city FROM person p JOIN team t ON t.code = p.team_code COLLATE NOCASE
  - -
SELECT p.team_id, t.city FROM person p JOIN team t ON t.id = p.team_id OR t.id = 1
  - -
SELECT p.team_id, t.city FROM person p LEFT JOIN team t ON t.id = p.team_id
  - -
SELECT p.team_id, t.city FROM person p LEFT JOIN team t ON t.id = p.team_id WHERE t.city > ''
  - id@0
SELECT * FROM ticket LEFT JOIN seat USING (aisle, num)
  id@0 id@0 id@0 -
SELECT aisle, num, price FROM ticket RIGHT JOIN seat USING (aisle, num)
  aisle@0,num@1 aisle@0,num@1 aisle@0,num@1
SELECT aisle, num, price FROM seat RIGHT JOIN ticket USING (aisle, num)
  - - -
SELECT aisle, num, price FROM ticket FULL JOIN seat USING (aisle, num)
  - - -`,
  'views and subqueries': `
SELECT * FROM own_name
  id@0 id@0
SELECT * FROM boss_name
  id@0 -
SELECT * FROM roster
  id@0 id@0 id@2 id@2 person_id@4 person_id@4
SELECT b, a FROM (SELECT id AS a, name AS b FROM person LIMIT 2)
  id@1 id@1
WITH c AS (SELECT id, name FROM person) SELECT a.id, b.name, a.name FROM c a, c b
  id@0 - id@0
WITH c(k, v) AS MATERIALIZED (SELECT id, name FROM person) SELECT v, k FROM c
  id@1 id@1
SELECT id, (SELECT name FROM person WHERE id = p.boss_id) FROM person p
  id@0 -
SELECT (SELECT id FROM person ORDER BY 1), (SELECT name FROM person ORDER BY 1)
  - -`,
  'groups and windows': `
SELECT t.id, t.city, count(*) FROM team t JOIN person p ON p.team_id = t.id GROUP BY t.id
  id@0 id@0 -
SELECT team_id, count(*) FROM person GROUP BY team_id
  - -
SELECT id, title, max(slug) FROM post GROUP BY person_id
  id@0 id@0 -
SELECT max(id), name FROM person
  - -
SELECT DISTINCT id, name FROM person
  id@0 id@0
SELECT id, name, lag(name) OVER (ORDER BY id) FROM person
  id@0 id@0 -
SELECT lag(id) OVER (ORDER BY id), name FROM person
  - -
SELECT name, color, name IN (SELECT id FROM person) FROM tag GROUP BY color
  - - -`,
  compounds: `
SELECT id, name FROM person WHERE id < 5 UNION ALL SELECT id, name FROM person WHERE id > 9
  id@0 id@0
SELECT id, name FROM person UNION SELECT id, name FROM team
  - -
SELECT * FROM own_name UNION ALL SELECT * FROM boss_name
  id@0 -
SELECT id, name FROM person UNION ALL SELECT boss_id, name FROM person
  - -
SELECT id, name FROM person EXCEPT SELECT id, name FROM team
  id@0 id@0
SELECT id, name FROM person INTERSECT SELECT id, name FROM team
  id@0 id@0
WITH RECURSIVE c AS (SELECT id, name, 0 AS depth FROM person UNION ALL SELECT p.id, p.name, depth + 1 FROM person p JOIN c ON p.boss_id = c.id) SELECT * FROM c
  id@0 id@0 -
WITH RECURSIVE c AS (SELECT id, name FROM person UNION ALL SELECT p.id, c.name FROM person p JOIN c ON p.boss_id = c.id) SELECT * FROM c
  id@0 -
WITH RECURSIVE c(id, top, name) AS (SELECT id, id, name FROM person UNION ALL SELECT p.id, top, c.name FROM person p JOIN c ON p.boss_id = c.id) SELECT * FROM c
  id@0 id@1 id@1
WITH RECURSIVE c(id, a, b) AS (SELECT id, name, name FROM person UNION ALL SELECT c.id, c.b, p.name FROM person p, c) SELECT * FROM c
  id@0 - -`,
  't.* before a RIGHT or FULL JOIN, where SQLite before 3.54 gives the shared column of USING': `
SELECT f.* FROM profile f RIGHT JOIN post USING (person_id)
  - -
SELECT * FROM (SELECT f.* FROM profile f FULL JOIN post USING (person_id))
  - -
SELECT f.person_id, f.bio FROM profile f RIGHT JOIN post USING (person_id)
  person_id@0 person_id@0
SELECT f.* FROM profile f LEFT JOIN post USING (person_id)
  person_id@0 person_id@0`,
  'virtual tables': `
SELECT rowid, title, rank FROM doc WHERE doc MATCH 'a'
  rowid@0 rowid@0 -
SELECT docid, title FROM old_doc
  docid@0 docid@0
SELECT * FROM box
  id@0 id@0 id@0
SELECT rowid, id, value FROM json_each('[1]')
  - - -`,
  RETURNING: `
INSERT INTO person(name) VALUES (?), (?) RETURNING name, id, id + 1
  id@1 id@1 -
UPDATE seat SET num = num + 1 RETURNING *
  aisle@0,num@1 aisle@0,num@1 aisle@0,num@1
INSERT INTO tag VALUES (?, ?) ON CONFLICT DO UPDATE SET color = 1 RETURNING *
  name@0 name@0
REPLACE INTO tag VALUES (?, ?) RETURNING *
  name@0 name@0
REPLACE INTO tag VALUES (?, ?), (?, ?) RETURNING *
  - -
UPDATE replacing SET k = 1 RETURNING *
  - -
INSERT INTO stamped(v) VALUES (1) RETURNING id, v
  id@0 id@0
INSERT INTO moving(v) VALUES (1) RETURNING id, v
  - -
DELETE FROM person RETURNING id, name
  - -
UPDATE editable SET name = 'a' RETURNING id, name
  - -
INSERT INTO doc VALUES (1, 2) RETURNING rowid, title
  - -`,
};

const notationOf = ({ rowKey }) => rowKey?.map(({ column, position }) => `${column}@${position}`).join() ?? '-';

describe.each(Object.entries(CASES))('%s', (_, text) => {
  test.each(parseCases(text))('$sql', ({ sql, expected }) => {
    expect(db.describe(sql).columns.map(notationOf).join(' ')).toBe(expected[0]);
  });
});

test('a key is a plain, frozen record', () => {
  expectPlainAndFrozen(db.describe('SELECT * FROM seat'));
});

test.each([
  [32, 32],
  [33, undefined],
  // The sanitized build needs more stack for each column.
  [process.env.SQLITE_ORIGIN_SANITIZED ? 500 : 2000, undefined],
])('a key of %i columns is given only up to 32, and always counts for cardinality', (width, length) => {
  const names = Array.from({ length: width }, (_, index) => `c${index}`);
  const wide = memory(`CREATE TABLE t(${names}, UNIQUE (${names}))`);
  for (const from of ['t', '(SELECT * FROM t)']) {
    const { cardinality, columns } = wide.describe(
      `SELECT * FROM ${from} WHERE (${names}) = (${names.map(() => '?')})`,
    );
    expect([cardinality, columns[0].rowKey?.length]).toEqual(['at most one', length]);
    expect(wide.describe(`SELECT * FROM ${from}`).columns[0].rowKey?.length).toBe(length);
  }
});
