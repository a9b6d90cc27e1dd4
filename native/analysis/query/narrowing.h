#pragma once

#include "analysis/query/scope_stack.h"

namespace origin {

// Works out what cannot be NULL, given how a condition came out. Each call appends to `found`.
class Narrowing {
 public:
  Narrowing(ScopeStack& scopes, NonNulls& found) : scopes_(scopes), found_(found) {}

  void whenTrue(const Expr* condition) { when(condition, Outcome::kTrue); }
  void whenFalse(const Expr* condition) { when(condition, Outcome::kFalse); }
  // False or NULL: what a later branch of a CASE knows.
  void whenNotTrue(const Expr* condition);
  void whenNotNull(const Expr* expr);

 private:
  enum class Outcome { kTrue, kFalse };

  void when(const Expr* condition, Outcome outcome);
  void whenAllNotNull(const Expr* row);
  void whenCallNotNull(const Expr* call);
  // Keeps what both of two alternatives prove.
  template <typename First, typename Second>
  void whenEither(First first, Second second);

  ScopeStack& scopes_;
  NonNulls& found_;
};

}  // namespace origin
