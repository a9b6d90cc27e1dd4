// References to columns, and what filters and enclosing conditions prove about them.
#include <stdexcept>

#include "analysis/query/analyzer.h"

namespace origin {
namespace {

const char* nameInFrom(const FromItem& item, const Fact& inner) {
  if (!item.source) return nullptr;
  if (item.source->zAlias) return item.source->zAlias;
  if (item.source->fg.isNestedFrom) return inner.from;
  return item.source->zName ? item.table->zName : nullptr;
}

}  // namespace

Fact Analyzer::generatedColumn(Table* table, const Expr* definition) {
  Scope ownRow;
  ownRow.items.push_back({kNoCursor, table});
  const ScopeStack::Entered entered(scopes_, ownRow);
  const auto setAside = scopes_.assumptions.setAside();
  return value(definition);
}

Fact Analyzer::columnReference(const Expr* column) {
  const auto [scope, item] = scopes_.find(column->iTable);
  if (!item) throw std::logic_error("a column refers to no FROM item");
  Fact fact = scopes_.columnOfItem(*item, column->iColumn);
  fact.from = nameInFrom(*item, fact);
  fact.sources = graph_.unite(fact.sources, item->argumentSources);

  if (isMarkedReal(item->table, column->iColumn) &&
      !(scope->goesStraightOut && scope == scopes_.innermost())) {
    fact.types |= TypeSet::exactly(kInteger);
  }
  fact.sharesRegister |= scope->sharesRegisters;

  // For a view or virtual table, RETURNING gives the values as the statement wrote them, unchecked.
  const bool isWritten = parse_->bReturning && scopes_.result && item->source == &scopes_.result->pSrc->a[0];
  if (isWritten && !IsOrdinaryTable(item->table)) {
    fact.types = {};
    fact.nullable = true;
    if (IsView(item->table)) fact.origin = fact.declaredLike = kNoColumn;
    return fact;
  }

  const auto isKnown = [&, scope = scope](const NonNull& claim) { return scopes_.isKnown(*scope, claim); };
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
  return columns_.factOf(table,
                         stored < 0 ? kRowid : sqlite3StorageColumnToTable(table, static_cast<i16>(stored)));
}

}  // namespace origin
