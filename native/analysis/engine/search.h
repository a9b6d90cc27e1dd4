#pragma once

#include <exception>

#include "analysis/engine/internals.h"

namespace origin {

// Offers each expression under a node, in subqueries too, to `Test`, until that returns true.
template <typename Test>
class Search : Walker {
 public:
  explicit Search(Test test) : Walker{}, test_(test) {
    xSelectCallback = sqlite3SelectWalkNoop;
    xExprCallback = [](Walker* walker, Expr* expr) {
      auto* search = static_cast<Search*>(walker);
      try {
        return search->test_(expr) ? WRC_Abort : WRC_Continue;
      } catch (...) {
        search->failure_ = std::current_exception();
        return WRC_Abort;
      }
    };
  }

  bool in(Select* select) { return wasFound(sqlite3WalkSelect(this, select)); }
  bool in(Expr* expr) { return wasFound(sqlite3WalkExpr(this, expr)); }
  bool in(ExprList* list) { return wasFound(sqlite3WalkExprList(this, list)); }

 private:
  bool wasFound(int outcome) const {
    if (failure_) std::rethrow_exception(failure_);
    return outcome == WRC_Abort;
  }

  Test test_;
  // Any allocation can throw, and no exception may cross SQLite's frames.
  std::exception_ptr failure_;
};

}  // namespace origin
