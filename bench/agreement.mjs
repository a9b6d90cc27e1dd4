// Timing means nothing unless both sides give the same answer, on the fields that they share.
import { deepStrictEqual } from 'node:assert';

const shared = ({ table, column, declaredType, notNull, primaryKey, autoincrement }) => ({
  table,
  column,
  type: declaredType?.text ?? '',
  notNull,
  primaryKey,
  autoincrement,
});

/** For a UNION, the C API names one arm, where we name no origin. For a subquery's column, only we may name one. */
export function checkDescribe(db, scraper, sql) {
  const [ours, theirs] = [db.describe(sql).columns, scraper.describe(sql)];
  deepStrictEqual(ours.length, theirs.length);
  for (const [index, { name, origin }] of ours.entries()) {
    if (origin && theirs[index].table) deepStrictEqual({ name, ...shared(origin) }, theirs[index]);
    else deepStrictEqual(name, theirs[index].name);
  }
}

export function checkColumn(db, scraper, table, column) {
  deepStrictEqual(shared(db.columnMetadata(table, column)), scraper.columnMetadata(table, column));
}

export function checkRows(db, scraper, sql) {
  deepStrictEqual(db.query(sql).rows, scraper.db.prepare(sql).raw().all());
}

export function checkSchema(db, scraper) {
  const ours = db
    .schema()
    .tables.map(({ name, sql, columns, indexes, foreignKeys }) => [
      [name, sql],
      columns.map((column) => [column.column, column.declaredType.text, column.notNull, column.default?.sql ?? null]),
      indexes.map((index) => [index.name, index.unique, index.keys.map(({ column }) => column)]).sort(),
      foreignKeys.map(({ columns, references }) => [columns[0], references.table, references.columns[0]]).sort(),
    ]);
  const theirs = scraper
    .schema()
    .map(({ name, sql, columns, indexes, foreignKeys }) => [
      [name, sql],
      columns.map((column) => [column.name, column.type, column.notnull === 1, column.dflt_value]),
      indexes
        .map((index) => [index.name, index.unique === 1, index.keys.filter(({ key }) => key).map((key) => key.name)])
        .sort(),
      foreignKeys.map(({ from, table, to }) => [from, table, to]).sort(),
    ]);
  deepStrictEqual(ours, theirs);
}
