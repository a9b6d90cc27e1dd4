// What decides the rows of a SELECT, and what each of its results needs.
#include "analysis/access/query_reads.h"
#include "analysis/access/table_reads.h"

namespace origin::tracing {
namespace {

bool isMinOrMax(const Expr* node) {
  return node->op == TK_AGG_FUNCTION && isOneOf(node->u.zToken, {"min", "max"});
}

// Values that compare equal can still differ, as 1 and 1.0 do, or 'a' and 'A' under NOCASE.
bool isSameThroughoutGroup(const Select* arm, const Expr* column) {
  Table* table = column->y.pTab;
  if (!IsOrdinaryTable(table) || (table->tabFlags & TF_Ephemeral)) return false;
  if (column->iColumn != kRowid) {
    Column* declared = &table->aCol[column->iColumn];
    const char* collation = sqlite3ColumnColl(declared);
    if (declared->affinity <= SQLITE_AFF_BLOB || (collation && !sameName(collation, "BINARY"))) return false;
  }
  bool isGrouped = false;
  forEachExpression(arm->pGroupBy, [&](const Expr* term) {
    isGrouped |= term->op == TK_COLUMN && term->iTable == column->iTable &&
                 (term->iColumn == column->iColumn || term->iColumn == kRowid);
  });
  return isGrouped;
}

// As `b` is in SELECT b, max(c) FROM t GROUP BY a: its value depends on which row stands for its group.
bool hasBareColumn(const Select* arm, const Expr* expr) {
  budget::checkStackAndTime();
  if (expr->op == TK_AGG_FUNCTION) return false;
  const auto isBare = [&](const Expr* node) {
    return isColumnOf(arm, node) && !isSameThroughoutGroup(arm, node);
  };
  bool found = isBare(expr) || containsNode(subqueryOf(expr), isBare);
  forEachOperand(expr, [&](const Expr* operand) { found = found || hasBareColumn(arm, operand); });
  return found;
}

// As in EXISTS (SELECT * FROM t WHERE a = 1 LIMIT 1).
bool isPlainExists(const Select* select) {
  return !select->pPrior && mapsRowsOneToOne(select) && !select->pOrderBy &&
         !(select->pLimit && select->pLimit->pRight);
}

}  // namespace

void QueryReads::open(const Select* select, bool isUnderOuterJoin) {
  budget::checkStackAndTime();
  if (!results_.try_emplace(select, select->pEList->nExpr).second) return;
  for (const Select* arm = select; arm; arm = arm->pPrior) {
    for (int index = 0; index < arm->pSrc->nSrc; index++) openItem(arm->pSrc->a[index], isUnderOuterJoin);
    need(arm->pWhere);
    need(arm->pLimit);
    forEachExpression(arm->pGroupBy, [&](const Expr* term) { need(term); });
    if (arm->pHaving) needInArm(arm, arm->pHaving);
  }
  needForDuplicates(select);
  needOrder(select);
}

void QueryReads::openItem(const SrcItem& item, bool isUnderOuterJoin) {
  if (items_.size() <= static_cast<size_t>(item.iCursor)) items_.resize(item.iCursor + 8);
  items_[item.iCursor] = &item;
  Table* table = item.pSTab;
  if (item.fg.isRecursive) {
    for (const SrcItem* cte : recursiveCtes_) {
      if (cte->pSTab == table) items_[item.iCursor] = cte;
    }
  } else if (const Select* subquery = subqueryOf(item)) {
    if (isStoredView(table)) trace_.found.view(table);
    if (subquery->selFlags & SF_Recursive) recursiveCtes_.push_back(&item);
    isUnderOuterJoin |= (item.fg.jointype & (JT_OUTER | JT_LTORJ)) != 0;
    open(subquery, isUnderOuterJoin);
    checkUnusedColumns(item, isUnderOuterJoin);
  } else {
    tables_.rows(table);
    // The rows then come in the index's order.
    if (item.fg.isIndexedBy) forEachColumnOf(item.u2.pIBIndex, [&](int key) { tables_.column(table, key); });
    if (!IsVirtual(table)) return;
    virtualTables_.push_back(table);
    schedule();
    if (!item.fg.isTabFunc) return;
    forEachExpression(item.u1.pFuncArg, [&](const Expr* argument) { need(argument); });
    // A full-text table's arguments are a query, and then the function that ranks.
    if (!tables_.moduleOf(table).isFullText() || !item.u1.pFuncArg) return;
    item.u1.pFuncArg->nExpr > 1 ? tables_.everything(table) : tables_.searchable(table);
  }
}

// Removing duplicates compares whole rows, so it makes every result count.
void QueryReads::needForDuplicates(const Select* select) {
  bool isCompared = false;
  for (const Select* arm = select; arm; arm = arm->pPrior) {
    isCompared |= arm->pPrior && arm->op != TK_ALL;
    if (isCompared || (arm->selFlags & SF_Distinct)) {
      forEachExpression(arm->pEList, [&](const Expr* result) { needInArm(arm, result); });
    }
  }
}

void QueryReads::needAll(const Select* select) {
  needRows(select);
  for (int position = 0; position < select->pEList->nExpr; position++) needResult(select, position);
}

void QueryReads::needExists(const Select* select) {
  if (!isPlainExists(select)) return needAll(select);
  needRows(select);
  forEachExpression(select->pEList, [&](const Expr* result) {
    // An outer query that has a window or an aggregate computes its own columns first, and that may fail.
    if (result->op != TK_COLUMN || (!isColumnOf(select, result) && scan(result))) need(result);
  });
}

void QueryReads::needResult(const Select* select, int position) {
  if (std::exchange(results_.at(select).at(position).isNeeded, true)) return;
  for (const Select* arm = select; arm; arm = arm->pPrior) needInArm(arm, arm->pEList->a[position].pExpr);
}

void QueryReads::needOrder(const Select* select) {
  for (int index = 0; index < countOf(select->pOrderBy); index++) {
    const auto& term = select->pOrderBy->a[index];
    select->pPrior ? needResult(select, term.u.x.iOrderByCol - 1) : needInArm(select, term.pExpr);
  }
  // A window sorts the rows even if its value is unused: SELECT a FROM (SELECT a, rank() OVER (ORDER BY b)
  // FROM t)
  for (const Select* arm = select; arm; arm = arm->pPrior) {
    const auto needTerm = [&](const Expr* term) { needInArm(arm, term); };
    forEachExpression(arm->pWin ? arm->pEList : nullptr, [&](const Expr* result) {
      forEachNode(result, [&](const Expr* node) {
        if (!ExprHasProperty(node, EP_WinFunc)) return;
        forEachExpression(node->y.pWin->pPartition, needTerm);
        forEachExpression(node->y.pWin->pOrderBy, needTerm);
      });
    });
  }
}

// min() and max() choose the row that the bare columns beside them are read from:
// https://sqlite.org/lang_select.html#bare_columns_in_an_aggregate_query
void QueryReads::needInArm(const Select* arm, const Expr* expr) {
  need(expr);
  if (!(arm->selFlags & SF_Aggregate) || armsWithBareColumns_.count(arm) || !hasBareColumn(arm, expr)) return;
  armsWithBareColumns_.insert(arm);
  for (const ExprList* list : {arm->pEList, arm->pPrior ? nullptr : arm->pOrderBy}) {
    forEachExpression(list, [&](const Expr* term) {
      if (containsNode(term, isMinOrMax)) need(term);
    });
  }
}

void QueryReads::needReturning(const Select* returning, std::function<void(int)> onColumn) {
  writtenRow_ = &returning->pSrc->a[0];
  onWrittenColumn_ = std::move(onColumn);
  forEachExpression(returning->pEList, [&](const Expr* result) { need(result); });
}

// Null in a subquery that nothing has needed.
const SrcItem* QueryReads::itemOf(const Expr* column) const {
  return static_cast<size_t>(column->iTable) < items_.size() ? items_[column->iTable] : nullptr;
}

}  // namespace origin::tracing
