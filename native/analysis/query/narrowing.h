#pragma once

#include "analysis/query/scope_stack.h"

namespace origin {

// Works out what cannot be NULL or zero, given how a condition came out. Each call appends to `found`.
class Narrowing {
 public:
  Narrowing(ScopeStack& scopes, Claims& found) : scopes_(scopes), found_(found) {}

  void whenTrue(const Expr* condition) { when(condition, Outcome::kTrue); }
  void whenFalse(const Expr* condition) { when(condition, Outcome::kFalse); }
  // False or NULL: what a later branch of a CASE knows.
  void whenNotTrue(const Expr* condition);
  void whenNotNull(const Expr* expr);
  // Or either is NULL: what a later branch of CASE `operand` WHEN `other` knows.
  void whenUnequal(const Expr* operand, const Expr* other) {
    whenCompared(operand, TK_EQ, other, Outcome::kFalse);
  }

 private:
  enum class Outcome { kTrue, kFalse };

  void when(const Expr* condition, Outcome outcome);
  void whenHonoured(const Expr* term, Outcome outcome);
  // What these prove holds as well if the comparison is NULL.
  void whenCompared(const Expr* comparison, Outcome outcome);
  void whenCompared(const Expr* operand, int op, const Expr* constant, Outcome outcome);
  void whenNotItsDefault(const Expr* call, const Expr* constant);
  void whenNotZero(const Expr* expr, Claim::Kind kind);
  void whenAllNotNull(const Expr* row);
  void whenCallNotNull(const Expr* call);
  // Keeps what both of two alternatives prove.
  template <typename First, typename Second>
  void whenEither(First first, Second second);

  ScopeStack& scopes_;
  Claims& found_;
};

}  // namespace origin
