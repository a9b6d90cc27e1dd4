#pragma once

#include "analysis/query/scope_stack.h"

namespace origin {

// Fills in `scope.filtered`, and each item's `alwaysPresent`. SQLite has moved every ON term into `where`.
void narrowByFilters(ScopeStack& scopes, Scope& scope, const Expr* where);
// Where `claims` say that an outer join found a row, adds what its ON says of the columns that it tests.
void addClaimsOfJoins(ScopeStack& scopes, Claims& claims);

// Fills in `scope.restrictions`, and each item's `ranking`.
void restrictByFilters(Scope& scope, const Expr* where, ValueSets& sets);

// The rows that the FROM and WHERE give.
RowCount countJoinedRows(const Scope& scope, const Expr* where);

}  // namespace origin
