#pragma once

#include <algorithm>
#include <limits>

#include "analysis/engine/internals.h"

namespace origin {

// Bounds on a number of rows that the statement's shape gives, without its keys.
struct RowCount {
  static constexpr double kUnbounded = std::numeric_limits<double>::infinity();

  double least = 0;
  double most = kUnbounded;

  // SQLite compiles VALUES (1), (2) while it parses, and keeps only the number of rows.
  static RowCount ofValues(const SrcItem& list) { return {double(list.u1.nRow), double(list.u1.nRow)}; }

  bool hasRow() const { return least >= 1; }
  RowCount filteredBy(const Expr* condition) const;
  RowCount limitedBy(const Expr* limit) const;
  RowCount withoutDuplicates() const { return {std::min(least, 1.0), most}; }
  // `isConditional` is whether an ON or USING can reject a pair of rows.
  RowCount joinedTo(RowCount right, int joinType, bool isConditional) const;
  // `op` is a compound operator.
  RowCount combinedWith(RowCount right, int op) const;
};

// For a condition such as `1`, `TRUE` or `1 = 1`.
bool isAlwaysTrue(const Expr* condition);

}  // namespace origin
