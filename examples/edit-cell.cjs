// Writes an edited cell of any SELECT back to the row that it was read from, or says why it cannot.
// docs/guides/editing-a-cell.md explains it.

const quote = (name) => `"${name.replaceAll('"', '""')}"`;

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

  const { name, origin, rowKey } = columns[column];
  if (!origin) return { refusal: `${name} is not read from one table column` };
  if (!rowKey) return { refusal: `the query has no key for the row of ${origin.table} that ${name} is read from` };
  const source = schema.table(origin.table, { database: origin.database });
  if (source.kind === 'shadow' || /^sqlite_(temp_)?(master|schema)$/.test(origin.table)) {
    return { refusal: `${origin.table} is a table that only SQLite should write` };
  }
  const stored = source.columns.find((each) => each.column === origin.column);
  if (stored?.generated) return { refusal: `${origin.table}.${origin.column} is generated from other columns` };

  const key = rowKey.map(({ position }) => row[position]);
  const missing = rowKey.find(({ position }) => row[position] === null);
  if (missing) return { refusal: `${origin.table}.${missing.column} is NULL in this row, so it finds no row` };
  if (key.some((part) => Number.isInteger(part) && !Number.isSafeInteger(part))) {
    return { refusal: 'the key is too large for a number, and may have been rounded: read it as a bigint' };
  }

  const table = `${quote(origin.database)}.${quote(origin.table)}`;
  const target = quote(origin.column);
  const where = rowKey.map((part) => `${quote(part.column)} = ?`).join(' AND ');
  return {
    // OR ABORT overrides a constraint's ON CONFLICT REPLACE, which would delete another row. The last test keeps
    // a change that someone else has made since the row was read.
    sql: `UPDATE OR ABORT ${table} SET ${target} = ? WHERE ${where} AND ${target} IS ? COLLATE BINARY`,
    values: [value, ...key, row[column]],
  };
}

/** Runs the edit through a node:sqlite or better-sqlite3 connection. Gives `{ updated: true }` or `{ refusal }`. */
function editCell(schema, driver, edit) {
  const { sql, values, refusal } = planEdit(schema, edit);
  if (refusal) return { refusal };
  const { changes } = driver.prepare(sql).run(...values);
  return changes > 0 ? { updated: true } : { refusal: 'the row has changed or gone since it was read' };
}

module.exports = { planEdit, editCell };
