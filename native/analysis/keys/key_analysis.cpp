#include "analysis/keys/key_analysis.h"

#include <utility>

#include "analysis/engine/resolve_quietly.h"
#include "analysis/keys/plain_select.h"
#include "analysis/keys/row_keys.h"

namespace origin::keys {

void KeyAnalysis::onResult(Select* select) {
  if (!readPlainSelect(parse_, select, result_)) {
    Dependencies dependencies(parse_, functions_, select, false);
    result_.count = dependencies.count();
    result_.rowKeys = findRowKeys(dependencies);
  }
  // RETURNING gives as many rows as are written, which onFinish knows.
  if (parse_->bReturning) result_.count = {};
}

void KeyAnalysis::onInsert(const Table* table, Select* rows, int onConflict, const Upsert* upsert) {
  write_ = {table, TK_INSERT, onConflict};
  for (const Upsert* clause = upsert; clause; clause = clause->pNextUpsert) {
    write_.mayUpdateInstead |= clause->isDoUpdate != 0;
    write_.mayDoNothing |= !clause->isDoUpdate || clause->pUpsertWhere;
  }
  write_.rows = countInserted(rows);
}

RowCount KeyAnalysis::countInserted(Select* rows) {
  if (!rows) return {1, 1};
  if (const SrcItem* list = constantRowsOf(rows)) return RowCount::ofValues(*list);
  return resolveEarly(parse_, rows) ? Dependencies(parse_, functions_, rows, true).count() : RowCount{};
}

void KeyAnalysis::onChange(SrcList* target, Expr* where, int action, int onConflict) {
  write_.table = target->a[0].pSTab;
  write_.action = action;
  write_.onConflict = onConflict;
  if (IsView(write_.table) || target->nSrc > 1) return;
  Select chosen{};
  chosen.pSrc = target;
  chosen.pWhere = where;
  write_.rows = Dependencies(parse_, functions_, &chosen, false).count();
}

void KeyAnalysis::onChosenRows(Select* select) {
  if (!resolveEarly(parse_, select)) return;
  Dependencies dependencies(parse_, functions_, select, false);
  write_.rows = dependencies.count();
  // UPDATE ... FROM changes a table's row once, however many rows it is joined to.
  if (IsOrdinaryTable(select->pSrc->a[0].pSTab) && dependencies.readsOneRowOfFirstTable())
    write_.rows = {0, 1};
}

void KeyAnalysis::onFinish() {
  if (!write_.table) return;
  result_.count = write_.rows;
  if (write_.action != TK_INSERT || maySkipRow(write_, parse_)) result_.count.least = 0;
  if (!leavesKeysValid(write_, parse_)) result_.rowKeys = {};
}

void KeyAnalysis::complete(Descriptor& descriptor) {
  if (descriptor.columns.empty()) return;
  auto& [count, rowKeys] = result_;
  descriptor.cardinality = count.most > 1     ? Cardinality::kMany
                           : count.least == 1 ? Cardinality::kOne
                                              : Cardinality::kAtMostOne;
  if (rowKeys.links.size() != descriptor.columns.size()) return;
  descriptor.rowKeys = std::move(rowKeys.keys);
  for (size_t index = 0; index < rowKeys.links.size(); index++) {
    ResultColumn& column = descriptor.columns[index];
    if (column.origin.id != kNoColumn) column.rowKey = rowKeys.links[index];
  }
}

}  // namespace origin::keys
