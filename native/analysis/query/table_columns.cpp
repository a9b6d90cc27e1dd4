#include "analysis/query/table_columns.h"

#include "analysis/engine/table_column.h"
#include "analysis/rules/checks.h"
#include "analysis/rules/type_rules.h"
#include "analysis/rules/value_rules.h"
#include "analysis/rules/virtual_tables.h"

namespace origin {

Fact TableColumns::factOf(Table* table, int index) {
  if (index == kRowid) index = table->iPKey;
  const auto [entry, isNew] = ids_.try_emplace({table, index}, entries_.size());
  const ColumnId id = entry->second;
  if (!isNew) return entries_[id].fact;

  Fact fact{typesOfColumn(table, index), !isNeverNull(table, index), graph_.single(id), id};
  if (declaredTypeOf(table, index)) fact.declaredLike = id;
  fact.isStored = true;
  const char* collation = index == kRowid ? nullptr : sqlite3ColumnColl(&table->aCol[index]);
  fact.hasCollation = collation && !sameName(collation, "BINARY");
  // Entered before it is refined, which ends any loop among generated columns.
  entries_.push_back({table, index, fact});
  if (index != kRowid && IsVirtual(table)) {
    refineVirtual(fact, table, index);
  } else if (index != kRowid && IsOrdinaryTable(table) && (table->aCol[index].colFlags & COLFLAG_GENERATED)) {
    refineGenerated(fact, table, index);
  }
  fact.values = checkedValues(fact.values, table, index);
  return entries_[id].fact = fact;
}

void TableColumns::refineVirtual(Fact& fact, Table* table, int index) {
  if (const std::optional<Fact> known = factOfVirtualColumn(table, index)) {
    fact.types = known->types;
    fact.nullable = known->nullable;
  }
  if (!takesArgument(table, index) || !standsForWholeRow(table, index)) return;
  for (int other = 0; other < table->nCol; other++) {
    if (!IsHiddenColumn(&table->aCol[other]))
      fact.sources = graph_.unite(fact.sources, factOf(table, other).sources);
  }
}

ValueSet TableColumns::checkedValues(ValueSet values, const Table* table, int index) {
  const ExprList* checks = checksOf(table);
  if (!checks) return values;
  const auto [entry, isNew] = checks_.try_emplace(table);
  for (int check = 0; isNew && check < checks->nExpr; check++)
    addRestrictions(checks->a[check].pExpr, entry->second, sets_);
  return restricted(values, kNoCursor, index == table->iPKey ? kRowid : index, entry->second, sets_);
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
  fact.values = afterAffinity(generated.values, column->affinity, sets_);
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
