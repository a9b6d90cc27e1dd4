// What a condition proves of the rows that pass it.
#include "analysis/keys/dependencies.h"
#include "analysis/keys/table_keys.h"

namespace origin::keys {

void Dependencies::addTerm(const Expr* term, Filter filter) {
  const Proposition honoured = whenHonoured(term, filter);
  if (honoured == kNone) return;
  filter.applies = graph_.both(filter.applies, honoured);
  terms_.push_back({term, filter});
  switch (term->op) {
    case TK_EQ:
    case TK_IS: return addEquality(term->pLeft, term->pRight, term->op == TK_EQ, filter);
    case TK_ISNULL: return addNullTest(term->pLeft, filter);
    case TK_IN: rejectNull(term->pLeft, filter); return addMembership(term, filter);
    case TK_NE:
    case TK_LT:
    case TK_LE:
    case TK_GT:
    case TK_GE: rejectNull(term->pRight, filter); [[fallthrough]];
    case TK_NOTNULL:
    case TK_BETWEEN: return rejectNull(term->pLeft, filter);
    case TK_COLUMN: return rejectNull(term, filter);
  }
}

Proposition Dependencies::inForce(const Filter& filter) {
  return graph_.both(graph_.side(filter.place.side).agreed, filter.applies);
}

// A LEFT JOIN's ON says nothing of the left side, whose rows are kept either way.
bool Dependencies::isConstrained(ValueId id, const Filter& filter) const {
  const Value& value = graph_.value(id);
  return !value.isErratic && graph_.isWithin(value.side, filter.place.side);
}

void Dependencies::addEquality(const Expr* left, const Expr* right, bool rejectsNull, const Filter& filter) {
  if (left->op == TK_VECTOR && right->op == TK_VECTOR) {
    for (int index = 0; index < std::min(countOf(left->x.pList), countOf(right->x.pList)); index++) {
      addEquality(left->x.pList->a[index].pExpr, right->x.pList->a[index].pExpr, rejectsNull, filter);
    }
    return;
  }
  if (left->op == TK_VECTOR && right->op == TK_SELECT) {
    const ValueId row = expressions_.valueOf(right, filter.place);
    const ExprList* fields = right->x.pSelect->pEList;
    for (int index = 0; index < std::min(countOf(left->x.pList), countOf(fields)); index++) {
      const Expr* part = left->x.pList->a[index].pExpr;
      const Comparison comparison = comparisonOf(part, fields->a[index].pExpr);
      const ValueId target = expressions_.valueOf(part, filter.place);
      if (rejectsNull) rejectNull(target, filter);
      // In `(a, b) = (SELECT x COLLATE NOCASE, y …)`, the query plan decides whether NOCASE is used.
      if (sameName(comparison.collation, collationOf(part))) follow(target, row, comparison, filter, false);
    }
    return;
  }
  if (sqlite3ExprIsVector(left) || sqlite3ExprIsVector(right)) return;

  const Comparison comparison = comparisonOf(left, right);
  const ValueId first = expressions_.valueOf(left, filter.place);
  const ValueId second = expressions_.valueOf(right, filter.place);
  const auto isNeverNull = [&](ValueId id) {
    return graph_.value(id).side == filter.place.side && graph_.holds(graph_.value(id).notNull);
  };
  if (rejectsNull || isNeverNull(second)) rejectNull(first, filter);
  if (rejectsNull || isNeverNull(first)) rejectNull(second, filter);
  follow(first, second, comparison, filter);
  follow(second, first, comparison, filter);

  const auto isJoinable = [&](ValueId id) {
    return graph_.value(id).instance != kNone && isConstrained(id, filter);
  };
  if (!isJoinable(first) || !isJoinable(second)) return;
  const auto isId = [&](ValueId id) {
    return isIntegerId(graph_.instances()[graph_.value(id).instance].table, graph_.value(id).column);
  };
  const char* collation = isId(first) || isId(second) ? nullptr : comparison.collation;
  const bool asNumbers = sqlite3IsNumericAffinity(comparison.affinity);
  graph_.addEdge(first, {second, collation, asNumbers, filter.applies});
  graph_.addEdge(second, {first, collation, asNumbers, filter.applies});
}

// `target` compares equal to `source`, so rows that agree on the source agree on the target.
void Dependencies::follow(ValueId target, ValueId source, Comparison comparison, const Filter& filter,
                          bool isScalar) {
  if (graph_.holds(graph_.value(target).equal)) return;
  if (!isConstrained(target, filter) || graph_.value(source).isErratic) return;
  // As numbers, the text '1' and '01' both equal 1.
  if (converts(comparison.affinity, graph_.value(target).affinity)) return;
  // As text, 1 and 1.0 differ.
  const bool needsIdentical = !isScalar || converts(comparison.affinity, graph_.value(source).affinity);
  const Proposition sameSource =
      needsIdentical ? graph_.value(source).identical : graph_.equalUnder(source, comparison.collation);
  graph_.imply({inForce(filter), sameSource}, graph_.equalUnder(target, comparison.collation));
}

// `a IN (SELECT x FROM u WHERE …)` is read as `JOIN u ON a = u.x AND …`.
void Dependencies::addMembership(const Expr* in, const Filter& filter) {
  if (!ExprUseXSelect(in) || filter.applies != kProved) return;
  const Select* subquery = in->x.pSelect;
  const bool isCorrelated = ExprHasProperty(in, EP_VarSelect);
  if (isCorrelated && RowCount{}.limitedBy(subquery->pLimit).most > 1) return;
  const int width = sqlite3ExprVectorSize(in->pLeft);
  if (width != countOf(subquery->pEList) || (width > 1 && in->pLeft->op != TK_VECTOR)) return;

  List<ValueId> matched;
  if (isCorrelated) {
    matched.assign(width, expressions_.valueOfSubquery(in, filter.place));
  } else {
    const SideId side = graph_.addSide(filter.place.side);
    graph_.imply({inForce(filter), expressions_.needConstantSubqueries()}, graph_.side(side).present);
    matched = select(subquery, side).columns;
  }
  for (int index = 0; index < width; index++) {
    const Expr* part = sqlite3VectorFieldSubexpr(in->pLeft, index);
    const ValueId target = expressions_.valueOf(part, filter.place);
    rejectNull(target, filter);
    const Comparison comparison = comparisonOf(part, subquery->pEList->a[index].pExpr);
    // An index on the left side can be searched in its own collation, whatever the subquery's is.
    if (!sameName(comparison.collation, collationOf(part))) continue;
    follow(target, matched[index], comparison, filter, !isCorrelated);
  }
}

void Dependencies::addNullTest(const Expr* operand, const Filter& filter) {
  const ValueId id = expressions_.valueOf(operand, filter.place);
  if (!isConstrained(id, filter)) return;
  const Value& value = graph_.value(id);
  graph_.imply(inForce(filter), value.identical);
  // `LEFT JOIN u … WHERE u.id IS NULL` keeps only the rows that lack u, so they all agree on u.
  if (value.instance == kNone) return;
  graph_.imply({inForce(filter), value.notNull}, graph_.instances()[value.instance].sameRow);
}

void Dependencies::rejectNull(const Expr* operand, const Filter& filter) {
  if (withoutCollate(operand)->op == TK_COLUMN)
    rejectNull(expressions_.valueOf(operand, filter.place), filter);
}

void Dependencies::rejectNull(ValueId id, const Filter& filter) {
  if (!isConstrained(id, filter)) return;
  const Proposition applies = inForce(filter);
  graph_.imply(applies, graph_.value(id).notNull);
  for (SideId side = graph_.value(id).side; side != filter.place.side; side = graph_.side(side).parent) {
    graph_.imply(applies, graph_.side(side).present);
  }
}

}  // namespace origin::keys
