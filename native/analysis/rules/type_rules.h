// SQLite's conversions between storage classes: https://sqlite.org/datatype3.html
#pragma once

#include "analysis/engine/internals.h"
#include "analysis/rules/fact.h"

namespace origin {

// What a table's column holds, going by its declaration.
TypeSet typesOfColumn(const Table* table, int index);

// What values of these types can be once an affinity is applied.
Types afterAffinity(Types types, char affinity);

// A subquery's column may or may not have its affinity applied: that depends on the query plan.
TypeSet withOptionalAffinity(TypeSet types, char affinity);

Types afterCast(Types types, char affinity);

// As an operand of arithmetic.
Types asNumber(Types types);

// `op` is one of TK_PLUS, TK_MINUS, TK_STAR, TK_SLASH and TK_REM.
TypeSet typesOfArithmetic(int op, TypeSet left, TypeSet right);

}  // namespace origin
