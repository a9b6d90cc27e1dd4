#pragma once

#include "analysis/engine/internals.h"

namespace origin {

// Offers each expression under a node, in subqueries too, to `Test`, until that returns true.
template <typename Test>
class Search : Walker {
 public:
  explicit Search(Test test) : Walker{}, test_(test) {
    xSelectCallback = sqlite3SelectWalkNoop;
    xExprCallback = [](Walker* walker, Expr* expr) {
      return static_cast<Search*>(walker)->test_(expr) ? WRC_Abort : WRC_Continue;
    };
  }

  bool in(Select* select) { return sqlite3WalkSelect(this, select) == WRC_Abort; }
  bool in(ExprList* list) { return sqlite3WalkExprList(this, list) == WRC_Abort; }

 private:
  Test test_;
};

}  // namespace origin
