// A simple SELECT's own clauses, and the conclusions for the whole statement.
#include "analysis/keys/dependencies.h"

#include "analysis/engine/search.h"
#include "analysis/keys/table_keys.h"
#include "analysis/rules/conjuncts.h"
#include "analysis/rules/quirks.h"

namespace origin::keys {

Dependencies::Dependencies(const Parse* parse, const Functions& functions, Select* root, bool inserts)
    : root_(root),
      functions_(functions),
      expressions_(parse, functions, graph_, inserts),
      virtualFilters_(root),
      sharesRegisters_(parse->bReturning) {
  result_ = select(root, kWholeStatement);
  if (!rowidMayGetNonInteger_) graph_.prove(rowidsGetIntegers_);
}

RowCount Dependencies::count() {
  if (result_.count.most <= 1) return result_.count;
  if (!graph_.holds(result_.sameRow)) conclude();
  if (!graph_.holds(result_.sameRow) || convertsInPlace()) return result_.count;
  return {std::min(result_.count.least, 1.0), 1};
}

bool Dependencies::readsOneRowOfFirstTable() {
  conclude();
  return graph_.holds(graph_.instances()[0].sameRow) && !convertsInPlace();
}

bool Dependencies::convertsInPlace() { return sharesRegisters_ && hasConvertingIn(root_); }

// What can be entered only when the whole statement has been seen.
void Dependencies::conclude() {
  if (std::exchange(isConcluded_, true)) return;
  const int instanceCount = static_cast<int>(graph_.instances().size());
  for (InstanceId instance = 0; instance < instanceCount; instance++) {
    for (const Index* index = firstIndexOf(graph_.instances()[instance].table); index; index = index->pNext) {
      if (IsUniqueIndex(index)) addUniqueIndex(instance, index);
    }
  }
  if (const Proposition constant = expressions_.subqueriesAreConstant(); constant != kNone) {
    // A RIGHT JOIN tests its unmatched rows in a second loop, which can have its own copy of a subquery.
    graph_.imply(sawRightJoin_ ? needSteadyFunctions() : kProved, constant);
  }
  if (functionsAreSteady_ == kNone || graph_.holds(result_.sameRow)) return;
  if (!Search([&](const Expr* expr) { return expressions_.varies(expr); }).in(root_)) {
    graph_.prove(functionsAreSteady_);
  }
}

// That no call anywhere in the statement varies.
Proposition Dependencies::needSteadyFunctions() {
  if (functionsAreSteady_ == kNone) functionsAreSteady_ = graph_.add();
  return functionsAreSteady_;
}

Rows Dependencies::select(const Select* select, SideId side) {
  budget::checkStackAndTime();
  Rows rows = select->pPrior ? compound(select, side) : simpleSelect(select, side);
  rows.count = rows.count.limitedBy(select->pLimit);
  settle(rows, side);
  return rows;
}

void Dependencies::settle(const Rows& rows, SideId side) {
  if (rows.count.most <= 1) graph_.imply(graph_.side(side).agreed, rows.sameRow);
}

Rows Dependencies::simpleSelect(const Select* select, SideId side) {
  const bool isAggregate = select->selFlags & SF_Aggregate;
  const bool isDistinct = select->selFlags & SF_Distinct;
  const bool isOneGroup = isAggregate && !select->pGroupBy;
  sharesRegisters_ |= isAggregate || select->pWin;
  const Proposition agreed = graph_.side(side).agreed;

  // `SELECT name, count(*) FROM t` has a row even if t has none, so its FROM is an optional side.
  const SideId inputSide = isOneGroup ? graph_.addSide(side) : side;
  graph_.imply(agreed, graph_.side(inputSide).agreed);
  Rows rows = joinedRows(select, inputSide);
  const Place place{side, rows.sameRow};
  if (isOneGroup) rows.count = {1, 1};
  if (select->pGroupBy) {
    graph_.imply(agreeOn(select->pGroupBy, place), rows.sameRow);
    rows.count = rows.count.withoutDuplicates();
  }
  forEachConjunct(select->pHaving, [&](const Expr* term) {
    addTerm(term, {place});
    rows.count = rows.count.filteredBy(term);
  });

  const bool needsEveryColumn = select != root_ || select->pPrior || isDistinct;
  Proposition sameColumns = agreed;
  rows.columns.reserve(countOf(select->pEList));
  for (int index = 0; index < countOf(select->pEList); index++) {
    const Expr* expr = select->pEList->a[index].pExpr;
    const bool isNeeded = needsEveryColumn || withoutCollate(expr)->op == TK_COLUMN;
    ValueId value = isNeeded ? expressions_.valueOf(expr, place) : kNone;
    // In `SELECT t.* FROM t RIGHT JOIN u USING (a)`, an older SQLite can give u.a for t.a.
    if (sawRightJoin_ && nameOfSharedStarColumn(select, index)) {
      value = graph_.addValue(side, SQLITE_AFF_BLOB, graph_.value(value).isErratic);
      graph_.imply(rows.sameRow, graph_.value(value).identical);
    }
    rows.columns.push_back(value);
    if (isNeeded && IsWindowFunc(expr)) addWindowKey(expr, value, place);
    if (isDistinct) sameColumns = graph_.both(sameColumns, graph_.equalUnder(value, collationOf(expr)));
  }
  if (isDistinct) {
    graph_.imply(sameColumns, rows.sameRow);
    rows.count = rows.count.withoutDuplicates();
  }
  settle(rows, side);
  return rows;
}

// row_number() is unique within its partition.
void Dependencies::addWindowKey(const Expr* call, ValueId number, const Place& place) {
  const Window* window = call->y.pWin;
  const FuncDef* definition = window->pWFunc;
  if (!definition || !(definition->funcFlags & SQLITE_FUNC_BUILTIN) ||
      !sameName(definition->zName, "row_number")) {
    return;
  }
  const Proposition samePartition = agreeOn(window->pPartition, place);
  graph_.imply({samePartition, graph_.value(number).equal}, place.sameRow);
}

Proposition Dependencies::agreeOn(const ExprList* terms, const Place& place) {
  Proposition all = graph_.side(place.side).agreed;
  for (int index = 0; index < countOf(terms); index++) {
    const Expr* term = terms->a[index].pExpr;
    all = graph_.both(all, graph_.equalUnder(expressions_.valueOf(term, place), collationOf(term)));
  }
  return all;
}

}  // namespace origin::keys
