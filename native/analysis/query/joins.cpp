#include "analysis/query/joins.h"

#include <algorithm>

#include "analysis/query/narrowing.h"
#include "analysis/rules/conjuncts.h"

namespace origin {
namespace {

// Joins run from left to right. A row that has item k has a real row of every join from k on; a real row of
// join k has item k unless that is optional, and a real row of join k - 1 unless item k makes that optional.
// Returns the first join that is sure to have a real row.
size_t spreadPresence(Scope& scope) {
  List<FromItem>& items = scope.items;
  size_t firstJoined = items.size() - 1;
  for (size_t index = 0; index < items.size(); index++) {
    items[index].alwaysPresent = scope.proves({Claim::Kind::kItem, items[index].cursor});
    if (items[index].alwaysPresent) firstJoined = std::min(firstJoined, index);
  }
  while (firstJoined > 0 && !items[firstJoined].makesEarlierOptional()) firstJoined--;
  for (size_t index = firstJoined; index < items.size(); index++) {
    if (index == 0 || !items[index].isOptional()) items[index].alwaysPresent = true;
  }
  return firstJoined;
}

// An ON term holds for a row in which both sides of its join are real.
bool holdsForEveryRow(const Scope& scope, const Expr* term, size_t firstJoined) {
  for (size_t index = firstJoined + 1; index < scope.items.size(); index++) {
    if (scope.items[index].cursor == term->w.iJoin) return scope.items[index].alwaysPresent;
  }
  return false;
}

// Whether a term holds for every row in which the item with this cursor is real.
bool holdsWherePresent(const Scope& scope, const Expr* term, int cursor) {
  const auto itemWith = [&](int wanted) {
    return std::find_if(scope.items.begin(), scope.items.end(),
                        [&](const FromItem& item) { return item.cursor == wanted; });
  };
  const auto item = itemWith(cursor);
  if (item == scope.items.end()) return false;
  if (!ExprHasProperty(term, EP_OuterON | EP_InnerON)) return true;
  const auto joined = itemWith(term->w.iJoin);
  if (joined == scope.items.end()) return false;
  return item == joined ? !joined->makesEarlierOptional() : item < joined && !joined->isOptional();
}

void restrictByTerm(Scope& scope, const Expr* term, ValueSets& sets) {
  Restrictions& found = scope.restrictions;
  const size_t start = found.size();
  addRestrictions(term, found, sets);
  const auto mayFail = [&](const Restriction& each) { return !holdsWherePresent(scope, term, each.cursor); };
  found.erase(std::remove_if(found.begin() + start, found.end(), mayFail), found.end());
  for (FromItem& item : scope.items) {
    // A RIGHT JOIN scans the table again for the rows that had no match, and tests them one by one.
    if (!IsVirtual(item.table) || item.makesEarlierOptional() || !holdsWherePresent(scope, term, item.cursor))
      continue;
    item.ranking = std::max(item.ranking, rankingOfTerm(term, *item.source));
  }
}

}  // namespace

void narrowByFilters(ScopeStack& scopes, Scope& scope, const Expr* where) {
  if (scope.items.empty()) return;
  scope.where = where;
  if (where) scope.filtered.reserve(8);
  Narrowing narrowing(scopes, scope.filtered);
  List<const Expr*> pending;
  forEachConjunct(where, [&](const Expr* term) { pending.push_back(term); });
  // Each term that is found to hold can prove an item present, and so make that item's ON terms hold.
  for (;;) {
    const size_t firstJoined = spreadPresence(scope);
    const auto holding = std::partition(pending.begin(), pending.end(), [&](const Expr* term) {
      return ExprHasProperty(term, EP_OuterON | EP_InnerON) && !holdsForEveryRow(scope, term, firstJoined);
    });
    if (holding == pending.end()) return;
    std::for_each(holding, pending.end(), [&](const Expr* term) { narrowing.whenTrue(term); });
    pending.erase(holding, pending.end());
    std::sort(scope.filtered.begin(), scope.filtered.end());
  }
}

void addClaimsOfJoins(ScopeStack& scopes, Claims& claims) {
  const Scope* scope = scopes.innermost();
  if (!scope || claims.empty()) return;
  const size_t given = claims.size();
  // From the right, since an ON can only show that earlier items have a row.
  for (auto item = scope->items.rbegin(); item != scope->items.rend(); ++item) {
    if (item->alwaysPresent || item->makesEarlierOptional()) continue;
    if (std::find(claims.begin(), claims.end(), Claim{Claim::Kind::kItem, item->cursor}) == claims.end())
      continue;
    forEachConjunct(scope->where, [&](const Expr* term) {
      if (ExprHasProperty(term, EP_OuterON) && term->w.iJoin == item->cursor)
        Narrowing(scopes, claims).whenTrue(term);
    });
  }
  const auto isOfNoItem = [](const Claim& claim) { return claim.cursor == kNoCursor; };
  claims.erase(std::remove_if(claims.begin() + given, claims.end(), isOfNoItem), claims.end());
}

void restrictByFilters(Scope& scope, const Expr* where, ValueSets& sets) {
  for (FromItem& item : scope.items) item.ranking = rankingOfArguments(*item.source);
  forEachConjunct(where, [&](const Expr* term) { restrictByTerm(scope, term, sets); });
}

RowCount countJoinedRows(const Scope& scope, const Expr* where) {
  const auto hasRow = [](const FromItem& item) { return item.subquery.count.hasRow(); };
  if (!scope.items.empty() && std::none_of(scope.items.begin(), scope.items.end(), hasRow)) return {};
  const auto isOn = [](const Expr* term) { return ExprHasProperty(term, EP_OuterON | EP_InnerON); };
  RowCount count{1, 1};
  for (const FromItem& item : scope.items) {
    bool isConditional = false;
    forEachConjunct(where, [&](const Expr* term) {
      isConditional |= isOn(term) && term->w.iJoin == item.cursor && !isAlwaysTrue(term);
    });
    count = count.joinedTo(item.subquery.count, item.source->fg.jointype, isConditional);
  }
  forEachConjunct(where, [&](const Expr* term) {
    if (!isOn(term)) count = count.filteredBy(term);
  });
  return count;
}

}  // namespace origin
