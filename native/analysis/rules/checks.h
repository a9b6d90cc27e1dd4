#pragma once

#include "analysis/engine/internals.h"
#include "analysis/rules/restrictions.h"

namespace origin {

// A table's CHECK constraints, resolved. Their columns have the cursor -1. Null if it has none.
// SQLite drops those of a read-only database, and binding/scripts/patches/idle-checks.mjs keeps them.
inline const ExprList* checksOf(const Table* table) {
  if (!IsOrdinaryTable(table)) return nullptr;
  return table->pCheck ? table->pCheck : table->pIdleCheck;
}

// What they say of the values of its columns, whose cursor is kNoCursor.
Restrictions restrictionsOfChecks(const Table* table, ValueSets& sets);

}  // namespace origin
