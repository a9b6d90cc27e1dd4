#include "analysis/query/table_columns.h"

#include <algorithm>

#include "analysis/engine/search.h"
#include "analysis/engine/table_column.h"
#include "analysis/rules/checks.h"
#include "analysis/rules/full_text_content.h"
#include "analysis/rules/type_rules.h"
#include "analysis/rules/value_rules.h"
#include "analysis/rules/virtual_tables.h"

namespace origin {
namespace {

// The rowid shares the last bit with the columns that have none of their own.
Bitmask bitOfColumn(int index) { return MASKBIT(index == kRowid ? BMS - 1 : std::min(index, BMS - 1)); }

}  // namespace

TableColumns::TableEntry& TableColumns::entryOf(const Table* table) {
  TableEntry& entry = tables_[table];
  if (!entry.ids.empty()) return entry;
  if (entries_.empty()) entries_.reserve(8);
  entry.ids.assign(table->nCol + 1, kNoColumn);
  if (const ExprList* checks = checksOf(table)) {
    Search([&](const Expr* expr) {
      if (expr->op == TK_COLUMN) entry.checked |= bitOfColumn(expr->iColumn);
      return false;
    }).in(const_cast<ExprList*>(checks));
  }
  return entry;
}

Fact TableColumns::factOf(Table* table, int index) {
  if (index == kRowid) index = table->iPKey;
  TableEntry& entry = entryOf(table);
  ColumnId& id = entry.ids.at(index + 1);
  if (id != kNoColumn) return entries_[id].fact;
  id = static_cast<ColumnId>(entries_.size());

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
  fact.values = checkedValues(fact.values, entry, table, index);
  return entries_[id].fact = fact;
}

void TableColumns::refineVirtual(Fact& fact, Table* table, int index) {
  if (const std::optional<Fact> known = factOfVirtualColumn(table, index)) {
    fact.types = known->types;
    fact.nullable = known->nullable;
    fact.json = known->json;
  } else if (Table* content = IsHiddenColumn(&table->aCol[index]) ? nullptr : contentTableOf(table)) {
    const int source = sqlite3ColumnIndex(content, table->aCol[index].zCnName);
    const Types types = source < 0 ? kAnyType : factOf(content, source).types.expected;
    // With `locale=1`, FTS5 gives some blobs as text.
    if (!(types & kBlob)) fact.types.expected = types;
  }
  if (!takesArgument(table, index) || !standsForWholeRow(table, index)) return;
  for (int other = 0; other < table->nCol; other++) {
    if (!IsHiddenColumn(&table->aCol[other]))
      fact.sources = graph_.unite(fact.sources, factOf(table, other).sources);
  }
}

ValueSet TableColumns::checkedValues(ValueSet values, TableEntry& entry, const Table* table, int index) {
  if (index == table->iPKey) index = kRowid;
  if (!(entry.checked & bitOfColumn(index))) return values;
  if (!entry.restrictions) entry.restrictions = restrictionsOfChecks(table, sets_);
  return restricted(values, kNoCursor, index, *entry.restrictions, sets_);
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
  // Sources stop at a generated column, so it has no parts. Whether it is JSON, and nests, still holds.
  fact.json = generated.json;
  if (fact.json.shape != JsonFact::kNoShape) fact.json.shape = JsonFact::kAny;
  if (column->colFlags & COLFLAG_VIRTUAL) fact.json.mayKeepMarkOf(generated.json);
  fact.json.loseMark();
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
    if (published_.empty()) published_.reserve(std::max<size_t>(entries_.size(), 8));
    entry.link.id = static_cast<ColumnId>(published_.size());
    published_.push_back(metadataOf(db_, entry.table, entry.index));
  }
  return entry.link;
}

void TableColumns::copyPublishedText() {
  for (; copied_ < published_.size(); copied_++) published_[copied_].copyText();
}

}  // namespace origin
