// Which of a table's unique keys becomes a `rowKey`.
#pragma once

#include <tuple>

#include "analysis/engine/table_column.h"
#include "analysis/keys/implications.h"
#include "analysis/keys/table_keys.h"
#include "analysis/records/list.h"
#include "analysis/rules/full_text_content.h"
#include "analysis/rules/virtual_tables.h"
#include "sqlite/budget.h"

namespace origin::keys {

// Every result column lists its key, so without a bound a descriptor's JSON grows with the square of a
// table's width.
constexpr int kMostKeyColumns = 32;

// Less is better: the primary key, then one that is never NULL, then a short one.
inline auto rankOf(const Index* index) {
  const auto canBeNull = [&](int column) { return !isNeverNull(index->pTable, column); };
  return std::make_tuple(!IsPrimaryKeyIndex(index),
                         std::any_of(index->aiColumn, index->aiColumn + index->nKeyCol, canBeNull),
                         index->nKeyCol);
}

// `positionOf` gives the result column that holds a column of the table, or kNone. Empty if there is no key.
template <typename PositionOf>
List<KeyPart> chooseKey(const Table* table, const PositionOf& positionOf) {
  List<KeyPart> key;
  if (mayHaveStaleEntries(table)) return key;
  const auto isHeld = [&](int column) { return positionOf(column) != kNone; };
  const auto addPart = [&](int column) {
    key.push_back({nameOfColumn(table, column), static_cast<size_t>(positionOf(column))});
  };
  for (const int id : {aliasOfVirtualRowid(table), kRowid}) {
    if (!isIntegerId(table, id) || !isHeld(id)) continue;
    addPart(id);
    return key;
  }
  const Index* chosen = nullptr;
  // SQLite lists the newest index first, so of two that are as good, the later is the one declared first.
  for (const Index* index = firstIndexOf(table); index; index = index->pNext) {
    if (index->nKeyCol > kMostKeyColumns || !findsOneRow(index)) continue;
    budget::checkStackAndTime();
    if (!std::all_of(index->aiColumn, index->aiColumn + index->nKeyCol, isHeld)) continue;
    if (!chosen || rankOf(index) <= rankOf(chosen)) chosen = index;
  }
  for (int part = 0; chosen && part < chosen->nKeyCol; part++) {
    const i16* const column = chosen->aiColumn + part;
    if (std::count(chosen->aiColumn, chosen->aiColumn + part, *column) == 0) addPart(*column);
  }
  return key;
}

}  // namespace origin::keys
