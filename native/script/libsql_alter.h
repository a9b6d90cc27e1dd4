// libSQL's `ALTER TABLE t ALTER COLUMN c TO c TEXT NOT NULL`, which Drizzle writes for Turso. It replaces the
// column's definition in the stored CREATE TABLE, and neither reads nor changes a row.
#pragma once

#include <optional>
#include <string>

#include "sqlite/connection.h"

namespace origin {

struct AlteredTable {
  std::string database;
  std::string name;
  // Its CREATE TABLE, with the new definition.
  std::string sql;
};

// Empty if `statement` is of any other form. Throws where libSQL refuses the change. Writes nothing.
std::optional<AlteredTable> planAlterColumn(Connection& connection, const std::string& statement);

// What decides how the table's rows are stored. `id TEXT PRIMARY KEY` and `id INTEGER PRIMARY KEY` differ in
// it.
std::string storageOf(Connection& connection, const AlteredTable& table);

}  // namespace origin
