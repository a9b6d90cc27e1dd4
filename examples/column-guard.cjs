// Refuses any statement that touches a forbidden column. See docs/guides/column-guard.md.

/**
 * `driver` is from better-sqlite3 or node:sqlite, `origin` is sqlite-origin's view of the same database, and `forbidden`
 * a list of `{ table, column, database? }`. Returns a function that throws unless its SQL keeps away from them all.
 */
function columnGuard(driver, origin, forbidden) {
  // An index that SQLite builds for one join sorts rows by every column that is named, even where none is read.
  driver.exec('PRAGMA automatic_index = OFF');
  // A misspelt name throws here, and the others take the schema's spelling.
  const guarded = forbidden.map(({ table, column, database }) => origin.columnMetadata(table, column, { database }));

  return function check(sql) {
    const { reads, writes, complete } = origin.access(sql);
    if (!complete) throw new Error('refused: what this statement touches cannot be known');
    // ANALYZE keeps counts and samples of indexed values there.
    if (reads.some(({ table }) => /^sqlite_stat\d$/.test(table))) throw new Error('refused: this reads statistics');
    for (const { database, table, column } of guarded) {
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
