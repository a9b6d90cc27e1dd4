#include "analysis/access/access.h"

#include "analysis/query/describe.h"

namespace origin {

Access findAccess(Connection& connection, const std::string& sql) {
  compileOne(connection, sql, Policy::Settings::kRefuse);
  return {};
}

}  // namespace origin
