#pragma once

#include "analysis/engine/internals.h"

namespace origin {

// A table's CHECK constraints, resolved. Their columns have the cursor -1. Null if it has none.
// SQLite drops those of a read-only database, and binding/scripts/patches/idle-checks.mjs keeps them.
inline const ExprList* checksOf(const Table* table) {
  if (!IsOrdinaryTable(table)) return nullptr;
  return table->pCheck ? table->pCheck : table->pIdleCheck;
}

}  // namespace origin
