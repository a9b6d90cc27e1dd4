#pragma once

#include "analysis/query/scope.h"

namespace origin {

class Analyzer;

// Fills in `scope.filtered`, and each item's `alwaysPresent`. SQLite has moved every ON term into `where`.
void narrowByFilters(Analyzer& analyzer, Scope& scope, const Expr* where);

}  // namespace origin
