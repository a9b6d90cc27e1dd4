// SQLite hands a term such as `v.a = t.b` to the virtual table, and does not test it again if the table
// says that it need not: https://sqlite.org/vtab.html#omit_constraint_checking_in_bytecode
// Rows that fail the term can then come back.
#pragma once

#include <optional>

#include "analysis/engine/internals.h"

namespace origin {

// What becomes of a term on a column, from the most trustworthy to the least.
enum class Filtering {
  kExact,
  // Geopoly reads `rowid = 1.5` as `rowid = 1`, and `rowid = NULL` as `rowid = 0`.
  kCastsToInteger,
  // FTS5 gives every match for `doc MATCH 'a' AND rowid = 2.0`, and likewise for NULL or a word.
  kIgnoresNonIntegers,
  // A hidden column, or any column of a module that is not SQLite's own.
  kUnknown,
};

class VirtualFilters {
 public:
  // `statement` is null where it is not known.
  explicit VirtualFilters(Select* statement) : statement_(statement) {}

  // `item` is the FROM item that the column is read through. SQLite moves terms into subqueries and views.
  Filtering of(const Expr* column, const SrcItem* item);

 private:
  Filtering ofVirtualColumn(const Table* table, int index, const SrcItem* item);
  bool maySearch(const Table* table, const SrcItem* item);

  Select* statement_;
  std::optional<bool> hasMatch_;
  std::optional<bool> hasPattern_;
};

// Calls `action` with each column that is an operand of `term`, or a part of one that is a row value.
template <typename Action>
void forEachOperandColumn(const Expr* term, const Action& action) {
  const auto visit = [&](Expr* operand) {
    operand = sqlite3ExprSkipCollateAndLikely(operand);
    if (operand && operand->op == TK_COLUMN) action(operand);
    if (operand && operand->op == TK_VECTOR) forEachOperandColumn(operand, action);
  };
  if (ExprHasProperty(term, EP_TokenOnly | EP_Leaf) || term->op == TK_COLUMN) return;
  visit(term->pLeft);
  visit(term->pRight);
  for (int index = 0; ExprUseXList(term) && index < countOf(term->x.pList); index++) {
    visit(term->x.pList->a[index].pExpr);
  }
}

}  // namespace origin
