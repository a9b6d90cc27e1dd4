#include "analysis/rules/quirks.h"

#include <algorithm>

#include "analysis/engine/search.h"
#include "analysis/rules/type_rules.h"

namespace origin {
namespace {

bool isColumnOfTable(const Expr* expr) {
  return expr->op == TK_COLUMN && !IsView(expr->y.pTab) && !(expr->y.pTab->tabFlags & TF_Ephemeral);
}

}  // namespace

bool isMarkedReal(const Table* table, int index) {
  return index != kRowid && IsOrdinaryTable(table) && (table->aCol[index].colFlags & COLFLAG_VIRTUAL) &&
         table->aCol[index].affinity == SQLITE_AFF_REAL;
}

bool isMarkedRealWhenWritten(const Table* table, int index) {
  return index != kRowid && table->aCol[index].affinity == SQLITE_AFF_REAL;
}

bool mayAggregateItsOrder(const Expr* call) {
  if (!call->pLeft || countOf(call->x.pList) != 1 || countOf(call->pLeft->x.pList) != 1) return false;
  const Expr* argument = call->x.pList->a[0].pExpr;
  const Expr* term = call->pLeft->x.pList->a[0].pExpr;
  if (argument->op == TK_FUNCTION &&
      !(term->op == TK_FUNCTION && sameName(term->u.zToken, argument->u.zToken)))
    return false;
  if (isColumnOfTable(term) && isColumnOfTable(argument) && term->iColumn != argument->iColumn) return false;
  // Otherwise flattening can still make the two alike, so their shapes are not compared.
  Search readsFirst([](const Expr* expr) { return expr->op == TK_COLUMN && expr->iTable == 0; });
  Search readsAnother([](const Expr* expr) { return expr->op == TK_COLUMN && expr->iTable != 0; });
  return readsFirst.in(call->pLeft->x.pList) && readsAnother.in(call->x.pList);
}

const char* nameOfSharedStarColumn(const Select* select, int index) {
  const auto& result = select->pEList->a[index];
  if (result.pExpr->op != TK_COLUMN || result.fg.eEName != ENAME_NAME || !result.zEName) return nullptr;
  bool isLater = false;
  for (int item = 0; item < select->pSrc->nSrc; item++) {
    const SrcItem& source = select->pSrc->a[item];
    if (isLater && (source.fg.jointype & JT_RIGHT) && source.fg.isUsing &&
        sqlite3IdListIndex(source.u3.pUsing, result.zEName) >= 0) {
      return result.zEName;
    }
    if (source.iCursor != result.pExpr->iTable) continue;
    const int column = result.pExpr->iColumn == kRowid ? source.pSTab->iPKey : result.pExpr->iColumn;
    isLater = column != kRowid && sameName(source.pSTab->aCol[column].zCnName, result.zEName);
  }
  return nullptr;
}

void InPlaceConversions::note(const Expr* in, const Fact& operand, FlowGraph& graph) {
  if (!operand.sharesRegister || !ExprUseXSelect(in) || sqlite3ExprIsVector(in->pLeft)) return;
  const auto noteIfLossy = [&](char affinity) {
    const Types listed = operand.values.types;
    const bool changesValues =
        afterAffinity(listed, affinity) != listed && ((listed & kText) || affinity == SQLITE_AFF_TEXT);
    if (!changesValues && withOptionalAffinity(operand.types, affinity) == operand.types) return;
    conversions_.push_back({graph.members(operand.sources), affinity});
  };
  const Expr* candidate = in->x.pSelect->pEList->a[0].pExpr;
  const char own = sqlite3ExprAffinity(in->pLeft);
  noteIfLossy(sqlite3CompareAffinity(candidate, own));
  // A compound's column, which has no one affinity, has each arm's own once the term is pushed down into
  // them.
  if (own != SQLITE_AFF_BLOB) return;
  noteIfLossy(sqlite3CompareAffinity(candidate, SQLITE_AFF_NONE));
  if (operand.types.possible & kReal) noteIfLossy(SQLITE_AFF_NUMERIC);
}

void InPlaceConversions::apply(Fact& fact, const List<ColumnId>& sources) const {
  for (const auto& [converted, affinity] : conversions_) {
    const auto shared =
        std::find_first_of(sources.begin(), sources.end(), converted.begin(), converted.end());
    if (!converted.empty() && shared == sources.end()) continue;
    fact.types = withOptionalAffinity(fact.types, affinity);
    fact.values = {};
  }
}

}  // namespace origin
