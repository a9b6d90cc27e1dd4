// Refuses any statement that touches a forbidden column. See docs/guides/column-guard.md.

const DEFINITIONS = "SELECT sql FROM main.sqlite_master WHERE name NOT LIKE 'sqlite^_%' ESCAPE '^'";

const rowsOf = (driver, sql) => driver.prepare(sql).all().map(Object.values);

/** Gives a function that says whether origin has each CREATE statement that the driver has. */
function schemaWatch(driver, origin) {
  const definitions = () => rowsOf(driver, DEFINITIONS).flat();
  const state = () => JSON.stringify([String(rowsOf(driver, 'PRAGMA schema_version')), definitions()]);
  function unseen() {
    const seen = new Set(origin.query(DEFINITIONS).rows.flat());
    return definitions().filter((sql) => !seen.has(sql));
  }
  // The two are taken to agree at the start, where a schema from `fromSchema` may be worded differently.
  const reworded = new Set(unseen());
  let agreed = state();
  return function isCurrent() {
    const now = state();
    if (now !== agreed && unseen().every((sql) => reworded.has(sql))) agreed = now;
    return now === agreed;
  };
}

/** Only the driver sees its temporary triggers, and its temporary tables and views, which hide others of that name. */
function meetsTemporary(driver, { reads, writes, views }, mayWrite) {
  const names = [...reads, ...writes, ...views].map((each) => (each.table ?? each.name).toLowerCase());
  // These hold no data, so `reads` never lists them.
  names.push('json_each', 'json_tree', 'jsonb_each', 'jsonb_tree');
  const temporary = rowsOf(driver, 'SELECT type, name FROM sqlite_temp_master');
  return temporary.some(([type, name]) => (type === 'trigger' ? mayWrite : names.includes(name.toLowerCase())));
}

/**
 * `driver` is from better-sqlite3 or node:sqlite, `origin` is sqlite-origin's view of the same database, and `forbidden`
 * a list of `{ table, column, database? }`. Returns a function that throws unless its SQL keeps away from them all.
 */
function columnGuard(driver, origin, forbidden) {
  // An index that SQLite builds for one join sorts rows by every column that is named, even where none is read.
  driver.exec('PRAGMA automatic_index = OFF');
  // Names are looked up now and at each check, so neither a typing mistake nor a RENAME leaves a column unguarded.
  const guarded = () =>
    forbidden.map(({ table, column, database }) => origin.columnMetadata(table, column, { database }));
  const shadow = guarded().find(({ table, database }) => origin.table(table, { database }).kind === 'shadow');
  if (shadow) throw new Error(`${shadow.table} is a shadow table: forbid its virtual table's column instead`);
  const isCurrent = schemaWatch(driver, origin);

  return function check(sql) {
    if (!isCurrent()) throw new Error('refused: the schema has changed; commit the change, and refresh a mirror');
    const access = origin.access(sql);
    const { reads, writes, complete } = access;
    if (!complete) throw new Error('refused: what this statement touches cannot be known');
    if (meetsTemporary(driver, access, !origin.describe(sql).readOnly)) {
      throw new Error('refused: this may use a temporary table, view or trigger');
    }
    // ANALYZE keeps counts and samples of indexed values there.
    if (reads.some(({ table }) => /^sqlite_stat\d$/.test(table))) throw new Error('refused: this reads statistics');
    for (const { database, table, column } of guarded()) {
      const isOnTable = (entry) => entry.database === database && entry.table === table;
      if (reads.some((read) => isOnTable(read) && read.columns.includes(column))) {
        throw new Error(`refused: this reads ${table}.${column}`);
      }
      // An insert or a delete writes every column.
      if (writes.some((write) => isOnTable(write) && (write.action !== 'update' || write.columns.includes(column)))) {
        throw new Error(`refused: this writes ${table}.${column}`);
      }
    }
    return sql;
  };
}

module.exports = { columnGuard };
