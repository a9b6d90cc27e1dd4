// Twenty small databases, and a few hundred different queries of the shapes that applications send.
import { fileOf } from './files.mjs';

/** Each has an owner, the things that it owns, the events of a thing, and labels. */
const DOMAINS = [
  'customer purchase shipment coupon',
  'author post comment topic',
  'project task worklog milestone',
  'school pupil grade club',
  'depot truck trip route',
  'clinic patient visit allergy',
  'band album review genre',
  'landlord flat payment amenity',
  'team player goal position',
  'library book loan shelf',
  'farm field harvest crop',
  'airline flight booking fare',
  'chef recipe rating cuisine',
  'tenant device reading site',
  'bank account transfer branch',
  'channel video play playlist',
  'hotel room stay offer',
  'vendor part delivery bin',
  'forum thread reply badge',
  'studio film screening award',
].map((names) => names.split(' '));

const schemaOf = ([owner, thing, event, label]) => `
  PRAGMA synchronous = OFF;
  CREATE TABLE ${owner} (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, email VARCHAR(120) UNIQUE,
    country CHAR(2), active BOOLEAN NOT NULL DEFAULT 1, created_at DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP);
  CREATE TABLE ${thing} (id INTEGER PRIMARY KEY, ${owner}_id INTEGER NOT NULL REFERENCES ${owner}, title TEXT NOT NULL,
    status TEXT NOT NULL CHECK (status IN ('draft', 'open', 'closed')), price DECIMAL(10,2), notes TEXT, updated_at DATETIME);
  CREATE TABLE ${event} (id INTEGER PRIMARY KEY, ${thing}_id INTEGER NOT NULL REFERENCES ${thing} ON DELETE CASCADE,
    amount REAL NOT NULL, detail TEXT, happened_at TEXT NOT NULL);
  CREATE TABLE ${label} (id INTEGER PRIMARY KEY, code TEXT NOT NULL UNIQUE, caption TEXT);
  CREATE TABLE ${thing}_${label} (${thing}_id INTEGER NOT NULL REFERENCES ${thing}, ${label}_id INTEGER NOT NULL REFERENCES ${label},
    PRIMARY KEY (${thing}_id, ${label}_id));
  CREATE INDEX by_${owner} ON ${thing} (${owner}_id);
  CREATE INDEX by_${thing} ON ${event} (${thing}_id, happened_at);
  CREATE VIEW open_${thing} AS SELECT id, ${owner}_id, title, price FROM ${thing} WHERE status = 'open';
  PRAGMA journal_mode = WAL`;

const queriesOf = ([owner, thing, event, label]) => [
  `SELECT * FROM ${owner} WHERE id = ?`,
  `SELECT id, name FROM ${owner} ORDER BY name`,
  `SELECT id, name, email FROM ${owner} WHERE email = :email`,
  `SELECT count(*) FROM ${owner}`,
  `SELECT DISTINCT country FROM ${owner} WHERE active`,
  `SELECT name, coalesce(email, '') AS email FROM ${owner} WHERE name LIKE ?`,
  `SELECT * FROM ${thing} WHERE ${owner}_id = ? ORDER BY updated_at DESC LIMIT ?`,
  `SELECT id, title FROM ${thing} WHERE status IN ('draft', 'open')`,
  `SELECT title, price * 1.2 AS gross FROM ${thing} WHERE price BETWEEN ? AND ?`,
  `SELECT status, count(*) AS total FROM ${thing} GROUP BY status`,
  `SELECT max(updated_at) FROM ${thing} WHERE ${owner}_id = ?`,
  `SELECT id, CASE WHEN notes IS NULL THEN 0 ELSE 1 END AS has_notes FROM ${thing}`,
  `SELECT * FROM open_${thing} WHERE ${owner}_id = ?`,
  `SELECT id, amount, happened_at FROM ${event} WHERE ${thing}_id = ? ORDER BY happened_at`,
  `SELECT date(happened_at) AS day, sum(amount) FROM ${event} GROUP BY 1`,
  `SELECT detail FROM ${event} WHERE id = ?`,
  `SELECT code, caption FROM ${label}`,
  `SELECT 1 FROM ${label} WHERE code = ? LIMIT 1`,
  `SELECT t.id, t.title, o.name FROM ${thing} t JOIN ${owner} o ON o.id = t.${owner}_id WHERE t.id = ?`,
  `SELECT o.name, count(t.id) AS total FROM ${owner} o LEFT JOIN ${thing} t ON t.${owner}_id = o.id GROUP BY o.id`,
  `SELECT l.code FROM ${label} l JOIN ${thing}_${label} x ON x.${label}_id = l.id WHERE x.${thing}_id = ?`,
  `SELECT o.name, t.title, e.amount FROM ${event} e JOIN ${thing} t ON t.id = e.${thing}_id JOIN ${owner} o ON o.id = t.${owner}_id WHERE e.happened_at > ?`,
  `SELECT id, name FROM ${owner} o WHERE NOT EXISTS (SELECT 1 FROM ${thing} WHERE ${owner}_id = o.id)`,
  `SELECT title, (SELECT sum(amount) FROM ${event} WHERE ${thing}_id = t.id) AS spent FROM ${thing} t`,
  `WITH totals AS (SELECT ${thing}_id, sum(amount) AS spent FROM ${event} GROUP BY 1) SELECT title, spent FROM totals JOIN ${thing} ON id = ${thing}_id`,
  `SELECT id, amount, row_number() OVER (PARTITION BY ${thing}_id ORDER BY happened_at) AS place FROM ${event}`,
  `SELECT name FROM ${owner} UNION SELECT title FROM ${thing}`,
  `INSERT INTO ${owner} (name, email) VALUES (?, ?) RETURNING id`,
];

/** Each `edition` has other table names, since connections share the records of columns that are the same. */
export const applications = (edition = '') =>
  DOMAINS.map((domain) => {
    const names = domain.map((name) => `${name}${edition}`);
    return { path: fileOf(schemaOf(names)), queries: queriesOf(names) };
  });
