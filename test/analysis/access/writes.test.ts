import { expect, test } from 'vitest';
import { memory } from '../../support/databases';
import { readsOf, testCases, writesOf } from './support';

const TABLES = `
  CREATE TABLE log(at DEFAULT (unixepoch()), note);
  CREATE TABLE copy(at, note);
  CREATE TABLE t(id INTEGER PRIMARY KEY, code UNIQUE, lo, hi, note, CHECK (abs(lo) < hi));
  CREATE TABLE pair(a, b, c, d, PRIMARY KEY (a, b)) WITHOUT ROWID;
  CREATE TABLE mail(address, live, doc, other);
  CREATE UNIQUE INDEX mail_address ON mail(lower(address)) WHERE live;
  CREATE INDEX mail_doc ON mail(doc ->> other);
  CREATE TABLE due(day, shift, size, unit);
  CREATE INDEX due_date ON due(date(day, shift));
  CREATE INDEX due_size ON due(size * unit);
  CREATE TABLE g(p, q, r, sum AS (p + q), text AS (hex(sum)) STORED);
  CREATE TABLE counted(id INTEGER PRIMARY KEY AUTOINCREMENT, n);
  CREATE TABLE last(k UNIQUE ON CONFLICT REPLACE, v NOT NULL ON CONFLICT REPLACE DEFAULT (random()), w);
  CREATE TABLE keyed(k UNIQUE);
  CREATE TABLE keyed2(k UNIQUE);`;

testCases('statements', TABLES, [
  ["INSERT INTO log(note) VALUES ('x')", '', 'insert log'],
  ['INSERT INTO log DEFAULT VALUES RETURNING rowid', 'log(rowid)', 'insert log'],
  ['INSERT INTO log VALUES (1, 2) RETURNING *', '', 'insert log'],
  ['INSERT INTO copy SELECT * FROM log', 'log(at note)', 'insert copy'],
  ['INSERT INTO keyed SELECT * FROM keyed2', 'keyed(k) keyed2(k rowid)', 'insert keyed'],
  ['DELETE FROM log', 'log()', 'delete log'],
  ['DELETE FROM log WHERE at < 1 RETURNING note', 'log(at note)', 'delete log'],
  ['DELETE FROM log ORDER BY at LIMIT 1', 'log(at)', 'delete log'],
  ['UPDATE log SET note = 1 ORDER BY 1 LIMIT 1', 'log(rowid)', 'update log(note)'],
  ['UPDATE log SET note = 1 RETURNING note', 'log()', 'update log(note)'],
  ['UPDATE log SET note = 1 RETURNING *', 'log(at)', 'update log(note)'],
  ['UPDATE log SET rowid = 1', 'log(rowid)', 'update log(rowid)'],
  [
    'UPDATE log SET (at, note) = (SELECT lo, hi FROM t WHERE id = log.at)',
    'log(at) t(id lo hi)',
    'update log(at note)',
  ],
  ['UPDATE log AS l SET note = hi FROM t, pair WHERE l.at = lo AND c', 'log(at) pair(c) t(lo hi)', 'update log(note)'],
  [
    'WITH log AS (SELECT lo, hi FROM t) DELETE FROM log WHERE at IN (SELECT lo FROM log)',
    'log(at) t(lo)',
    'delete log',
  ],
]);

testCases('constraints', TABLES, [
  ['INSERT INTO t(code, lo) VALUES (1, 2)', 't(id code)', 'insert t'],
  ['INSERT INTO t(lo) VALUES (1)', 't(id)', 'insert t'],
  ['UPDATE t SET note = 1', 't()', 'update t(note)'],
  ['UPDATE t SET lo = 1', 't(hi)', 'update t(lo)'],
  ['UPDATE t SET code = ?', 't(code)', 'update t(code)'],
  ['UPDATE t SET code = NULL', 't()', 'update t(code)'],
  ['UPDATE t SET rowid = 1', 't(id)', 'update t(id)'],
  ['UPDATE pair SET a = 1', 'pair(a b)', 'update pair(a)'],
  ['UPDATE pair SET c = 1', 'pair()', 'update pair(c)'],
  ['UPDATE mail SET live = 1', 'mail(address live)', 'update mail(live)'],
  ['UPDATE mail SET doc = 1', 'mail(other)', 'update mail(doc)'],
  ['UPDATE due SET day = 1', 'due(shift)', 'update due(day)'],
  ['UPDATE due SET size = 1', 'due()', 'update due(size)'],
  ['UPDATE g SET p = 1', 'g(q)', 'update g(p sum text)'],
  ['UPDATE g SET r = 1', 'g()', 'update g(r)'],
  [
    'INSERT INTO counted(n) VALUES (1)',
    'counted(id) sqlite_sequence(name seq)',
    'insert counted, insert sqlite_sequence, update sqlite_sequence(seq)',
  ],
]);

testCases('conflicts', TABLES, [
  ['REPLACE INTO t(id) VALUES (1)', 't(id)', 'insert t, delete t by replace'],
  ['REPLACE INTO t(id, lo) VALUES (NULL, 1)', 't(id)', 'insert t'],
  ['REPLACE INTO log VALUES (1, 2)', '', 'insert log'],
  ['UPDATE OR REPLACE t SET code = 1', 't(code)', 'update t(code), delete t by replace'],
  ['UPDATE OR REPLACE t SET note = 1', 't()', 'update t(note)'],
  ['INSERT INTO last VALUES (1, 2, 3)', 'last(k)', 'insert last, delete last by replace'],
  ['INSERT OR IGNORE INTO last VALUES (1, 2, 3)', 'last(k)', 'insert last'],
  ['INSERT INTO log VALUES (1, 2) ON CONFLICT DO UPDATE SET note = (SELECT hi FROM t)', 'log() t(hi)', 'insert log'],
  ['INSERT INTO last VALUES (1, 2, 3) ON CONFLICT DO NOTHING', 'last(k)', 'insert last'],
  [
    'INSERT INTO t(code) VALUES (1) ON CONFLICT (code) DO UPDATE SET note = excluded.note WHERE lo RETURNING hi',
    't(id code lo hi)',
    'insert t, update t(note)',
  ],
  [
    'REPLACE INTO t(id, code) VALUES (1, 2) ON CONFLICT (id) DO UPDATE SET note = note + 1',
    't(id code note)',
    'insert t, update t(note), delete t by replace',
  ],
]);

const TRIGGERS = `
  CREATE TABLE t(id INTEGER PRIMARY KEY, a, b, c, d);
  CREATE TABLE log(note);
  CREATE TABLE latest(k PRIMARY KEY);
  CREATE TABLE banned(word, why);
  CREATE TABLE source(x, y);
  CREATE TRIGGER changed AFTER UPDATE OF a ON t WHEN old.b BEGIN INSERT INTO log VALUES (new.a || new.c); END;
  CREATE TRIGGER added BEFORE INSERT ON t BEGIN
    SELECT RAISE(ABORT, 'no') FROM banned WHERE word = new.a;
    INSERT INTO latest VALUES (new.b);
  END;
  CREATE TRIGGER removed AFTER DELETE ON t BEGIN INSERT INTO log VALUES (old.d); END;
  CREATE TABLE ping(n, m);
  CREATE TRIGGER again AFTER UPDATE OF n ON ping BEGIN UPDATE ping SET m = 1, n = 0; END;
  CREATE VIEW v AS SELECT id, b, c, d FROM t;
  CREATE TRIGGER v_insert INSTEAD OF INSERT ON v BEGIN INSERT INTO log VALUES (new.b); END;
  CREATE TRIGGER v_update INSTEAD OF UPDATE ON v BEGIN UPDATE t SET d = new.b WHERE id = old.id; END;
  CREATE TRIGGER v_delete INSTEAD OF DELETE ON v BEGIN INSERT INTO v(b, c) VALUES (old.c, old.d); END;`;

testCases('triggers', TRIGGERS, [
  ['UPDATE t SET a = 1', 't(b c)', 'insert log by trigger, update t(a)'],
  ['UPDATE t SET a = 1, c = 2', 't(b)', 'insert log by trigger, update t(a c)'],
  ['UPDATE t SET b = 1', 't()', 'update t(b)'],
  ['DELETE FROM t', 't(d)', 'insert log by trigger, delete t'],
  ['INSERT INTO t(a) VALUES (1)', 'banned(word) latest(k) t(id)', 'insert latest by trigger, insert t'],
  [
    'REPLACE INTO t(id) VALUES (1)',
    'banned(word) latest(k) t(id d)',
    'insert latest by trigger, delete latest by replace, insert log by trigger, insert t, delete t by replace',
  ],
  ['UPDATE ping SET n = 1', 'ping()', 'update ping(n), update ping(n m) by trigger'],
  ['INSERT INTO v(b, c) SELECT x, y FROM source', 'source(x y)', 'insert log by trigger'],
  ['UPDATE v SET c = (SELECT y FROM source)', 'source(y) t(id b)', 'update t(d) by trigger'],
  ['UPDATE v SET b = x FROM source WHERE y = c', 'source(x y) t(id c)', 'update t(d) by trigger'],
  ['DELETE FROM v', 't(c d)', 'insert log by trigger'],
  ['DELETE FROM v RETURNING b', 't(b c d)', 'insert log by trigger'],
]);

const KEYS = `
  CREATE TABLE team(id INTEGER PRIMARY KEY, code UNIQUE, name);
  CREATE TABLE player(id INTEGER PRIMARY KEY, team REFERENCES team ON DELETE CASCADE, name);
  CREATE TABLE goal(player REFERENCES player ON DELETE SET NULL, minute);
  CREATE TABLE flag(code DEFAULT (lower('X')) REFERENCES team(code) ON UPDATE SET DEFAULT ON DELETE CASCADE);
  CREATE TABLE node(id INTEGER PRIMARY KEY, parent REFERENCES node ON DELETE CASCADE ON UPDATE CASCADE, name);
  CREATE TABLE hen(id INTEGER PRIMARY KEY, egg REFERENCES egg ON DELETE CASCADE);
  CREATE TABLE egg(id INTEGER PRIMARY KEY, hen REFERENCES hen ON DELETE CASCADE);
  CREATE TABLE shelf(id INTEGER PRIMARY KEY);
  CREATE TABLE book(shelf REFERENCES shelf DEFERRABLE INITIALLY DEFERRED, title);
  CREATE TABLE gone(title);
  CREATE TABLE box(id INTEGER PRIMARY KEY);
  CREATE TABLE toy(box REFERENCES box ON DELETE CASCADE, title);
  CREATE TRIGGER lost AFTER DELETE ON toy BEGIN INSERT INTO gone VALUES (old.title); END;`;

testCases('foreign keys', KEYS, [
  ['INSERT INTO goal VALUES (?, 1)', 'player(id)', 'insert goal'],
  ['INSERT INTO goal(minute) VALUES (1)', '', 'insert goal'],
  ['INSERT INTO player VALUES (1, 2, 3)', 'player(id) team(id)', 'insert player'],
  ['INSERT INTO player VALUES (1, 2, 3), (4, 5, 6)', 'goal(player) player(id) team(id)', 'insert player'],
  ['DELETE FROM goal', 'goal()', 'delete goal'],
  ['DELETE FROM book', 'book(shelf) shelf(id)', 'delete book'],
  ['DELETE FROM shelf', 'book(shelf) shelf(id)', 'delete shelf'],
  ['UPDATE team SET name = 1', 'team()', 'update team(name)'],
  ['UPDATE team SET id = 1', 'player(team) team(id)', 'update team(id)'],
  ['UPDATE team SET code = 1', 'flag(code) team(code)', 'update flag(code) by foreign key, update team(code)'],
  [
    'DELETE FROM team',
    'flag(code) goal(player) player(id team) team(id code)',
    'delete flag by foreign key, update goal(player) by foreign key, delete player by foreign key, delete team',
  ],
  ['UPDATE node SET id = 1', 'node(id parent)', 'update node(id), update node(parent) by foreign key'],
  ['DELETE FROM hen', 'egg(id hen) hen(id egg)', 'delete egg by foreign key, delete hen, delete hen by foreign key'],
  [
    'REPLACE INTO box VALUES (1)',
    'box(id) toy(box title)',
    'insert box, delete box by replace, insert gone by trigger, delete toy by foreign key',
  ],
]);

test.each([
  ['INSERT INTO log(note) VALUES (1)', ['unixepoch']],
  ['INSERT INTO log VALUES (1, 2), (hex(3), 4)', ['hex']],
  ['UPDATE t SET hi = 1', ['abs']],
  ['UPDATE t SET note = 1', []],
  ['DELETE FROM mail', ['->>', 'lower']],
  ['INSERT INTO g VALUES (1, 2, 3)', ['hex']],
  ['UPDATE last SET v = ?', ['random']],
  ['UPDATE OR FAIL last SET v = ?', []],
])('%s calls %j', (sql, functions) => {
  expect(memory(TABLES).access(sql).functions).toEqual(functions);
});

test('a view that is written is among the views', () => {
  expect(memory(TRIGGERS).access('INSERT INTO v(b) VALUES (1)').views).toEqual([{ database: 'main', name: 'v' }]);
});

test('temporary triggers and attached databases are followed, and entries are sorted by database', () => {
  const db = memory(`
    ATTACH ':memory:' AS aux;
    CREATE TABLE t(a, b);
    CREATE TABLE aux.t(a, c);
    CREATE TABLE aux.log(note);
    CREATE TEMP TABLE seen(note);
    CREATE TEMP TRIGGER watch AFTER DELETE ON aux.t BEGIN INSERT INTO seen SELECT b FROM t WHERE a = old.c; END;
    CREATE TRIGGER aux.own AFTER DELETE ON t BEGIN INSERT INTO log SELECT a FROM t; END;`);
  const access = db.access('DELETE FROM aux.t');
  expect(readsOf(access)).toBe('aux.t(a c) t(a b)');
  expect(writesOf(access)).toBe('insert aux.log by trigger, delete aux.t, insert temp.seen by trigger');
  expect(writesOf(db.access('DELETE FROM t'))).toBe('delete t');
});

// Deleting 1 leaves a child '1.0' behind, and fails unless the cascade also removes an orphan of `other`.
testCases(
  'an action that can miss a child of another type',
  `CREATE TABLE other(id INTEGER PRIMARY KEY);
   CREATE TABLE number(k INT UNIQUE);
   CREATE TABLE unlike(k TEXT REFERENCES number(k) ON DELETE CASCADE, other REFERENCES other);
   CREATE TABLE word(k TEXT UNIQUE);
   CREATE TABLE alike(k TEXT REFERENCES word(k) ON DELETE CASCADE, other REFERENCES other);`,
  [
    ['DELETE FROM number', 'number(k) other(id) unlike(k other)', 'delete number, delete unlike by foreign key'],
    ['DELETE FROM word', 'alike(k) word(k)', 'delete alike by foreign key, delete word'],
  ],
);

// With one row, whose rowid is 1, the trigger's row gets 1 and the REPLACE's 2. If that rowid is 0, both get 1.
testCases(
  "a trigger that can take a REPLACE's rowid",
  `CREATE TABLE t(k UNIQUE);
   CREATE TRIGGER refill AFTER DELETE ON t BEGIN INSERT INTO t VALUES (NULL); END;`,
  [
    ['REPLACE INTO t VALUES (1)', 't(k rowid)', 'insert t, insert t by trigger, delete t by replace'],
    ['INSERT INTO t VALUES (1)', 't(k)', 'insert t'],
  ],
);

testCases(
  'a trigger whose row can get a rowid that is still to be deleted',
  `CREATE TABLE t(k);
   CREATE TRIGGER refill AFTER DELETE ON t WHEN old.k BEGIN DELETE FROM t; INSERT INTO t VALUES (0); END;`,
  [['DELETE FROM t', 't(k rowid)', 'insert t by trigger, delete t, delete t by trigger']],
);

testCases(
  'the second check after a REPLACE',
  `CREATE TABLE t(k UNIQUE, other UNIQUE, n UNIQUE);
   CREATE TABLE child(k REFERENCES t(k) ON UPDATE CASCADE);`,
  [
    [
      'UPDATE OR REPLACE t SET k = 1',
      'child(k) t(k other n)',
      'update child(k) by foreign key, update t(k), delete t by replace',
    ],
    ['UPDATE OR REPLACE t SET n = 1', 'child(k) t(k n)', 'update t(n), delete t by replace'],
    ['UPDATE t SET k = 1', 'child(k) t(k)', 'update child(k) by foreign key, update t(k)'],
  ],
);

testCases(
  'a trigger that only logs cannot take a rowid',
  `CREATE TABLE source(k); CREATE TABLE t(k UNIQUE); CREATE TABLE log(k);
   CREATE TRIGGER copy AFTER INSERT ON source BEGIN REPLACE INTO t VALUES (new.k); END;
   CREATE TRIGGER gone AFTER DELETE ON t BEGIN INSERT INTO log VALUES (old.k); END;`,
  [
    [
      'INSERT INTO source VALUES (1)',
      't(k)',
      'insert log by trigger, insert source, insert t by trigger, delete t by replace',
    ],
  ],
);
