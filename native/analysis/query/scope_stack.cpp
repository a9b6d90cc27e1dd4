#include "analysis/query/scope_stack.h"

#include "analysis/rules/type_rules.h"

namespace origin {

ColumnReference ScopeStack::find(int cursor) const {
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    for (FromItem& item : (*scope)->items) {
      if (item.cursor == cursor) return {*scope, &item};
    }
  }
  return {};
}

Fact ScopeStack::columnOfItem(const FromItem& item, int index) {
  const std::vector<Fact>& columns = item.subquery.columns;
  if (columns.empty()) return columns_.factOf(item.table, index);
  if (index == kRowid) return {};
  Fact fact = columns.at(index);
  fact.types = withOptionalAffinity(fact.types, item.table->aCol[index].affinity);
  return fact;
}

void ScopeStack::addClaimsOfColumn(const Expr* column, NonNulls& claims) {
  const FromItem* item = find(column->iTable).item;
  if (!item) return;
  const Fact fact = columnOfItem(*item, column->iColumn);
  claims.push_back({NonNull::Kind::kItem, item->cursor});
  // A virtual table answers for a term on a hidden column itself, and need not give the value back.
  if (!fact.nullable || fact.isArgument || (!fact.isStored && expressionsMayVary())) return;
  claims.push_back({NonNull::Kind::kColumn, item->cursor, column->iColumn});
  if (fact.optionalItem != kNoCursor)
    claims.push_back({NonNull::Kind::kInnerItem, item->cursor, fact.optionalItem});
}

NonNull ScopeStack::claimOfCall(const Expr* call) const {
  return {NonNull::Kind::kCall, kNoCursor, static_cast<int>(scopes_.size()), call};
}

bool ScopeStack::isKnown(const Scope& scope, const NonNull& claim) const {
  return assumptions.has(claim) || (!scope.mayLackRow && scope.proves(claim));
}

bool ScopeStack::isKnownNonNullCall(const Expr* call) {
  if (scopes_.empty()) return false;
  const NonNull wanted = claimOfCall(call);
  const auto matches = [&](const NonNull& claim) {
    return claim.call && claim.detail == wanted.detail &&
           sqlite3ExprCompare(nullptr, claim.call, call, -1) == 0;
  };
  const Scope& scope = *scopes_.back();
  const bool claimed =
      assumptions.any(matches) ||
      (!scope.mayLackRow && std::any_of(scope.filtered.begin(), scope.filtered.end(), matches));
  return claimed && !expressionsMayVary();
}

// Each side of a FULL JOIN can be absent, but not both at once.
bool ScopeStack::someColumnIsNonNull(const ExprList* expressions) {
  if (scopes_.empty() || scopes_.back()->mayLackRow) return false;
  std::vector<int> cursors;
  for (int index = 0; index < countOf(expressions); index++) {
    const Expr* column = withoutCollate(expressions->a[index].pExpr);
    if (column->op != TK_COLUMN) continue;
    const FromItem* item = find(column->iTable).item;
    if (!item->alwaysPresent && !columnOfItem(*item, column->iColumn).nullable)
      cursors.push_back(item->cursor);
  }
  return !cursors.empty() && !scopes_.back()->canLackAll(cursors);
}

bool ScopeStack::expressionsMayVary() {
  if (!result) return true;
  if (!expressionsMayVary_) expressionsMayVary_ = functions_.anyVaries(result);
  return *expressionsMayVary_;
}

}  // namespace origin
