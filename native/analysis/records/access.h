// What `access` finds. lib/types/access.ts documents the fields, and lib/wire/access.ts reads them in the
// order declared here.
#pragma once

#include <string>
#include <vector>

namespace origin {

struct TableRead {
  std::string database;
  std::string table;
  std::vector<std::string> columns;
};

struct TableWrite {
  enum class Action { kInsert, kUpdate, kDelete };
  enum class Cause { kStatement, kTrigger, kForeignKey, kReplace };
  std::string database;
  std::string table;
  Action action = Action::kInsert;
  std::vector<std::string> columns;
  Cause cause = Cause::kStatement;
};

struct ViewUse {
  std::string database;
  std::string name;
};

struct Access {
  std::vector<TableRead> reads;
  std::vector<TableWrite> writes;
  std::vector<ViewUse> views;
  std::vector<std::string> functions;
  bool complete = false;
};

}  // namespace origin
