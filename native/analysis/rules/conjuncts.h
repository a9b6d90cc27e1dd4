#pragma once

#include "analysis/engine/internals.h"
#include "sqlite/budget.h"

namespace origin {

// Calls `action` with each of the conditions that AND joins: a, b and c in `a AND likely(b AND c)`.
template <typename Action>
void forEachConjunct(const Expr* condition, const Action& action) {
  if (!condition) return;
  const Expr* term = sqlite3ExprSkipCollateAndLikely(const_cast<Expr*>(condition));
  if (term->op != TK_AND) return action(term);
  budget::checkStackAndTime();
  forEachConjunct(term->pLeft, action);
  forEachConjunct(term->pRight, action);
}

}  // namespace origin
