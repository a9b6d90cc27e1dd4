// Pointers into the in-memory schema. Any compile or step may reload the schema, and so ends their life.
#pragma once

#include "analysis/engine/internals.h"
#include "analysis/records/table_info.h"

namespace origin {

// For the parts of SQLite that expect to be inside a compile.
class ScratchParse {
 public:
  explicit ScratchParse(sqlite3* db) { sqlite3ParseObjectInit(&parse_, db); }
  ~ScratchParse();
  ScratchParse(const ScratchParse&) = delete;
  ScratchParse& operator=(const ScratchParse&) = delete;

  Parse* get() { return &parse_; }

 private:
  Parse parse_;
};

// These throw NO_SUCH_DATABASE and NO_SUCH_TABLE.
int requireDatabase(sqlite3* db, const std::string& name);
Table* requireTable(sqlite3* db, const std::string& name, const OptionalText& database);
// Null for no database.
const char* checkedDatabaseName(sqlite3* db, const OptionalText& database);

// SQLite gives up on an index whose collation is unknown. Null if it has given up on none.
const char* findCollationOfUnusableIndex(sqlite3* db);

// Views and virtual tables get their columns on first use. Returns why that failed, if it did.
OptionalText loadColumns(sqlite3* db, Table* table);

// The CREATE statement of a table, view or trigger, or of an index that has an expression. Empty for one
// with no row in sqlite_master.
template <typename Object>
const char* storedSqlOf(const Object* object) {
  return object->zStoredSql ? object->zStoredSql : "";
}

template <typename Element, typename Action>
void forEachIn(const Hash& hash, Action action) {
  for (const HashElem* entry = sqliteHashFirst(&hash); entry; entry = sqliteHashNext(entry)) {
    action(static_cast<Element*>(sqliteHashData(entry)));
  }
}

}  // namespace origin
