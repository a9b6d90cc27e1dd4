#include "analysis/query/table_columns.h"

#include "analysis/engine/table_column.h"
#include "analysis/rules/json_tables.h"
#include "analysis/rules/type_rules.h"

namespace origin {
namespace {

// highlight(ft, …), snippet(ft, …) and rank read every column of a full-text table through a hidden one.
bool standsForWholeRow(const Table* table, const Column* column) {
  return sameName(column->zCnName, table->zName) || sameName(column->zCnName, "rank");
}

// fts3tokenize takes its argument through a column that is not hidden.
bool takesArgument(const Table* table, int index) {
  if (!IsVirtual(table)) return false;
  return IsHiddenColumn(&table->aCol[index]) ||
         (index == 0 && sameName(table->u.vtab.azArg[0], "fts3tokenize"));
}

}  // namespace

Fact TableColumns::factOf(Table* table, int index) {
  if (index == kRowid) index = table->iPKey;
  const auto [entry, isNew] = ids_.try_emplace({table, index}, entries_.size());
  const ColumnId id = entry->second;
  if (!isNew) return entries_[id].fact;

  Fact fact{typesOfColumn(table, index), !isNeverNull(table, index), graph_.single(id), id};
  if (declaredTypeOf(table, index)) fact.declaredLike = id;
  fact.isStored = true;
  // Entered before it is refined, which ends any loop among generated columns.
  entries_.push_back({table, index, fact});
  if (index == kRowid) return fact;

  const Column* column = &table->aCol[index];
  if (IsOrdinaryTable(table) && (column->colFlags & COLFLAG_GENERATED)) refineGenerated(fact, table, index);
  if (const std::optional<Fact> known = factOfJsonColumn(table, index)) {
    fact.types = known->types;
    fact.nullable = known->nullable;
  }
  if (takesArgument(table, index)) {
    fact.isArgument = true;
    for (int other = 0; standsForWholeRow(table, column) && other < table->nCol; other++) {
      if (IsHiddenColumn(&table->aCol[other])) continue;
      fact.sources = graph_.unite(fact.sources, factOf(table, other).sources);
    }
  }
  return entries_[id].fact = fact;
}

void TableColumns::refineGenerated(Fact& fact, Table* table, int index) {
  Column* column = &table->aCol[index];
  const Expr* definition = sqlite3ColumnExpr(table, column);
  if (!definition) return;
  const Fact generated = generator_(table, definition);
  const TypeSet types =
      generated.types.map([&](Types given) { return afterAffinity(given, column->affinity); });
  // The declared type says what an open-ended expression, such as ->>, is meant to give. Arithmetic is known.
  const bool isArithmetic = !(generated.types.expected & ~kNumeric);
  const Types fitting = isArithmetic ? kNoType : types.expected & fact.types.expected;
  fact.types = {fitting ? fitting : types.expected, types.possible};
  fact.nullable &= generated.nullable;
}

bool TableColumns::haveSameDeclaredType(ColumnId first, ColumnId second) const {
  const auto declaredType = [&](ColumnId id) {
    return id == kNoColumn ? nullptr : declaredTypeOf(entries_[id].table, entries_[id].index);
  };
  return sameName(declaredType(first), declaredType(second));
}

ColumnLink TableColumns::publish(ColumnId id) {
  if (id == kNoColumn) return {};
  Entry& entry = entries_[id];
  if (entry.link.id == kNoColumn) {
    if (published_.empty()) published_.reserve(entries_.size());
    entry.link.id = static_cast<ColumnId>(published_.size());
    published_.emplace_back(metadataOf(db_, entry.table, entry.index)).copyText();
  }
  return entry.link;
}

}  // namespace origin
