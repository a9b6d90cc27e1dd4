// SELECT: simple, compound and recursive.
#include <algorithm>
#include <stdexcept>

#include "analysis/query/analyzer.h"
#include "analysis/query/joins.h"
#include "analysis/query/narrowing.h"
#include "analysis/rules/conjuncts.h"
#include "sqlite/budget.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

// After these passes over a recursive CTE, its JSON may grow no deeper.
constexpr int kPassesThatDeepen = 2;

// The arms of a compound, from left to right, that come after `before` and up to `last`.
List<const Select*> armsBetween(const Select* before, const Select* last) {
  List<const Select*> arms;
  for (const Select* arm = last; arm != before; arm = arm->pPrior) arms.push_back(arm);
  std::reverse(arms.begin(), arms.end());
  return arms;
}

// Whether rows come from this arm, or it only takes rows out of the arms before it.
bool givesRows(const Select* arm) {
  switch (arm->op) {
    case TK_UNION:
    case TK_ALL: return true;
    case TK_EXCEPT:
    case TK_INTERSECT: return false;
    default: throw std::logic_error("a compound SELECT is of an unknown kind");
  }
}

}  // namespace

Relation Analyzer::select(const Select* select) {
  budget::checkStackAndTime();
  Relation relation = arms(select);
  applyLimit(relation, select->pLimit);
  return relation;
}

Relation Analyzer::arms(const Select* last) {
  if (!last->pPrior) return simpleSelect(last);
  const List<const Select*> all = armsBetween(nullptr, last);
  Relation compound = simpleSelect(all.front());
  std::for_each(all.begin() + 1, all.end(), [&](const Select* arm) { addArm(compound, arm); });
  for (const Fact& column : compound.columns) uses_.likenToAlternatives(column);
  return compound;
}

void Analyzer::addArm(Relation& compound, const Select* arm) {
  const Relation right = simpleSelect(arm);
  compound.count = compound.count.combinedWith(right.count, arm->op);
  compound.rowSources = graph_.unite(compound.rowSources, right.rowSources);
  for (size_t index = 0; index < compound.columns.size(); index++) {
    Fact& column = compound.columns[index];
    const Fact& other = right.columns.at(index);
    if (givesRows(arm)) {
      merge(column, other);
    } else {
      noteCompared(column, other, false);
      noteCompared(other, column, false);
    }
    if (arm->op == TK_INTERSECT && !other.nullable) column.nullable = false;
  }
}

Relation Analyzer::simpleSelect(const Select* select) {
  const bool isAggregate = select->selFlags & SF_Aggregate;
  const bool isOneGroup = isAggregate && !select->pGroupBy;
  const bool isOutermost = !scopes_.innermost() && !select->pPrior && !select->pNext;
  Scope scope;
  {
    const ScopedValue inherited(mayComputeFromNulls_, mayComputeFromNulls_ || isOneGroup);
    scope.items = fromItems(select->pSrc);
  }
  for (const FromItem& item : scope.items)
    scope.rowSources = graph_.unite(scope.rowSources, item.subquery.rowSources);
  const ScopeStack::Entered entered(scopes_, scope);
  narrowByFilters(scopes_, scope, select->pWhere);
  traceTableArguments(scope);
  visitFilter(select->pWhere, isOutermost);
  if (select == insertedRows_ && isOutermost && !isOneGroup) requireParametersOf(select->pWhere);
  visitFilter(select->pGroupBy);

  RowCount count = countJoinedRows(scope, select->pWhere);
  scope.mayLackRow = isOneGroup && !count.hasRow();
  scope.groupsHaveRows = isAggregate && !scope.mayLackRow;
  scope.sharesRegisters = isAggregate || select->pWin || (select == scopes_.result && parse_->bReturning);
  scope.hasWindows = select->pWin;
  sawSharedRegisters_ |= scope.sharesRegisters;
  scope.goesStraightOut =
      select == scopes_.result && !scope.sharesRegisters && !select->pPrior && !select->pOrderBy;

  if (select->pHaving) {
    visitFilter(select->pHaving, isOutermost);
    Claims claims;
    Narrowing(scopes_, claims).whenTrue(select->pHaving);
    scopes_.assumptions.add(claims);
  }
  // A compound's ORDER BY only names result columns.
  if (!select->pPrior) visitFilter(select->pOrderBy);
  // Last, so that the ? of state = ? AND state <> 'new' gets all of the column's values.
  restrictByFilters(scope, select->pWhere, sets_);
  List<Fact> columns = values(select->pEList);
  allowForSharedStarColumns(select, columns);
  if (isOneGroup) count = {1, 1};
  if (select->pGroupBy || (select->selFlags & SF_Distinct)) count = count.withoutDuplicates();
  forEachConjunct(select->pHaving, [&](const Expr* term) { count = count.filteredBy(term); });
  return {std::move(columns), count, scope.rowSources};
}

Relation Analyzer::recursiveSelect(const Select* select, const Table* table) {
  budget::checkStackAndTime();
  const Select* anchor = select;
  while (anchor->selFlags & SF_Recursive) anchor = anchor->pPrior;
  const List<const Select*> recursiveArms = armsBetween(anchor, select);
  const Relation start = arms(anchor);

  // Kept from one visit to the next. Starting afresh would make nested recursions take exponential time.
  const auto [entry, isFirstVisit] = recursions_.try_emplace(table, start);
  Relation& known = entry->second;
  if (isFirstVisit) {
    for (Fact& column : known.columns) {
      column.sources = graph_.placeholder();
      column.json.shape = shapes_.absorb(JsonFact::kNoShape, column.json.shape, true, factTables_);
      if (parse_->nVar) column.parameters = {graph_.placeholder(), graph_.placeholder()};
    }
    known.rowSources = graph_.placeholder();
  }
  absorb(known, start, true);
  const size_t mark = uses_.mark();
  bool changed = true;
  for (int pass = 0; changed; pass++) {
    changed = false;
    uses_.rewind(mark);
    for (const Select* arm : recursiveArms)
      changed |= absorb(known, simpleSelect(arm), pass < kPassesThatDeepen);
  }
  Relation relation = known;
  relation.count = start.count.combinedWith({}, select->op);
  applyLimit(relation, select->pLimit);
  return relation;
}

// Returns whether `known` changed in a way that another pass could build on. Sources and parameters need
// no other pass: they are placeholders, so SELECT n + 1 FROM r sees what is added to those of n later.
bool Analyzer::absorb(Relation& known, const Relation& found, bool mayDeepen) {
  bool changed = false;
  for (size_t index = 0; index < known.columns.size(); index++) {
    Fact& column = known.columns[index];
    const Fact before = column;
    const Fact& other = found.columns.at(index);
    merge(column, other);
    graph_.extend(column.sources = before.sources, other.sources);
    column.json.shape = shapes_.absorb(before.json.shape, column.json.shape, mayDeepen, factTables_);
    if (parse_->nVar) {
      graph_.extend(column.parameters.asValue = before.parameters.asValue, other.parameters.asValue);
      graph_.extend(column.parameters.asNull = before.parameters.asNull, other.parameters.asNull);
    }
    changed |= !column.saysTheSameAs(before, sets_);
  }
  graph_.extend(known.rowSources, found.rowSources);
  return changed;
}

void Analyzer::applyLimit(Relation& relation, const Expr* limit) {
  if (!limit) return;
  uses_.expect(value(limit->pLeft), kInteger, NullUse::kRefused);
  if (limit->pRight) uses_.expect(value(limit->pRight), kInteger, NullUse::kRefused);
  relation.count = relation.count.limitedBy(limit);
}

}  // namespace origin
