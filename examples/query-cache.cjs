// A cache of query results that is emptied by exactly the writes that matter. See docs/guides/query-cache.md.
const { serialize } = require('node:v8');

/** These can give another value with no write in between. Add any such function of your own. */
const VARYING = new Set([
  ...['random', 'randomblob', 'changes', 'total_changes', 'last_insert_rowid'],
  ...['date', 'time', 'datetime', 'julianday', 'unixepoch', 'strftime', 'timediff'],
  ...['current_date', 'current_time', 'current_timestamp'],
]);

function affects(write, read) {
  if (write.database !== read.database || write.table !== read.table) return false;
  return write.action !== 'update' || write.columns.some((column) => read.columns.includes(column));
}

function isCacheable({ reads, writes, functions, complete }) {
  return complete && reads.length > 0 && writes.length === 0 && !functions.some((name) => VARYING.has(name));
}

class QueryCache {
  #driver;
  #origin;
  #entries = new Map();

  /** `driver` is from better-sqlite3 or node:sqlite, and `origin` is sqlite-origin's view of the same database. */
  constructor(driver, origin) {
    this.#driver = driver;
    this.#origin = origin;
  }

  /** The rows of a statement. Callers share them, and must not change them. */
  all(sql, ...values) {
    const access = this.#origin.access(sql);
    const fetch = () => this.#driver.prepare(sql).all(...values);
    if (!isCacheable(access)) return this.#write(access, fetch);
    const key = serialize([sql, values]).toString('latin1');
    if (!this.#entries.has(key)) this.#entries.set(key, { rows: fetch(), reads: access.reads });
    return this.#entries.get(key).rows;
  }

  run(sql, ...values) {
    return this.#write(this.#origin.access(sql), () => this.#driver.prepare(sql).run(...values));
  }

  #write({ writes, complete }, execute) {
    if (!complete) this.#entries.clear();
    for (const [key, { reads }] of this.#entries) {
      if (writes.some((write) => reads.some((read) => affects(write, read)))) this.#entries.delete(key);
    }
    try {
      return execute();
    } catch (error) {
      // An error can roll back the whole transaction, and with it rows that were cached since it began.
      this.#entries.clear();
      throw error;
    }
  }
}

module.exports = { QueryCache };
