// The unused columns of views, CTEs and subqueries in FROM. SQLite may compute one all the same, and an error
// then shows its inputs: WITH c AS MATERIALIZED (SELECT json_extract('{}', ssn) FROM person) SELECT 1 FROM c
#include "analysis/access/calls.h"
#include "analysis/access/query_reads.h"

namespace origin::tracing {
namespace {

// Such a view becomes part of the query that uses it, which then has no code for its unused columns:
// https://sqlite.org/optoverview.html#subquery_flattening. The statement's own text gets no such trust.
bool isPlainView(const SrcItem& item) {
  const Select* select = subqueryOf(item);
  return isStoredView(item.pSTab) && mapsRowsOneToOne(select) && !select->pPrior && !select->pOrderBy &&
         !select->pLimit && select->pSrc->nSrc > 0 && !(select->pSrc->a[0].fg.jointype & JT_LTORJ);
}

// As max(t.b) is in SELECT a, (SELECT 1 FROM (SELECT max(t.b))) FROM t, where it chooses the row for `a`.
bool isAggregateOfOuterQuery(const Expr* node) { return node->op == TK_AGG_FUNCTION && node->op2 > 0; }

}  // namespace

void QueryReads::checkUnusedColumns(const SrcItem& item, bool isUnderOuterJoin) {
  if (isUnderOuterJoin || !isPlainView(item)) checkUnusedResults(subqueryOf(item));
}

void QueryReads::checkUnusedResults(const Select* select) {
  for (int position = 0; position < select->pEList->nExpr; position++) toScan_.push_back({select, position});
  schedule();
}

// Each scan lists the functions that computing the value can call, and says whether it can fail.
bool QueryReads::scanResult(const Select* select, int position) {
  std::optional<bool>& known = results_.at(select).at(position).mayFail;
  if (known) return *known;
  // A loop can only be in a recursive CTE, each of whose columns is scanned in its own right.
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
    fails |= scan(subqueryOf(node)) || mayFail(trace_.db, node) || isAggregateOfOuterQuery(node);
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
  budget::checkStackAndTime();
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
