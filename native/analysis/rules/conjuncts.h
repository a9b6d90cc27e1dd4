#pragma once

#include "analysis/engine/internals.h"
#include "sqlite/budget.h"

namespace origin {

// Calls `action` with each of the conditions that AND joins.
template <typename Action>
void forEachTerm(const Expr* condition, const Action& action) {
  if (!condition) return;
  const Expr* term = sqlite3ExprSkipCollateAndLikely(const_cast<Expr*>(condition));
  if (term->op != TK_AND) return action(term);
  budget::checkStack();
  forEachTerm(term->pLeft, action);
  forEachTerm(term->pRight, action);
}

}  // namespace origin
