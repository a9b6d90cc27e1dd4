#include "analysis/access/calls.h"

#include <cstring>
#include <string_view>

#include "analysis/engine/operators.h"
#include "analysis/rules/function_table.h"

namespace origin::tracing {
namespace {

Effect effectOf(const char* function) {
  const FunctionRule* rule = findFunctionRule(lowerCase(function));
  return rule ? rule->effect : Effect::kMayFail;
}

// Far below any build's limit on the length of a LIKE pattern.
constexpr size_t kShortText = 100;

bool isShortString(const Expr* expr) {
  return expr->op == TK_STRING && std::strlen(expr->u.zToken) < kShortText;
}

// Only sums of integers overflow.
bool isNeverInteger(const Expr* expr) {
  if (expr->op == TK_STAR || expr->op == TK_SLASH || expr->op == TK_PLUS || expr->op == TK_MINUS) {
    return expr->pLeft->op == TK_FLOAT || expr->pRight->op == TK_FLOAT;
  }
  if (expr->op != TK_COLUMN || expr->iColumn == kRowid) return false;
  const Table* table = expr->y.pTab;
  return IsOrdinaryTable(table) && !(table->tabFlags & TF_Ephemeral) &&
         table->aCol[expr->iColumn].affinity == SQLITE_AFF_REAL;
}

bool isIntegerOrAbsent(const Expr* expr) { return !expr || ExprHasProperty(expr, EP_IntValue); }

const ExprList* argumentsOf(const Expr* call) {
  return ExprHasProperty(call, EP_TokenOnly) ? nullptr : call->x.pList;
}

const FuncDef* functionOf(sqlite3* db, const Expr* call) {
  return sqlite3FindFunction(db, call->u.zToken, countOf(argumentsOf(call)), ENC(db), 0);
}

bool callMayFail(sqlite3* db, const Expr* call) {
  const ExprList* arguments = argumentsOf(call);
  const FuncDef* function = functionOf(db, call);
  if (!function || !(function->funcFlags & SQLITE_FUNC_BUILTIN)) return true;
  if (ExprHasProperty(call, EP_WinFunc) &&
      !(isIntegerOrAbsent(call->y.pWin->pStart) && isIntegerOrAbsent(call->y.pWin->pEnd))) {
    return true;
  }
  // In an index or a generated column, a date function refuses 'now' and 'localtime'.
  if (call->op == TK_FUNCTION && (call->op2 & NC_SelfRef) && (function->funcFlags & SQLITE_FUNC_SLOCHNG))
    return true;
  const std::string_view name = function->zName;
  if (name == "like" || name == "glob")
    return countOf(arguments) > 2 || !isShortString(arguments->a[0].pExpr);
  if (name == "sum" || name == "abs") return !isNeverInteger(arguments->a[0].pExpr);
  return effectOf(function->zName) != Effect::kNone;
}

}  // namespace

bool isTraceable(const Expr* node) {
  const int op = node->op;
  return isKnownNode(op) || op == TK_RAISE || op == TK_REGISTER || op == TK_SELECT_COLUMN || op == TK_TRIGGER;
}

bool isAuxiliaryCall(sqlite3* db, const Expr* call) {
  if (effectOf(call->u.zToken) == Effect::kAuxiliary) return true;
  // Any other, an extension's too, is registered with the stub that sqlite3_overload_function gives them all.
  const FuncDef* function = functionOf(db, call);
  const FuncDef* stub = sqlite3FindFunction(db, "fts5_get_locale", -1, ENC(db), 0);
  return function && stub && function->xSFunc == stub->xSFunc;
}

bool mayFail(sqlite3* db, const Expr* node) {
  if (node->op == TK_LIMIT) return !(isIntegerOrAbsent(node->pLeft) && isIntegerOrAbsent(node->pRight));
  return node->op == TK_RAISE || !isTraceable(node) || (isCall(node) && callMayFail(db, node));
}

bool reachesBeyondArguments(const char* function) { return effectOf(function) == Effect::kReachesOut; }

}  // namespace origin::tracing
