#include "analysis/query/scope_stack.h"

#include "analysis/rules/value_rules.h"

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
  const List<Fact>& columns = item.subquery.columns;
  if (columns.empty()) {
    Fact fact = columns_.factOf(item.table, index);
    if (index == kRowid || !IsVirtual(item.table)) return fact;
    if (takesArgument(item.table, index))
      fact.receivers = graph_.single(static_cast<int>(item.argumentSources));
    if (item.ranking == Ranking::kScored && isRank(item.table, index)) fact.nullable = false;
    return fact;
  }
  if (index == kRowid) return {};
  Fact fact = columns.at(index);
  fact.json.loseMark();
  const Types expected = fact.types.expected;
  allowForAffinity(fact, item.table->aCol[index].affinity, sets_);
  // FTS5's rank has numeric affinity only by the word HIDDEN, and a plain subquery does not apply it.
  if (fact.types.expected != expected && fact.origin != kNoColumn &&
      !columns_.isOfOrdinaryTable(fact.origin) && item.source->fg.isSubquery &&
      !item.source->fg.viaCoroutine && !item.source->u4.pSubq->pSelect->pPrior) {
    fact.types.expected = expected;
  }
  return fact;
}

FlowGraph::Set ScopeStack::rowSourcesOf(const Expr* call) {
  const bool isOfEnclosingQuery = call->op == TK_AGG_FUNCTION && call->op2 != 0;
  FlowGraph::Set sources = FlowGraph::kEmpty;
  for (const Scope* scope : scopes_) {
    if (isOfEnclosingQuery || scope == scopes_.back()) sources = graph_.unite(sources, scope->rowSources);
  }
  return sources;
}

bool ScopeStack::mayIgnoreTermsOn(const Expr* column) {
  const FromItem* item = find(column->iTable).item;
  if (!item) return false;
  if (!result) return VirtualFilters(nullptr).of(column, item->source) != Filtering::kExact;
  if (!filtersOfResult_) filtersOfResult_.emplace(result);
  return filtersOfResult_->of(column, item->source) != Filtering::kExact;
}

void ScopeStack::addClaimsOfColumn(const Expr* column, Claims& claims) {
  const auto [scope, item] = find(column->iTable);
  if (!item) return;
  const Fact fact = columnOfItem(*item, column->iColumn);
  // SQLite 3.45 takes `id IS NOT NULL` for true, even beside an aggregate of no rows.
  if (scope->mayLackRow && !fact.nullable) return;
  claims.push_back({Claim::Kind::kItem, item->cursor});
  if (!fact.nullable || mayIgnoreTermsOn(column) || (!fact.isStored && expressionsMayVary())) return;
  claims.push_back({Claim::Kind::kColumn, item->cursor, column->iColumn});
  if (fact.optionalItem != kNoCursor)
    claims.push_back({Claim::Kind::kInnerItem, item->cursor, fact.optionalItem});
}

Claim ScopeStack::claimAbout(const Expr* expr, Claim::Kind kind) const {
  return {kind, kNoCursor, static_cast<int>(scopes_.size()), withoutCollate(expr)};
}

bool ScopeStack::isKnown(const Scope& scope, const Claim& claim) const {
  return assumptions.has(claim) || (!scope.mayLackRow && scope.proves(claim));
}

bool ScopeStack::isKnownNonNullCall(const Expr* call) {
  return isClaimed(call, Claim::Kind::kCall) && !expressionsMayVary();
}

bool ScopeStack::isKnownNonZero(const Expr* expr, const Fact& fact) {
  const bool isNumber = !(fact.types.possible & ~kNumeric);
  const bool claimed =
      isClaimed(expr, Claim::Kind::kNonZero) || (isNumber && isClaimed(expr, Claim::Kind::kUnequalToZero));
  return claimed && (fact.isStored || !expressionsMayVary());
}

bool ScopeStack::isClaimed(const Expr* expr, Claim::Kind kind) const {
  if (scopes_.empty()) return false;
  const Claim wanted = claimAbout(expr, kind);
  const auto matches = [&](const Claim& claim) {
    return claim.kind == kind && claim.detail == wanted.detail &&
           sqlite3ExprCompare(nullptr, claim.expr, wanted.expr, -1) == 0;
  };
  const Scope& scope = *scopes_.back();
  return assumptions.any(matches) ||
         (!scope.mayLackRow && std::any_of(scope.filtered.begin(), scope.filtered.end(), matches));
}

// Each side of a FULL JOIN can be absent, but not both at once.
bool ScopeStack::someColumnIsNonNull(const ExprList* expressions) {
  if (scopes_.empty() || scopes_.back()->mayLackRow) return false;
  List<int> cursors;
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
