// Literals, operators and subqueries used as values.
#include <cmath>
#include <stdexcept>

#include "analysis/query/analyzer.h"
#include "analysis/rules/literals.h"
#include "analysis/rules/type_rules.h"
#include "sqlite/budget.h"

namespace origin {

Fact Analyzer::value(const Expr* expr) {
  budget::checkStack();
  switch (expr->op) {
    case TK_COLUMN: return columnReference(expr);
    case TK_REGISTER: return excludedColumn(expr);
    case TK_COLLATE: return value(expr->pLeft);

    case TK_NULL: return Fact::of(kNoType, true);
    case TK_INTEGER: return Fact::of(typeOfIntegerLiteral(expr, false), false);
    case TK_TRUEFALSE: return Fact::of(kInteger, false);
    case TK_FLOAT: return Fact::of(kReal, false);
    case TK_STRING: return Fact::of(kText, false);
    case TK_BLOB: return Fact::of(kBlob, false);
    case TK_VARIABLE: {
      Fact fact;
      fact.parameters = graph_.single(expr->iColumn);
      return fact;
    }

    case TK_UPLUS:
    case TK_UMINUS:
    case TK_BITNOT:
    case TK_NOT:
    case TK_CAST:
    case TK_ISNULL:
    case TK_NOTNULL:
    case TK_TRUTH: return unary(expr);

    case TK_PLUS:
    case TK_MINUS:
    case TK_STAR:
    case TK_SLASH:
    case TK_REM:
    case TK_CONCAT:
    case TK_BITAND:
    case TK_BITOR:
    case TK_LSHIFT:
    case TK_RSHIFT:
    case TK_AND:
    case TK_OR: return binary(expr);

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

    case TK_CASE: return branches(expr->pLeft, expr->x.pList);
    case TK_FUNCTION:
    case TK_AGG_FUNCTION: return call(expr);
    case TK_SELECT: return scalarSubquery(expr).front();
    case TK_SELECT_COLUMN: return scalarSubquery(expr->pLeft).at(expr->iColumn);
    case TK_EXISTS:
      if (filtersMatter()) select(expr->x.pSelect);
      return Fact::of(kInteger, false);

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

std::vector<Fact> Analyzer::values(const ExprList* list) {
  std::vector<Fact> facts;
  facts.reserve(countOf(list));
  for (int index = 0; index < countOf(list); index++) facts.push_back(value(list->a[index].pExpr));
  return facts;
}

std::vector<Fact> Analyzer::rowValue(const Expr* expr) {
  if (expr->op == TK_VECTOR) return values(expr->x.pList);
  if (expr->op == TK_SELECT) return scalarSubquery(expr);
  return {value(expr)};
}

std::vector<Fact> Analyzer::scalarSubquery(const Expr* expr) {
  Relation relation = select(expr->x.pSelect);
  for (Fact& fact : relation.columns) {
    fact.nullable |= !relation.alwaysHasRow;
    fact.from = nullptr;
    fact.optionalItem = kNoCursor;
    fact.nullOnlyIfAbsent = fact.isStored = fact.isArgument = false;
  }
  // The subquery has the affinity of one of its arms, which SQLite may apply to the values of the others.
  if (expr->x.pSelect->pPrior) {
    relation.columns.front().types =
        withOptionalAffinity(relation.columns.front().types, sqlite3ExprAffinity(expr));
  }
  return std::move(relation.columns);
}

// A new value, which is NULL if either operand is.
Fact Analyzer::computed(TypeSet types, const Fact& first, const Fact& second) {
  return {types, first.nullable || second.nullable, graph_.unite(first.sources, second.sources)};
}

// Makes `into` describe a value that is either itself or `alternative`.
void Analyzer::merge(Fact& into, const Fact& alternative) {
  into.types |= alternative.types;
  into.nullable |= alternative.nullable;
  into.sources = graph_.unite(into.sources, alternative.sources);
  into.parameters = graph_.unite(into.parameters, alternative.parameters);
  into.optionalParameters = graph_.unite(into.optionalParameters, alternative.optionalParameters);
  into.operandParameters = graph_.unite(into.operandParameters, alternative.operandParameters);
  if (into.origin != alternative.origin) into.origin = kNoColumn;
  if (!columns_.haveSameDeclaredType(into.declaredLike, alternative.declaredLike))
    into.declaredLike = kNoColumn;
  if (!sameName(into.from, alternative.from)) into.from = nullptr;
  into.optionalItem = kNoCursor;
  into.nullOnlyIfAbsent = false;
  into.isStored &= alternative.isStored;
  into.isArgument |= alternative.isArgument;
  into.sharesRegister |= alternative.sharesRegister;
}

Fact Analyzer::unary(const Expr* expr) {
  if (expr->op == TK_UMINUS && expr->pLeft->op == TK_INTEGER) {
    return Fact::of(typeOfIntegerLiteral(expr->pLeft, true), false);
  }
  const Fact operand = value(expr->pLeft);
  Fact fact = computed(TypeSet::exactly(kInteger), operand);
  switch (expr->op) {
    case TK_UPLUS:
      // SQLite also turns x IN (?) into x = +?.
      fact.types = operand.types;
      fact.sharesRegister = operand.sharesRegister;
      fact.parameters = operand.parameters;
      fact.optionalParameters = operand.optionalParameters;
      fact.operandParameters = operand.operandParameters;
      break;
    case TK_UMINUS:
      fact.types = typesOfArithmetic(TK_MINUS, fact.types, operand.types);
      addOperand(fact, operand);
      break;
    case TK_CAST: {
      const char affinity = sqlite3AffinityType(expr->u.zToken, nullptr);
      fact.types = operand.types.map([&](Types types) { return afterCast(types, affinity); });
      fact.types.possible |= fact.types.expected;
      break;
    }
    case TK_ISNULL:
    case TK_NOTNULL:
    case TK_TRUTH: uses_.add(operand, kAnyType, NullUse::kHandled); fact.nullable = false;
  }
  return fact;
}

Fact Analyzer::binary(const Expr* expr) {
  const Fact left = value(expr->pLeft);
  const Fact right = value(expr->pRight);
  Fact fact = computed(TypeSet::exactly(expr->op == TK_CONCAT ? kText : kInteger), left, right);
  switch (expr->op) {
    case TK_CONCAT:
      // As in LIKE '%' || ? || '%': what suits the whole suits the parts.
      fact.parameters = graph_.unite(left.parameters, right.parameters);
      break;
    case TK_SLASH:
    case TK_REM: fact.nullable |= !isSafeDivisor(expr->pRight, expr->op); [[fallthrough]];
    case TK_PLUS:
    case TK_MINUS:
    case TK_STAR:
      fact.types = typesOfArithmetic(expr->op, left.types, right.types);
      addOperand(fact, left);
      addOperand(fact, right);
  }
  return fact;
}

void Analyzer::addOperand(Fact& result, const Fact& operand) {
  result.operandParameters =
      graph_.unite(result.operandParameters, graph_.unite(operand.parameters, operand.operandParameters));
}

bool Analyzer::isSafeDivisor(const Expr* divisor, int op) {
  // % truncates its operands to integers first.
  if (const auto number = constantNumber(divisor))
    return op == TK_REM ? std::abs(*number) >= 1 : *number != 0;
  const bool countsOwnGroup = divisor->op == TK_AGG_FUNCTION && divisor->op2 == 0 && !divisor->x.pList &&
                              !ExprHasProperty(divisor, EP_WinFunc) && sameName(divisor->u.zToken, "count");
  return countsOwnGroup && functions_.ruleOf(divisor) && scopes_.innermost() &&
         scopes_.innermost()->groupsHaveRows;
}

}  // namespace origin
