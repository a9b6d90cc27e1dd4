// Comparisons, IN and CASE.
#include <algorithm>

#include "analysis/query/analyzer.h"
#include "analysis/query/narrowing.h"

namespace origin {
namespace {

// The numbers of the parameters that a condition tests for NULL.
std::vector<int> parametersTestedIn(const ExprList* branches) {
  std::vector<int> numbers;
  for (int index = 0; index + 1 < branches->nExpr; index += 2) {
    const Expr* test = branches->a[index].pExpr;
    if (test->op != TK_ISNULL && test->op != TK_NOTNULL) continue;
    if (test->pLeft->op == TK_VARIABLE) numbers.push_back(test->pLeft->iColumn);
  }
  return numbers;
}

}  // namespace

Fact Analyzer::comparison(const Expr* expr) {
  Fact result = Fact::of(kInteger, false);
  const std::vector<Fact> left = rowValue(expr->pLeft);
  if (expr->op == TK_BETWEEN) {
    compare(result, left, rowValue(expr->x.pList->a[0].pExpr), NullUse::kPointless);
    compare(result, left, rowValue(expr->x.pList->a[1].pExpr), NullUse::kPointless);
    return result;
  }
  const bool handlesNull = expr->op == TK_IS || expr->op == TK_ISNOT;
  compare(result, left, rowValue(expr->pRight), handlesNull ? NullUse::kHandled : NullUse::kPointless);
  result.nullable &= !handlesNull;
  return result;
}

Fact Analyzer::membership(const Expr* expr) {
  const std::vector<Fact> left = rowValue(expr->pLeft);
  conversions_.note(expr, left.front(), graph_);
  std::vector<Fact> candidates;
  if (ExprUseXSelect(expr)) {
    candidates = select(expr->x.pSelect).columns;
  } else {
    candidates.push_back(Fact::of(kNoType, false));
    for (const Fact& candidate : values(expr->x.pList)) merge(candidates.front(), candidate);
  }
  Fact result = Fact::of(kInteger, false);
  compare(result, left, candidates, NullUse::kPointless);
  return result;
}

void Analyzer::compare(Fact& result, const std::vector<Fact>& left, const std::vector<Fact>& right,
                       NullUse nullUse) {
  for (const std::vector<Fact>* side : {&left, &right}) {
    for (const Fact& part : *side) result = computed(result.types, result, part);
  }
  for (size_t index = 0; index < left.size() && index < right.size(); index++) {
    uses_.add(left[index], right[index].types.expected, nullUse);
    uses_.add(right[index], left[index].types.expected, nullUse);
  }
}

// CASE and iif(): pairs of a condition and a result, then perhaps a last result.
Fact Analyzer::branches(const Expr* operand, const ExprList* list) {
  const Assumptions::Block wholeCase(scopes_.assumptions);
  const std::vector<Fact> subject = operand ? rowValue(operand) : std::vector<Fact>{};
  Fact result = Fact::of(kNoType, list->nExpr % 2 == 0);
  addSources(result, subject);
  NonNulls claims;
  Narrowing narrowing(scopes_, claims);
  const auto assumeClaims = [&] {
    scopes_.assumptions.add(claims);
    claims.clear();
  };
  const std::vector<int> tested = parametersTestedIn(list);
  const auto addBranch = [&](const Expr* expr) {
    Fact branch = value(expr);
    // CASE WHEN :x IS NULL THEN old ELSE :x END is coalesce(:x, old), written out.
    if (expr->op == TK_VARIABLE && std::count(tested.begin(), tested.end(), expr->iColumn)) {
      std::swap(branch.parameters, branch.optionalParameters);
    }
    // The test may be there to keep NULL out of this arithmetic.
    if (!tested.empty()) branch.operandParameters = FlowGraph::kEmpty;
    merge(result, branch);
  };
  int index = 0;
  for (; index + 1 < list->nExpr; index += 2) {
    const Expr* condition = list->a[index].pExpr;
    Fact test = Fact::of(kInteger, false);
    compare(test, subject, rowValue(condition), NullUse::kPointless);
    result.sources = graph_.unite(result.sources, test.sources);

    {
      const Assumptions::Block branch(scopes_.assumptions);
      operand ? narrowing.whenNotNull(operand) : narrowing.whenTrue(condition);
      assumeClaims();
      addBranch(list->a[index + 1].pExpr);
    }
    if (!operand) narrowing.whenNotTrue(condition);
    assumeClaims();
  }
  if (index < list->nExpr) addBranch(list->a[index].pExpr);
  return result;
}

void Analyzer::visitFilter(const Expr* expr) {
  if (expr && filtersMatter()) value(expr);
}

void Analyzer::visitFilter(const ExprList* list) {
  if (filtersMatter()) values(list);
}

}  // namespace origin
