#include "analysis/rules/comparisons.h"

#include "analysis/engine/search.h"

namespace origin {
namespace {

const Expr* operandWithCollate(const Expr* expr) {
  if (expr->pLeft && ExprHasProperty(expr->pLeft, EP_Collate)) return expr->pLeft;
  for (int index = 0; ExprUseXList(expr) && index < countOf(expr->x.pList); index++) {
    if (ExprHasProperty(expr->x.pList->a[index].pExpr, EP_Collate)) return expr->x.pList->a[index].pExpr;
  }
  return expr->pRight;
}

// Follows sqlite3ExprCollSeq. Null where there is none, which is not the same as BINARY.
const char* findCollation(const Expr* expr) {
  while (expr) {
    if (expr->op == TK_COLLATE) return expr->u.zToken;
    if (expr->op == TK_COLUMN) {
      if (expr->iColumn == kRowid) return nullptr;
      const char* declared = sqlite3ColumnColl(&expr->y.pTab->aCol[expr->iColumn]);
      return declared ? declared : "BINARY";
    }
    if (expr->op == TK_CAST || expr->op == TK_UPLUS) {
      expr = expr->pLeft;
    } else if (expr->op == TK_VECTOR || (expr->op == TK_FUNCTION && expr->affExpr == SQLITE_AFF_DEFER)) {
      expr = expr->x.pList->a[0].pExpr;
    } else {
      expr = ExprHasProperty(expr, EP_Collate) ? operandWithCollate(expr) : nullptr;
    }
  }
  return nullptr;
}

}  // namespace

const char* collationOf(const Expr* expr) { return unlessBinary(findCollation(expr)); }

Comparison comparisonOf(const Expr* left, const Expr* right) {
  const bool leftDecides =
      ExprHasProperty(left, EP_Collate) || (!ExprHasProperty(right, EP_Collate) && findCollation(left));
  return {sqlite3CompareAffinity(left, sqlite3ExprAffinity(right)), collationOf(leftDecides ? left : right)};
}

bool hasConvertingIn(Select* select) {
  Search search([](const Expr* expr) {
    if (expr->op != TK_IN || !ExprUseXSelect(expr) || sqlite3ExprIsVector(expr->pLeft)) return false;
    const char own = sqlite3ExprAffinity(expr->pLeft);
    return converts(sqlite3CompareAffinity(expr->x.pSelect->pEList->a[0].pExpr, own), own);
  });
  return search.in(select);
}

}  // namespace origin
