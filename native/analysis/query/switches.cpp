#include "analysis/query/switches.h"

#include "analysis/rules/value_rules.h"
#include "sqlite/budget.h"

namespace origin {
namespace {

const Expr* unwrapped(const Expr* expr) { return sqlite3ExprSkipCollateAndLikely(const_cast<Expr*>(expr)); }

void addParameter(int& tested, int parameter) {
  tested = tested == Switch::kNoParameter || tested == parameter ? parameter : Switch::kSeveral;
}

// coalesce(?, '') = '' and CAST(? AS TEXT) = '' look for '', as ? = '' does.
const Expr* testedIn(const Expr* expr) {
  expr = unwrapped(expr);
  if (expr->op == TK_CAST) return expr->pLeft;
  const bool hasDefault = expr->op == TK_FUNCTION && isOneOf(expr->u.zToken, {"coalesce", "ifnull"});
  return hasDefault && countOf(expr->x.pList) > 0 ? expr->x.pList->a[0].pExpr : expr;
}

}  // namespace

Switch SwitchFinder::ofCondition(Switch outer, const Expr* condition, bool offWhen) {
  addTerms(outer, condition, offWhen, true);
  return outer;
}

Switch SwitchFinder::ofCase(Switch outer, const Expr* operand, const Expr* other, bool offWhen) {
  int unused = Switch::kNoParameter;
  if (!readsNoRow(operand, unused) || !readsNoRow(other, unused)) return outer;
  const bool isSubject = addIfOfParameters(outer, operand);
  if (!addIfOfParameters(outer, other) && !isSubject) return outer;
  if (offWhen) {
    isSubject ? addLiteral(outer, operand, other) : addLiteral(outer, other, operand);
  } else {
    outer.offValues = {};
  }
  return outer;
}

Switch SwitchFinder::ofValue(Switch outer, const Expr* value) {
  addIfOfParameters(outer, value);
  return outer;
}

int SwitchFinder::parameterOf(const Expr* expr) {
  if (expr->op == TK_VARIABLE) return expr->iColumn;
  const FromItem* item = expr->op == TK_COLUMN ? scopes_.find(expr->iTable).item : nullptr;
  if (!item || item->subquery.columns.empty() || expr->iColumn == kRowid) return Switch::kNoParameter;
  const Fact& column = item->subquery.columns.at(expr->iColumn);
  if (column.sources != FlowGraph::kEmpty) return Switch::kNoParameter;
  return graph_.onlyMember(column.parameters.asValue).value_or(Switch::kNoParameter);
}

// A switch may be one term of an AND: (? IS NULL AND parent IS NULL) OR parent = ?. One in an OR below that
// serves only that OR: owner = ? OR (shared AND (? IS NULL OR state = ?)).
void SwitchFinder::addTerms(Switch& found, const Expr* condition, bool offWhen, bool entersOr) {
  budget::checkStackAndTime();
  const Expr* expr = unwrapped(condition);
  if (expr->op == TK_AND || (expr->op == TK_OR && entersOr)) {
    addTerms(found, expr->pLeft, offWhen, expr->op == TK_OR);
    addTerms(found, expr->pRight, offWhen, expr->op == TK_OR);
  } else if (addIfOfParameters(found, expr)) {
    addOffValues(found, expr, offWhen);
  }
}

bool SwitchFinder::addIfOfParameters(Switch& found, const Expr* expr) {
  int parameter = Switch::kNoParameter;
  if (!readsNoRow(expr, parameter) || parameter == Switch::kNoParameter) return false;
  addParameter(found.parameter, parameter);
  return true;
}

// Adds the parameters that it meets to `parameter`.
bool SwitchFinder::readsNoRow(const Expr* expr, int& parameter) {
  if (!expr) return true;
  budget::checkStackAndTime();
  if (const int number = parameterOf(expr)) {
    addParameter(parameter, number);
    return true;
  }
  if (expr->op == TK_COLUMN || expr->op == TK_REGISTER || readsManyRows(expr)) return false;
  if (ExprHasProperty(expr, EP_TokenOnly | EP_Leaf)) return true;
  if (!readsNoRow(expr->pLeft, parameter) || !readsNoRow(expr->pRight, parameter)) return false;
  const Select* subquery = ExprUseXSelect(expr) ? expr->x.pSelect : nullptr;
  if (subquery && (subquery->pSrc->nSrc > 0 || subquery->pPrior || subquery->pWhere)) return false;
  const ExprList* list = subquery ? subquery->pEList : expr->x.pList;
  for (int index = 0; index < countOf(list); index++) {
    if (!readsNoRow(list->a[index].pExpr, parameter)) return false;
  }
  return true;
}

void SwitchFinder::addOffValues(Switch& found, const Expr* test, bool offWhen) {
  budget::checkStackAndTime();
  const Expr* expr = unwrapped(test);
  if (parameterOf(expr)) {
    // NOT ? OR level = ?
    if (!offWhen) found.offValues = sets_.unite(found.offValues, sets_.single(Constant{0.0, kInteger}));
    return;
  }
  switch (expr->op) {
    case TK_NOT: return addOffValues(found, expr->pLeft, !offWhen);
    case TK_AND:
    case TK_OR: addOffValues(found, expr->pLeft, offWhen); return addOffValues(found, expr->pRight, offWhen);
    case TK_ISNULL:
    case TK_NOTNULL:
      if (parameterOf(testedIn(expr->pLeft))) return;
      break;
    case TK_EQ:
    case TK_IS:
    case TK_NE:
    case TK_ISNOT:
      if (offWhen != (expr->op == TK_EQ || expr->op == TK_IS)) break;
      if (constantOf(expr->pLeft)) return addLiteral(found, expr->pRight, expr->pLeft);
      return addLiteral(found, expr->pLeft, expr->pRight);
    case TK_IN:
      if (!offWhen || ExprUseXSelect(expr)) break;
      for (int index = 0; index < countOf(expr->x.pList); index++) {
        addLiteral(found, expr->pLeft, expr->x.pList->a[index].pExpr);
      }
      return;
  }
  found.offValues = {};
}

void SwitchFinder::addLiteral(Switch& found, const Expr* tested, const Expr* literal) {
  const ValueSet value = parameterOf(testedIn(tested)) ? sets_.single(constantOf(literal)) : ValueSet{};
  found.offValues = sets_.unite(found.offValues, value);
  found.offTypes |= value.types;
}

}  // namespace origin
