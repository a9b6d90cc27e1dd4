// CASE and iif().
#include "analysis/query/analyzer.h"
#include "analysis/query/joins.h"
#include "analysis/query/narrowing.h"
#include "analysis/rules/value_rules.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

// Whether each of its listed values is sure to equal the literal that spells it.
bool equalsItsLiterals(const Fact& fact, char affinity, ValueSets& sets) {
  if (fact.nullable || fact.values.isOpen) return false;
  // As text, 1 and 1.0 differ.
  if (affinity == SQLITE_AFF_TEXT && (fact.values.types & kNumeric)) return false;
  if (!fact.sharesRegister) return true;
  // x IN (SELECT n …) may have turned the '2.0' in x into 2. See InPlaceConversions.
  if (fact.values.types & kText) return afterAffinity(fact.values, SQLITE_AFF_NUMERIC, sets).types == kText;
  return affinity >= SQLITE_AFF_NUMERIC;
}

}  // namespace

// The list holds pairs of a condition and a result, then perhaps a last result.
Fact Analyzer::branches(const Expr* expr) {
  const Expr* operand = expr->op == TK_CASE ? expr->pLeft : nullptr;
  const ExprList* list = expr->x.pList;
  const List<Fact> subject = operand ? rowValue(operand) : List<Fact>{};
  Fact result = Fact::noValue(false);
  addSources(result, subject);

  const ScopedValue earlierSwitches(switch_, switch_);
  const auto switchOf = [&](const Expr* when, bool offWhen) {
    if (!parse_->nVar) return switch_;
    return operand ? switches_.ofCase(switch_, operand, when, offWhen)
                   : switches_.ofCondition(switch_, when, offWhen);
  };
  const Assumptions::Block wholeCase(scopes_.assumptions);
  Claims claims;
  Narrowing narrowing(scopes_, claims);
  const auto assumeClaims = [&] {
    addClaimsOfJoins(scopes_, claims);
    scopes_.assumptions.add(claims);
    claims.clear();
  };
  int index = 0;
  for (; index + 1 < list->nExpr; index += 2) {
    const Expr* when = list->a[index].pExpr;
    Fact test = operand ? Fact{} : condition(when);
    if (operand) compare(test, subject, rowValue(when), expr);
    result.sources = graph_.unite(result.sources, test.sources);
    {
      const ScopedValue ownSwitch(switch_, switchOf(when, false));
      const Assumptions::Block branch(scopes_.assumptions);
      operand ? narrowing.whenNotNull(operand) : narrowing.whenTrue(when);
      assumeClaims();
      merge(result, value(list->a[index + 1].pExpr));
    }
    switch_ = switchOf(when, true);
    operand ? narrowing.whenUnequal(operand, when) : narrowing.whenNotTrue(when);
    assumeClaims();
  }
  if (index < list->nExpr) {
    merge(result, value(list->a[index].pExpr));
  } else if (!result.nullable) {
    result.nullable = !(operand ? namesEveryValue(list, operand, subject.front()) : testsEveryValue(list));
  }
  result.parameters.isConditional = true;
  uses_.likenToAlternatives(result);
  return result;
}

// CASE state WHEN 'on' THEN 1 WHEN 'off' THEN 0 END
bool Analyzer::namesEveryValue(const ExprList* branches, const Expr* operand, const Fact& subject) {
  if (!equalsItsLiterals(subject, sqlite3ExprAffinity(operand), sets_)) return false;
  ValueSet named = ValueSet::empty();
  for (int index = 0; index < branches->nExpr; index += 2) {
    const ValueSet literal = sets_.single(constantOf(branches->a[index].pExpr));
    if (!literal.isOpen) named = sets_.unite(named, literal);
  }
  return sets_.subtract(subject.values, named).isEmpty();
}

// CASE WHEN state = 'on' THEN 1 WHEN state IN ('off', 'lost') THEN 0 END
bool Analyzer::testsEveryValue(const ExprList* branches) {
  Restrictions unmatched;
  for (int index = 0; index < branches->nExpr; index += 2) {
    addRestrictionsUnlessTrue(branches->a[index].pExpr, unmatched, sets_);
  }
  if (unmatched.empty()) return false;
  const Restriction& last = unmatched.back();
  const Fact column = columnAt(last.cursor, last.column);
  const Table* table = scopes_.find(last.cursor).item->table;
  const char affinity = last.column == kRowid ? SQLITE_AFF_INTEGER : table->aCol[last.column].affinity;
  return column.isStored && columns_.isOfOrdinaryTable(column.origin) &&
         equalsItsLiterals(column, affinity, sets_) &&
         restricted(column.values, last.cursor, last.column, unmatched, sets_).isEmpty();
}

}  // namespace origin
