#include "analysis/access/calls.h"

#include <cstring>
#include <set>
#include <string_view>

namespace origin::tracing {
namespace {

// The built-in functions that accept any values. One that is left out only makes an answer less precise.
bool acceptsAnyValues(std::string_view name) {
  static const std::set<std::string_view> kNames = {"acos",         "acosh",        "asin",
                                                    "asinh",        "atan",         "atan2",
                                                    "atanh",        "avg",          "ceil",
                                                    "ceiling",      "char",         "coalesce",
                                                    "concat",       "concat_ws",    "cos",
                                                    "cosh",         "count",        "cume_dist",
                                                    "current_date", "current_time", "current_timestamp",
                                                    "date",         "datetime",     "degrees",
                                                    "dense_rank",   "exp",          "first_value",
                                                    "floor",        "group_concat", "hex",
                                                    "if",           "ifnull",       "iif",
                                                    "instr",        "julianday",    "lag",
                                                    "last_value",   "lead",         "length",
                                                    "likelihood",   "likely",       "ln",
                                                    "log",          "log10",        "log2",
                                                    "lower",        "ltrim",        "max",
                                                    "min",          "mod",          "nullif",
                                                    "octet_length", "percent_rank", "pi",
                                                    "pow",          "power",        "quote",
                                                    "radians",      "random",       "rank",
                                                    "replace",      "round",        "row_number",
                                                    "rtrim",        "sign",         "sin",
                                                    "sinh",         "soundex",      "sqrt",
                                                    "strftime",     "string_agg",   "substr",
                                                    "substring",    "tan",          "tanh",
                                                    "time",         "timediff",     "total",
                                                    "trim",         "trunc",        "typeof",
                                                    "unhex",        "unicode",      "unixepoch",
                                                    "unlikely",     "upper"};
  return kNames.count(name);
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
  return !acceptsAnyValues(name);
}

}  // namespace

bool isKnownNode(const Expr* node) {
  static const std::set<int> kKinds = {TK_AGG_FUNCTION,
                                       TK_AND,
                                       TK_BETWEEN,
                                       TK_BITAND,
                                       TK_BITNOT,
                                       TK_BITOR,
                                       TK_BLOB,
                                       TK_CASE,
                                       TK_CAST,
                                       TK_COLLATE,
                                       TK_COLUMN,
                                       TK_CONCAT,
                                       TK_EQ,
                                       TK_EXISTS,
                                       TK_FLOAT,
                                       TK_FUNCTION,
                                       TK_GE,
                                       TK_GT,
                                       TK_IN,
                                       TK_INTEGER,
                                       TK_IS,
                                       TK_ISNOT,
                                       TK_ISNULL,
                                       TK_LE,
                                       TK_LIMIT,
                                       TK_LSHIFT,
                                       TK_LT,
                                       TK_MINUS,
                                       TK_NE,
                                       TK_NOT,
                                       TK_NOTNULL,
                                       TK_NULL,
                                       TK_OR,
                                       TK_ORDER,
                                       TK_PLUS,
                                       TK_RAISE,
                                       TK_REGISTER,
                                       TK_REM,
                                       TK_RSHIFT,
                                       TK_SELECT,
                                       TK_SELECT_COLUMN,
                                       TK_SLASH,
                                       TK_STAR,
                                       TK_STRING,
                                       TK_TRIGGER,
                                       TK_TRUEFALSE,
                                       TK_TRUTH,
                                       TK_UMINUS,
                                       TK_UPLUS,
                                       TK_VARIABLE,
                                       TK_VECTOR};
  return kKinds.count(node->op);
}

bool isAuxiliaryCall(sqlite3* db, const Expr* call) {
  if (isOneOf(call->u.zToken, {"bm25", "highlight", "matchinfo", "offsets", "optimize", "snippet"}))
    return true;
  // Any other, an extension's too, is registered with the stub that sqlite3_overload_function gives them all.
  const FuncDef* function = functionOf(db, call);
  const FuncDef* stub = sqlite3FindFunction(db, "fts5_get_locale", -1, ENC(db), 0);
  return function && stub && function->xSFunc == stub->xSFunc;
}

bool mayFail(sqlite3* db, const Expr* node) {
  if (node->op == TK_LIMIT) return !(isIntegerOrAbsent(node->pLeft) && isIntegerOrAbsent(node->pRight));
  return node->op == TK_RAISE || !isKnownNode(node) || (isCall(node) && callMayFail(db, node));
}

bool reachesBeyondArguments(const char* function) {
  return isOneOf(function, {"rtreecheck", "load_extension", "fts3_tokenizer"});
}

}  // namespace origin::tracing
