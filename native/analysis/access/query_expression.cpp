// What a needed expression reads and calls.
#include <stdexcept>

#include "analysis/access/calls.h"
#include "analysis/access/query_reads.h"
#include "analysis/access/table_reads.h"

namespace origin::tracing {
namespace {

template <typename Item>
Item takeLast(std::vector<Item>& items) {
  const Item last = items.back();
  items.pop_back();
  return last;
}

}  // namespace

void QueryReads::need(const Expr* expr) {
  if (!expr) return;
  toVisit_.push_back(expr);
  schedule();
}

void QueryReads::schedule() {
  if (!std::exchange(isScheduled_, true)) trace_.later([this] { drain(); });
}

void QueryReads::drain() {
  for (;;) {
    if (!toVisit_.empty()) {
      visit(takeLast(toVisit_));
    } else if (!toScan_.empty()) {
      const auto [select, position] = takeLast(toScan_);
      const bool isNeeded = results_.at(select)[position].isNeeded;
      if (!isNeeded && scanResult(select, position)) needResult(select, position);
    } else if (hasIndirectAuxiliaryCall_ && !virtualTables_.empty()) {
      tables_.everything(takeLast(virtualTables_));
    } else if (hasIndirectMatch_ && !virtualTables_.empty()) {
      tables_.searchable(takeLast(virtualTables_));
    } else {
      break;
    }
  }
  isScheduled_ = false;
}

void QueryReads::visit(const Expr* node) {
  if (isCall(node)) trace_.found.call(node->u.zToken);
  if (!isTraceable(node)) trace_.found.markIncomplete();
  switch (node->op) {
    case TK_COLUMN: return visitColumn(node);
    case TK_TRIGGER: return onTriggerColumn(node->iTable == 1, node->iColumn);
    case TK_EXISTS: return needExists(node->x.pSelect);
    case TK_SELECT: return needAll(node->x.pSelect);
    case TK_IN:
      if (const Select* subquery = subqueryOf(node)) needAll(subquery);
      break;
    case TK_FUNCTION:
    case TK_EQ:
      if (visitFullTextUse(node)) return;
      break;
    default: break;
  }
  forEachOperand(node, [&](const Expr* operand) { toVisit_.push_back(operand); });
}

void QueryReads::visitColumn(const Expr* column) {
  if (writtenRow_ && column->iTable == writtenRow_->iCursor) return onWrittenColumn_(column->iColumn);
  const SrcItem* item = itemOf(column);
  if (!item) throw std::logic_error("a column refers to no FROM item");
  const Select* subquery = subqueryOf(*item);
  if (!subquery) return tables_.column(item->pSTab, column->iColumn);
  if (column->iColumn != kRowid) needResult(subquery, column->iColumn);
}

Table* QueryReads::virtualTableOf(const Expr* expr) const {
  const SrcItem* item = expr->op == TK_COLUMN ? itemOf(expr) : nullptr;
  return item && IsVirtual(item->pSTab) ? item->pSTab : nullptr;
}

// `ft MATCH ?`, `ft = ?` and `bm25(ft)` read other columns than the one that they are given. False if the
// node is none of these.
bool QueryReads::visitFullTextUse(const Expr* node) {
  const auto fullTextTableOf = [&](const Expr* handle) {
    Table* table = virtualTableOf(handle);
    return table && tables_.moduleOf(table).isHandle(handle->iColumn) ? table : nullptr;
  };
  if (node->op == TK_EQ) {
    Table* table = fullTextTableOf(node->pLeft);
    if (!table) return false;
    tables_.searchable(table);
    need(node->pRight);
    return true;
  }
  const ExprList* arguments = node->x.pList;
  if (countOf(arguments) == 2 && sameName(node->u.zToken, "match")) {
    const Expr* query = arguments->a[0].pExpr;
    const Expr* column = arguments->a[1].pExpr;
    Table* table = virtualTableOf(column);
    // As in SELECT 1 FROM (SELECT a FROM ft) WHERE a MATCH 'b:word'.
    hasIndirectMatch_ |= !table;
    if (!table) return false;
    tables_.match(table, column->iColumn, query);
    need(query);
    return true;
  }
  Table* table = countOf(arguments) && !ExprHasProperty(node, EP_WinFunc)
                     ? fullTextTableOf(arguments->a[0].pExpr)
                     : nullptr;
  if (!table) {
    // FTS5 takes any value for a cursor's number, even another statement's: highlight(k.rowid, 1, '', '')
    if (isAuxiliaryCall(trace_.db, node)) {
      hasIndirectAuxiliaryCall_ = true;
      trace_.found.markIncomplete();
    }
    return false;
  }
  // SELECT optimize(ft) FROM ft rewrites an FTS3 index.
  if (sameName(node->u.zToken, "optimize")) {
    const Cause cause = onTriggerColumn ? Cause::kTrigger : Cause::kStatement;
    tables_.moduleOf(table).addStoredColumnsTo(trace_.found.write(table, Action::kUpdate, cause));
  }
  tables_.auxiliaryCall(table, node);
  for (int index = 1; index < arguments->nExpr; index++) need(arguments->a[index].pExpr);
  return true;
}

}  // namespace origin::tracing
