#include "analysis/rules/row_count.h"

#include <optional>

#include "analysis/rules/literals.h"

namespace origin {
namespace {

std::optional<bool> truthOf(const Expr* condition) {
  if (condition->op == TK_NULL) return false;
  if (condition->op == TK_TRUEFALSE) return sqlite3ExprTruthValue(condition) != 0;
  if (ExprHasProperty(condition, EP_IntValue)) return condition->u.iValue != 0;
  if (condition->op != TK_EQ) return std::nullopt;
  const Expr* left = condition->pLeft;
  const Expr* right = condition->pRight;
  if (left->op == TK_NULL || right->op == TK_NULL) return false;
  if (left->flags & right->flags & EP_IntValue) return left->u.iValue == right->u.iValue;
  return std::nullopt;
}

// Zero times infinity is zero here.
double product(double first, double second) { return first == 0 || second == 0 ? 0 : first * second; }

}  // namespace

bool isAlwaysTrue(const Expr* condition) { return truthOf(condition).value_or(false); }

RowCount RowCount::filteredBy(const Expr* condition) const {
  const std::optional<bool> truth = condition ? truthOf(condition) : true;
  if (!truth) return {0, most};
  return *truth ? *this : RowCount{0, 0};
}

// A negative LIMIT is no limit, and a negative OFFSET no offset.
RowCount RowCount::limitedBy(const Expr* limit) const {
  if (!limit) return *this;
  const std::optional<double> kept = constantNumber(limit->pLeft);
  const std::optional<double> skipped = limit->pRight ? constantNumber(limit->pRight) : 0;
  RowCount count{0, most};
  if (skipped) {
    const auto afterSkipping = [&](double rows) { return std::max(0.0, rows - std::max(0.0, *skipped)); };
    count = {kept ? afterSkipping(least) : 0, afterSkipping(most)};
  }
  if (!kept || *kept < 0) return count;
  return {std::min(count.least, *kept), std::min(count.most, *kept)};
}

RowCount RowCount::joinedTo(RowCount right, int joinType, bool isConditional) const {
  RowCount count{isConditional ? 0 : product(least, right.least), product(most, right.most)};
  if (joinType & JT_LEFT) count = {std::max(count.least, least), std::max(count.most, most)};
  if (joinType & JT_RIGHT) count = {std::max(count.least, right.least), std::max(count.most, right.most)};
  const bool isFull = (joinType & JT_LEFT) && (joinType & JT_RIGHT);
  if (isFull && isConditional) count.most = std::max(count.most, most + right.most);
  return count;
}

RowCount RowCount::combinedWith(RowCount right, int op) const {
  if (op == TK_EXCEPT) return {0, most};
  if (op == TK_INTERSECT) return {0, std::min(most, right.most)};
  const RowCount all{least + right.least, most + right.most};
  return op == TK_ALL ? all : all.withoutDuplicates();
}

}  // namespace origin
