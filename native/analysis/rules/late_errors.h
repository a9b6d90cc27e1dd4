// SQLite finds most errors while it resolves names, but some only as it plans a SELECT and generates its
// code. Where none of those can arise, `describe` has all that it needs, and spares SQLite the rest.
#pragma once

#include "analysis/engine/internals.h"

namespace origin {

// `select` is resolved. True unless it is made only of what is known to be safe, and of at most `mostNodes`
// expressions and tables.
bool mayFailLate(sqlite3* db, const Select* select, int mostNodes);

}  // namespace origin
