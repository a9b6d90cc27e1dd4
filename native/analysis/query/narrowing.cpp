#include "analysis/query/narrowing.h"

#include <algorithm>

#include "analysis/rules/call_rules.h"
#include "analysis/rules/literals.h"
#include "sqlite/budget.h"

namespace origin {
namespace {

bool isNonNullLiteral(const Expr* expr) {
  const int op = withoutCollate(expr)->op;
  return op == TK_INTEGER || op == TK_FLOAT || op == TK_STRING || op == TK_BLOB;
}

bool hasZeroAsSecondOfTwo(const Expr* call) {
  return countOf(call->x.pList) == 2 && constantNumber(call->x.pList->a[1].pExpr) == 0.0;
}

// Unset unless `op` is a comparison.
std::optional<bool> compareNumbers(double left, int op, double right) {
  switch (op) {
    case TK_EQ:
    case TK_IS: return left == right;
    case TK_NE:
    case TK_ISNOT: return left != right;
    case TK_LT: return left < right;
    case TK_LE: return left <= right;
    case TK_GT: return left > right;
    case TK_GE: return left >= right;
    default: return std::nullopt;
  }
}

}  // namespace

template <typename First, typename Second>
void Narrowing::whenEither(First first, Second second) {
  const size_t start = found_.size();
  first();
  const size_t middle = found_.size();
  if (middle == start) return;
  second();
  const auto others = found_.begin() + middle;
  std::sort(others, found_.end());
  const auto onlyInFirst = [&](const Claim& claim) {
    return !std::binary_search(others, found_.end(), claim);
  };
  found_.erase(std::remove_if(found_.begin() + start, others, onlyInFirst), found_.end());
}

// If `v` can ignore `v.a = t.b`, both columns can be NULL. All that the term can show is that `v` gave a row.
void Narrowing::when(const Expr* condition, Outcome outcome) {
  budget::checkStackAndTime();
  const Expr* term = sqlite3ExprSkipCollateAndLikely(const_cast<Expr*>(condition));
  const size_t start = found_.size();
  whenHonoured(term, outcome);
  forEachOperandColumn(term, [&](const Expr* column) {
    if (found_.size() == start || !scopes_.mayIgnoreTermsOn(column)) return;
    const auto isDoubtful = [&](const Claim& claim) {
      return !(claim == Claim{Claim::Kind::kItem, column->iTable});
    };
    found_.erase(std::remove_if(found_.begin() + start, found_.end(), isDoubtful), found_.end());
  });
}

void Narrowing::whenHonoured(const Expr* expr, Outcome outcome) {
  const bool isTrue = outcome == Outcome::kTrue;
  const Expr* left = expr->pLeft;
  const Expr* right = expr->pRight;
  whenCompared(expr, outcome);
  switch (expr->op) {
    case TK_AND:
    case TK_OR:
      if (isTrue != (expr->op == TK_AND)) {
        return whenEither([&] { when(left, outcome); }, [&] { when(right, outcome); });
      }
      when(left, outcome);
      return when(right, outcome);
    case TK_NOT: return when(left, isTrue ? Outcome::kFalse : Outcome::kTrue);
    case TK_NOTNULL:
    case TK_ISNULL:
      if (isTrue == (expr->op == TK_NOTNULL)) whenNotNull(left);
      return;
    case TK_TRUTH:
      if (isTrue != (expr->op2 == TK_IS)) return;
      return when(left, sqlite3ExprTruthValue(right) ? Outcome::kTrue : Outcome::kFalse);
    case TK_IS:
    case TK_ISNOT:
      if (isTrue != (expr->op == TK_IS)) return;
      if (isNonNullLiteral(right)) whenNotNull(left);
      if (isNonNullLiteral(left)) whenNotNull(right);
      return;
    case TK_EQ:
    case TK_NE:
      if (isTrue != (expr->op == TK_EQ)) break;
      whenAllNotNull(left);
      return whenAllNotNull(right);
    case TK_IN:
      if (isTrue) return whenAllNotNull(left);
      break;
    case TK_BETWEEN:
      if (!isTrue || sqlite3ExprIsVector(left)) break;
      whenNotNull(expr->x.pList->a[0].pExpr);
      whenNotNull(expr->x.pList->a[1].pExpr);
      whenCompared(left, TK_GE, expr->x.pList->a[0].pExpr, outcome);
      whenCompared(left, TK_LE, expr->x.pList->a[1].pExpr, outcome);
      break;
    case TK_COLUMN:
    case TK_VARIABLE:
    case TK_FUNCTION:
    case TK_AGG_FUNCTION:
      if (isTrue) whenNotZero(expr, Claim::Kind::kNonZero);
  }
  whenNotNull(expr);
}

void Narrowing::whenNotTrue(const Expr* condition) {
  budget::checkStackAndTime();
  const Expr* expr = withoutCollate(condition);
  switch (expr->op) {
    case TK_OR: whenNotTrue(expr->pLeft); return whenNotTrue(expr->pRight);
    // These are never NULL.
    case TK_ISNULL:
    case TK_ISNOT:
    case TK_TRUTH: return whenFalse(expr);
    case TK_NOT:
      if (expr->pLeft->op == TK_NOTNULL) return whenFalse(expr);
      return whenNotZero(expr->pLeft, Claim::Kind::kNonZero);
    default: whenCompared(expr, Outcome::kFalse);
  }
}

void Narrowing::whenCompared(const Expr* comparison, Outcome outcome) {
  if (!compareNumbers(0, comparison->op, 0).has_value()) return;
  whenCompared(comparison->pLeft, comparison->op, comparison->pRight, outcome);
  if (comparison->op == (outcome == Outcome::kTrue ? TK_NE : TK_EQ))
    whenNotItsDefault(comparison->pLeft, comparison->pRight);
  const std::optional<double> number = constantNumber(comparison->pLeft);
  if (number && compareNumbers(*number, comparison->op, 0) != (outcome == Outcome::kTrue)) {
    whenNotZero(comparison->pRight, Claim::Kind::kUnequalToZero);
  }
}

// The operand is not zero if zero would have come out the other way.
void Narrowing::whenCompared(const Expr* operand, int op, const Expr* constant, Outcome outcome) {
  const std::optional<double> number = constantNumber(constant);
  if (number && compareNumbers(0, op, *number) != (outcome == Outcome::kTrue)) {
    whenNotZero(operand, Claim::Kind::kUnequalToZero);
  }
}

// coalesce(x, '') differs from '' only if x is not NULL.
void Narrowing::whenNotItsDefault(const Expr* call, const Expr* constant) {
  if (call->op != TK_FUNCTION || countOf(call->x.pList) != 2 || !isNonNullLiteral(constant)) return;
  const FunctionRule* rule = scopes_.functions().ruleOf(call);
  if (!rule || rule->yields != Yields::kCoalesce) return;
  if (sqlite3ExprCompare(nullptr, call->x.pList->a[1].pExpr, constant, -1) == 0)
    whenNotNull(call->x.pList->a[0].pExpr);
}

void Narrowing::whenNotZero(const Expr* expr, Claim::Kind kind) {
  found_.push_back(scopes_.claimAbout(expr, kind));
  const FunctionRule* rule = expr->op == TK_FUNCTION ? scopes_.functions().ruleOf(expr) : nullptr;
  if (!rule) return;
  // abs(n) is zero only where n is.
  if (rule->yields == Yields::kIntegerOrReal)
    return found_.push_back(scopes_.claimAbout(expr->x.pList->a[0].pExpr, Claim::Kind::kNonZero));
  // coalesce(n, 0) is never NULL, and is zero for a NULL.
  if (rule->yields != Yields::kCoalesce || !hasZeroAsSecondOfTwo(expr)) return;
  found_.push_back(scopes_.claimAbout(expr->x.pList->a[0].pExpr, kind));
  whenNotNull(expr->x.pList->a[0].pExpr);
}

void Narrowing::whenNotNull(const Expr* expr) {
  budget::checkStackAndTime();
  switch (expr->op) {
    case TK_VARIABLE: return found_.push_back({Claim::Kind::kParameter, kNoCursor, expr->iColumn});
    case TK_COLUMN: return scopes_.addClaimsOfColumn(expr, found_);
    case TK_FUNCTION:
    case TK_AGG_FUNCTION: return whenCallNotNull(expr);
    case TK_AND:
    case TK_OR: return whenEither([&] { whenNotNull(expr->pLeft); }, [&] { whenNotNull(expr->pRight); });
    case TK_IN:
      // NULL IN (an empty subquery) is false.
      if (ExprUseXSelect(expr) || countOf(expr->x.pList) == 0) return;
      [[fallthrough]];
    case TK_BETWEEN:
    case TK_COLLATE:
    case TK_CAST:
    case TK_NOT:
    case TK_BITNOT:
    case TK_UPLUS:
    case TK_UMINUS: return whenNotNull(expr->pLeft);
    // Row values, which can differ though one part is NULL, fall out at TK_VECTOR.
    case TK_EQ:
    case TK_NE:
    case TK_LT:
    case TK_LE:
    case TK_GT:
    case TK_GE:
    case TK_PLUS:
    case TK_MINUS:
    case TK_STAR:
    case TK_SLASH:
    case TK_REM:
    case TK_CONCAT:
    case TK_BITAND:
    case TK_BITOR:
    case TK_LSHIFT:
    case TK_RSHIFT: whenNotNull(expr->pLeft); return whenNotNull(expr->pRight);
  }
}

void Narrowing::whenAllNotNull(const Expr* row) {
  if (row->op != TK_VECTOR) return whenNotNull(row);
  for (int index = 0; index < countOf(row->x.pList); index++) whenNotNull(row->x.pList->a[index].pExpr);
}

void Narrowing::whenCallNotNull(const Expr* call) {
  found_.push_back(scopes_.claimAbout(call, Claim::Kind::kCall));
  const FunctionRule* rule = readsManyRows(call) ? nullptr : scopes_.functions().ruleOf(call);
  if (!rule) return;
  const ExprList* arguments = call->x.pList;
  if (rule->nullIf == NullIf::kAllAre && countOf(arguments) == 2) {
    return whenEither([&] { whenNotNull(arguments->a[0].pExpr); },
                      [&] { whenNotNull(arguments->a[1].pExpr); });
  }
  if (rule->yields == Yields::kFirstUnlessSecond && hasZeroAsSecondOfTwo(call))
    whenNotZero(arguments->a[0].pExpr, Claim::Kind::kUnequalToZero);
  for (int index = 0; index < strictArgumentCount(*rule, countOf(arguments)); index++) {
    whenNotNull(arguments->a[index].pExpr);
  }
}

}  // namespace origin
