// Writes an edited cell of any SELECT back to the row that it was read from, or says why it cannot.
// docs/guides/editing-a-cell.md explains it.

const quote = (name) => `"${name.replaceAll('"', '""')}"`;
const qualified = (database, table) => `${quote(database)}.${quote(table)}`;
const mayBeRounded = (value) => Number.isInteger(value) && !Number.isSafeInteger(value);

/** Drivers bind 5 as 5.0, which a TEXT column stores as '5.0'. Some bind an empty blob as NULL. */
function placeholder(value) {
  if (Number.isSafeInteger(value)) return 'CAST(? AS INTEGER)';
  return value?.byteLength === 0 ? "coalesce(?, x'')" : '?';
}

/** Whether this is a full-text table with `content=…`. FTS5 takes any prefix of that word. */
function isOnlyAnIndex({ module }) {
  const options = /^fts[45]$/i.test(module?.name) ? module.arguments.map((text) => /^(\w+)\s*=/.exec(text)) : [];
  return options.some((option) => option && 'content'.startsWith(option[1].toLowerCase()));
}

/** A full-text table that indexes something that the UPDATE changes, and that no trigger tells of the change. */
function indexLeftBehind(schema, database, update) {
  const { writes } = schema.access(update);
  const changes = ({ table, columns }) =>
    writes.some((write) => write.table === table && write.columns.some((column) => columns.includes(column)));
  return schema.schema({ database }).tables.find((index) => {
    if (!isOnlyAnIndex(index) || index.problem || writes.some(({ table }) => table === index.name)) return false;
    const search = `SELECT rowid FROM ${qualified(database, index.name)} WHERE ${quote(index.name)} MATCH ?`;
    return schema.access(search).reads.some(changes);
  });
}

/** Why no cell of this table column can be edited, if that is so. */
function whyReadOnly(schema, { database, table, column }) {
  const source = schema.table(table, { database });
  if (source.kind === 'shadow' || /^sqlite_(temp_)?(master|schema)$/.test(table)) {
    return `${table} is a table that only SQLite should write`;
  }
  if (isOnlyAnIndex(source)) return `${table} is a full-text index of text that it does not hold`;
  const stored = source.columns.find((each) => each.column === column);
  if (stored?.generated) return `${table}.${column} is generated from other columns`;
  const index = indexLeftBehind(schema, database, `UPDATE ${qualified(database, table)} SET ${quote(column)} = ?`);
  return index && `no trigger keeps the full-text index ${index.name} in step with ${table}.${column}`;
}

/**
 * The UPDATE for one cell, as `{ sql, values }`, or else `{ refusal }`.
 *
 * @param {import('sqlite-origin').Database} schema The same database, opened by sqlite-origin.
 * @param {{ sql: string, row: unknown[], column: number, value: unknown }} edit `row` is the whole result row, as
 *   it was read, and `column` the position in it of the cell that gets `value`.
 */
function planEdit(schema, { sql, row, column, value }) {
  const { columns } = schema.describe(sql);
  if (!columns[column]) throw new RangeError(`the query has no column at position ${column}`);
  if (row.length !== columns.length) throw new RangeError(`the row must be an array of ${columns.length} values`);
  // A driver would store NaN as NULL, and take an object or an array for the values of other parameters.
  if (
    value === undefined ||
    Number.isNaN(value) ||
    (value && typeof value === 'object' && !ArrayBuffer.isView(value))
  ) {
    throw new TypeError('the value must be null, a number, a bigint, a string or a Uint8Array');
  }

  const { name, origin, rowKey } = columns[column];
  if (!origin) return { refusal: `${name} is not read from one table column` };
  if (!rowKey) return { refusal: `the query has no key for the row of ${origin.table} that ${name} is read from` };
  const refusal = whyReadOnly(schema, origin);
  if (refusal) return { refusal };
  const missing = rowKey.find(({ position }) => row[position] === null);
  if (missing) return { refusal: `${origin.table}.${missing.column} is NULL in this row, so it finds no row` };
  if (rowKey.some(({ position }) => mayBeRounded(row[position]))) {
    return { refusal: 'the key is too large for a number, and may have been rounded: read it as a bigint' };
  }

  const tests = rowKey.map((part) => `${quote(part.column)} = ${placeholder(row[part.position])}`);
  const values = [value, ...rowKey.map(({ position }) => row[position])];
  // Every cell that came from this row must be as it was read, since a new row can take a deleted one's key.
  const rowOf = (each) => JSON.stringify([each.origin?.database, each.origin?.table, each.rowKey]);
  for (const [position, each] of columns.entries()) {
    if (rowOf(each) !== rowOf(columns[column])) continue;
    const cell = quote(each.origin.column);
    const asRead = position !== column && mayBeRounded(row[position]) ? `CAST(${cell} AS REAL)` : cell;
    tests.push(`${asRead} IS ${placeholder(row[position])} COLLATE BINARY`);
    values.push(row[position]);
  }
  // OR ABORT overrides a constraint's ON CONFLICT REPLACE, which would delete another row.
  const update = `UPDATE OR ABORT ${qualified(origin.database, origin.table)}`;
  return { sql: `${update} SET ${quote(origin.column)} = ${placeholder(value)} WHERE ${tests.join(' AND ')}`, values };
}

/** Runs the edit through a node:sqlite or better-sqlite3 connection. Gives `{ updated: true }` or `{ refusal }`. */
function editCell(schema, driver, edit) {
  const { sql, values, refusal } = planEdit(schema, edit);
  if (refusal) return { refusal };
  // Only the driver sees its temporary tables and views, and the row may have come from one of the same name.
  const { reads, views } = schema.access(edit.sql);
  const temporary = driver.prepare(
    "SELECT 1 FROM sqlite_temp_master WHERE type <> 'trigger' AND name = ? COLLATE NOCASE",
  );
  const names = [...reads, ...views]
    .filter(({ database }) => database !== 'temp')
    .map((each) => each.table ?? each.name);
  const hidden = names.find((name) => temporary.get(name));
  if (hidden) return { refusal: `a temporary table or view hides ${hidden}` };
  const { changes } = driver.prepare(sql).run(...values);
  return changes > 0 ? { updated: true } : { refusal: 'the row has changed or gone since it was read' };
}

module.exports = { planEdit, editCell };
