// Comparisons, IN and filters.
#include "analysis/query/analyzer.h"
#include "analysis/query/narrowing.h"
#include "analysis/rules/virtual_tables.h"

namespace origin {

Fact Analyzer::truthValue() {
  Fact fact = Fact::of(kInteger, false);
  fact.values = sets_.truth();
  return fact;
}

Fact Analyzer::condition(const Expr* expr) {
  const Fact fact = value(expr);
  uses_.test(fact, NullUse::kPointless);
  return fact;
}

Fact Analyzer::comparison(const Expr* expr) {
  Fact result = truthValue();
  if (expr->op == TK_BETWEEN) {
    const List<Fact> left = rowValue(expr->pLeft);
    compare(result, left, rowValue(expr->x.pList->a[0].pExpr), expr);
    compare(result, left, rowValue(expr->x.pList->a[1].pExpr), expr);
    return result;
  }
  if (sqlite3ExprIsVector(expr->pLeft) || sqlite3ExprIsVector(expr->pRight)) {
    const List<Fact> left = rowValue(expr->pLeft);
    compare(result, left, rowValue(expr->pRight), expr);
  } else {
    const Fact left = value(expr->pLeft);
    const Fact right = value(expr->pRight);
    result.nullable = left.nullable || right.nullable;
    result.sources = graph_.unite(left.sources, right.sources);
    notePair(result, left, right, expr);
    if (expr->op == TK_EQ && left.receivers != FlowGraph::kEmpty) noteTableArgument(expr->pLeft, right);
    if (expr->op == TK_EQ && right.receivers != FlowGraph::kEmpty) noteTableArgument(expr->pRight, left);
    if (expr->op == TK_EQ && sawVirtualTable_) {
      noteFullTextRowid(expr->pLeft, right);
      noteFullTextRowid(expr->pRight, left);
    }
    // coalesce(x = ?, 1) is a filter that NULL turns off.
    spreadNullUnlessDecided(result, left);
    spreadNullUnlessDecided(result, right);
  }
  if (expr->op == TK_IS || expr->op == TK_ISNOT) {
    result.nullable = false;
    result.parameters = {};
  }
  return result;
}

Fact Analyzer::membership(const Expr* expr) {
  const List<Fact> left = rowValue(expr->pLeft);
  conversions_.note(expr, left.front(), graph_);
  List<Fact> candidates;
  if (ExprUseXSelect(expr)) {
    candidates = subqueryColumns(expr->x.pSelect).columns;
  } else {
    candidates.push_back(Fact::noValue(false));
    for (const Fact& candidate : values(expr->x.pList)) merge(candidates.front(), candidate);
    uses_.likenToAlternatives(candidates.front());
  }
  Fact result = truthValue();
  compare(result, left, candidates, expr);
  return result;
}

// `test` is the comparison, IN or CASE that compares them.
void Analyzer::compare(Fact& result, const List<Fact>& left, const List<Fact>& right, const Expr* test) {
  for (const List<Fact>* side : {&left, &right}) {
    for (const Fact& part : *side) {
      result.nullable |= part.nullable;
      spreadNullUnlessDecided(result, part);
    }
    addSources(result, *side);
  }
  for (size_t index = 0; index < left.size() && index < right.size(); index++) {
    notePair(result, left[index], right[index], test);
  }
}

void Analyzer::notePair(const Fact& result, const Fact& left, const Fact& right, const Expr* test) {
  const int op = test->op;
  const bool handlesNull = op == TK_IS || op == TK_ISNOT;
  const bool isEquality = handlesNull || op == TK_EQ || op == TK_NE || op == TK_IN || op == TK_CASE;
  const auto note = [&](const Fact& value, const Fact& other) {
    // A COLLATE counts however deep it is in an operand.
    noteCompared(value, other, isEquality && !ExprHasProperty(test, EP_Collate));
    uses_.onNull(value, handlesNull ? NullUse::kHandled : NullUse::kPointless);
    if (isEquality) passArgument(value, result.sources);
  };
  note(left, right);
  note(right, left);
}

// WHERE doc = ? is another way to write FROM doc(?).
void Analyzer::noteTableArgument(const Expr* column, const Fact& value) {
  if (column->op != TK_COLUMN || !takesArgument(column->y.pTab, column->iColumn)) return;
  uses_.suggest(value, typesOfArgumentColumn(column->y.pTab, column->iColumn));
}

// An FTS5 search ignores `rowid = ? - 1` if that is a real or NULL, so only an integer suits.
void Analyzer::noteFullTextRowid(const Expr* column, const Fact& value) {
  if (column->op != TK_COLUMN || column->iColumn != kRowid || !hasModule(column->y.pTab, {"fts5"})) return;
  Fact operands;
  operands.parameters.asValue = value.parameters.asNull;
  uses_.expect(operands, kInteger, NullUse::kUnknown);
  uses_.onNull(value, NullUse::kRequired);
}

void Analyzer::noteCompared(const Fact& value, const Fact& other, bool isEquality) {
  if (value.parameters.asValue == FlowGraph::kEmpty) return;
  // In state = ? COLLATE NOCASE, 'NEW' matches though only 'new' is listed.
  const bool isExact =
      isEquality && !((other.values.types & kText) && (value.hasCollation || other.hasCollation));
  uses_.compare(value, other, columns_.publish(other.origin), isExact);
}

// Where the filter decides all of the statement's rows, its AND holds no switch: WHERE :on AND id = :id finds
// nothing without an id.
void Analyzer::visitFilter(const Expr* expr, bool decidesAllRows) {
  if (!expr || !filtersMatter()) return;
  decidesAllRows && expr->op == TK_AND ? junction(expr) : condition(expr);
}

void Analyzer::visitFilter(const ExprList* list) {
  if (filtersMatter()) values(list);
}

// For the WHERE that chooses the rows of a write: SET parent = :p WHERE id <> :p stores no NULL.
void Analyzer::requireParametersOf(const Expr* where) {
  if (!where) return;
  Claims claims;
  Narrowing(scopes_, claims).whenTrue(where);
  for (const Claim& claim : claims) {
    if (claim.kind == Claim::Kind::kParameter) uses_.onNull(claim.detail, NullUse::kRequired);
  }
}

}  // namespace origin
