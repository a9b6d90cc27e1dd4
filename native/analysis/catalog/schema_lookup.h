// Look-ups by name in the in-memory schema, which the caller has refreshed. No `database` means SQLite's own
// search order.
#pragma once

#include <sqlite3.h>

#include "analysis/records/table_info.h"

namespace origin {

std::vector<DatabaseInfo> listDatabases(sqlite3* db);
bool hasTable(sqlite3* db, const std::string& table, const OptionalText& database);
// Unset if the table's columns cannot be loaded.
std::optional<bool> hasColumn(sqlite3* db, const std::string& table, const std::string& column,
                              const OptionalText& database);
bool hasIndex(sqlite3* db, const std::string& index, const OptionalText& database);
ColumnMetadata columnMetadata(sqlite3* db, const std::string& table, const std::string& column,
                              const OptionalText& database);

}  // namespace origin
