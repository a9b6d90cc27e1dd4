// References to columns, and what filters and enclosing conditions prove about them.
#include <stdexcept>

#include "analysis/engine/table_column.h"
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
  if (inputs_ && item->source && (item->subquery.columns.empty() || item->source->fg.viaCoroutine))
    fact.sources = inputs_->ofColumn(*item->source, column->iColumn);
  fact.from = nameInFrom(*item, fact);
  fact.sources = graph_.unite(fact.sources, item->argumentSources);
  fact.sharesRegister |= scope->sharesRegisters;
  fact.isColumn = true;
  if (!scope->restrictions.empty() && fact.isStored && columns_.isOfOrdinaryTable(fact.origin)) {
    fact.values = restricted(fact.values, item->cursor, column->iColumn, scope->restrictions, sets_);
  }

  const bool isInnermost = scope == scopes_.innermost();
  if (isMarkedReal(item->table, column->iColumn) && !(scope->goesStraightOut && isInnermost)) {
    fact.types |= TypeSet::exactly(kInteger);
  }
  if (parse_->bReturning && scopes_.result && item->source == &scopes_.result->pSrc->a[0]) {
    if (!IsOrdinaryTable(item->table)) return uncheckedColumn(fact, item->table, column->iColumn);
    allowForWrittenMark(fact.json, item->table, column->iColumn);
    fact.isMarkedReal = isMarkedRealWhenWritten(item->table, column->iColumn);
    if (fact.isMarkedReal && !isInnermost) fact.types |= TypeSet::exactly(kInteger);
  }

  // Over no rows, SELECT count(*), j FROM (SELECT json_array(never_null) AS j FROM t) can give '[null]'.
  if (scope->mayLackRow && fact.json.shape != JsonFact::kNoShape) fact.json.shape = JsonFact::kAny;

  const auto isKnown = [&, scope = scope](const Claim& claim) { return scopes_.isKnown(*scope, claim); };
  const bool present =
      (item->alwaysPresent && !scope->mayLackRow) || isKnown({Claim::Kind::kItem, item->cursor});
  if (fact.nullable && present) {
    fact.nullable =
        !isKnown({Claim::Kind::kColumn, item->cursor, column->iColumn}) &&
        !(fact.nullOnlyIfAbsent && isKnown({Claim::Kind::kInnerItem, item->cursor, fact.optionalItem}));
  } else if (!present) {
    if (fact.optionalItem == kNoCursor || !fact.nullable) {
      fact.optionalItem = item->cursor;
      fact.nullOnlyIfAbsent = !fact.nullable;
    }
    fact.nullable = true;
  }
  return fact;
}

Fact Analyzer::columnAt(int cursor, int index) {
  Expr column{};
  column.iTable = cursor;
  column.iColumn = static_cast<ynVar>(index);
  return columnReference(&column);
}

// See nameOfSharedStarColumn. The shared column is NULL only where the table's own is.
void Analyzer::allowForSharedStarColumns(const Select* select, List<Fact>& columns) {
  if (select->pSrc->nSrc < 2 || !(select->pSrc->a[0].fg.jointype & JT_LTORJ)) return;
  for (int index = 0; index < countOf(select->pEList); index++) {
    const char* name = nameOfSharedStarColumn(select, index);
    if (!name) continue;
    const bool nullable = columns[index].nullable;
    for (const FromItem& item : scopes_.innermost()->items) {
      const int position = sqlite3ColumnIndex(item.table, name);
      if (position < 0) continue;
      merge(columns[index], columnAt(item.cursor, position == item.table->iPKey ? kRowid : position));
    }
    columns[index].nullable = nullable;
  }
}

// For a view or virtual table, RETURNING gives the values as the statement wrote them.
Fact Analyzer::uncheckedColumn(const Fact& asRead, const Table* table, int index) {
  Fact fact;
  fact.sources = graph_.unite(asRead.sources, written_.sourcesOf(index));
  fact.from = asRead.from;
  fact.json.mayKeepMarkOf(written_.jsonOf(index));
  if (IsView(table)) return fact;
  fact.origin = asRead.origin;
  fact.declaredLike = asRead.declaredLike;
  return fact;
}

// In an upsert, SQLite resolves excluded.name to the register that holds it.
Fact Analyzer::excludedColumn(const Expr* column) {
  if (!upsert_) return {};
  Table* table = upsert_->pUpsertSrc->a[0].pSTab;
  const int index = columnInRegister(table, column->iTable - upsert_->regData);
  Fact fact = columns_.factOf(table, index);
  allowForWrittenMark(fact.json, table, index);
  fact.isColumn = true;
  return fact;
}

}  // namespace origin
