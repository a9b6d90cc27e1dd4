// Twenty small databases, each with its queries. docs/reference/performance.md says how they follow real applications'.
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
    password_hash TEXT, display_name TEXT, avatar_url TEXT, role TEXT NOT NULL DEFAULT 'member', country CHAR(2),
    settings_json TEXT NOT NULL DEFAULT '{}', active BOOLEAN NOT NULL DEFAULT 1, last_login_at DATETIME,
    created_at DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP, updated_at DATETIME);
  CREATE TABLE ${thing} (id INTEGER PRIMARY KEY, ${owner}_id INTEGER NOT NULL REFERENCES ${owner}, title TEXT NOT NULL,
    status TEXT NOT NULL CHECK (status IN ('draft', 'open', 'closed')), price DECIMAL(10,2), notes TEXT, external_id TEXT,
    sort_order INTEGER NOT NULL DEFAULT 0, archived_at DATETIME, created_at DATETIME NOT NULL, updated_at DATETIME);
  CREATE TABLE ${event} (id INTEGER PRIMARY KEY, ${thing}_id INTEGER NOT NULL REFERENCES ${thing} ON DELETE CASCADE,
    kind TEXT, amount REAL NOT NULL, detail TEXT, error_message TEXT, attempts INTEGER DEFAULT 0, happened_at TEXT NOT NULL);
  CREATE TABLE ${label} (id INTEGER PRIMARY KEY, code TEXT NOT NULL UNIQUE, caption TEXT, color TEXT, created_at TEXT);
  CREATE TABLE ${thing}_${label} (${thing}_id INTEGER NOT NULL REFERENCES ${thing}, ${label}_id INTEGER NOT NULL REFERENCES ${label},
    PRIMARY KEY (${thing}_id, ${label}_id));
  CREATE INDEX by_${owner} ON ${thing} (${owner}_id);
  CREATE INDEX by_${thing} ON ${event} (${thing}_id, happened_at);
  CREATE VIEW open_${thing} AS SELECT id, ${owner}_id, title, price FROM ${thing} WHERE status = 'open';
  PRAGMA journal_mode = WAL`;

const queriesOf = ([owner, thing, event, label]) => [
  `SELECT * FROM ${owner} WHERE id = ?`,
  `SELECT * FROM ${owner} WHERE lower(email) = lower(?) AND active = 1`,
  `SELECT id FROM ${owner} WHERE email = ? AND id != ?`,
  `SELECT settings_json FROM ${owner} WHERE id = ?`,
  `SELECT id, password_hash, role FROM ${owner} WHERE email = :email AND active = 1`,
  `SELECT id, name, email, display_name, avatar_url, role, last_login_at, created_at FROM ${owner} ORDER BY created_at DESC`,
  `SELECT COUNT(*) AS count FROM ${owner} WHERE role = 'admin'`,
  `SELECT DISTINCT country FROM ${owner} WHERE active = 1 AND country IS NOT NULL`,
  `SELECT id, COALESCE(display_name, name) AS shown, avatar_url FROM ${owner} WHERE name LIKE ? OR email LIKE ? LIMIT 20`,
  `SELECT * FROM ${thing} WHERE id = ? AND ${owner}_id = ?`,
  `SELECT * FROM ${thing} WHERE ${owner}_id = ? AND archived_at IS NULL ORDER BY updated_at DESC LIMIT ? OFFSET ?`,
  `SELECT ${owner}_id, status FROM ${thing} WHERE id = ?`,
  `SELECT id, title, updated_at FROM ${thing} WHERE external_id = ? AND status IN ('draft', 'open')`,
  `SELECT id, ${owner}_id AS ownerId, title, status, price, notes, external_id AS externalId, sort_order AS sortOrder,
          created_at AS createdAt, updated_at AS updatedAt
     FROM ${thing} WHERE ${owner}_id = ? AND updated_at > ? ORDER BY sort_order ASC, created_at ASC`,
  `SELECT COALESCE(MAX(sort_order), -1) + 1 AS next FROM ${thing} WHERE ${owner}_id = ?`,
  `SELECT status, COUNT(*) AS total FROM ${thing} WHERE ${owner}_id = ? GROUP BY status`,
  `SELECT COUNT(*) AS total, SUM(CASE WHEN status = 'open' THEN 1 ELSE 0 END) AS open, MAX(updated_at) AS latest
     FROM ${thing} WHERE ${owner}_id = ? AND created_at >= datetime('now', '-30 days')`,
  `SELECT * FROM open_${thing} WHERE ${owner}_id = ?`,
  `SELECT * FROM ${event} WHERE ${thing}_id = ? ORDER BY happened_at DESC LIMIT 1`,
  `SELECT id, kind, amount, detail, error_message, attempts, happened_at FROM ${event} WHERE ${thing}_id = ? AND id > ?`,
  `SELECT id FROM ${event} WHERE error_message IS NOT NULL AND attempts < ? AND happened_at < ?`,
  `SELECT COUNT(*) AS count FROM ${event} WHERE ${thing}_id = ? AND kind = ?`,
  `SELECT detail, kind FROM ${event} WHERE id = ?`,
  `SELECT * FROM ${label} ORDER BY code`,
  `SELECT 1 FROM ${thing}_${label} WHERE ${thing}_id = ? AND ${label}_id = ?`,
  `SELECT t.*, o.name AS owner_name, o.avatar_url AS owner_avatar
     FROM ${thing} t JOIN ${owner} o ON o.id = t.${owner}_id WHERE t.id = ? AND t.archived_at IS NULL`,
  `SELECT l.id, l.code, l.caption, l.color FROM ${label} l
     JOIN ${thing}_${label} x ON x.${label}_id = l.id WHERE x.${thing}_id = ? ORDER BY l.code`,
  `SELECT e.id, e.kind, e.amount, e.happened_at, t.id AS parent_id, t.title, t.status, o.name AS owner_name, o.email
     FROM ${event} e
     JOIN ${thing} t ON t.id = e.${thing}_id
     LEFT JOIN ${owner} o ON o.id = t.${owner}_id
    WHERE e.happened_at BETWEEN ? AND ? AND (? IS NULL OR t.status = ?)
    ORDER BY e.happened_at DESC LIMIT ?`,
  `SELECT id, email FROM ${owner} o WHERE NOT EXISTS (SELECT 1 FROM ${thing} WHERE ${owner}_id = o.id) AND created_at < ?`,
  `SELECT t.id, t.title, t.status, t.updated_at,
          (SELECT COUNT(*) FROM ${event} e WHERE e.${thing}_id = t.id) AS event_count,
          (SELECT SUM(amount) FROM ${event} e WHERE e.${thing}_id = t.id) AS spent
     FROM ${thing} t WHERE t.${owner}_id = ? ORDER BY t.updated_at DESC`,
];

const writesOf = ([owner, thing, event, label]) => [
  `INSERT INTO ${owner} (name, email, password_hash, display_name, role, created_at) VALUES (?, ?, ?, ?, ?, ?)`,
  `INSERT INTO ${thing} (${owner}_id, title, status, price, notes, external_id, sort_order, created_at, updated_at)
   VALUES (?, ?, 'draft', ?, ?, ?, ?, datetime('now'), datetime('now'))`,
  `INSERT INTO ${label} (code, caption, color) VALUES (?, ?, ?)
   ON CONFLICT (code) DO UPDATE SET caption = excluded.caption, color = excluded.color`,
  `INSERT OR IGNORE INTO ${thing}_${label} (${thing}_id, ${label}_id) VALUES (?, ?)`,
  `UPDATE ${owner} SET last_login_at = CURRENT_TIMESTAMP WHERE id = ?`,
  `UPDATE ${thing} SET title = ?, notes = COALESCE(?, notes), price = ?, updated_at = ? WHERE id = ? AND ${owner}_id = ?`,
  `UPDATE ${thing} SET status = 'closed', archived_at = ? WHERE id = ? AND status = 'open'`,
  `UPDATE ${event} SET attempts = attempts + 1, error_message = ? WHERE id = ?`,
  `DELETE FROM ${thing} WHERE id = ? AND ${owner}_id = ?`,
  `DELETE FROM ${event} WHERE happened_at < ?`,
];

/** Each `edition` has other table names, since connections share the records of columns that are the same. */
export const applications = (edition = '') =>
  DOMAINS.map((domain) => {
    const names = domain.map((name) => `${name}${edition}`);
    return { path: fileOf(schemaOf(names)), queries: queriesOf(names), writes: writesOf(names) };
  });
