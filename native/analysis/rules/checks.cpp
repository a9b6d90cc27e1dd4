#include "analysis/rules/checks.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/engine/resolve_quietly.h"
#include "analysis/rules/type_rules.h"
#include "analysis/rules/value_rules.h"
#include "sqlite/budget.h"

namespace origin {
namespace {

// A rating or a month is a choice. A percentage is a quantity.
constexpr double kMostInListedRange = 32;

struct Range {
  double least = -HUGE_VAL;
  double most = HUGE_VAL;
};
// The whole numbers that each column may hold.
using Ranges = std::map<int, Range>;

void addBound(const Expr* column, int op, const Expr* literal, Ranges& ranges) {
  const std::optional<Constant> constant = column->op == TK_COLUMN ? constantOf(literal) : std::nullopt;
  if (!constant || constant->type == kText) return;
  const double bound = std::get<double>(constant->value);
  Range& range = ranges[column->iColumn];
  if (op == TK_GE) range.least = std::max(range.least, std::ceil(bound));
  if (op == TK_GT) range.least = std::max(range.least, std::floor(bound) + 1);
  if (op == TK_LE) range.most = std::min(range.most, std::floor(bound));
  if (op == TK_LT) range.most = std::min(range.most, std::ceil(bound) - 1);
}

bool isNullTestOf(const Expr* test, const Ranges& ranges) {
  return test->op == TK_ISNULL && test->pLeft->op == TK_COLUMN && ranges.count(test->pLeft->iColumn);
}

void addBounds(const Expr* check, Ranges& ranges) {
  budget::checkStackAndTime();
  const Expr* left = check->pLeft;
  const Expr* right = check->pRight;
  switch (check->op) {
    case TK_AND: addBounds(left, ranges); return addBounds(right, ranges);
    case TK_OR: {
      // r IS NULL OR r BETWEEN 1 AND 5
      if (right->op == TK_ISNULL) std::swap(left, right);
      Ranges inner;
      addBounds(right, inner);
      if (isNullTestOf(left, inner)) ranges.insert(*inner.find(left->pLeft->iColumn));
      return;
    }
    case TK_BETWEEN:
      addBound(left, TK_GE, check->x.pList->a[0].pExpr, ranges);
      return addBound(left, TK_LE, check->x.pList->a[1].pExpr, ranges);
    case TK_GE: addBound(left, TK_GE, right, ranges); return addBound(right, TK_LE, left, ranges);
    case TK_GT: addBound(left, TK_GT, right, ranges); return addBound(right, TK_LT, left, ranges);
    case TK_LE: addBound(left, TK_LE, right, ranges); return addBound(right, TK_GE, left, ranges);
    case TK_LT: addBound(left, TK_LT, right, ranges); return addBound(right, TK_GT, left, ranges);
  }
}

// Outside a STRICT table, an INTEGER column can hold 1.5. So can a generated one, in older versions.
bool holdsOnlyIntegers(const Table* table, int column) {
  if (column != kRowid && (table->aCol[column].colFlags & COLFLAG_GENERATED)) return false;
  return typesOfColumn(table, column).possible == kInteger;
}

}  // namespace

Restrictions restrictionsOfChecks(const Table* table, ValueSets& sets) {
  const ExprList* checks = checksOf(table);
  Restrictions found;
  Ranges ranges;
  for (int check = 0; check < countOf(checks); check++) {
    addRestrictions(checks->a[check].pExpr, found, sets);
    addBounds(checks->a[check].pExpr, ranges);
  }
  for (const auto& [column, range] : ranges) {
    if (range.most - range.least >= kMostInListedRange || !holdsOnlyIntegers(table, column)) continue;
    ValueSet values = ValueSet::empty();
    // Adding 0 turns -0 into 0.
    for (double each = range.least + 0.0; each <= range.most; each++) {
      values = sets.unite(values, sets.single(Constant{each, kInteger}));
    }
    found.push_back({kNoCursor, column, values, false});
  }
  return found;
}

}  // namespace origin

void originOnIdleChecks(Parse* parse, Table* table) {
  // A CHECK that SQLite would have dropped unread must not make the schema unreadable.
  const bool isResolved = origin::resolveQuietly(
      parse, [&] { sqlite3ResolveSelfReference(parse, table, NC_IsCheck, nullptr, table->pIdleCheck); });
  if (isResolved) return;
  sqlite3ExprListDelete(parse->db, table->pIdleCheck);
  table->pIdleCheck = nullptr;
}
