// How SQLite compares values: https://sqlite.org/datatype3.html#comparison_expressions
// A collation is its name, and null for BINARY. SQLite's own look-ups would fail the compile on a missing
// one.
#pragma once

#include "analysis/engine/internals.h"

namespace origin {

struct Comparison {
  char affinity;
  const char* collation;
};

Comparison comparisonOf(const Expr* left, const Expr* right);

// As GROUP BY, DISTINCT and PARTITION BY use it.
const char* collationOf(const Expr* expr);

// Whether it has an `x IN (SELECT …)` whose comparison converts x.
bool hasConvertingIn(Select* select);

// These have neither an affinity nor a collation, and are the same for every row.
inline bool isLiteralOrParameter(const Expr* expr) {
  return expr->op == TK_VARIABLE || expr->op == TK_INTEGER || expr->op == TK_STRING;
}

inline const char* unlessBinary(const char* collation) {
  return !collation || sameName(collation, "BINARY") ? nullptr : collation;
}

// Whether values that compare equal under `known` also do under `wanted`.
inline bool isAsStrict(const char* known, const char* wanted) { return !known || sameName(known, wanted); }

// Whether a comparison with affinity `applied` can convert a value that has had affinity `own` applied
// already.
inline bool converts(char applied, char own) {
  if (applied == SQLITE_AFF_TEXT) return own != SQLITE_AFF_TEXT;
  return sqlite3IsNumericAffinity(applied) && !sqlite3IsNumericAffinity(own);
}

}  // namespace origin
