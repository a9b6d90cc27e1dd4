import type { Table } from 'sqlite-origin';

const byName = (first, second) => (first.name < second.name ? -1 : 1);

/** All that the PRAGMAs report of a table, through the other driver. */
export function scraped(driver, name: string) {
  const pragma = (which: string, of = name) => driver.prepare(`SELECT * FROM pragma_${which}(?)`).all(of);
  const [{ type, wr, strict }] = pragma('table_list');
  return {
    flags: [type, Boolean(wr), Boolean(strict)],
    columns: pragma('table_xinfo').map((row) => [
      row.name,
      row.type,
      Boolean(row.notnull),
      row.dflt_value,
      row.pk,
      row.hidden,
    ]),
    indexes: pragma('index_list')
      .sort(byName)
      .map((index) => [
        [index.name, Boolean(index.unique), index.origin, Boolean(index.partial)],
        pragma('index_xinfo', index.name)
          .filter(({ key }) => key)
          .map((key) => [key.name, Boolean(key.desc), key.coll]),
      ]),
    foreignKeys: pragma('foreign_key_list')
      .sort((first, second) => second.id - first.id || first.seq - second.seq)
      .map((row) => [row.table, row.from, row.to ?? 'implicit', row.on_update, row.on_delete]),
  };
}

/** Our record in the same shape. `isImplicit` says which foreign keys name no parent columns. */
export function asScraped(table: Table, isImplicit = (_index: number) => false) {
  const ORIGINS = { index: 'c', unique: 'u', 'primary key': 'pk' };
  return {
    flags: [table.kind, table.withoutRowid, table.strict],
    columns: table.columns.map(({ column, declaredType, notNull, generated, hidden, default: value }) => [
      column,
      declaredType?.text ?? '',
      notNull,
      value?.sql.replace(/^\(\s*(.*?)\s*\)$/s, '$1') ?? null,
      (table.primaryKey?.columns.indexOf(column) ?? -1) + 1,
      generated ? 2 + Number(generated.stored) : Number(hidden),
    ]),
    indexes: table.indexes
      .toSorted(byName)
      .map(({ name, unique, createdBy, where, keys }) => [
        [name, unique, ORIGINS[createdBy], where !== null],
        keys.map(({ column, descending, collation }) => [column, descending, collation]),
      ]),
    foreignKeys: table.foreignKeys.flatMap(({ columns, references, onUpdate, onDelete }, index) =>
      columns.map((column, part) => [
        references.table,
        column,
        isImplicit(index) ? 'implicit' : references.columns[part],
        onUpdate.toUpperCase(),
        onDelete.toUpperCase(),
      ]),
    ),
  };
}
