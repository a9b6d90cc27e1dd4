export const SHOP = `
  CREATE TABLE team(id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE COLLATE NOCASE, code TEXT UNIQUE, city TEXT);
  CREATE TABLE person(id INTEGER PRIMARY KEY, name TEXT NOT NULL, email TEXT UNIQUE, team_id INTEGER REFERENCES team,
    boss_id INTEGER REFERENCES person, team_code TEXT, loose);
  CREATE TABLE profile(person_id INTEGER PRIMARY KEY, bio TEXT);
  CREATE TABLE post(id INTEGER PRIMARY KEY, person_id INTEGER NOT NULL, slug TEXT NOT NULL, title TEXT,
    UNIQUE (person_id, slug));
  CREATE TABLE seat(aisle TEXT, num INTEGER, price REAL, PRIMARY KEY (aisle, num)) WITHOUT ROWID;
  CREATE TABLE ticket(id INTEGER PRIMARY KEY, aisle TEXT, num INTEGER);
  CREATE TABLE tag(name TEXT PRIMARY KEY, color TEXT);
  CREATE TABLE log(at TEXT, message TEXT);
  CREATE TABLE hider(rowid TEXT, note TEXT);
  CREATE TABLE untyped(k UNIQUE, v);
  CREATE TABLE many_keys(a TEXT UNIQUE, b TEXT NOT NULL, c TEXT NOT NULL, d TEXT NOT NULL UNIQUE,
    e TEXT NOT NULL UNIQUE, v, UNIQUE (b, c));
  CREATE TABLE account(id INTEGER PRIMARY KEY, login TEXT, mail TEXT, phone TEXT, owner INTEGER, is_main INTEGER,
    status TEXT, deleted_at TEXT, folded TEXT, exact TEXT COLLATE NOCASE, parent INTEGER, label TEXT);
  CREATE UNIQUE INDEX account_login ON account(login) WHERE deleted_at IS NULL;
  CREATE UNIQUE INDEX account_mail ON account(lower(mail));
  CREATE UNIQUE INDEX account_phone ON account(phone) WHERE phone IS NOT NULL;
  CREATE UNIQUE INDEX account_main ON account(owner) WHERE is_main;
  CREATE UNIQUE INDEX account_open ON account(owner) WHERE status IN ('new', 'open');
  CREATE UNIQUE INDEX account_folded ON account(folded COLLATE NOCASE);
  CREATE UNIQUE INDEX account_exact ON account(exact COLLATE BINARY);
  CREATE UNIQUE INDEX account_label ON account(ifnull(parent, -1), label);
  CREATE INDEX account_status ON account(status);
  CREATE VIRTUAL TABLE doc USING fts5(title, body);
  CREATE VIRTUAL TABLE old_doc USING fts4(title);
  CREATE VIRTUAL TABLE box USING rtree(id, x0, x1);

  CREATE VIEW own_name AS SELECT w.id, w.name FROM person w JOIN person m ON m.id = w.boss_id;
  CREATE VIEW boss_name AS SELECT w.id, m.name FROM person w JOIN person m ON m.id = w.boss_id;
  CREATE VIEW roster AS SELECT p.id, p.name, t.id AS team_id, t.name AS team, f.person_id AS profile_id, f.bio
    FROM person p LEFT JOIN team t ON t.id = p.team_id LEFT JOIN profile f ON f.person_id = p.id;
  CREATE VIEW team_size AS SELECT team_id, count(*) AS size FROM person GROUP BY team_id;
  CREATE VIEW live AS SELECT * FROM account WHERE deleted_at IS NULL;
  CREATE VIEW folded_tag AS SELECT name COLLATE NOCASE AS name, color FROM tag;
  CREATE VIEW editable AS SELECT id, name FROM person;
  CREATE TRIGGER editable_insert INSTEAD OF INSERT ON editable BEGIN SELECT 1; END;
  CREATE TRIGGER editable_update INSTEAD OF UPDATE ON editable BEGIN SELECT 1; END;
  CREATE TRIGGER editable_delete INSTEAD OF DELETE ON editable BEGIN SELECT 1; END;

  CREATE TABLE quiet(id INTEGER PRIMARY KEY, k UNIQUE ON CONFLICT IGNORE);
  CREATE TABLE quiet_id(id INTEGER PRIMARY KEY ON CONFLICT IGNORE);
  CREATE TABLE quiet_null(v NOT NULL ON CONFLICT IGNORE);
  CREATE TABLE replacing(id INTEGER PRIMARY KEY, k UNIQUE ON CONFLICT REPLACE);
  CREATE TABLE picky(id INTEGER PRIMARY KEY, v);
  CREATE TRIGGER picky_insert BEFORE INSERT ON picky WHEN new.v IS NULL BEGIN SELECT RAISE(IGNORE); END;
  CREATE TABLE frozen(id INTEGER PRIMARY KEY, v);
  CREATE TRIGGER frozen_update BEFORE UPDATE ON frozen BEGIN SELECT RAISE(IGNORE); END;
  CREATE TABLE stamped(id INTEGER PRIMARY KEY, v, changed_at);
  CREATE TRIGGER stamped_check BEFORE INSERT ON stamped WHEN new.v < 0 BEGIN SELECT RAISE(ABORT, 'negative'); END;
  CREATE TRIGGER stamped_insert AFTER INSERT ON stamped BEGIN
    UPDATE stamped SET changed_at = 1 WHERE id = new.id; INSERT INTO picky(v) VALUES (NULL); SELECT RAISE(IGNORE);
  END;
  CREATE TABLE moving(id INTEGER PRIMARY KEY, v);
  CREATE TRIGGER moving_insert AFTER INSERT ON moving BEGIN UPDATE moving SET id = -id WHERE id = new.id; END;
`;
