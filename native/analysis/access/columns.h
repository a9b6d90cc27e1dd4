// The columns of a stored table, and the expressions that its schema has over them.
#pragma once

#include <vector>

#include "analysis/access/trees.h"

namespace origin::tracing {

// A rowid and its INTEGER PRIMARY KEY are one member.
class ColumnSet {
 public:
  explicit ColumnSet(const Table* table) : rowid_(table->iPKey < 0 ? table->nCol : table->iPKey) {
    members_.resize(table->nCol + 1);
  }

  bool has(int column) const { return members_[slotOf(column)]; }
  // False if it was there already.
  bool add(int column) {
    if (has(column)) return false;
    members_[slotOf(column)] = true;
    return true;
  }

  // In the table's order, then an undeclared rowid.
  template <typename Action>
  void forEach(Action action) const {
    const int last = static_cast<int>(members_.size()) - 1;
    for (int slot = 0; slot <= last; slot++) {
      if (members_[slot]) action(slot == last ? kRowid : slot);
    }
  }

 private:
  int slotOf(int column) const { return column == kRowid ? rowid_ : column; }

  int rowid_;
  std::vector<bool> members_;
};

inline bool isGenerated(const Table* table, int column) {
  return column != kRowid && IsOrdinaryTable(table) && (table->aCol[column].colFlags & COLFLAG_GENERATED);
}

inline bool isComputedOnRead(const Table* table, int column) {
  return isGenerated(table, column) && (table->aCol[column].colFlags & COLFLAG_VIRTUAL);
}

// A generated column's expression, or another column's default. Null if there is none.
inline const Expr* definitionOf(Table* table, int column) {
  return column == kRowid ? nullptr : sqlite3ColumnExpr(table, &table->aCol[column]);
}

template <typename Action>
void forEachColumnIn(const Expr* schemaExpr, Action&& action) {
  forEachNode(schemaExpr, [&](const Expr* node) {
    if (node->op == TK_COLUMN) action(node->iColumn);
  });
}

inline bool usesAny(const Expr* schemaExpr, const ColumnSet& columns) {
  bool uses = false;
  forEachColumnIn(schemaExpr, [&](int column) { uses |= columns.has(column); });
  return uses;
}

// What an index computes for a row: its key's expressions, and the condition of a partial one.
template <typename Action>
void forEachExpressionOf(const Index* index, Action&& action) {
  for (int key = 0; key < index->nKeyCol; key++) {
    if (index->aiColumn[key] == XN_EXPR) action(index->aColExpr->a[key].pExpr);
  }
  if (index->pPartIdxWhere) action(index->pPartIdxWhere);
}

template <typename Action>
void forEachColumnOf(const Index* index, Action&& action) {
  for (int key = 0; key < index->nKeyCol; key++) {
    if (index->aiColumn[key] != XN_EXPR) action(index->aiColumn[key]);
  }
  forEachExpressionOf(index, [&](const Expr* expr) { forEachColumnIn(expr, action); });
}

}  // namespace origin::tracing
