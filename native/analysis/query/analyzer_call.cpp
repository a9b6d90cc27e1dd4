// Calls of scalar, aggregate and window functions.
#include "analysis/query/analyzer.h"
#include "analysis/rules/call_rules.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

// https://sqlite.org/windowfunctions.html#frame_specifications
bool frameHoldsCurrentRow(const Window* window) {
  return window->eStart != TK_FOLLOWING && window->eEnd != TK_PRECEDING && window->eExclude != TK_CURRENT &&
         window->eExclude != TK_GROUP;
}

bool matchesText(const Expr* call) { return isOneOf(call->u.zToken, {"like", "glob", "match", "regexp"}); }

}  // namespace

Fact Analyzer::call(const Expr* call) {
  const FunctionRule* rule = functions_.ruleOf(call);
  Fact fact = readsManyRows(call) ? manyRowCall(call, rule) : scalarCall(call, rule);
  fact.sharesRegister |= readsManyRows(call);
  if (fact.nullable && scopes_.isKnownNonNullCall(call)) fact.nullable = false;
  return fact;
}

Fact Analyzer::scalarCall(const Expr* call, const FunctionRule* rule) {
  if (rule && rule->yields == Yields::kBranch) return branches(nullptr, call->x.pList);
  if (rule && rule->yields == Yields::kCoalesce) return coalesce(call->x.pList);
  const std::vector<Fact> arguments = values(call->x.pList);
  if (parse_->nVar && matchesText(call)) {
    for (const Fact& argument : arguments) uses_.add(argument, kText, NullUse::kPointless);
  }
  Fact fact = resultOfCall(call, rule, arguments, false);
  // likely() and its kin compile to their argument.
  fact.sharesRegister = ExprHasProperty(call, EP_Unlikely) && arguments.front().sharesRegister;
  return fact;
}

Fact Analyzer::manyRowCall(const Expr* call, const FunctionRule* rule) {
  const Window* window = ExprHasProperty(call, EP_WinFunc) ? call->y.pWin : nullptr;
  Scope noScope;
  Scope& scope = scopes_.innermost() ? *scopes_.innermost() : noScope;
  // Otherwise the aggregate belongs to an enclosing query.
  const bool isOwnAggregate = call->op == TK_AGG_FUNCTION && call->op2 == 0;
  const bool hasRows =
      isWindowCall(call) ? frameHoldsCurrentRow(window) : isOwnAggregate && scope.groupsHaveRows;

  // An aggregate's arguments are computed for real input rows only.
  const ScopedValue onInput(scope.mayLackRow, scope.mayLackRow && !isOwnAggregate);
  const auto setAside = scopes_.assumptions.setAside();
  std::vector<Fact> arguments = values(call->x.pList);
  const std::vector<Fact> order = values(call->pLeft ? call->pLeft->x.pList : nullptr);
  if (mayAggregateItsOrder(call)) merge(arguments.front(), order.front());
  Fact fact = resultOfCall(call, rule, arguments, !hasRows || (window && window->pFilter));
  addSources(fact, order);
  if (!window) return fact;

  if (window->pFilter) addSources(fact, {value(window->pFilter)});
  addSources(fact, values(window->pPartition));
  addSources(fact, values(window->pOrderBy));
  for (const Expr* bound : {window->pStart, window->pEnd}) {
    // SQLite does not resolve the bounds of a frame along with the rest.
    if (!bound || bound->op != TK_VARIABLE) continue;
    uses_.add(value(bound), window->eFrmType == TK_RANGE ? kNumeric : kInteger, NullUse::kRefused);
  }
  return fact;
}

Fact Analyzer::resultOfCall(const Expr* call, const FunctionRule* rule, const std::vector<Fact>& arguments,
                            bool mayHaveNoRows) {
  Fact fact;
  if (rule) {
    const Call applied{*rule, call->x.pList, arguments, mayHaveNoRows};
    fact.types = applied.types();
    fact.nullable = applied.nullable();
  } else if (const Signature* signature = functions_.signatureOf(call)) {
    fact.types.expected = signature->types;
    fact.nullable = signature->nullable;
  }
  addSources(fact, arguments);
  return fact;
}

Fact Analyzer::coalesce(const ExprList* list) {
  std::vector<Fact> arguments = values(list);
  Fact result = Fact::of(kNoType, true);
  for (Fact& argument : arguments) {
    if (&argument != &arguments.back()) {
      argument.optionalParameters = graph_.unite(argument.optionalParameters, argument.parameters);
      argument.parameters = argument.operandParameters = FlowGraph::kEmpty;
    }
    const bool isReached = result.nullable;
    if (!isReached && !mayComputeFromNulls_) argument.types = TypeSet::exactly(kNoType);
    merge(result, argument);
    result.nullable = isReached && argument.nullable;
  }
  result.nullable = result.nullable && !scopes_.someColumnIsNonNull(list);
  return result;
}

void Analyzer::addSources(Fact& fact, const std::vector<Fact>& inputs) {
  for (const Fact& input : inputs) fact.sources = graph_.unite(fact.sources, input.sources);
}

}  // namespace origin
