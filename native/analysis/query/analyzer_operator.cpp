// Unary and binary operators, and CAST.
#include <cmath>

#include "analysis/query/analyzer.h"
#include "analysis/rules/evaluation.h"
#include "analysis/rules/json_rules.h"
#include "analysis/rules/literals.h"
#include "analysis/rules/type_rules.h"
#include "analysis/rules/value_rules.h"
#include "sqlite/budget.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

// A factor of at least 1 cannot make the product underflow, as in n * 1.0.
bool keepsNonZero(const Fact& value, const Expr* factor) {
  return value.isNonZero && std::abs(constantNumber(factor).value_or(0)) >= 1;
}

}  // namespace

// The result is NULL if the operand is.
void Analyzer::addOperand(Fact& result, const Fact& operand, Types suitable) {
  result.nullable |= operand.nullable;
  spreadNull(result, operand);
  result.sources = graph_.unite(result.sources, operand.sources);
  uses_.expect(operand, suitable, NullUse::kSpreads);
}

// `result` has the sources of the operands before this one.
void Analyzer::spreadNull(Fact& result, const Fact& operand) {
  ParameterFlow& flow = result.parameters;
  flow.asUndecided = graph_.unite(flow.asUndecided, operand.parameters.asUndecided);
  if (flow.asNull != FlowGraph::kEmpty) flow.wipes = graph_.unite(flow.wipes, operand.sources);
  if (operand.parameters.asNull == FlowGraph::kEmpty) return;
  flow.asNull = graph_.unite(flow.asNull, operand.parameters.asNull);
  flow.wipes = graph_.unite(flow.wipes, graph_.unite(operand.parameters.wipes, result.sources));
}

void Analyzer::spreadNullUnlessDecided(Fact& result, const Fact& operand) {
  FlowGraph::Set& undecided = result.parameters.asUndecided;
  undecided =
      graph_.unite(undecided, graph_.unite(operand.parameters.asNull, operand.parameters.asUndecided));
}

Fact Analyzer::unary(const Expr* expr) {
  if (expr->op == TK_UMINUS && (expr->pLeft->op == TK_INTEGER || expr->pLeft->op == TK_FLOAT))
    return literal(expr);
  const Fact operand = value(expr->pLeft);
  Fact fact = Fact::of(kInteger, false);
  switch (expr->op) {
    case TK_UPLUS:
      // SQLite also turns x IN (?) into x = +?.
      fact = {operand.types, operand.nullable, operand.sources};
      fact.passOn(operand);
      // +x is how SQL asks for a value without its column's type.
      fact.declaredLike = kNoColumn;
      fact.parameters = operand.parameters;
      fact.sharesRegister = operand.sharesRegister;
      break;
    case TK_UMINUS:
      fact.types = typesOfArithmetic(TK_MINUS, fact.types, operand.types);
      fact.isNonZero = operand.isNonZero;
      addOperand(fact, operand, kNumeric);
      break;
    case TK_BITNOT: addOperand(fact, operand, kInteger); break;
    default: return cast(operand, sqlite3AffinityType(expr->u.zToken, nullptr));
  }
  return fact;
}

Fact Analyzer::cast(const Fact& operand, char affinity) {
  Fact fact{operand.types.map([&](Types types) { return afterCast(types, affinity); }), false};
  fact.types.possible |= fact.types.expected;
  fact.values = afterCast(operand.values, affinity, sets_);
  const bool keepsNumber = affinity == SQLITE_AFF_REAL || affinity == SQLITE_AFF_NUMERIC;
  fact.isNonZero = operand.isNonZero &&
                   (keepsNumber || (affinity == SQLITE_AFF_INTEGER && operand.types.possible == kInteger));
  fact.isMarkedReal = operand.isMarkedReal && keepsNumber;
  fact.hasCollation = operand.hasCollation;
  fact.json = jsonAfterCast(operand.json, affinity);
  // A cast of a parameter is how SQL declares its type.
  addOperand(fact, operand, afterCast(kAnyType, affinity));
  return fact;
}

Fact Analyzer::logic(const Expr* expr) {
  if (expr->op == TK_AND || expr->op == TK_OR) {
    const ScopedValue switched(
        switch_, parse_->nVar ? switches_.ofCondition(switch_, expr, expr->op == TK_OR) : switch_);
    return junction(expr);
  }
  Fact fact = truthValue();
  const Fact left = value(expr->pLeft);
  fact.sources = left.sources;
  switch (expr->op) {
    case TK_ISNULL:
    case TK_NOTNULL: uses_.onNull(left, NullUse::kHandled); return fact;
    case TK_TRUTH: uses_.test(left, NullUse::kHandled); return fact;
  }
  uses_.test(left, NullUse::kPointless);
  fact.nullable = left.nullable;
  spreadNullUnlessDecided(fact, left);
  return fact;
}

// A chain of ANDs, or of ORs, whose switches are already known.
Fact Analyzer::junction(const Expr* expr) {
  budget::checkStackAndTime();
  Fact fact = truthValue();
  for (const Expr* side : {expr->pLeft, expr->pRight}) {
    const Fact term = side->op == expr->op ? junction(side) : condition(side);
    spreadNullUnlessDecided(fact, term);
    fact.nullable |= term.nullable;
    fact.sources = graph_.unite(fact.sources, term.sources);
  }
  return fact;
}

Fact Analyzer::binary(const Expr* expr) {
  const int op = expr->op;
  const bool divides = op == TK_SLASH || op == TK_REM;
  const Fact left = value(expr->pLeft);
  const ScopedValue divisor(isInDivisor_, isInDivisor_ || divides);
  const Fact right = value(expr->pRight);
  Fact fact =
      Fact::of(op == TK_CONCAT ? kText : kInteger, divides && !isSafeDivisor(expr->pRight, right, op));
  Types suitable = op == TK_CONCAT ? concatenated_ : kInteger;
  if (divides || op == TK_PLUS || op == TK_MINUS || op == TK_STAR) {
    fact.types = typesOfArithmetic(op, left.types, right.types);
    fact.isNonZero = op == TK_STAR && (keepsNonZero(left, expr->pRight) || keepsNonZero(right, expr->pLeft));
    suitable = kNumeric;
  }
  addOperand(fact, left, suitable);
  addOperand(fact, right, suitable);
  return fact;
}

// % truncates its operands to integers first.
bool Analyzer::isSafeDivisor(const Expr* divisor, const Fact& fact, int op) {
  if (fact.isNonZero && (op == TK_SLASH || fact.types.possible == kInteger)) return true;
  std::optional<double> number = constantNumber(divisor);
  if (!number) {
    if (const auto evaluated = evaluate(parse_->db, divisor, functions_)) number = evaluated->number;
  }
  return number && (op == TK_REM ? std::abs(*number) >= 1 : *number != 0);
}

}  // namespace origin
