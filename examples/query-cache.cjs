// A cache of query results that forgets each one when a write can change it. See docs/guides/query-cache.md.
const { serialize } = require('node:v8');

/** SQLite's functions that can give another value with no write in between. */
const VARYING = new Set([
  ...['random', 'randomblob', 'changes', 'total_changes', 'last_insert_rowid'],
  ...['date', 'time', 'datetime', 'julianday', 'unixepoch', 'strftime', 'timediff'],
  ...['current_date', 'current_time', 'current_timestamp'],
]);
/** So can those that were added without the deterministic flag, 0x800, apart from full-text search's. */
const ADDED_VARYING = `SELECT lower(name) FROM pragma_function_list WHERE NOT builtin AND NOT flags & 0x800
  AND name NOT IN ('match', 'bm25', 'highlight', 'snippet', 'offsets', 'matchinfo')`;

const TEMPORARY = 'SELECT type, name FROM sqlite_temp_master';
const UNKNOWN = { reads: [], writes: [], views: [], functions: [], complete: false };

/** Adds the columns that order a table's rows, and so decide what `LIMIT 1` finds. Null stands for every column. */
function withOrder(read, { kind, primaryKey, indexes }) {
  const keys = indexes.flatMap((index) => index.keys.map(({ column }) => column));
  const isPlain = kind === 'table' && !keys.includes(null) && !indexes.some(({ where }) => where);
  return { ...read, columns: isPlain ? [...read.columns, ...keys, ...(primaryKey?.columns ?? []), 'rowid'] : null };
}

function affects(write, read) {
  if (write.database !== read.database || write.table !== read.table) return false;
  return write.action !== 'update' || !read.columns || write.columns.some((column) => read.columns.includes(column));
}

function inTransaction(driver) {
  const answer = driver.inTransaction ?? driver.isTransaction;
  if (answer !== undefined) return answer;
  try {
    driver.exec('BEGIN; COMMIT'); // node:sqlite before 22.16 has no other way to tell.
    return false;
  } catch {
    return true;
  }
}

class QueryCache {
  #driver;
  #origin;
  #entries = new Map();
  #probes = new Map();
  #changes;
  #versions;

  /** `driver` is from better-sqlite3 or node:sqlite, and `origin` is sqlite-origin's view of the same database. */
  constructor(driver, origin) {
    this.#driver = driver;
    this.#origin = origin;
    this.#probe(TEMPORARY); // This opens the temp database, which would later pass for a change.
  }

  /** The rows of a statement. Callers share them, and must not change them. */
  all(sql, ...values) {
    const key = serialize([sql, values]).toString('latin1');
    const fetch = () => this.#driver.prepare(sql).all(...values);
    // What is read in a transaction is not kept, so no rollback can leave it behind.
    const mayKeep = !inTransaction(this.#driver);
    if (mayKeep || this.#entries.has(key)) this.#noticeOtherChanges();
    if (this.#entries.has(key)) return this.#entries.get(key).rows;

    const access = this.#access(sql);
    if (!mayKeep || !this.#isCacheable(access)) return this.#write(access, fetch);
    const reads = access.reads.map((read) =>
      withOrder(read, this.#origin.table(read.table, { database: read.database })),
    );
    const rows = fetch();
    this.#entries.set(key, { rows, reads });
    return rows;
  }

  run(sql, ...values) {
    return this.#write(this.#access(sql), () => this.#driver.prepare(sql).run(...values));
  }

  clear() {
    this.#entries.clear();
  }

  #access(sql) {
    let access;
    try {
      access = this.#origin.access(sql);
    } catch (error) {
      // The driver may have a table, a function or a lock that origin lacks. If the SQL is wrong, it will say so.
      if (/^SQLITE_(ERROR|BUSY)/.test(error.code)) return UNKNOWN;
      throw error;
    }
    // Only the driver sees its temporary triggers, and its temporary tables and views, which hide others of that name.
    const names = [...access.reads, ...access.writes, ...access.views].map((each) =>
      (each.table ?? each.name).toLowerCase(),
    );
    const interferes = ([type, name]) =>
      type === 'trigger' ? !this.#origin.describe(sql).readOnly : names.includes(name.toLowerCase());
    return this.#probe(TEMPORARY).some(interferes) ? UNKNOWN : access;
  }

  #isCacheable({ reads, writes, functions, complete }) {
    if (!complete || reads.length === 0 || writes.length > 0) return false;
    if (functions.some((name) => VARYING.has(name))) return false;
    return functions.length === 0 || !this.#probe(ADDED_VARYING).some(([name]) => functions.includes(name));
  }

  #write({ writes, complete }, execute) {
    if (!complete || this.#totalChanges() !== this.#changes) this.clear();
    for (const [key, { reads }] of writes.length > 0 ? this.#entries : []) {
      if (writes.some((write) => reads.some((read) => affects(write, read)))) this.#entries.delete(key);
    }
    try {
      return execute();
    } finally {
      this.#changes = this.#totalChanges();
    }
  }

  /** Forgets everything after a write on the driver itself, another connection's commit, or a change of schema. */
  #noticeOtherChanges() {
    const changes = this.#totalChanges();
    const versions = this.#probe('PRAGMA database_list').map(([, name, file]) => {
      const version = (kind) => this.#probe(`PRAGMA "${name.replaceAll('"', '""')}".${kind}`)[0][0];
      return [name, file, version('data_version'), version('schema_version')];
    });
    if (changes !== this.#changes || String(versions) !== this.#versions) this.clear();
    this.#changes = changes;
    this.#versions = String(versions);
  }

  #totalChanges() {
    return this.#probe('SELECT total_changes()')[0][0];
  }

  /** Rows as arrays, whichever form the driver is set to give. */
  #probe(sql) {
    if (!this.#probes.has(sql)) this.#probes.set(sql, this.#driver.prepare(sql));
    return this.#probes.get(sql).all().map(Object.values);
  }
}

module.exports = { QueryCache };
