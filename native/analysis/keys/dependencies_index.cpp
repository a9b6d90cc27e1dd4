// Unique indexes: on columns or expressions, over all rows or some.
#include "analysis/keys/dependencies.h"
#include "analysis/rules/conjuncts.h"

namespace origin::keys {
namespace {

// `a = b` and `b = a` get one spelling, if they compare under the same collation.
std::string spellingOfEquality(std::string first, std::string second, const char* collation) {
  if (first.empty() || second.empty()) return {};
  if (second < first) std::swap(first, second);
  return std::string("=") + (collation ? collation : "") + '\0' + first + second;
}

}  // namespace

void Dependencies::addUniqueIndex(InstanceId id, const Index* index) {
  const Instance instance = graph_.instances()[id];
  if (graph_.holds(instance.sameRow)) return;
  const auto isUnused = [&](int column) {
    return column != XN_EXPR && graph_.findColumn(id, column) == kNone;
  };
  if (std::any_of(index->aiColumn, index->aiColumn + index->nKeyCol, isUnused)) return;

  budget::checkStackAndTime();
  const Place place{instance.side, kNone, id};
  Proposition sameKey = graph_.side(instance.side).agreed;
  for (int part = 0; part < index->nKeyCol; part++) {
    const Expr* expr = index->aiColumn[part] == XN_EXPR ? index->aColExpr->a[part].pExpr : nullptr;
    const ValueId value = expr ? expressions_.valueOf(expr, place) : graph_.column(id, index->aiColumn[part]);
    sameKey = graph_.both(sameKey, graph_.equalUnder(value, unlessBinary(index->azColl[part])));
    // Any number of rows can have a NULL in the key.
    sameKey = graph_.both(sameKey, expr ? neverNull(expr, place) : graph_.value(value).notNull);
  }
  forEachConjunct(index->pPartIdxWhere,
                  [&](const Expr* term) { sameKey = graph_.both(sameKey, satisfies(term, place)); });
  graph_.imply(sameKey, instance.sameRow);
}

Proposition Dependencies::neverNull(const Expr* expr, const Place& place) {
  budget::checkStackAndTime();
  expr = withoutCollate(expr);
  const Proposition proposition = graph_.value(expressions_.valueOf(expr, place)).notNull;
  if (expr->op == TK_UMINUS && expr->pLeft->op == TK_INTEGER) return kProved;
  const FunctionRule* rule = expr->op == TK_FUNCTION ? functions_.ruleOf(expr) : nullptr;
  if (!rule || rule->fromModule) return proposition;
  if (rule->nullIf == NullIf::kNever) return kProved;
  const ExprList* arguments = expr->x.pList;
  if (rule->nullIf == NullIf::kFirstIs) graph_.imply(neverNull(arguments->a[0].pExpr, place), proposition);
  if (rule->nullIf != NullIf::kAnyIs && rule->nullIf != NullIf::kAllAre) return proposition;
  Proposition all = kProved;
  for (int index = 0; index < countOf(arguments); index++) {
    const Proposition argument = neverNull(arguments->a[index].pExpr, place);
    if (rule->nullIf == NullIf::kAllAre) graph_.imply(argument, proposition);
    all = graph_.both(all, argument);
  }
  graph_.imply(all, proposition);
  return proposition;
}

// That the statement's filters imply one term of a partial index's WHERE.
Proposition Dependencies::satisfies(const Expr* predicate, const Place& place) {
  budget::checkStackAndTime();
  const Proposition proposition = graph_.add();
  const auto acceptIf = [&](Proposition premise) { graph_.imply(premise, proposition); };
  acceptIf(filtersSay(spellingOfTerm(predicate, place)));
  const auto acceptEquality = [&](const Expr* operand, const Expr* constant) {
    acceptIf(filtersSay(spellingOfEquality(expressions_.spellingOf(operand, place),
                                           expressions_.spellingOf(constant, place), collationOf(operand))));
  };
  if (predicate->op == TK_NOTNULL) acceptIf(neverNull(predicate->pLeft, place));
  if (predicate->op == TK_OR) {
    acceptIf(satisfies(predicate->pLeft, place));
    acceptIf(satisfies(predicate->pRight, place));
  }
  for (int index = 0; predicate->op == TK_IN && index < countOf(predicate->x.pList); index++) {
    const Expr* member = predicate->x.pList->a[index].pExpr;
    if (member->op == TK_STRING || member->op == TK_INTEGER) acceptEquality(predicate->pLeft, member);
  }
  // `flag = 1` implies `flag`.
  if (predicate->op == TK_COLUMN) {
    Expr one{};
    one.op = TK_INTEGER;
    one.flags = EP_IntValue | EP_Leaf;
    one.u.iValue = 1;
    acceptEquality(predicate, &one);
  }
  return proposition;
}

Proposition Dependencies::filtersSay(const std::string& spelling) {
  for (const auto& [term, filter] : terms_) {
    // A term is true only where its side is present, so it says nothing of a value outside that side.
    const List<ValueId>& inputs = expressions_.inputsOf(term, filter.place);
    const auto isInside = [&, &filter = filter](ValueId input) { return isConstrained(input, filter); };
    if (inputs.empty() || !std::all_of(inputs.begin(), inputs.end(), isInside)) continue;
    const auto entry = termsBySpelling_.try_emplace(spellingOfTerm(term, filter.place), graph_.add()).first;
    graph_.imply(inForce(filter), entry->second);
  }
  terms_.clear();
  const auto found = termsBySpelling_.find(spelling);
  return spelling.empty() || found == termsBySpelling_.end() ? graph_.add() : found->second;
}

std::string Dependencies::spellingOfTerm(const Expr* term, const Place& place) {
  if (term->op != TK_EQ || sqlite3ExprIsVector(term->pLeft)) return expressions_.spellingOf(term, place);
  return spellingOfEquality(expressions_.spellingOf(term->pLeft, place),
                            expressions_.spellingOf(term->pRight, place),
                            comparisonOf(term->pLeft, term->pRight).collation);
}

}  // namespace origin::keys
