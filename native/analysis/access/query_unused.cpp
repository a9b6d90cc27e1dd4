// Values that nothing uses, but that SQLite may compute all the same. One that can fail tells of its inputs.
#include "analysis/access/calls.h"
#include "analysis/access/query_reads.h"

namespace origin::tracing {
namespace {

bool mapsRowsOneToOne(const Select* arm) {
  return !(arm->selFlags & (SF_Distinct | SF_Aggregate)) && !arm->pWin;
}

// A flattened subquery's expressions are computed only where they are used. These are the cases that no rule
// in https://sqlite.org/optoverview.html#subquery_flattening holds back, whatever the outer query is.
bool isAlwaysFlattened(const SrcItem& item, bool isUnderOuterJoin) {
  const Select* select = subqueryOf(item);
  const bool isMaterialized = item.fg.isCte && item.u2.pCteUse->eM10d == M10d_Yes;
  return !isUnderOuterJoin && !isMaterialized && mapsRowsOneToOne(select) && !select->pPrior &&
         !select->pOrderBy && !select->pLimit && select->pSrc->nSrc > 0 &&
         !(select->pSrc->a[0].fg.jointype & JT_LTORJ);
}

// As SQLite's disableUnusedSubqueryResultColumns decides it.
bool dropsUnnamedColumns(const SrcItem& item) {
  for (const Select* arm = subqueryOf(item); arm; arm = arm->pPrior) {
    if (!mapsRowsOneToOne(arm) || (arm->pPrior && arm->op != TK_ALL)) return false;
  }
  return !item.fg.isCorrelated && !item.fg.isCte;
}

// As max(t.a) is in SELECT (SELECT max(t.a)) FROM t.
bool isAggregateOfOuterQuery(const Expr* node) { return node->op == TK_AGG_FUNCTION && node->op2 > 0; }

}  // namespace

// A query with an aggregate or a window first computes all that its subqueries take from it, even for a part
// of them that is then dropped, such as the results of an EXISTS.
void QueryReads::followHoisted(const Select* arm) {
  if (!hasAggregateOrWindow_) return;
  const bool hoistsColumns = arm->pWin || (arm->selFlags & SF_Aggregate);
  forEachClause(arm, [&](const Expr* clause) {
    // It may fail, or be the min() or max() that chooses the outer query's row.
    if (containsNode(clause, isAggregateOfOuterQuery)) need(clause);
    if (!hoistsColumns) return;
    forEachNode(clause, [&](const Expr* node) {
      containsNode(subqueryOf(node), [&](const Expr* inner) {
        if (isColumnOf(arm, inner)) evaluate(inner);
        return false;
      });
    });
  });
}

void QueryReads::evaluateUnusedColumns(const SrcItem& item, bool isUnderOuterJoin) {
  if (isAlwaysFlattened(item, isUnderOuterJoin)) return;
  const Select* select = subqueryOf(item);
  const Bitmask computed = dropsUnnamedColumns(item) ? item.colUsed : ALLBITS;
  for (int position = 0; position < select->pEList->nExpr; position++) {
    if (computed & MASKBIT(std::min(position, BMS - 1))) toEvaluate_.push_back({select, position});
  }
}

void QueryReads::evaluateResults(const Select* select) {
  for (int position = 0; position < select->pEList->nExpr; position++)
    toEvaluate_.push_back({select, position});
  schedule();
}

void QueryReads::evaluate(const Expr* expr) { termsToEvaluate_.push_back(expr); }

// Each scan lists the functions that computing the value can call, and says whether it can fail.
bool QueryReads::scanResult(const Select* select, int position) {
  std::optional<bool>& known = relations_.at(select).results.at(position).mayFail;
  if (known) return *known;
  // A loop can only be in a recursive CTE, each of whose columns is evaluated in its own right.
  known = false;
  bool fails = false;
  for (const Select* arm = select; arm; arm = arm->pPrior) fails |= scan(arm->pEList->a[position].pExpr);
  known = fails;
  return fails;
}

bool QueryReads::scan(const Expr* expr) {
  bool fails = false;
  forEachNode(expr, [&](const Expr* node) {
    if (isCall(node)) trace_.found.call(node->u.zToken);
    fails |= scan(subqueryOf(node)) || mayFail(trace_.db, node);
    if (node->op != TK_COLUMN || node->iColumn == kRowid) return;
    const SrcItem* item = itemOf(node);
    if (item && subqueryOf(*item)) {
      fails |= scanResult(subqueryOf(*item), node->iColumn);
    } else if (IsVirtual(node->y.pTab)) {
      // FTS5's rank is a call.
      fails |= IsHiddenColumn(&node->y.pTab->aCol[node->iColumn]);
    } else {
      fails |= scanGenerated(node->y.pTab, node->iColumn);
    }
  });
  return fails;
}

// ADD COLUMN does not try a generated column's expression on the rows that are there already.
bool QueryReads::scanGenerated(Table* table, int column) {
  if (!isComputedOnRead(table, column)) return false;
  const auto [entry, isNew] = generatedMayFail_.try_emplace(definitionOf(table, column), false);
  if (isNew) entry->second = scan(entry->first);
  return entry->second;
}

bool QueryReads::scan(const Select* select) {
  budget::checkStack();
  bool fails = false;
  for (const Select* arm = select; arm; arm = arm->pPrior) {
    fails |= (arm->selFlags & SF_Recursive) != 0;
    forEachClause(arm, [&](const Expr* clause) { fails |= scan(clause); });
    for (int index = 0; index < arm->pSrc->nSrc; index++) {
      const SrcItem& item = arm->pSrc->a[index];
      // Of a VALUES that was compiled as it was parsed, only the first row is left to look at.
      fails |= scan(subqueryOf(item)) || IsVirtual(item.pSTab) || item.fg.viaCoroutine;
    }
  }
  return fails;
}

}  // namespace origin::tracing
