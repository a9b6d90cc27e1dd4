// Any expression, and literals, parameters and subqueries used as values.
#include <stdexcept>

#include "analysis/query/analyzer.h"
#include "analysis/rules/json_rules.h"
#include "analysis/rules/literals.h"
#include "analysis/rules/type_rules.h"
#include "analysis/rules/value_rules.h"
#include "sqlite/budget.h"

namespace origin {

Fact Analyzer::value(const Expr* expr) {
  budget::checkStackAndTime();
  Fact fact = valueByKind(expr);
  if (inputs_) fact.sources = graph_.unite(fact.sources, inputs_->ofNode(expr));
  if (switch_.exists()) allowForSwitch(fact, expr);
  if (isInDivisor_ && !fact.isNonZero) fact.isNonZero = scopes_.isKnownNonZero(expr, fact);
  return fact;
}

Fact Analyzer::valueByKind(const Expr* expr) {
  switch (expr->op) {
    case TK_COLUMN: return columnReference(expr);
    case TK_REGISTER: return excludedColumn(expr);
    case TK_TRIGGER: return {};
    case TK_COLLATE: {
      Fact fact = value(expr->pLeft);
      fact.hasCollation = !sameName(expr->u.zToken, "BINARY");
      return fact;
    }

    case TK_NULL: return Fact::noValue(true);
    case TK_BLOB: return Fact::of(kBlob, false);
    case TK_INTEGER:
    case TK_TRUEFALSE:
    case TK_FLOAT:
    case TK_STRING: return literal(expr);
    case TK_VARIABLE: return parameter(expr);

    case TK_UPLUS:
    case TK_UMINUS:
    case TK_BITNOT:
    case TK_CAST: return unary(expr);

    case TK_NOT:
    case TK_ISNULL:
    case TK_NOTNULL:
    case TK_TRUTH:
    case TK_AND:
    case TK_OR: return logic(expr);

    case TK_PLUS:
    case TK_MINUS:
    case TK_STAR:
    case TK_SLASH:
    case TK_REM:
    case TK_CONCAT:
    case TK_BITAND:
    case TK_BITOR:
    case TK_LSHIFT:
    case TK_RSHIFT: return binary(expr);

    case TK_EQ:
    case TK_NE:
    case TK_LT:
    case TK_LE:
    case TK_GT:
    case TK_GE:
    case TK_IS:
    case TK_ISNOT:
    case TK_BETWEEN: return comparison(expr);
    case TK_IN: return membership(expr);

    case TK_CASE: return branches(expr);
    case TK_FUNCTION:
    case TK_AGG_FUNCTION: return call(expr);
    case TK_SELECT: return scalarSubquery(expr).front();
    case TK_SELECT_COLUMN: return scalarSubquery(expr->pLeft).at(expr->iColumn);
    case TK_EXISTS: return existence(expr);

    // SQLite rejects these later in the compile, unless it finds that they are never used.
    case TK_VECTOR: {
      Fact fact;
      addSources(fact, values(expr->x.pList));
      return fact;
    }
    case TK_RAISE: return {};
    default: throw std::logic_error("an expression is of an unknown kind");
  }
}

List<Fact> Analyzer::values(const ExprList* list) {
  List<Fact> facts;
  facts.reserve(countOf(list));
  for (int index = 0; index < countOf(list); index++) facts.push_back(value(list->a[index].pExpr));
  return facts;
}

List<Fact> Analyzer::rowValue(const Expr* expr) {
  if (expr->op == TK_VECTOR) return values(expr->x.pList);
  if (expr->op == TK_SELECT) return scalarSubquery(expr);
  return {value(expr)};
}

// A number may have a minus sign.
Fact Analyzer::literal(const Expr* expr) {
  const Expr* token = expr->op == TK_UMINUS ? expr->pLeft : expr;
  Types type = token->op == TK_STRING ? kText : token->op == TK_FLOAT ? kReal : kInteger;
  if (token->op == TK_INTEGER) type = typeOfIntegerLiteral(token, token != expr);
  Fact fact = Fact::of(type, false);
  fact.values = sets_.single(constantOf(expr));
  if (type == kText) fact.json = jsonOfLiteral(token->u.zToken);
  fact.isNonZero = constantNumber(expr).value_or(0) != 0;
  return fact;
}

Fact Analyzer::parameter(const Expr* expr) {
  Fact fact;
  fact.parameters.asValue = graph_.single(expr->iColumn);
  // CASE WHEN :x IS NULL THEN old ELSE :x END is coalesce(:x, old), written out.
  fact.nullable = !scopes_.assumptions.has({Claim::Kind::kParameter, kNoCursor, expr->iColumn});
  if (fact.nullable) fact.parameters.asNull = fact.parameters.asValue;
  return fact;
}

void Analyzer::allowForSwitch(Fact& fact, const Expr* expr) {
  const int number = switches_.parameterOf(expr);
  if (number == Switch::kNoParameter) return;
  if (number == switch_.parameter) {
    // NULL turns the second :n off in iif(:n <> '', :n, name), but not in :n = '' OR name = :n.
    if (!fact.nullable) uses_.onNull(number, NullUse::kHandled);
    return;
  }
  uses_.switchOff(fact, switch_.offValues, switch_.offTypes);
  ParameterFlow& flow = fact.parameters;
  flow.asUndecided = graph_.unite(flow.asUndecided, flow.asNull);
  flow.asNull = FlowGraph::kEmpty;
}

Fact Analyzer::existence(const Expr* exists) {
  Fact fact = truthValue();
  fact.sources = select(exists->x.pSelect).rowSources;
  return fact;
}

// (SELECT 1 FROM json_each(tags)) depends on tags, which decides whether there is a row.
Relation Analyzer::subqueryColumns(const Select* subquery) {
  Relation relation = select(subquery);
  for (Fact& fact : relation.columns) fact.sources = graph_.unite(fact.sources, relation.rowSources);
  return relation;
}

List<Fact> Analyzer::scalarSubquery(const Expr* expr) {
  Relation relation = subqueryColumns(expr->x.pSelect);
  for (Fact& fact : relation.columns) fact.leaveScalarSubquery(relation.count.hasRow());
  // (SELECT '1' UNION SELECT id FROM t) has the affinity of one arm, which SQLite may apply to the other's
  // values.
  if (expr->x.pSelect->pPrior) allowForAffinity(relation.columns.front(), sqlite3ExprAffinity(expr), sets_);
  return std::move(relation.columns);
}

}  // namespace origin
