// Each answer follows the module's xBestIndex and xFilter.
#include "analysis/rules/virtual_filters.h"

#include <algorithm>

#include "analysis/engine/search.h"
#include "analysis/rules/full_text_content.h"
#include "analysis/rules/virtual_tables.h"
#include "sqlite/budget.h"

namespace origin {
namespace {

const SrcItem* findItem(const SrcList* from, int cursor) {
  const SrcItem* const end = from->a + from->nSrc;
  const SrcItem* item =
      std::find_if(from->a, end, [&](const SrcItem& each) { return each.iCursor == cursor; });
  return item == end ? nullptr : item;
}

// `doc = 'a'` is a search too.
bool mayBeMatch(const Expr* expr) {
  if (expr->op == TK_FUNCTION) return sameName(expr->u.zToken, "match");
  return expr->op == TK_COLUMN && expr->iColumn != kRowid && hasModule(expr->y.pTab, {"fts5"}) &&
         IsHiddenColumn(&expr->y.pTab->aCol[expr->iColumn]);
}

bool isPatternMatch(const Expr* expr) {
  return expr->op == TK_FUNCTION && isOneOf(expr->u.zToken, {"like", "glob"});
}

}  // namespace

Filtering VirtualFilters::of(const Expr* column, const SrcItem* item) {
  if (IsVirtual(column->y.pTab)) return ofVirtualColumn(column->y.pTab, column->iColumn, item);
  Filtering worst = Filtering::kExact;
  if (!item || !item->fg.isSubquery || item->fg.viaCoroutine || column->iColumn == kRowid) return worst;
  budget::checkStackAndTime();
  for (const Select* arm = item->u4.pSubq->pSelect; arm; arm = arm->pPrior) {
    if (column->iColumn >= arm->pEList->nExpr) continue;
    const Expr* inner = sqlite3ExprSkipCollateAndLikely(arm->pEList->a[column->iColumn].pExpr);
    if (inner->op == TK_COLUMN) worst = std::max(worst, of(inner, findItem(arm->pSrc, inner->iTable)));
  }
  return worst;
}

Filtering VirtualFilters::ofVirtualColumn(const Table* table, int index, const SrcItem* item) {
  if (index == kRowid || index == aliasOfVirtualRowid(table)) {
    if (mayRepeatRowids(table)) return Filtering::kUnknown;
    if (hasModule(table, {"geopoly"})) return Filtering::kCastsToInteger;
    if (hasModule(table, {"fts5"}) && maySearch(table, item)) return Filtering::kIgnoresNonIntegers;
  } else if (takesArgument(table, index)) {
    return Filtering::kUnknown;
  }
  return hasBuiltInModule(table) ? Filtering::kExact : Filtering::kUnknown;
}

// A search can be written anywhere above the table, so any in the statement counts.
bool VirtualFilters::maySearch(const Table* table, const SrcItem* item) {
  if (!statement_ || !item || item->fg.isTabFunc) return true;
  if (!hasMatch_) {
    hasMatch_ = Search(mayBeMatch).in(statement_);
    hasPattern_ = Search(isPatternMatch).in(statement_);
  }
  return *hasMatch_ || (*hasPattern_ && moduleOf(table).hasTrigrams);
}

}  // namespace origin
