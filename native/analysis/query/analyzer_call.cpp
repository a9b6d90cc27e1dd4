// Calls of scalar, aggregate and window functions.
#include "analysis/engine/search.h"
#include "analysis/query/analyzer.h"
#include "analysis/rules/arguments.h"
#include "analysis/rules/call_rules.h"
#include "analysis/rules/evaluation.h"
#include "analysis/rules/json_rules.h"
#include "analysis/rules/literals.h"
#include "analysis/rules/value_rules.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

bool hasOneType(Types types) { return (types & (types - 1)) == 0; }

// https://sqlite.org/windowfunctions.html#frame_specifications
bool frameHoldsCurrentRow(const Window* window) {
  const auto reaches = [](int bound, int side) {
    return bound == TK_UNBOUNDED || bound == TK_CURRENT || bound == side;
  };
  const bool keepsRow = window->eExclude == 0 || window->eExclude == TK_NO || window->eExclude == TK_TIES;
  return reaches(window->eStart, TK_PRECEDING) && reaches(window->eEnd, TK_FOLLOWING) && keepsRow;
}

// SQLite leaves the functions behind MATCH and REGEXP to the application, which can replace the others too.
bool matchesText(const Expr* call) { return isOneOf(call->u.zToken, {"like", "glob", "match", "regexp"}); }

}  // namespace

Fact Analyzer::call(const Expr* call) {
  const FunctionRule* rule = functions_.ruleOf(call);
  Fact fact = readsManyRows(call) ? manyRowCall(call, rule) : scalarCall(call, rule);
  fact.sharesRegister |= readsManyRows(call);
  if (fact.json.forms & JsonFact::kMarked) allowForLostMark(fact.json, call, rule);
  if (fact.nullable && scopes_.isKnownNonNullCall(call)) fact.nullable = false;
  return fact;
}

Fact Analyzer::scalarCall(const Expr* call, const FunctionRule* rule) {
  if (rule && rule->yields == Yields::kBranch) return branches(call);
  if (rule && rule->yields == Yields::kCoalesce) return coalesce(call->x.pList);
  // In date('now', ? || ' days') the parameter is as likely to be a number.
  const ScopedValue<Types> joined(concatenated_, rule && takesMoment(*rule) ? kNumeric | kText : kText);
  const List<Fact> arguments = values(call->x.pList);
  Fact fact = resultOfCall(call, rule, arguments, false);
  // likely() and its kin compile to their argument.
  if (ExprHasProperty(call, EP_Unlikely)) {
    fact.sharesRegister = arguments.front().sharesRegister;
    fact.receivers = arguments.front().receivers;
  }
  if (!rule || (!fact.nullable && hasOneType(fact.types.possible))) return fact;
  // Our own SQLite cannot say what an older one gives.
  if (rule->yields == Yields::kTextOrFirst) return fact;
  if (const auto evaluated = evaluate(parse_->db, call, functions_)) {
    fact.types = TypeSet::exactly(fact.types.possible & evaluated->type);
    fact.nullable = false;
  }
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

  // In SELECT max(id), id FROM t over no rows, only the second id is NULL: the first is never computed.
  const ScopedValue onInput(scope.mayLackRow, scope.mayLackRow && !isOwnAggregate);
  const auto setAside = scopes_.assumptions.setAside();
  List<Fact> arguments;
  {
    const Assumptions::Block filtered(scopes_.assumptions);
    if (window && window->pFilter && rule && rule->builds != Builds::kNothing) assumeFilter(window->pFilter);
    arguments = values(call->x.pList);
  }
  const List<Fact> order = values(call->pLeft ? call->pLeft->x.pList : nullptr);
  if (mayAggregateItsOrder(call)) merge(arguments.front(), order.front());
  Fact fact = resultOfCall(call, rule, arguments, !hasRows || (window && window->pFilter));
  addSources(fact, order);
  fact.sources = graph_.unite(fact.sources, scopes_.rowSourcesOf(call));
  if (!window) return fact;

  // On libSQL, group_concat('') OVER () is NULL.
  fact.nullable |= rule && isWindowCall(call) && isOneOf(call->u.zToken, {"group_concat", "string_agg"});
  if (window->pFilter) addSources(fact, {condition(window->pFilter)});
  addSources(fact, values(window->pPartition));
  addSources(fact, values(window->pOrderBy));
  for (Expr* bound : {window->pStart, window->pEnd}) {
    // SQLite does not resolve the bounds of a frame along with the rest.
    if (inputs_) {
      Search([&](const Expr* node) {
        fact.sources = graph_.unite(fact.sources, inputs_->ofNode(node));
        return false;
      }).in(bound);
    }
    if (!bound || bound->op != TK_VARIABLE) continue;
    uses_.expect(value(bound), window->eFrmType == TK_RANGE ? kNumeric : kInteger, NullUse::kRefused);
  }
  return fact;
}

Fact Analyzer::resultOfCall(const Expr* call, const FunctionRule* rule, const List<Fact>& arguments,
                            bool mayHaveNoRows) {
  Fact fact;
  if (rule) {
    fact = resultOfRule({*rule, call->u.zToken, call->x.pList, arguments, mayHaveNoRows});
  } else if (const Signature* signature = functions_.signatureOf(call)) {
    fact.types.expected = signature->types;
    fact.nullable = signature->nullable;
  } else {
    // An extension's function can give JSON, as sqlite-vec's vec_to_json does.
    fact.json.forms |= JsonFact::kMarked;
  }
  if (parse_->nVar) {
    noteArguments(fact, call, rule, arguments);
  } else {
    addSources(fact, arguments);
  }
  return fact;
}

Fact Analyzer::resultOfRule(const Call& call) {
  Fact fact{call.types(), call.nullable()};
  fact.values = call.values(sets_);
  if (call.passesOn(0)) {
    Fact given = Fact::noValue(false);
    for (size_t index = 0; index < call.arguments.size(); index++) {
      if (call.passesOn(index)) merge(given, call.arguments[index]);
    }
    fact.passOn(given);
    fact.parameters.isConditional = true;
    uses_.likenToAlternatives(fact);
  }
  if (call.rule.yields == Yields::kFirstUnlessSecond) {
    const Expr* second = call.expressions->a[1].pExpr;
    if (constantOf(second)) fact.values = sets_.subtract(fact.values, call.arguments[1].values);
  }
  if (call.rule.builds != Builds::kNothing) fact.json = jsonOfCall(call, factTables_);
  // On libSQL, replace(j, '', 'x') is j itself.
  if (call.rule.yields == Yields::kTextOrFirst) {
    const char* pattern = constantText(call.expressions->a[1].pExpr);
    if (!pattern || !*pattern) fact.json.mayKeepMarkOf(call.arguments[0].json);
  }
  fact.isNonZero |= call.isNonZero();
  return fact;
}

// Also adds their sources.
void Analyzer::noteArguments(Fact& result, const Expr* call, const FunctionRule* rule,
                             const List<Fact>& arguments) {
  const int count = static_cast<int>(arguments.size());
  const int strictCount = rule && !readsManyRows(call) ? strictArgumentCount(*rule, count) : 0;
  for (int index = 0; index < count; index++) {
    const Fact& given = arguments[index];
    if (index < strictCount) spreadNull(result, given);
    result.sources = graph_.unite(result.sources, given.sources);
    if (given.parameters.asValue == FlowGraph::kEmpty && given.parameters.asNull == FlowGraph::kEmpty)
      continue;
    const bool isText = !rule && matchesText(call);
    const Argument wanted =
        rule ? argumentOf(*rule, call, index) : Argument{isText ? kText : kAnyType, isText};
    if (rule && rule->yields == Yields::kFirstUnlessSecond) {
      noteCompared(given, arguments[1 - index], true);
    } else if (wanted.isLoose) {
      uses_.suggest(given, wanted.types);
    } else {
      uses_.expect(given, wanted.types, NullUse::kUnknown);
    }
    if (wanted.isRequired) uses_.onNull(given, NullUse::kRequired);
    if (rule && sameName(call->u.zToken, "typeof")) uses_.onNull(given, NullUse::kHandled);
    // sum(cost * ?) skips NULLs, but nobody means to make every row's NULL.
    if (!readsManyRows(call))
      uses_.onNull(given, index < strictCount ? NullUse::kSpreads : NullUse::kAllowed);
  }
}

Fact Analyzer::coalesce(const ExprList* list) {
  List<Fact> arguments;
  arguments.reserve(list->nExpr);
  const ScopedValue earlierSwitches(switch_, switch_);
  for (int index = 0; index < list->nExpr; index++) {
    arguments.push_back(value(list->a[index].pExpr));
    if (parse_->nVar) switch_ = switches_.ofValue(switch_, list->a[index].pExpr);
  }
  Fact result = Fact::noValue(true);
  for (Fact& argument : arguments) {
    const bool isLast = &argument == &arguments.back();
    uses_.onNull(argument, isLast ? NullUse::kSpreads : NullUse::kHandled);
    ParameterFlow& flow = argument.parameters;
    if (!isLast) flow.asNull = flow.wipes = flow.asUndecided = FlowGraph::kEmpty;
    const bool isReached = result.nullable;
    if (!isReached && !mayComputeFromNulls_) {
      argument.types = TypeSet::exactly(kNoType);
      argument.values = ValueSet::empty();
    }
    merge(result, argument);
    result.nullable = isReached && argument.nullable;
  }
  result.nullable = result.nullable && !scopes_.someColumnIsNonNull(list);
  result.parameters.isConditional = true;
  uses_.likenToAlternatives(result);
  return result;
}

void Analyzer::addSources(Fact& fact, const List<Fact>& inputs) {
  for (const Fact& input : inputs) fact.sources = graph_.unite(fact.sources, input.sources);
}

}  // namespace origin
