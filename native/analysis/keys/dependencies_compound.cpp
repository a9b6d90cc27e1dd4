// UNION, EXCEPT and INTERSECT, and recursive CTEs.
#include "analysis/keys/dependencies.h"
#include "analysis/keys/united_columns.h"
#include "sqlite/budget.h"
#include "sqlite/scoped.h"

namespace origin::keys {
namespace {

bool addsRows(const Select* arm) { return arm->op == TK_UNION || arm->op == TK_ALL; }

}  // namespace

Rows Dependencies::compound(const Select* last, SideId side) {
  List<const Select*> arms;
  for (const Select* arm = last; arm; arm = arm->pPrior) arms.push_back(arm);
  std::reverse(arms.begin(), arms.end());
  size_t united = arms.size();
  while (united > 1 && !addsRows(arms[united - 1])) united--;

  // The arms after the last UNION only remove rows.
  Rows rows = united == 1 ? simpleSelect(arms.front(), side) : unitedArms(arms, united, side);
  for (size_t index = united; index < arms.size(); index++) {
    if (arms[index]->op == TK_EXCEPT) {
      rows.count = rows.count.combinedWith({}, TK_EXCEPT);
      continue;
    }
    const Rows matched = simpleSelect(arms[index], side);
    rows.count = rows.count.combinedWith(matched.count, TK_INTERSECT);
    if (index + 1 == arms.size()) graph_.imply({graph_.side(side).agreed, matched.sameRow}, rows.sameRow);
  }
  if (last->op == TK_ALL) return rows;

  // Where the first arm has no collation a later one's is used. BINARY is then the safe one to assume.
  Proposition sameColumns = graph_.side(side).agreed;
  for (size_t index = 0; index < rows.columns.size(); index++) {
    const char* collation = collationOf(arms.front()->pEList->a[index].pExpr);
    sameColumns = graph_.both(sameColumns, graph_.equalUnder(rows.columns[index], collation));
  }
  graph_.imply(sameColumns, rows.sameRow);
  return rows;
}

// `SELECT 1 UNION ALL SELECT 2` has two rows though each arm has one, so the arms get an optional side.
Rows Dependencies::unitedArms(const List<const Select*>& arms, size_t count, SideId side) {
  struct RecursiveArm {
    List<ValueId> columns;
    List<ValueId> own;
  };
  List<RecursiveArm> recursiveArms;
  const SideId armSide = graph_.addSide(side);
  const Rows first = simpleSelect(arms.front(), armSide);
  UnitedColumns columns(graph_, first.columns);
  RowCount total = first.count;
  for (size_t index = 1; index < count; index++) {
    List<ValueId> own;
    const ScopedValue collecting(recursiveColumns_, &own);
    Rows arm = simpleSelect(arms[index], armSide);
    const bool isRecursive = arms[index]->selFlags & SF_Recursive;
    total = total.combinedWith(isRecursive ? RowCount{} : arm.count, arms[index]->op);
    if (isRecursive) {
      recursiveArms.push_back({std::move(arm.columns), std::move(own)});
    } else if (addsRows(arms[index])) {
      columns.addArm(arm.columns);
    }
  }
  // Each pass that changes anything knows less of some column, so this ends.
  for (bool changed = !recursiveArms.empty(); changed;) {
    budget::checkStackAndTime();
    changed = false;
    for (const RecursiveArm& arm : recursiveArms) changed |= columns.addArm(arm.columns, arm.own);
  }
  const Proposition sameRow = graph_.add();
  return {sameRow, total, columns.enter(side, sameRow)};
}

}  // namespace origin::keys
