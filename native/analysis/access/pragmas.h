#pragma once

#include <string>

#include "analysis/access/access_set.h"

namespace origin::tracing {

// For a PRAGMA that compiles. It is complete only if it reads the schema or a setting, and changes nothing.
Access accessOfPragma(sqlite3* db, const std::string& sql);

}  // namespace origin::tracing
