// Each test names the error that it rules out. test/analysis/rules/late-errors.test.ts provokes each.
#include "analysis/rules/late_errors.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "analysis/engine/operators.h"
#include "sqlite/budget.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

// "at most 64 tables in a join", which counts those of flattened subqueries and of EXISTS.
constexpr int kMostJoins = 32;
// "Expression tree is too large": over 1,000 deep, once the filters of all subqueries are ANDed together.
constexpr int kMostDepth = 100;
constexpr int kMostTerms = 800;
// "more than 2000 aggregate terms", and "too many terms in ORDER BY clause" when a compound's columns are
// added to it.
constexpr int kMostColumns = 2000;
// "statement is too complex", when subqueries multiply as they are put in the place of their columns.
constexpr int kMostGrowth = 4;

class SafetyCheck {
 public:
  SafetyCheck(sqlite3* db, int mostNodes)
      : db_(db), nodesLeft_(mostNodes), mostFlattenedNodes_(kMostGrowth * mostNodes) {}

  // Raises `widest` to the most nodes that any column of it can have when flattened.
  bool select(const Select* last, int64_t& widest) {
    budget::checkStackAndTime();
    if (last->pEList->nExpr + countOf(last->pOrderBy) > kMostColumns) return false;
    sawCompound_ |= last->pPrior != nullptr;
    for (const Select* arm = last; arm; arm = arm->pPrior) {
      const int nodesBefore = nodesLeft_;
      if (!simpleSelect(arm, widest)) return false;
      if ((arm->selFlags & SF_Aggregate) && nodesBefore - nodesLeft_ > kMostColumns) return false;
    }
    return true;
  }

 private:
  bool simpleSelect(const Select* arm, int64_t& widest) {
    if (arm->pWin || (arm->selFlags & (SF_Recursive | SF_MultiValue))) return false;
    if ((joins_ += std::max(arm->pSrc->nSrc - 1, 0)) > kMostJoins) return false;
    int64_t widestBelow = columnNodes_;
    for (int index = 0; index < arm->pSrc->nSrc; index++) {
      if (!source(arm->pSrc->a[index], widestBelow)) return false;
    }
    const ScopedValue columnNodes(columnNodes_, widestBelow);
    const ScopedValue flattened(flattenedNodes_, int64_t{0});
    const bool isAggregate = arm->selFlags & SF_Aggregate;
    for (int index = 0; index < arm->pEList->nExpr; index++) {
      const int64_t before = flattenedNodes_;
      if (!expression(arm->pEList->a[index].pExpr, isAggregate)) return false;
      widest = std::max(widest, flattenedNodes_ - before);
    }
    terms_ += (arm->pWhere != nullptr) + (arm->pHaving != nullptr);
    return expression(arm->pWhere, false) && list(arm->pGroupBy, false) &&
           expression(arm->pHaving, isAggregate) && list(arm->pOrderBy, isAggregate) &&
           expression(arm->pLimit, false) && terms_ <= kMostTerms;
  }

  bool source(const SrcItem& item, int64_t& widest) {
    // "no query solution", "is not a function", "too many RIGHT JOINs".
    if (item.fg.isIndexedBy || item.fg.isTabFunc || (item.fg.jointype & JT_RIGHT)) return false;
    if (item.fg.viaCoroutine || item.fg.isRecursive || --nodesLeft_ < 0) return false;
    if (!item.fg.isSubquery) return table(item.pSTab);
    const Select* subquery = item.u4.pSubq->pSelect;
    // "expected 2 columns for 'v' but got 1".
    return item.pSTab->nCol == subquery->pEList->nExpr && select(subquery, widest);
  }

  // A module can refuse any plan, and the expressions of a table's definition are not in the tree.
  bool table(const Table* table) const {
    if (!IsOrdinaryTable(table) || (table->tabFlags & TF_HasVirtual)) return false;
    for (const Index* index = table->pIndex; index; index = index->pNext) {
      if (index->aColExpr || index->pPartIdxWhere || index->bNoQuery) return false;
      const auto exists = [&](const char* name) { return collationExists(name); };
      if (!std::all_of(index->azColl, index->azColl + index->nColumn, exists)) return false;
    }
    return true;
  }

  // "no such collation sequence".
  bool collationExists(const char* name) const {
    if (!name || std::strcmp(name, "BINARY") == 0) return true;
    const CollSeq* collation = sqlite3FindCollSeq(db_, ENC(db_), name, 0);
    return collation && collation->xCmp;
  }

  bool list(const ExprList* expressions, bool mayAggregate) {
    for (int index = 0; index < countOf(expressions); index++) {
      if (!expression(expressions->a[index].pExpr, mayAggregate)) return false;
    }
    return true;
  }

  bool expression(const Expr* expr, bool mayAggregate) {
    return !expr || (count(expr) && node(expr, mayAggregate));
  }

  bool count(const Expr* expr) {
    flattenedNodes_ += expr->op == TK_COLUMN ? columnNodes_ : 1;
    return --nodesLeft_ >= 0 && flattenedNodes_ <= mostFlattenedNodes_;
  }

  bool node(const Expr* expr, bool mayAggregate) {
    switch (expr->op) {
      case TK_COLUMN:
        return expr->iColumn == kRowid ||
               collationExists(sqlite3ColumnColl(&expr->y.pTab->aCol[expr->iColumn]));
      // "hex literal too big".
      case TK_INTEGER:
        return ExprHasProperty(expr, EP_IntValue) || sqlite3_strnicmp(expr->u.zToken, "0x", 2) != 0;
      case TK_NULL:
      case TK_FLOAT:
      case TK_STRING:
      case TK_BLOB:
      case TK_TRUEFALSE:
      case TK_VARIABLE: return true;
      case TK_COLLATE: return collationExists(expr->u.zToken) && operands(expr, mayAggregate);
      case TK_FUNCTION: return !ExprHasProperty(expr, EP_WinFunc) && operands(expr, mayAggregate);
      case TK_AGG_FUNCTION: return mayAggregate && isPlainAggregate(expr) && operands(expr, false);
      case TK_EXISTS: return ++joins_ <= kMostJoins && operands(expr, mayAggregate);
      // "sub-select returns 2 columns - expected 1".
      case TK_SELECT:
      case TK_IN:
        return (!ExprUseXSelect(expr) || expr->x.pSelect->pEList->nExpr == 1) && operands(expr, mayAggregate);
      case TK_AND: terms_++; return operands(expr, mayAggregate);
      // Not TK_VECTOR, for "row value misused", nor TK_RAISE.
      default: return isScalarOperator(expr->op) && operands(expr, mayAggregate);
    }
  }

  bool operands(const Expr* expr, bool mayAggregate) {
    const ScopedValue deeper(depth_, depth_ + 1);
    if (depth_ > kMostDepth) return false;
    if (!expression(expr->pLeft, mayAggregate) || !expression(expr->pRight, mayAggregate)) return false;
    if (!ExprUseXSelect(expr)) return list(expr->x.pList, mayAggregate);
    // Each arm of a compound can get a copy of the expressions around it, so nested ones multiply.
    if (sawCompound_ && isInExpression_) return false;
    const ScopedValue inExpression(isInExpression_, true);
    // Flattening copies the whole of a subquery, so any of its nodes may be a column of ours.
    const int nodesBefore = nodesLeft_;
    int64_t widest = 0;
    if (!select(expr->x.pSelect, widest)) return false;
    flattenedNodes_ += (nodesBefore - nodesLeft_) * columnNodes_;
    return flattenedNodes_ <= mostFlattenedNodes_;
  }

  // "misuse of aggregate", and "DISTINCT aggregates must have exactly one argument".
  static bool isPlainAggregate(const Expr* call) {
    if (call->op2 != 0 || call->pLeft || ExprHasProperty(call, EP_WinFunc)) return false;
    return !ExprHasProperty(call, EP_Distinct) || countOf(call->x.pList) == 1;
  }

  sqlite3* db_;
  int nodesLeft_;
  int64_t mostFlattenedNodes_;
  int joins_ = 0;
  int terms_ = 0;
  int depth_ = 0;
  bool sawCompound_ = false;
  bool isInExpression_ = false;
  // Of the SELECT that is being visited: how many nodes one of its column references can become, and how many
  // it has so far.
  int64_t columnNodes_ = 1;
  int64_t flattenedNodes_ = 0;
};

}  // namespace

bool mayFailLate(sqlite3* db, const Select* select, int mostNodes) {
  int64_t widest = 0;
  return !SafetyCheck(db, mostNodes).select(select, widest);
}

}  // namespace origin
