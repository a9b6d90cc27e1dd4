// References to columns, and what filters and enclosing conditions prove about them.
#include <algorithm>
#include <stdexcept>

#include "analysis/engine/table_column.h"
#include "analysis/query/analyzer.h"
#include "analysis/rules/json_tables.h"
#include "analysis/rules/type_rules.h"
#include "sqlite/scoped.h"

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

const char* nameInFrom(const FromItem& item, const Fact& inner) {
  if (!item.source) return nullptr;
  if (item.source->zAlias) return item.source->zAlias;
  if (item.source->fg.isNestedFrom) return inner.from;
  return item.source->zName ? item.table->zName : nullptr;
}

}  // namespace

Fact Analyzer::tableColumn(Table* table, int index) {
  if (index == kRowid) index = table->iPKey;
  const auto [entry, isNew] = tableColumnIds_.try_emplace({table, index}, tableColumns_.size());
  const ColumnId id = entry->second;
  if (!isNew) return tableColumns_[id].fact;

  Fact fact{typesOfColumn(table, index), !isNeverNull(table, index), graph_.single(id), id};
  if (declaredTypeOf(table, index)) fact.declaredLike = id;
  fact.isStored = true;
  // Entered before it is refined, which ends any loop among generated columns.
  tableColumns_.push_back({table, index, fact});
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
      fact.sources = graph_.unite(fact.sources, tableColumn(table, other).sources);
    }
  }
  return tableColumns_[id].fact = fact;
}

void Analyzer::refineGenerated(Fact& fact, Table* table, int index) {
  Column* column = &table->aCol[index];
  const Expr* definition = sqlite3ColumnExpr(table, column);
  if (!definition) return;
  Scope ownRow;
  ownRow.items.push_back({kNoCursor, table});
  const EnteredScope entered(*this, ownRow);
  const ScopedValue hidden(firstValidAssumption_, assumptions_.size());
  const Fact generated = value(definition);
  const TypeSet types =
      generated.types.map([&](Types given) { return afterAffinity(given, column->affinity); });
  // The declared type says what an open-ended expression, such as ->>, is meant to give. Arithmetic is known.
  const bool isArithmetic = !(generated.types.expected & ~kNumeric);
  const Types fitting = isArithmetic ? kNoType : types.expected & fact.types.expected;
  fact.types = {fitting ? fitting : types.expected, types.possible};
  fact.nullable &= generated.nullable;
}

ColumnReference Analyzer::find(int cursor) {
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    for (FromItem& item : (*scope)->items) {
      if (item.cursor == cursor) return {*scope, &item};
    }
  }
  return {};
}

// As the item itself yields it, before any join or filter.
Fact Analyzer::columnOfItem(const FromItem& item, int index) {
  const std::vector<Fact>& columns = item.subquery.columns;
  if (columns.empty()) return tableColumn(item.table, index);
  if (index == kRowid) return {};
  Fact fact = columns.at(index);
  fact.types = withOptionalAffinity(fact.types, item.table->aCol[index].affinity);
  return fact;
}

Fact Analyzer::columnReference(const Expr* column) {
  const auto [scope, item] = find(column->iTable);
  if (!item) throw std::logic_error("a column refers to no FROM item");
  Fact fact = columnOfItem(*item, column->iColumn);
  fact.from = nameInFrom(*item, fact);
  fact.sources = graph_.unite(fact.sources, item->argumentSources);

  if (isMarkedReal(item->table, column->iColumn) && !(scope->goesStraightOut && scope == scopes_.back())) {
    fact.types |= TypeSet::exactly(kInteger);
  }
  fact.sharesRegister |= scope->sharesRegisters;

  // For a view or virtual table, RETURNING gives the values as the statement wrote them, unchecked.
  const bool isWritten = parse_->bReturning && result_ && item->source == &result_->pSrc->a[0];
  if (isWritten && !IsOrdinaryTable(item->table)) {
    fact.types = {};
    fact.nullable = true;
    if (IsView(item->table)) fact.origin = fact.declaredLike = kNoColumn;
    return fact;
  }

  const auto isKnown = [&, scope = scope](const NonNull& claim) {
    return isAssumed(claim) || (!scope->mayLackRow && scope->proves(claim));
  };
  const bool present =
      (item->alwaysPresent && !scope->mayLackRow) || isKnown({NonNull::Kind::kItem, item->cursor});
  if (fact.nullable && present) {
    fact.nullable =
        !isKnown({NonNull::Kind::kColumn, item->cursor, column->iColumn}) &&
        !(fact.nullOnlyIfAbsent && isKnown({NonNull::Kind::kInnerItem, item->cursor, fact.optionalItem}));
  } else if (!present) {
    if (fact.optionalItem == kNoCursor || !fact.nullable) {
      fact.optionalItem = item->cursor;
      fact.nullOnlyIfAbsent = !fact.nullable;
    }
    fact.nullable = true;
  }
  return fact;
}

// In an upsert, SQLite resolves excluded.name to the register that holds it.
Fact Analyzer::excludedColumn(const Expr* column) {
  if (!upsert_) return {};
  Table* table = upsert_->pUpsertSrc->a[0].pSTab;
  const int stored = column->iTable - upsert_->regData;
  return tableColumn(table,
                     stored < 0 ? kRowid : sqlite3StorageColumnToTable(table, static_cast<i16>(stored)));
}

void Analyzer::addClaimsOfColumn(const Expr* column, NonNulls& claims) {
  const FromItem* item = find(column->iTable).item;
  if (!item) return;
  const Fact fact = columnOfItem(*item, column->iColumn);
  claims.push_back({NonNull::Kind::kItem, item->cursor});
  // A virtual table answers for a term on a hidden column itself, and need not give the value back.
  if (!fact.nullable || fact.isArgument || (!fact.isStored && expressionsMayVary())) return;
  claims.push_back({NonNull::Kind::kColumn, item->cursor, column->iColumn});
  if (fact.optionalItem != kNoCursor)
    claims.push_back({NonNull::Kind::kInnerItem, item->cursor, fact.optionalItem});
}

NonNull Analyzer::claimOfCall(const Expr* call) const {
  return {NonNull::Kind::kCall, kNoCursor, static_cast<int>(scopes_.size()), call};
}

bool Analyzer::isAssumed(const NonNull& claim) const {
  return std::find(assumptions_.begin() + firstValidAssumption_, assumptions_.end(), claim) !=
         assumptions_.end();
}

void Analyzer::assume(const NonNulls& claims) {
  for (const NonNull& claim : claims) {
    if (!isAssumed(claim)) assumptions_.push_back(claim);
  }
}

bool Analyzer::isKnownNonNullCall(const Expr* call) {
  if (scopes_.empty()) return false;
  const NonNull wanted = claimOfCall(call);
  const auto matches = [&](const NonNull& claim) {
    return claim.call && claim.detail == wanted.detail &&
           sqlite3ExprCompare(nullptr, claim.call, call, -1) == 0;
  };
  const Scope& scope = *scopes_.back();
  const bool claimed =
      std::any_of(assumptions_.begin() + firstValidAssumption_, assumptions_.end(), matches) ||
      (!scope.mayLackRow && std::any_of(scope.filtered.begin(), scope.filtered.end(), matches));
  return claimed && !expressionsMayVary();
}

// Each side of a FULL JOIN can be absent, but not both at once.
bool Analyzer::someColumnIsNonNull(const ExprList* expressions) {
  if (scopes_.empty() || scopes_.back()->mayLackRow) return false;
  std::vector<int> cursors;
  for (int index = 0; index < countOf(expressions); index++) {
    const Expr* column = withoutCollate(expressions->a[index].pExpr);
    if (column->op != TK_COLUMN) continue;
    const FromItem* item = find(column->iTable).item;
    if (!item->alwaysPresent && !columnOfItem(*item, column->iColumn).nullable)
      cursors.push_back(item->cursor);
  }
  return !cursors.empty() && !scopes_.back()->canLackAll(cursors);
}

bool Analyzer::expressionsMayVary() {
  if (!result_) return true;
  if (!expressionsMayVary_) expressionsMayVary_ = functions_.anyVaries(result_);
  return *expressionsMayVary_;
}

}  // namespace origin
