#pragma once

#include <set>
#include <string>

#include "analysis/access/step.h"

namespace origin::tracing {

// While it lives, copies the statement that `db` compiles, before SQLite rewrites it.
struct Capture {
  explicit Capture(sqlite3* db);
  ~Capture();

  Step statement;
  // The calls in the rows of a long VALUES, which are gone by the time that the statement is whole.
  std::set<std::string, std::less<>> functions;
};

}  // namespace origin::tracing
