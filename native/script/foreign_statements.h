#pragma once

#include "script/libsql_alter.h"
#include "sqlite/connection.h"

namespace origin {

// The sqlite3 shell's `.schema` and `.dump`, and tools for libSQL, write statements that SQLite refuses.
class ForeignStatements {
 public:
  explicit ForeignStatements(Connection& connection) : connection_(connection) {}

  // Does what the refused statement stands for or needs. Returns where to go on, or null if it is none of
  // those.
  const char* recover(const char* sql, const Error& refusal);
  // Makes SQLite read what was written straight into its schema.
  void finish();

 private:
  bool isRedundantTable(const std::string& name) const;
  void alterColumn(const AlteredTable& table);
  void writeSchema(const char* sql);

  Connection& connection_;
  bool wroteSchema_ = false;
};

}  // namespace origin
