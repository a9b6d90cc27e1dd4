#include "analysis/quirks.h"

#include "analysis/search.h"
#include "analysis/type_rules.h"

namespace origin {
namespace {

// The expression whose register holds the value of `expr`.
const Expr* registerOwner(Expr* expr) {
  expr = sqlite3ExprSkipCollateAndLikely(expr);
  while (expr->op == TK_UPLUS) expr = sqlite3ExprSkipCollateAndLikely(expr->pLeft);
  return expr;
}

}  // namespace

bool isMarkedReal(const Table* table, int index) {
  return index != kRowid && IsOrdinaryTable(table) && (table->aCol[index].colFlags & COLFLAG_VIRTUAL) &&
         table->aCol[index].affinity == SQLITE_AFF_REAL;
}

bool mayAggregateItsOrder(const Expr* call) {
  if (!call->pLeft || countOf(call->x.pList) != 1 || countOf(call->pLeft->x.pList) != 1) return false;
  // Flattening can still make the two alike, so their shapes are not compared.
  Search readsFirst([](const Expr* expr) { return expr->op == TK_COLUMN && expr->iTable == 0; });
  Search readsAnother([](const Expr* expr) { return expr->op == TK_COLUMN && expr->iTable != 0; });
  return readsFirst.in(call->pLeft->x.pList) && readsAnother.in(call->x.pList);
}

void SharedRegisters::collect(const Select* select) {
  Search search([this](const Expr* expr) {
    if (expr->op != TK_IN || !ExprUseXSelect(expr) || sqlite3ExprIsVector(expr->pLeft)) return false;
    const Expr* candidate = expr->x.pSelect->pEList->a[0].pExpr;
    conversions_.push_back(
        {registerOwner(expr->pLeft), sqlite3CompareAffinity(candidate, sqlite3ExprAffinity(expr->pLeft))});
    return false;
  });
  search.in(select->pEList);
  search.in(select->pHaving);
  if (!select->pPrior) search.in(select->pOrderBy);
}

TypeSet SharedRegisters::apply(const Expr* expr, TypeSet types) const {
  for (const auto& [operand, affinity] : conversions_) {
    if (sqlite3ExprCompare(nullptr, operand, expr, -1) == 0) types = withOptionalAffinity(types, affinity);
  }
  return types;
}

}  // namespace origin
