#pragma once

#include <vector>

#include "sqlite/statement.h"

namespace origin {

// Holds read locks while it lives. SQLite lets go of its own between loading a schema and using it, so
// another connection that keeps changing the schema can outrun every one of its retries.
class Snapshot {
 public:
  // Of every database that another connection could change.
  explicit Snapshot(sqlite3* db);
  Snapshot(sqlite3* db, const std::string& database) { hold(db, database); }

 private:
  void hold(sqlite3* db, const std::string& database);

  std::vector<Statement> unfinished_;
};

}  // namespace origin
