// The columns of a stored table, and the expressions that its schema has over them.
#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "analysis/access/trees.h"

namespace origin::tracing {

// A rowid and its INTEGER PRIMARY KEY are one member.
class ColumnSet {
 public:
  explicit ColumnSet(const Table* table)
      : count_(table->nCol), rowid_(table->iPKey < 0 ? count_ : table->iPKey) {
    if (count_ >= kBits) rest_.resize(count_ / kBits);
  }

  bool has(int column) const {
    const int slot = slotOf(column);
    return ((slot < kBits ? first_ : rest_[slot / kBits - 1]) >> (slot % kBits)) & 1;
  }
  // False if it was there already.
  bool add(int column) {
    if (has(column)) return false;
    const int slot = slotOf(column);
    (slot < kBits ? first_ : rest_[slot / kBits - 1]) |= uint64_t{1} << (slot % kBits);
    return true;
  }

  bool operator<(const ColumnSet& other) const {
    return std::tie(first_, rest_) < std::tie(other.first_, other.rest_);
  }

  // In the table's order, then an undeclared rowid.
  template <typename Action>
  void forEach(Action action) const {
    for (int slot = 0; slot <= count_; slot++) {
      if (has(slot)) action(slot == count_ ? kRowid : slot);
    }
  }

 private:
  static constexpr int kBits = 64;

  int slotOf(int column) const { return column == kRowid ? rowid_ : column; }

  int count_;
  int rowid_;
  // So that most tables need no allocation.
  uint64_t first_ = 0;
  std::vector<uint64_t> rest_;
};

inline const char* databaseOf(sqlite3* db, const Table* table) {
  return db->aDb[sqlite3SchemaToIndex(db, table->pSchema)].zDbSName;
}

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
