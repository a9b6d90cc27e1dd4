#pragma once

#include "analysis/records/access.h"
#include "sqlite/connection.h"

namespace origin {

// What running one statement can read and change. The statement is compiled, and never run.
Access findAccess(Connection& connection, const std::string& sql);

}  // namespace origin
