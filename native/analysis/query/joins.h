#pragma once

#include "analysis/query/scope_stack.h"

namespace origin {

// Fills in `scope.filtered`, and each item's `alwaysPresent`. SQLite has moved every ON term into `where`.
void narrowByFilters(ScopeStack& scopes, Scope& scope, const Expr* where);

}  // namespace origin
