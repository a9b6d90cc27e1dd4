// FROM items and their joins.
#include "analysis/keys/dependencies.h"
#include "analysis/rules/conjuncts.h"
#include "sqlite/scoped.h"

namespace origin::keys {

Rows Dependencies::joinedRows(const Select* select, SideId side) {
  const SrcList* from = select->pSrc;
  // Joins run from left to right, so the last is the outermost.
  List<Join> joins(std::max(from->nSrc - 1, 0));
  SideId leftSide = side;
  for (int index = from->nSrc - 1; index > 0; index--) {
    const int type = from->a[index].fg.jointype;
    const SideId whole = leftSide;
    if (type & JT_RIGHT) leftSide = graph_.addSide(whole);
    sawRightJoin_ |= (type & JT_RIGHT) != 0;
    joins[index - 1] = {from->a[index].iCursor, whole, leftSide,
                        type & JT_LEFT ? graph_.addSide(whole) : whole, IsVirtual(from->a[index].pSTab)};
  }
  const auto rowsOf = [&](int index, SideId itemSide) {
    const ScopedValue rescanned(isRescanned_, isRescanned_ || from->nSrc > 1);
    return itemRows(from->a[index], itemSide);
  };
  Rows rows = from->nSrc ? rowsOf(0, leftSide) : Rows{graph_.add(), {1, 1}};
  for (int index = 1; index < from->nSrc; index++) {
    Join& join = joins[index - 1];
    const Rows item = rowsOf(index, join.right);
    join.sameItemRow = item.sameRow;
    join.itemCount = item.count;
  }

  // SQLite has moved the terms of ON and USING into WHERE, and marked each with its join.
  const bool isGrouped = select->pGroupBy || (select->selFlags & SF_Distinct);
  RowCount passing{RowCount::kUnbounded, RowCount::kUnbounded};
  forEachConjunct(select->pWhere, [&](const Expr* term) {
    if (ExprHasProperty(term, EP_OuterON | EP_InnerON)) {
      const auto isOwner = [&](const Join& join) { return join.cursor == term->w.iJoin; };
      const auto join = std::find_if(joins.begin(), joins.end(), isOwner);
      // What a table-valued function gives depends on its arguments too.
      if (join != joins.end()) return addOnTerm(term, *join, isGrouped && !join->isVirtual);
    } else {
      addTerm(term, {{side}});
    }
    passing = passing.filteredBy(term);
  });

  for (int index = 1; index < from->nSrc; index++) {
    rows = joinRows(rows, joins[index - 1], from->a[index].fg.jointype);
  }
  return {rows.sameRow, {std::min(rows.count.least, passing.least), std::min(rows.count.most, passing.most)}};
}

Rows Dependencies::itemRows(const SrcItem& item, SideId side) {
  const Table* table = item.pSTab;
  if (!item.fg.isSubquery && !item.fg.isRecursive) {
    const InstanceId instance = graph_.addInstance(table, side);
    expressions_.bindTable(item, instance);
    return {graph_.instances()[instance].sameRow};
  }

  const bool isOpaque = item.fg.viaCoroutine || item.fg.isRecursive;
  Rows rows = isOpaque ? opaqueRows(table->nCol, side) : select(item.u4.pSubq->pSelect, side);
  if (item.fg.viaCoroutine) rows.count = RowCount::ofValues(item);
  if (item.fg.isRecursive && recursiveColumns_) *recursiveColumns_ = rows.columns;
  // In `FROM (SELECT real_column FROM t UNION ALL SELECT 1)`, SQLite may or may not turn the 1 into 1.0.
  for (int index = 0; !isOpaque && index < table->nCol; index++) {
    const char applied = table->aCol[index].affinity;
    const char own = graph_.value(rows.columns.at(index)).affinity;
    if (converts(applied, own) || (applied == SQLITE_AFF_REAL && own != applied)) {
      const Value inner = graph_.value(rows.columns[index]);
      rows.columns[index] = graph_.addValue(side, SQLITE_AFF_BLOB, inner.isErratic);
      graph_.imply({graph_.side(side).agreed, inner.identical}, graph_.value(rows.columns[index]).identical);
    }
  }
  expressions_.bindSubquery(item, rows.columns);
  return rows;
}

Rows Dependencies::opaqueRows(int width, SideId side) {
  Rows rows{graph_.add()};
  for (int index = 0; index < width; index++) {
    const ValueId value = rows.columns.emplace_back(graph_.addValue(side, SQLITE_AFF_BLOB));
    graph_.imply(rows.sameRow, graph_.value(value).identical);
  }
  return rows;
}

// An ON term is true of the rows that have both sides of its join.
void Dependencies::addOnTerm(const Expr* term, Join& join, bool findsSharedMatches) {
  if (isAlwaysTrue(term)) return;
  join.isConditional = true;
  const auto presenceOf = [&](SideId side) {
    return side == join.whole ? kProved : graph_.side(side).present;
  };
  const auto addWithin = [&](SideId side, Proposition applies) {
    addTerm(term, {{side}, applies, join.left, join.right});
  };
  addWithin(join.whole, graph_.both(presenceOf(join.left), presenceOf(join.right)));
  if (join.left != join.whole) addWithin(join.left, presenceOf(join.right));
  if (join.right == join.whole) return;
  addWithin(join.right, presenceOf(join.left));

  // In `t LEFT JOIN u ON u.id = t.k GROUP BY t.k`, rows of t with the same k find the same rows of u.
  if (!findsSharedMatches) return;
  join.sameInputs = graph_.both(join.sameInputs, needSteadyFunctions());
  for (const ValueId input : expressions_.inputsOf(term, {join.right})) {
    const Value& value = graph_.value(input);
    if (!graph_.isWithin(value.side, join.right))
      join.sameInputs = graph_.both(join.sameInputs, value.identical);
  }
}

Rows Dependencies::joinRows(const Rows& left, const Join& join, int joinType) {
  const Rows rows{graph_.add(), left.count.joinedTo(join.itemCount, joinType, join.isConditional)};
  graph_.imply({left.sameRow, join.sameItemRow}, rows.sameRow);
  graph_.imply(rows.sameRow, left.sameRow);
  graph_.imply(rows.sameRow, join.sameItemRow);

  // In `t LEFT JOIN u`, two results from one row of t either both have a row of u or both lack one.
  const Proposition agreed = graph_.side(join.whole).agreed;
  const auto addMatching = [&](SideId optional, SideId other, Proposition sameOtherRow) {
    if (optional == join.whole) return;
    const Proposition hasOther = other == join.whole ? kProved : graph_.side(other).present;
    graph_.imply({agreed, hasOther, sameOtherRow, isRescanned_ ? needSteadyFunctions() : kProved},
                 graph_.side(optional).agreed);
  };
  addMatching(join.right, join.left, left.sameRow);
  addMatching(join.left, join.right, join.sameItemRow);
  if (join.sameInputs != kProved) addMatching(join.right, join.left, join.sameInputs);
  settle(rows, join.whole);
  return rows;
}

}  // namespace origin::keys
