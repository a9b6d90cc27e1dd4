#include "analysis/catalog/schema_lookup.h"

#include "analysis/engine/schema_access.h"
#include "analysis/engine/table_column.h"
#include "sqlite/error.h"

namespace origin {
namespace {

// Describing a CREATE TEMP opens the temp database, so being open would not do as the test.
bool isUnusedTemp(sqlite3* db, int database) {
  const Schema* schema = db->aDb[database].pSchema;
  return database == kTempDatabase && sqliteHashCount(&schema->tblHash) <= 1 &&
         sqliteHashCount(&schema->trigHash) == 0;
}

// json_each and its like are in no schema.
Table* findTableFunction(sqlite3* db, const std::string& name, const char* database) {
  if (sqlite3FindTable(db, name.c_str(), database) || (database && !sameName(database, "main")))
    return nullptr;
  return sqlite3LocateTable(ScratchParse(db).get(), LOCATE_NOERR, name.c_str(), database);
}

// The names in `metadata` say which column.
void askSqlite(sqlite3* db, ColumnMetadata& metadata) {
  const char* type = nullptr;
  const char* collation = nullptr;
  int notNull = 0;
  int primaryKey = 0;
  int autoincrement = 0;
  if (sqlite3_table_column_metadata(db, metadata.database, metadata.table, metadata.column, &type, &collation,
                                    &notNull, &primaryKey, &autoincrement) != SQLITE_OK) {
    throw Error::last(db);
  }
  Declaration& declaration = metadata.declaration;
  if (type && declaration.declaredType) declaration.declaredType = type;
  declaration.collation = collation;
  declaration.notNull = notNull;
  declaration.primaryKey = primaryKey;
  declaration.autoincrement = autoincrement;
}

}  // namespace

std::vector<DatabaseInfo> listDatabases(sqlite3* db) {
  std::vector<DatabaseInfo> databases;
  for (int index = 0; index < db->nDb; index++) {
    if (isUnusedTemp(db, index)) continue;
    const char* name = db->aDb[index].zDbSName;
    const char* file = sqlite3_db_filename(db, name);
    databases.push_back(
        {name, file && *file ? OptionalText(file) : std::nullopt, sqlite3_db_readonly(db, name) == 1});
  }
  return databases;
}

bool hasTable(sqlite3* db, const std::string& table, const OptionalText& database) {
  return sqlite3FindTable(db, table.c_str(), checkedDatabaseName(db, database));
}

std::optional<bool> hasColumn(sqlite3* db, const std::string& name, const std::string& column,
                              const OptionalText& database) {
  Table* table = sqlite3FindTable(db, name.c_str(), checkedDatabaseName(db, database));
  if (!table) return false;
  if (loadColumns(db, table)) return std::nullopt;
  return sqlite3ColumnIndex(table, column.c_str()) >= 0;
}

bool hasIndex(sqlite3* db, const std::string& index, const OptionalText& database) {
  return sqlite3FindIndex(db, index.c_str(), checkedDatabaseName(db, database));
}

ColumnMetadata columnMetadata(sqlite3* db, const std::string& name, const std::string& column,
                              const OptionalText& database) {
  Table* function = findTableFunction(db, name, checkedDatabaseName(db, database));
  Table* table = function ? function : requireTable(db, name, database);
  if (IsView(table)) {
    throw Error("NO_SUCH_TABLE", name + " is a view, not a table: table() and describe() give its columns");
  }
  if (const OptionalText problem = loadColumns(db, table)) throw Error(SQLITE_ERROR, *problem);
  const int index = sqlite3ColumnIndex(table, column.c_str());
  if (index < 0 && !(HasRowid(table) && sqlite3IsRowid(column.c_str()))) {
    throw Error("NO_SUCH_COLUMN", "no such column: " + std::string(table->zName) + "." + column);
  }
  // The C API does not say how the schema spells the names, nor which database it found them in.
  ColumnMetadata metadata = metadataOf(db, table, index < 0 ? kRowid : index);
  if (!function) askSqlite(db, metadata);
  return metadata;
}

}  // namespace origin
