// Ways through SQLite's trees that, unlike its own walker, an exception may cross.
#pragma once

#include <vector>

#include "analysis/engine/internals.h"
#include "sqlite/budget.h"

extern "C" {
#include "analysis/access/hooks.h"
}

namespace origin::tracing {

template <typename Action>
void forEachExpression(const ExprList* list, Action&& action) {
  for (int index = 0; index < countOf(list); index++) action(list->a[index].pExpr);
}

// The operands of one node, but not its subquery. An expression that the schema stores may be cut short after
// its token.
template <typename Action>
void forEachOperand(const Expr* expr, Action&& action) {
  if (ExprHasProperty(expr, EP_TokenOnly | EP_Leaf)) return;
  if (expr->pLeft) action(expr->pLeft);
  // There, pRight only says which of the columns owns the subquery in pLeft.
  if (expr->pRight && expr->op != TK_SELECT_COLUMN) action(expr->pRight);
  if (ExprUseXList(expr)) forEachExpression(expr->x.pList, action);
  if (!ExprHasProperty(expr, EP_WinFunc)) return;
  const Window* window = expr->y.pWin;
  forEachExpression(window->pPartition, action);
  forEachExpression(window->pOrderBy, action);
  for (const Expr* part : {window->pFilter, window->pStart, window->pEnd}) {
    if (part) action(part);
  }
}

inline const Select* subqueryOf(const Expr* expr) { return ExprUseXSelect(expr) ? expr->x.pSelect : nullptr; }

inline const Select* subqueryOf(const SrcItem& item) {
  return item.fg.isSubquery ? item.u4.pSubq->pSelect : nullptr;
}

// SQLite marks the table that it makes for a subquery as a view too.
inline bool isStoredView(const Table* table) { return IsView(table) && table->pSchema; }

inline bool isColumnOf(const Select* arm, const Expr* node) {
  for (int index = 0; node->op == TK_COLUMN && index < arm->pSrc->nSrc; index++) {
    if (arm->pSrc->a[index].iCursor == node->iTable) return true;
  }
  return false;
}

inline bool mapsRowsOneToOne(const Select* arm) {
  return !(arm->selFlags & (SF_Distinct | SF_Aggregate)) && !arm->pWin;
}

// Every node under `expr` and outside its subqueries.
template <typename Action>
void forEachNode(const Expr* expr, Action&& action) {
  if (!expr) return;
  budget::checkStackAndTime();
  action(expr);
  forEachOperand(expr, [&](const Expr* operand) { forEachNode(operand, action); });
}

// The expressions of one arm of a SELECT, without those of the subqueries in its FROM.
template <typename Action>
void forEachClause(const Select* arm, Action&& action) {
  for (const ExprList* list : {arm->pEList, arm->pGroupBy, arm->pOrderBy}) forEachExpression(list, action);
  for (const Expr* clause : {arm->pWhere, arm->pHaving, arm->pLimit}) {
    if (clause) action(clause);
  }
  for (int index = 0; index < arm->pSrc->nSrc; index++) {
    if (arm->pSrc->a[index].fg.isTabFunc) forEachExpression(arm->pSrc->a[index].u1.pFuncArg, action);
  }
}

// Whether any node under `expr`, in its subqueries too, passes the test.
template <typename Test>
bool containsNode(const Expr* expr, Test&& test);

template <typename Test>
bool containsNode(const Select* select, Test&& test) {
  budget::checkStackAndTime();
  bool found = false;
  for (const Select* arm = select; arm && !found; arm = arm->pPrior) {
    forEachClause(arm, [&](const Expr* clause) { found = found || containsNode(clause, test); });
    for (int index = 0; index < arm->pSrc->nSrc && !found; index++) {
      found = containsNode(subqueryOf(arm->pSrc->a[index]), test);
    }
  }
  return found;
}

template <typename Test>
bool containsNode(const Expr* expr, Test&& test) {
  bool found = false;
  forEachNode(expr,
              [&](const Expr* node) { found = found || test(node) || containsNode(subqueryOf(node), test); });
  return found;
}

}  // namespace origin::tracing
