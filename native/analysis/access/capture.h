#pragma once

#include <set>
#include <string>
#include <vector>

#include "analysis/access/step.h"

namespace origin::tracing {

struct ListedParameter {
  // Subquery::regReturn of the VALUES.
  int list;
  int position;
  int number;
};

// While it lives, copies the statement that `db` compiles, before SQLite rewrites it.
struct Capture {
  explicit Capture(sqlite3* db);
  ~Capture();

  // Triggers and foreign keys are followed afterwards, and compiling them too would double the cost. They are
  // suspended from the start until this is called.
  void resumeTriggersAndKeys() { statement.db->flags |= suspendedFlags; }

  Step statement;
  u64 suspendedFlags;
  // The calls and parameters in the rows of a long VALUES, which are gone by the time that the statement is
  // whole.
  std::set<std::string, std::less<>> functions;
  std::vector<ListedParameter> parameters;
};

}  // namespace origin::tracing
