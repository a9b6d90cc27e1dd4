#include "analysis/rules/restrictions.h"

#include <algorithm>

#include "analysis/rules/comparisons.h"
#include "analysis/rules/value_rules.h"
#include "sqlite/budget.h"

namespace origin {
namespace {

bool isColumn(const Expr* expr) { return withoutCollate(expr)->op == TK_COLUMN; }

bool equalsOnlyItself(const Constant& constant, const char* collation) {
  const std::string* text = std::get_if<std::string>(&constant.value);
  if (!text || !collation) return true;
  const auto isLetter = [](char each) { return (each | 0x20) >= 'a' && (each | 0x20) <= 'z'; };
  return sameName(collation, "NOCASE") && std::none_of(text->begin(), text->end(), isLetter);
}

class RestrictionReader {
 public:
  RestrictionReader(Restrictions& found, ValueSets& sets) : found_(found), sets_(sets) {}

  // `condition` is NULL, or else has this truth value.
  void read(const Expr* condition, bool isTrue) {
    budget::checkStackAndTime();
    const Expr* expr = sqlite3ExprSkipCollateAndLikely(const_cast<Expr*>(condition));
    switch (expr->op) {
      case TK_AND:
      case TK_OR:
        if (isTrue != (expr->op == TK_AND)) return readEither(expr, isTrue);
        read(expr->pLeft, isTrue);
        return read(expr->pRight, isTrue);
      case TK_NOT: return read(expr->pLeft, !isTrue);
      case TK_ISNULL:
      case TK_NOTNULL:
        if (isTrue != (expr->op == TK_ISNULL) || !isColumn(expr->pLeft)) return;
        return add(withoutCollate(expr->pLeft), ValueSet::empty(), false);
      case TK_EQ:
      case TK_IS: return readEquality(expr, !isTrue);
      case TK_NE:
      case TK_ISNOT: return readEquality(expr, isTrue);
      case TK_IN: return readList(expr, !isTrue);
    }
  }

 private:
  void readEither(const Expr* expr, bool isTrue) {
    Restrictions left;
    RestrictionReader(left, sets_).read(expr->pLeft, isTrue);
    if (left.empty()) return;
    Restrictions right;
    RestrictionReader(right, sets_).read(expr->pRight, isTrue);
    for (auto each = left.begin(); each != left.end(); ++each) {
      const auto isSameColumn = [&](const Restriction& other) {
        return other.cursor == each->cursor && other.column == each->column;
      };
      if (std::any_of(left.begin(), each, isSameColumn)) continue;
      const ValueSet first = restricted({}, each->cursor, each->column, left, sets_);
      const ValueSet either = sets_.unite(first, restricted({}, each->cursor, each->column, right, sets_));
      if (!either.isOpen) found_.push_back({each->cursor, each->column, either, false});
    }
  }

  void readEquality(const Expr* expr, bool excludes) {
    const bool isOnLeft = isColumn(expr->pLeft);
    const Expr* column = withoutCollate(isOnLeft ? expr->pLeft : expr->pRight);
    if (column->op != TK_COLUMN) return;
    const Expr* literal = withoutCollate(isOnLeft ? expr->pRight : expr->pLeft);
    const char* collation = comparisonOf(expr->pLeft, expr->pRight).collation;
    add(column, equalTo(literal, column, collation, excludes), excludes);
  }

  void readList(const Expr* in, bool excludes) {
    if (ExprUseXSelect(in) || !isColumn(in->pLeft)) return;
    const Expr* column = withoutCollate(in->pLeft);
    const char* collation = collationOf(in->pLeft);
    ValueSet values = ValueSet::empty();
    // With NULL in the list the test is never false, and NULL is no constant.
    for (int index = 0; index < countOf(in->x.pList) && !values.isOpen; index++) {
      values = sets_.unite(values, equalTo(in->x.pList->a[index].pExpr, column, collation, excludes));
    }
    add(column, values, excludes);
  }

  // Under NOCASE, x <> 'a' still excludes 'a', but x = 'a' lets 'A' in too.
  ValueSet equalTo(const Expr* literal, const Expr* column, const char* collation, bool excludes) {
    std::optional<Constant> constant = constantOf(literal);
    if (!constant) return {};
    const char affinity = sqlite3ExprAffinity(column);
    constant = storedAs(*constant, affinity);
    if (!constant || !(excludes || equalsOnlyItself(*constant, collation))) return {};
    // With no affinity, 1.0 is stored as it is, and equals 1.
    if (affinity < SQLITE_AFF_TEXT && constant->type == kInteger) constant->type = kReal;
    return sets_.single(std::move(constant));
  }

  void add(const Expr* column, ValueSet values, bool excludes) {
    if (!values.isOpen) found_.push_back({column->iTable, column->iColumn, values, excludes});
  }

  Restrictions& found_;
  ValueSets& sets_;
};

}  // namespace

void addRestrictions(const Expr* condition, Restrictions& found, ValueSets& sets) {
  RestrictionReader(found, sets).read(condition, true);
}

void addRestrictionsUnlessTrue(const Expr* condition, Restrictions& found, ValueSets& sets) {
  RestrictionReader(found, sets).read(condition, false);
}

ValueSet restricted(ValueSet values, int cursor, int column, const Restrictions& restrictions,
                    ValueSets& sets) {
  // Lists first, since nothing can be taken out of an open set.
  for (const bool excludes : {false, true}) {
    for (const Restriction& each : restrictions) {
      if (each.cursor != cursor || each.column != column || each.excludes != excludes) continue;
      values = excludes ? sets.subtract(values, each.values) : sets.intersect(values, each.values);
    }
  }
  return values;
}

}  // namespace origin
