// What a careful user of better-sqlite3 would write. Its statements are prepared once.
const Database = require('better-sqlite3');

class Scraper {
  constructor(path) {
    this.db = new Database(path, { readonly: true });
    const pragma = (name) => this.db.prepare(`SELECT * FROM pragma_${name}(?)`);
    this.columnsOf = pragma('table_xinfo');
    this.indexesOf = pragma('index_list');
    this.keysOf = pragma('index_xinfo');
    this.foreignKeysOf = pragma('foreign_key_list');
    this.oneColumn = this.db.prepare('SELECT * FROM pragma_table_xinfo(?) WHERE name = ? COLLATE NOCASE');
    this.ddlOf = this.db
      .prepare("SELECT sql FROM sqlite_master WHERE type = 'table' AND name = ? COLLATE NOCASE")
      .pluck();
  }

  describe(sql) {
    const tables = new Map();
    return this.db
      .prepare(sql)
      .columns()
      .map(({ name, table, column }) => {
        if (table === null) return { name };
        if (!tables.has(table))
          tables.set(table, { columns: this.columnsOf.all(table), autoincrement: this.#hasAutoincrement(table) });
        const { columns, autoincrement } = tables.get(table);
        return {
          name,
          ...metadataOf(
            table,
            columns.find((row) => row.name === column),
            autoincrement,
          ),
        };
      });
  }

  columnMetadata(table, column) {
    return metadataOf(table, this.oneColumn.get(table, column), this.#hasAutoincrement(table));
  }

  schema() {
    const tables = this.db.prepare(
      "SELECT name, sql FROM sqlite_master WHERE type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY name",
    );
    // One transaction, so that it reads one version of the schema and locks the file once.
    return this.db.transaction(() =>
      tables.all().map(({ name, sql }) => ({
        name,
        sql,
        columns: this.columnsOf.all(name),
        indexes: this.indexesOf.all(name).map((index) => ({ ...index, keys: this.keysOf.all(index.name) })),
        foreignKeys: this.foreignKeysOf.all(name),
      })),
    )();
  }

  #hasAutoincrement(table) {
    return /\bAUTOINCREMENT\b/i.test(this.ddlOf.get(table));
  }
}

function metadataOf(table, { name, type, notnull, pk }, autoincrement) {
  return {
    table,
    column: name,
    type,
    notNull: notnull === 1,
    primaryKey: pk > 0,
    autoincrement: autoincrement && pk > 0,
  };
}

module.exports = { Scraper };
