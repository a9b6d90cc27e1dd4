#pragma once

#include "analysis/query/scope_stack.h"

namespace origin {

// Fills in `scope.filtered`, and each item's `alwaysPresent`. SQLite has moved every ON term into `where`.
void narrowByFilters(ScopeStack& scopes, Scope& scope, const Expr* where);

// Fills in `scope.restrictions`, and each item's `ranking`.
void restrictByFilters(Scope& scope, const Expr* where, ValueSets& sets);

// The rows that the FROM and WHERE give.
RowCount countJoinedRows(const Scope& scope, const Expr* where);

}  // namespace origin
