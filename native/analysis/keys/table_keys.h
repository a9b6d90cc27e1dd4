// What a table's declaration says of how its rows are told apart.
#pragma once

#include "analysis/engine/internals.h"

namespace origin::keys {

// The rowid, or a virtual table's own name for it. A virtual table has one only if its module is known: the
// rowids of json_each, say, start again with each argument.
bool isIntegerId(const Table* table, int index);

// False for a virtual table's column that can depend on the query, or that gives `=` a meaning of its own.
bool isStoredInRow(const Table* table, int index);

// Null for BINARY.
const char* collationOfColumn(const Table* table, int index);

// Whether `WHERE column = value AND …`, which compares as the columns do, finds one row at most.
bool findsOneRow(const Index* index);

// Nothing holds a virtual table to the keys that it declares.
inline const Index* firstIndexOf(const Table* table) {
  return IsOrdinaryTable(table) ? table->pIndex : nullptr;
}

}  // namespace origin::keys
