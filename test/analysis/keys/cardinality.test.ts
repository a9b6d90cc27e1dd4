// The expected answers are model-labelled. test/soundness/keys/ checks such claims by running them.
import { fromSchema } from 'sqlite-origin';
import { afterAll, describe, expect, test } from 'vitest';
import { SHOP } from './schema';

const db = fromSchema(SHOP, { functions: { pick: {} } });
afterAll(() => db.close());

// Each line starts with its answer.
const ANSWERS = { '0': 'none', '1': 'one', '?': 'at most one', '*': 'many' };
const CASES = {
  'no result': `
    0 DELETE FROM person WHERE id = 1
    0 INSERT INTO log VALUES (1, 2)
    0 CREATE TABLE copy AS SELECT 1
    * EXPLAIN SELECT 1
    * EXPLAIN INSERT INTO log VALUES (1, 2) RETURNING at
    * PRAGMA table_info(person)`,
  'no table': `
    1 SELECT 1
    1 SELECT random(), (SELECT name FROM person), EXISTS (SELECT 1 FROM log)
    ? SELECT 1 WHERE ?
    1 SELECT 1 WHERE 1 = 1
    1 VALUES (1, 2)
    * VALUES (1), (2)
    * SELECT * FROM (VALUES (1), (2), (3))
    1 SELECT * FROM (VALUES (1), (2), (3)) LIMIT 1 OFFSET 2
    ? SELECT * FROM (VALUES (1), (2), (3)) LIMIT 1 OFFSET 3
    * SELECT * FROM (VALUES (1), (1)) WHERE column1 = 1
    1 SELECT * FROM (SELECT 1), (SELECT 2)`,
  'a unique key': `
    * SELECT * FROM person
    ? SELECT * FROM person WHERE id = ?
    ? SELECT * FROM person WHERE 7 == id AND name LIKE 'a%'
    ? SELECT * FROM person WHERE id = :a + 1
    ? SELECT * FROM person WHERE id = '7'
    ? SELECT * FROM person WHERE id IN (?)
    ? SELECT * FROM person WHERE likely(id = ?)
    ? SELECT * FROM person WHERE id = last_insert_rowid()
    ? SELECT id AS k FROM person WHERE k = 1
    ? SELECT * FROM log WHERE rowid = ?
    ? SELECT * FROM person WHERE email = lower(?)
    ? SELECT * FROM tag WHERE name = ?
    ? SELECT * FROM untyped WHERE k = ?
    ? SELECT * FROM seat WHERE aisle = ? AND num = ?
    ? SELECT * FROM seat WHERE (aisle, num) = (?, ?)
    ? SELECT * FROM seat WHERE (aisle, num) = (SELECT aisle, num FROM ticket WHERE id = ?)
    ? SELECT * FROM post WHERE person_id = -1 AND slug = 'a' || ?
    * SELECT * FROM seat WHERE aisle = ?
    * SELECT * FROM person WHERE name = ?
    * SELECT * FROM account WHERE status = ?
    * SELECT * FROM hider WHERE rowid = ?
    ? SELECT * FROM hider WHERE oid = ?
    * SELECT * FROM person WHERE id = ? OR id = ?
    * SELECT * FROM person WHERE id = :id OR :id IS NULL
    * SELECT * FROM person WHERE id IN (?, ?)
    * SELECT * FROM person WHERE id > ?
    * SELECT * FROM person WHERE NOT id = ?
    * SELECT * FROM person WHERE email LIKE ?
    * SELECT * FROM person WHERE abs(id) = ?
    ? SELECT * FROM person WHERE 0
    ? SELECT * FROM person WHERE 1 = 0`,
  'NULL and IS': `
    ? SELECT * FROM person WHERE id IS ?
    ? SELECT * FROM team WHERE name IS ?
    ? SELECT * FROM person WHERE email IS 'a'
    ? SELECT * FROM person WHERE email IS ? AND email IS NOT NULL
    * SELECT * FROM person WHERE email IS ?
    * SELECT * FROM person WHERE email IS NULL
    * SELECT * FROM tag WHERE name IS ?
    ? SELECT * FROM seat WHERE aisle IS ? AND num IS NOT DISTINCT FROM ?`,
  'collation and affinity': `
    ? SELECT * FROM team WHERE name = ?
    ? SELECT * FROM team WHERE name = ? COLLATE BINARY
    * SELECT * FROM team WHERE name = ? COLLATE RTRIM
    * SELECT * FROM person WHERE email = ? COLLATE NOCASE
    * SELECT * FROM person WHERE email COLLATE NOCASE = ?
    * SELECT * FROM person WHERE email = lower(? COLLATE NOCASE)
    ? SELECT * FROM person WHERE id = ? COLLATE NOCASE
    ? SELECT * FROM account WHERE folded = ?
    ? SELECT * FROM account WHERE folded = ? COLLATE NOCASE
    * SELECT * FROM account WHERE exact = ?
    ? SELECT * FROM account WHERE exact = ? COLLATE BINARY
    * SELECT * FROM folded_tag WHERE name = ?
    * SELECT * FROM team t JOIN tag g ON t.name = g.name WHERE t.id = ?
    ? SELECT * FROM team t JOIN tag g ON g.name = t.name WHERE t.id = ?
    * SELECT * FROM team t JOIN tag g ON g.name = t.city COLLATE NOCASE WHERE t.id = ?
    * SELECT * FROM tag WHERE name = CAST(? AS INTEGER)
    * SELECT * FROM untyped WHERE k = CAST(? AS INTEGER)
    * SELECT * FROM tag WHERE CAST(name AS INTEGER) = ?
    ? SELECT * FROM tag WHERE name = 1
    * SELECT * FROM tag WHERE name = (SELECT id FROM person)
    * SELECT * FROM person p JOIN tag g ON g.name = p.team_id WHERE p.id = ?
    ? SELECT * FROM person p JOIN team t ON t.id = p.team_code WHERE p.id = ?
    ? SELECT * FROM person p JOIN team t ON t.code = p.loose WHERE p.id = ?`,
  'a value that varies': `
    * SELECT * FROM person WHERE id = boss_id
    * SELECT * FROM person WHERE id = id
    * SELECT * FROM person WHERE id = coalesce(?, id)
    * SELECT * FROM person WHERE id = abs(random()) % 9
    * SELECT * FROM person WHERE id = pick()
    ? SELECT * FROM person WHERE id = boss_id AND boss_id = ?
    ? SELECT * FROM person WHERE id = ? AND random() > 0
    ? SELECT * FROM tag WHERE name = date('now')
    ? SELECT * FROM person WHERE id = (SELECT max(id) FROM person)
    ? SELECT * FROM person WHERE id = (SELECT id FROM person ORDER BY random())
    * SELECT * FROM person p WHERE id = (SELECT max(id) FROM person WHERE team_id = p.team_id)
    ? SELECT * FROM person p WHERE team_id = 1 AND id = (SELECT max(id) FROM person WHERE team_id = p.team_id)
    * SELECT * FROM (SELECT random() % 9 AS r FROM team WHERE id = 1) JOIN person ON id = r
    * SELECT * FROM person WHERE id IN (SELECT person_id FROM post)
    ? SELECT * FROM person WHERE id IN (SELECT person_id FROM post WHERE id = ?)
    ? SELECT * FROM person WHERE id IN (SELECT person_id FROM post LIMIT 1)
    * SELECT * FROM person p WHERE id IN (SELECT person_id FROM post WHERE title = p.name LIMIT 1)`,
  'partial and expression indexes': `
    * SELECT * FROM account WHERE login = ?
    ? SELECT * FROM account WHERE login = ? AND deleted_at IS NULL
    * SELECT * FROM account WHERE login = ? AND deleted_at IS NOT NULL
    ? SELECT * FROM live WHERE login = ?
    * SELECT * FROM account a, account b WHERE a.login = ? AND b.id = 1 AND b.deleted_at IS NULL
    ? SELECT * FROM person p LEFT JOIN account a ON a.login = p.name AND a.deleted_at IS NULL WHERE p.id = ?
    * SELECT * FROM account a LEFT JOIN person p ON p.id = 1 AND a.deleted_at IS NULL WHERE a.login = ?
    ? SELECT * FROM account WHERE phone = ?
    ? SELECT * FROM account WHERE owner = ? AND is_main
    ? SELECT * FROM account WHERE owner = ? AND is_main = TRUE
    * SELECT * FROM account WHERE owner = ? AND is_main = 0
    * SELECT * FROM account WHERE owner = ? AND is_main = ?
    ? SELECT * FROM account WHERE owner = ? AND status IN ('new', 'open')
    ? SELECT * FROM account WHERE owner = ? AND 'open' = status
    * SELECT * FROM account WHERE owner = ? AND status = 'OPEN'
    * SELECT * FROM account WHERE owner = ? AND status = 'open' COLLATE NOCASE
    ? SELECT * FROM account WHERE LOWER(mail) = lower(?)
    ? SELECT * FROM account WHERE mail = ?
    * SELECT * FROM account WHERE upper(mail) = ?
    * SELECT * FROM account WHERE lower(mail) IS ?
    ? SELECT * FROM account WHERE parent IS ? AND label = ?`,
  joins: `
    ? SELECT * FROM person p JOIN team t ON t.id = p.team_id WHERE p.id = ?
    * SELECT * FROM person p JOIN team t ON t.id = p.team_id WHERE t.id = ?
    ? SELECT * FROM team t, person p, post s WHERE s.id = ? AND p.id = s.person_id AND t.id = p.team_id
    ? SELECT * FROM person p JOIN post s ON s.person_id = p.id WHERE p.email = ? AND s.slug = ?
    ? SELECT * FROM ticket JOIN seat USING (aisle, num) WHERE id = ?
    ? SELECT * FROM ticket NATURAL JOIN seat WHERE id = ?
    * SELECT * FROM ticket JOIN seat USING (aisle) WHERE id = ?
    * SELECT * FROM person w JOIN person m ON m.id = w.boss_id WHERE m.id = ?
    * SELECT * FROM person p JOIN profile f ON f.person_id = p.id
    * SELECT * FROM person, team WHERE person.id = ?
    ? SELECT * FROM person, (SELECT count(*) FROM team) WHERE id = ?
    ? SELECT * FROM person p JOIN post s ON s.id = (SELECT max(id) FROM post WHERE person_id = p.id) WHERE p.id = ?
    ? SELECT * FROM person p LEFT JOIN team t ON t.id = p.team_id WHERE p.id = ?
    * SELECT * FROM person p LEFT JOIN post s ON s.person_id = p.id WHERE p.id = ?
    * SELECT * FROM person p LEFT JOIN team t ON t.id = 1 AND p.id = 1
    ? SELECT * FROM person p LEFT JOIN post s ON s.person_id = p.id WHERE s.id = ?
    * SELECT * FROM person p LEFT JOIN profile f ON f.person_id = p.id WHERE f.person_id IS ?
    ? SELECT * FROM person p LEFT JOIN post s ON s.person_id = p.id WHERE p.id = ? AND s.id IS NULL
    ? SELECT * FROM team t RIGHT JOIN person p ON t.id = p.team_id WHERE p.id = ?
    * SELECT * FROM team t RIGHT JOIN person p ON t.id = 1 AND p.id = 1
    * SELECT * FROM team t JOIN tag g ON t.id = 1 AND g.name = 'a' RIGHT JOIN person p ON p.id = t.id
    ? SELECT * FROM team t FULL JOIN person p ON t.id = p.team_id WHERE p.id = ?
    * SELECT * FROM (SELECT 1 AS a) FULL JOIN (SELECT 2 AS b) ON a = b
    1 SELECT * FROM (SELECT 1 AS a) LEFT JOIN person ON id = a
    ? SELECT * FROM (SELECT 1 AS a) JOIN person ON id = a
    ? SELECT * FROM post s LEFT JOIN (person p JOIN team t ON t.id = p.team_id) ON p.id = s.person_id WHERE s.id = ?`,
  'views and subqueries': `
    ? SELECT * FROM roster WHERE id = ?
    * SELECT * FROM roster WHERE team_id = ?
    ? SELECT * FROM roster WHERE profile_id = ?
    ? SELECT * FROM boss_name WHERE id = ?
    ? SELECT * FROM post s JOIN roster r ON r.id = s.person_id WHERE s.id = ?
    ? SELECT * FROM post s LEFT JOIN roster r ON r.profile_id = s.person_id WHERE s.id = ?
    ? WITH mine AS (SELECT * FROM person WHERE id = ?) SELECT * FROM mine JOIN team ON team.id = team_id
    ? WITH mine AS MATERIALIZED (SELECT * FROM person) SELECT * FROM mine WHERE id = ?
    * WITH c AS (SELECT * FROM person) SELECT * FROM c a, c b WHERE a.id = ?
    ? SELECT * FROM (SELECT * FROM person LIMIT 5) WHERE id = ?
    * SELECT * FROM team t LEFT JOIN (SELECT 1 AS one FROM person WHERE id = 1) ON t.id = 1`,
  'aggregates, groups and windows': `
    1 SELECT count(*) FROM person
    1 SELECT name, max(id) FROM person WHERE 0
    ? SELECT count(*) FROM person HAVING count(*) > 1
    1 SELECT (SELECT max(p.id)) FROM person p
    * SELECT (SELECT max(id) FROM team) FROM person
    * SELECT count(*) OVER () FROM person
    ? SELECT count(*) OVER () FROM person WHERE id = ?
    * SELECT count(*) FROM person GROUP BY team_id
    ? SELECT count(*) FROM person WHERE team_id = ? GROUP BY team_id
    ? SELECT count(*) FROM person WHERE team_id IS NULL GROUP BY team_id
    ? SELECT count(*) FROM person GROUP BY team_id HAVING team_id = ?
    * SELECT count(*) FROM person GROUP BY team_id HAVING count(*) = 1
    * SELECT count(*) FROM person WHERE team_id = ? GROUP BY team_id, name
    * SELECT count(*) FROM person WHERE name = ? COLLATE NOCASE GROUP BY name
    * SELECT count(*) FROM team WHERE city = ? GROUP BY random()
    ? SELECT count(*) FROM person GROUP BY 'all'
    ? SELECT date(at) AS day, count(*) FROM log WHERE date(at) = ? GROUP BY day
    ? SELECT p.*, count(s.id) FROM person p LEFT JOIN post s ON s.person_id = p.id WHERE p.id = ? GROUP BY p.id
    ? SELECT 1 FROM person p LEFT JOIN post s ON s.person_id = p.id LEFT JOIN team t ON t.id = p.team_id WHERE p.id = ? GROUP BY p.id, t.name
    ? SELECT * FROM team_size WHERE team_id = ?
    * SELECT * FROM team_size WHERE size = ?
    ? SELECT * FROM team t LEFT JOIN team_size z ON z.team_id = t.id WHERE t.code = ?
    1 SELECT * FROM (SELECT count(*) FROM person)
    ? SELECT * FROM (SELECT count(*) AS n FROM person) WHERE n > 1
    * SELECT DISTINCT team_id FROM person
    ? SELECT DISTINCT team_id FROM person WHERE team_id = ?
    ? SELECT DISTINCT 1 FROM person
    ? SELECT DISTINCT t.* FROM team t JOIN person p ON p.team_id = t.id WHERE t.id = ?
    * SELECT DISTINCT loose || '' FROM person WHERE loose = 1
    ? SELECT * FROM (SELECT *, row_number() OVER (PARTITION BY person_id) AS n FROM post) WHERE n = 1 AND person_id = ?
    * SELECT * FROM (SELECT *, row_number() OVER (PARTITION BY person_id) AS n FROM post) WHERE n = 1
    * SELECT * FROM (SELECT rank() OVER (ORDER BY title) AS n FROM post) WHERE n = 1`,
  LIMIT: `
    ? SELECT * FROM person LIMIT 1
    ? SELECT * FROM person LIMIT 0
    ? SELECT * FROM person LIMIT 1 OFFSET ?
    ? SELECT * FROM person LIMIT 5, 1
    * SELECT * FROM person LIMIT 1, 5
    * SELECT * FROM person LIMIT 2
    * SELECT * FROM person LIMIT -1
    * SELECT * FROM person LIMIT ?
    1 SELECT count(*) FROM person LIMIT 1
    1 SELECT count(*) FROM person LIMIT -1 OFFSET 0
    ? SELECT count(*) FROM person LIMIT ?
    ? SELECT count(*) FROM person LIMIT 1 OFFSET 1
    ? SELECT * FROM (SELECT * FROM person LIMIT 1) p JOIN team t ON t.id = p.team_id
    * SELECT * FROM (SELECT * FROM team LIMIT 1) t JOIN person p ON t.id = p.team_id`,
  compounds: `
    * SELECT 1 UNION ALL SELECT 2
    * SELECT id FROM person WHERE id = 1 UNION SELECT id FROM team WHERE id = 2
    1 SELECT name FROM person UNION ALL SELECT 'nobody' LIMIT 1
    ? SELECT id FROM person UNION SELECT id FROM team LIMIT 1
    ? SELECT 1 EXCEPT SELECT id FROM team
    * SELECT id FROM team EXCEPT SELECT 1
    ? SELECT id FROM team INTERSECT SELECT 1
    ? SELECT team_id FROM person INTERSECT SELECT id FROM team WHERE code = ?
    ? SELECT * FROM (SELECT id FROM person UNION SELECT id FROM team) WHERE id = ?
    * SELECT * FROM (SELECT id FROM person UNION ALL SELECT id FROM team) WHERE id = ?
    * SELECT * FROM (SELECT id FROM person UNION ALL SELECT id FROM person) WHERE id = ?
    * WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5) SELECT * FROM n
    1 WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5) SELECT * FROM n LIMIT 1
    * WITH RECURSIVE up AS (SELECT * FROM person WHERE id = ? UNION ALL SELECT p.* FROM person p JOIN up ON p.id = up.boss_id) SELECT * FROM up`,
  'virtual tables': `
    ? SELECT * FROM doc WHERE rowid = ?
    ? SELECT * FROM old_doc WHERE docid = ?
    ? SELECT * FROM box WHERE id = ?
    * SELECT * FROM doc WHERE doc = ?
    ? SELECT * FROM post JOIN doc ON doc.rowid = post.id WHERE post.id = ? AND doc MATCH ?
    * SELECT * FROM json_each(?) WHERE key = 'a'
    * SELECT * FROM person, json_each(loose) WHERE person.id = ?`,
  INSERT: `
    1 INSERT INTO person(name) VALUES (?) RETURNING id
    1 INSERT INTO log DEFAULT VALUES RETURNING *
    1 REPLACE INTO tag VALUES (?, ?) RETURNING *
    * INSERT INTO log VALUES (1, 2), (3, 4) RETURNING *
    * INSERT INTO log VALUES (?, random()), (?, random()) RETURNING *
    * INSERT INTO log SELECT name, email FROM person RETURNING *
    ? INSERT INTO log SELECT name, email FROM person WHERE id = ? RETURNING *
    * INSERT INTO log SELECT name, email FROM person WHERE id = last_insert_rowid() RETURNING *
    1 INSERT INTO log SELECT 1, count(*) FROM person RETURNING *
    1 WITH c AS (SELECT 1, 2) INSERT INTO log SELECT * FROM c RETURNING *
    ? INSERT INTO log SELECT 1, 2 WHERE NOT EXISTS (SELECT 1 FROM log) RETURNING *
    ? INSERT OR IGNORE INTO tag VALUES (?, ?) RETURNING *
    ? INSERT INTO tag VALUES (?, ?) ON CONFLICT DO NOTHING RETURNING *
    1 INSERT INTO tag VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET color = excluded.color RETURNING *
    ? INSERT INTO tag VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET color = 1 WHERE color IS NULL RETURNING *
    ? INSERT INTO team(name) VALUES (?) ON CONFLICT (name) DO UPDATE SET city = 1 ON CONFLICT DO NOTHING RETURNING *
    ? INSERT INTO quiet(k) VALUES (?) RETURNING *
    1 INSERT OR ABORT INTO quiet(k) VALUES (?) RETURNING *
    ? INSERT INTO quiet_id VALUES (?) RETURNING *
    ? INSERT INTO quiet_null VALUES (?) RETURNING *
    ? INSERT INTO picky(v) VALUES (?) RETURNING *
    1 INSERT INTO frozen(v) VALUES (?) RETURNING *
    ? INSERT INTO frozen VALUES (?, ?) ON CONFLICT DO UPDATE SET v = 1 RETURNING *
    1 INSERT INTO stamped(v) VALUES (?) RETURNING *
    1 INSERT INTO editable VALUES (?, ?) RETURNING *
    1 INSERT INTO doc VALUES (?, ?) RETURNING title`,
  'UPDATE and DELETE': `
    * UPDATE person SET name = ? RETURNING id
    ? UPDATE person SET name = 'a' WHERE id = 1 RETURNING id
    ? UPDATE person SET id = id + 1 WHERE email = ? RETURNING id
    * UPDATE person SET name = ? WHERE team_id = ? RETURNING id
    ? UPDATE person SET name = ? RETURNING id ORDER BY id LIMIT 1
    ? UPDATE person SET name = s.title FROM post s WHERE s.person_id = person.id AND person.id = ? RETURNING id
    ? UPDATE person SET name = s.title FROM post s WHERE s.person_id = person.id AND s.id = ? RETURNING id
    ? UPDATE seat SET price = t.id FROM ticket t WHERE seat.aisle = ? AND seat.num = ? RETURNING price
    * UPDATE person SET name = t.name FROM team t WHERE t.id = person.team_id AND t.id = ? RETURNING id
    ? UPDATE person SET name = t.name FROM team t RETURNING id LIMIT 1
    ? UPDATE editable SET name = ? WHERE id = ? RETURNING id
    * UPDATE editable SET name = t.name FROM team t WHERE editable.id = ? RETURNING name
    * DELETE FROM person RETURNING id
    ? DELETE FROM seat WHERE aisle = ? AND num = ? RETURNING *
    ? DELETE FROM log WHERE rowid = (SELECT min(rowid) FROM log) RETURNING *
    ? DELETE FROM log WHERE rowid IN (SELECT rowid FROM log ORDER BY at LIMIT 1) RETURNING *
    ? DELETE FROM log RETURNING * ORDER BY at LIMIT 1
    ? DELETE FROM seat RETURNING * LIMIT 1
    * DELETE FROM log RETURNING * LIMIT 2
    ? DELETE FROM person WHERE id = ? RETURNING * LIMIT 2
    ? DELETE FROM editable WHERE id = ? RETURNING *
    ? DELETE FROM editable RETURNING * LIMIT 1
    * DELETE FROM editable WHERE name = ? RETURNING *`,
};

describe.each(Object.entries(CASES))('%s', (_, lines) => {
  const cases = [...lines.matchAll(/^ +(.) (.*)$/gm)].map(([, mark, sql]) => [sql, ANSWERS[mark]]);
  test.each(cases)('%s gives %s', (sql, answer) => {
    expect(db.describe(sql).cardinality).toBe(answer);
  });
});
