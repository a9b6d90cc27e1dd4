#include "analysis/rules/evaluation.h"

#include <new>

#include "analysis/engine/schema_access.h"
#include "analysis/engine/search.h"
#include "sqlite/scoped.h"

namespace origin {
namespace {

// These keep each evaluation to microseconds, whatever is asked of replace() or zeroblob().
constexpr int kMostEvaluatedNodes = 32;
constexpr int kMostEvaluatedBytes = 1000;

bool isShortConstant(const Expr* expr, const Functions& functions, int& nodesLeft) {
  if (!expr) return true;
  if (--nodesLeft < 0) return false;
  switch (expr->op) {
    case TK_NULL:
    case TK_INTEGER:
    case TK_FLOAT:
    case TK_STRING:
    case TK_TRUEFALSE: return true;
    case TK_UPLUS:
    case TK_UMINUS:
    case TK_CAST: return isShortConstant(expr->pLeft, functions, nodesLeft);
    case TK_PLUS:
    case TK_MINUS:
    case TK_STAR:
    case TK_SLASH:
    case TK_REM:
    case TK_LSHIFT:
    case TK_CONCAT:
      return isShortConstant(expr->pLeft, functions, nodesLeft) &&
             isShortConstant(expr->pRight, functions, nodesLeft);
    case TK_FUNCTION:
      for (int index = 0; index < countOf(expr->x.pList); index++) {
        if (!isShortConstant(expr->x.pList->a[index].pExpr, functions, nodesLeft)) return false;
      }
      return functions.isPure(expr);
    default: return false;
  }
}

Types typeOfFirstColumn(sqlite3_stmt* statement) {
  switch (sqlite3_column_type(statement, 0)) {
    case SQLITE_INTEGER: return kInteger;
    case SQLITE_FLOAT: return kReal;
    case SQLITE_TEXT: return kText;
    case SQLITE_BLOB: return kBlob;
    default: return kNoType;
  }
}

// Null if the expression does not compile.
sqlite3_stmt* compileAlone(Parse* parse, const Expr* expr) {
  sqlite3* db = parse->db;
  Vdbe* program = sqlite3GetVdbe(parse);
  ExprList* copy = sqlite3ExprListAppend(parse, nullptr, sqlite3ExprDup(db, expr, 0));
  const AtScopeEnd freeCopy([&] { sqlite3ExprListDelete(db, copy); });
  if (db->mallocFailed) throw std::bad_alloc();
  // As in a generated column, where a date function refuses 'now' and 'localtime'.
  Search([](Expr* node) {
    if (node->op == TK_FUNCTION) node->op2 = NC_GenCol;
    return false;
  }).in(copy);
  const int target = ++parse->nMem;
  sqlite3ExprCode(parse, copy->a[0].pExpr, target);
  sqlite3VdbeAddOp2(program, OP_ResultRow, target, 1);
  sqlite3VdbeSetNumCols(program, 1);
  sqlite3FinishCoding(parse);
  if (db->mallocFailed) throw std::bad_alloc();
  return parse->nErr ? nullptr : reinterpret_cast<sqlite3_stmt*>(program);
}

}  // namespace

std::optional<Evaluated> evaluate(sqlite3* db, const Expr* expr, const Functions& functions) {
  int nodesLeft = kMostEvaluatedNodes;
  if (!isShortConstant(expr, functions, nodesLeft)) return std::nullopt;
  // The program opens no table, so running it takes no lock and starts no transaction.
  ScratchParse parse(db);
  sqlite3_stmt* statement = compileAlone(parse.get(), expr);
  if (!statement) return std::nullopt;
  const ScopedValue shortValues(db->aLimit[SQLITE_LIMIT_LENGTH], kMostEvaluatedBytes);
  const Types type = sqlite3_step(statement) == SQLITE_ROW ? typeOfFirstColumn(statement) : kNoType;
  const double number = type & kNumeric ? sqlite3_column_double(statement, 0) : 0;
  if (sqlite3_reset(statement) == SQLITE_NOMEM) throw std::bad_alloc();
  if (type == kNoType) return std::nullopt;
  return Evaluated{type, number};
}

}  // namespace origin
